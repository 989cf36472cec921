"""A contract's trading days, and the day counts that turn them into years."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import filterfalse
from typing import Any

import numpy as np
import pandas as pd

from varswap.calendars.exchanges import Exchange, exchange, exchange_code
from varswap.errors import InputError, locating
from varswap.files.timestamps import parse_date
from varswap.numerics.kernels import Real

DAYS_A_YEAR = {"ACT/365F": 365, "ACT/360": 360, "BUS/252": 252}
MAX_YEARS = 100

_EXCHANGE_NAME = re.compile(r"""24/\d|[^\s,;+&|/\[\]{}'"]+""")  # 24/7 is a calendar too.


@dataclass(frozen=True)
class Calendar:
    """The days on which all of these exchanges are open, as a contract amends them."""

    codes: tuple[str, ...]
    holidays: frozenset[date] = frozenset()
    extra_days: frozenset[date] = frozenset()

    def __str__(self) -> str:
        return " with ".join(self.codes)

    def exchanges(self, start: date, end: date) -> list[Exchange]:
        return [exchange(code, start, end) for code in self.codes]

    def open_days(self, start: date, end: date) -> list[date]:
        days = exchange(self.codes[0], start, end).open_days(start, end)
        if len(self.codes) == 1 and not (self.holidays or self.extra_days):
            return days
        others = [each.open_days(start, end) for each in self.exchanges(start, end)[1:]]
        extra = {day for day in self.extra_days if start <= day <= end}
        shared = set(days).intersection(*others)
        return sorted((shared - self.holidays) | extra)

    def check_recorded(self, start: date, end: date, cure: str = "") -> None:
        for each in self.exchanges(start, end):
            first, last = each.recorded
            if start < first or end > last:
                limit = f"begins on {first}" if start < first else f"stops at {last}"
                cause = f"{each.code} does not cover {start} to {end}: its record {limit}"
                raise InputError(f"{cause}{cure}", key="calendar")

    def unplanned_closures(self, start: date, end: date) -> set[date]:
        """The days between these that would be open, but for a closure at short notice."""
        exchanges = self.exchanges(start, end)
        closures = {day for x in exchanges for day in x.unplanned_closures if start < day < end}
        return {
            day
            for day in closures - self.holidays - self.extra_days
            if all(each.planned_to_open(day) for each in exchanges)
        }

    def days_a_week(self, start: date) -> int:
        """The days of the week that are open in most of the next five weeks."""
        return _days_a_week(self, start)

    def years_between(self, first: date, last: date, day_count: str) -> float:
        if day_count.startswith("BUS"):
            days = self.open_days(first, last)
            return (len(days) - (first in days[:1])) / DAYS_A_YEAR[day_count]
        return (last - first).days / DAYS_A_YEAR[day_count]

    def years(self, origin: date, days: Sequence[date], day_count: str) -> Real:
        """From the origin to each of these days, which are in order."""
        ordinals = _ordinals([origin, *days])
        if day_count.startswith("BUS"):
            open_days = _ordinals(self.open_days(origin, days[-1]))
            ordinals = np.searchsorted(open_days, ordinals, side="right")
        return (ordinals[1:] - ordinals[0]) / DAYS_A_YEAR[day_count]


@lru_cache(maxsize=4096)  # Many trades of a book start on one day.
def _days_a_week(calendar: Calendar, start: date) -> int:
    counts = Counter(map(date.weekday, calendar.open_days(start, start + timedelta(34))))
    return sum(count > 2 for count in counts.values())


def observation_times(
    calendar: str | Sequence[str],
    start: date | str,
    end: date | str,
    *,
    as_of: date | str | None = None,
    day_count: str = "ACT/365F",
) -> Real:
    """An exchange's trading days, as times in years. They suit `expected_squared_returns`.

    Parameters
    ----------
    calendar : str or sequence of str
        An exchange's code, such as "XNYS". Several codes give the days on which all are open.
    start, end : date or str
        The first and the last day. Each is included if the exchange is open on it.
    as_of : date or str, optional
        The day from which time is counted. It is `start` by default, and cannot be later.
    day_count : {"ACT/365F", "ACT/360", "BUS/252"}
        How days become years: calendar days over 365 or 360, or trading days over 252.

    Returns
    -------
    numpy.ndarray
        The time of each trading day, in years and in order.

    Raises
    ------
    InputError
        If the exchange is unknown, is never open between the dates, or has no record of them.

    Examples
    --------
    New York was shut on Monday 19 February 2024.

    >>> import varswap as vs
    >>> (365 * vs.observation_times("XNYS", "2024-02-15", "2024-02-21")).round().tolist()
    [0.0, 1.0, 5.0, 6.0]
    """
    first, last = _date_of("start", start), _date_of("end", end)
    origin = first if as_of is None else _date_of("as_of", as_of)
    if origin > first:
        raise InputError(f"as_of, {origin}, is after start, {first}", field="as_of")
    check_term(first, last)
    joint = Calendar(exchange_codes(calendar))
    joint.check_recorded(first, last)
    days = joint.open_days(first, last)
    if not days:
        raise InputError(f"{joint} is shut from {first} to {last}", key="calendar")
    return joint.years(origin, days, day_count_name(day_count))


def check_term(start: date, end: date) -> None:
    if not 0 < (end - start).days < MAX_YEARS * 366:
        cause = f"end, {end}, must follow {start}, by less than {MAX_YEARS} years"
        raise InputError(cause, field="end")


def exchange_codes(names: object) -> tuple[str, ...]:
    """From a sequence of names, or from one text such as "XNYS + XLON"."""
    listed = names if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    text = " ".join(map(str, filterfalse(_is_missing, listed)))
    codes = tuple(dict.fromkeys(map(exchange_code, _EXCHANGE_NAME.findall(text))))
    if not codes:
        raise InputError("no exchange is named; use a code such as XNYS or XLON", field="calendar")
    return codes


def _is_missing(name: Any) -> bool:
    return pd.isna(name) is True


def day_count_name(text: str) -> str:
    name = str(text).upper().replace(" ", "").replace("ACTUAL", "ACT").replace("FIXED", "F")
    name = "ACT/365F" if name == "ACT/365" else name
    if name not in DAYS_A_YEAR:
        cause = f"day_count must be one of {', '.join(DAYS_A_YEAR)}, not {text!r}"
        raise InputError(cause, field="day_count")
    return name


def _date_of(argument: str, value: date | str) -> date:
    with locating(key=argument):
        return parse_date(value)


def _ordinals(days: Sequence[date]) -> Real:
    return np.fromiter(map(date.toordinal, days), int, len(days))
