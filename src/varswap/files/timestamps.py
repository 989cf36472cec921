"""The one parser of timestamps: in cells, in title rows, and in arguments such as `as_of`."""

import re
import reprlib
import unicodedata
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple

from varswap.errors import InputError
from varswap.files.clocks import SplitText, named_zone, split_clock
from varswap.files.dates import SPREADSHEET_EPOCH, date_readings, date_readings_among_words
from varswap.files.options import ORDERS

_LONGEST = 200  # Characters.
_COMPACT = re.compile(r"^(\d{8})[Tt ](\d\d)(\d\d)(?=\d\d)")  # 20240212T160000
_NUMBER = re.compile(r"\d+(\.\d+)?([eE]\+?\d\d?)?")
_SERIAL = re.compile(r"([2-7]\d{4})(?:[.,](\d+))?")  # A spreadsheet's count of days.
_UNIX_SECONDS = 1e8, 5e9  # From 1973 to 2128.
_SECONDS_A_DAY = 86_400


class Timestamp(NamedTuple):
    """A text as a date and perhaps a time, before the table has told day from month."""

    readings: dict[str, date]  # The date under each order that gives one. Empty if it is no date.
    clock: time | None = None  # It has a zone only if an offset from UTC is written.
    zone_name: str = ""

    def moment(self, order: str, home: tzinfo | None = None) -> date:
        """A date, or a datetime. Midnight is how programs write a bare date.

        A time without a zone is in the zone `home`. A zone that is not known is refused.
        """
        day = self.readings[order]
        if self.clock is None or self.clock.replace(tzinfo=None) == time(0):
            return day
        written = datetime.combine(day, self.clock)
        zone = self.zone(order, home)
        if self.zone_name and not zone:
            cause = f"the time zone {self.zone_name} is not known, or is the name of several"
            raise InputError(f"{cause}; write its offset from UTC, such as +05:30")
        return written.replace(tzinfo=zone or home)

    def zone(self, order: str, home: tzinfo | None = None) -> tzinfo | None:
        """The zone that is written, if it is known."""
        if self.clock and self.zone_name:
            written = datetime.combine(self.readings[order], self.clock)
            return named_zone(self.zone_name, written, home)
        return self.clock.tzinfo if self.clock else None


@lru_cache(maxsize=10_000)
def read_timestamp(text: str, epoch: date = SPREADSHEET_EPOCH) -> Timestamp:
    """A cell, which must hold nothing else. A spreadsheet's serial number counts from `epoch`."""
    text = _normalized(text)
    if serial := _SERIAL.fullmatch(text):
        return _from_serial(serial, epoch)
    if _NUMBER.fullmatch(text):
        return _from_number(float(text), epoch)
    split = split_clock(text)
    # Whatever follows the time, such as the name of a session, is no part of the date.
    readings = date_readings(split.rest) or date_readings(split.before_clock)
    return _timestamp(readings, split)


def find_timestamp(text: str) -> Timestamp:
    """A timestamp among other words, as in "Date: 14 juin 2024 à 13 h 05 HAE"."""
    split = split_clock(_normalized(text))
    return _timestamp(date_readings_among_words(split.rest), split)


def parse_timestamp(value: object, order: str | None = None, home: tzinfo | None = None) -> date:
    """One date or time that stands alone, and so must be unambiguous. See `Timestamp.moment`."""
    stamp = _timestamp_of(value)
    return stamp.moment(_only_order(value, stamp, order), home)


def parse_date(value: object, order: str | None = None) -> date:
    """The date that is written, whatever time follows it."""
    stamp = _timestamp_of(value)
    return stamp.readings[_only_order(value, stamp, order)]


def day_of(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment


def _timestamp_of(value: object) -> Timestamp:
    if isinstance(value, date) and value == value:  # A missing date in pandas equals nothing.
        readings = dict.fromkeys(ORDERS, date(value.year, value.month, value.day))
        return Timestamp(readings, value.timetz() if isinstance(value, datetime) else None)
    stamp = read_timestamp(str(value))
    return stamp if stamp.readings else find_timestamp(str(value))


def _only_order(value: object, stamp: Timestamp, given: str | None) -> str:
    orders = [order for order in ([given] if given else ["dmy", "mdy"]) if order in stamp.readings]
    days = {stamp.readings[order] for order in orders}
    if len(days) != 1:
        cause = "could be day first or month first" if days else "is not a date"
        raise InputError(f"{reprlib.repr(value)} {cause}; write it as YYYY-MM-DD")
    return orders[0]


def _normalized(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text[:_LONGEST]).replace("−", "-").strip()
    return _COMPACT.sub(r"\1 \2:\3:", plain)


def _timestamp(readings: dict[str, date], split: SplitText) -> Timestamp:
    if not readings or split.is_impossible:
        return Timestamp({})
    return Timestamp(readings, split.clock, split.zone_name)


def _from_serial(serial: re.Match[str], epoch: date) -> Timestamp:
    day = epoch + timedelta(int(serial[1]))
    seconds = min(round(float(f"0.{serial[2] or 0}") * _SECONDS_A_DAY), _SECONDS_A_DAY - 1)
    clock = (datetime.min + timedelta(seconds=seconds)).time() if seconds else None
    return Timestamp(dict.fromkeys(ORDERS, day), clock)


def _from_number(number: float, epoch: date) -> Timestamp:
    """A Unix time in seconds or their thousandths, a serial number, or a date such as 20240212."""
    for ticks_a_second in (1, 1e3, 1e6, 1e9):
        seconds = number / ticks_a_second
        if _UNIX_SECONDS[0] <= seconds < _UNIX_SECONDS[1]:
            moment = datetime.fromtimestamp(int(seconds), UTC)
            return Timestamp(dict.fromkeys(ORDERS, moment.date()), moment.timetz())
    if not number.is_integer():
        return Timestamp({})
    digits = f"{number:.0f}"
    serial = _SERIAL.fullmatch(digits)
    return _from_serial(serial, epoch) if serial else Timestamp(date_readings(digits))
