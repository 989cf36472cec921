"""The rules by which a series of options settles."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from varswap.calendars.hours import US_HOURS, Hours
from varswap.calendars.new_york import is_monthly, monthly_after
from varswap.files.timestamps import day_of
from varswap.loaders.chains.symbols import AFTERNOON_ROOTS, MORNING_ROOTS

_SATURDAY = 5
_LAST_YEAR_OF_SATURDAYS = 2015


class Series(NamedTuple):
    """Options that settle together."""

    written: date  # The expiry as the file gives it.
    root: str
    is_morning: bool | None  # None where the file does not say.


def is_timed(series: Series, hours: Hours) -> bool:
    """Some US vendors write a bare date as New York's midnight, in UTC."""
    written = hours.local(series.written)
    return isinstance(written, datetime) and not (hours.is_us and written.time() == time(0))


def settlement(series: Series, underlying: str, hours: Hours) -> datetime:
    written = hours.local(series.written)
    if isinstance(written, datetime) and is_timed(series, hours):
        return written
    day = day_of(written)
    is_old_monthly = _is_old_monthly(day) and (hours.is_us or hours.code is None)
    day = (US_HOURS if is_old_monthly else hours).last_session(day)
    is_morning = series.is_morning
    if is_morning is None:
        is_morning = _is_us_morning(day, series.root, underlying) if hours.is_us else False
        is_morning |= is_old_monthly and series.root not in AFTERNOON_ROOTS
    return hours.settlement(day, in_the_morning=is_morning or (hours.is_us and underlying == "VIX"))


def _is_old_monthly(day: date) -> bool:
    """US monthly options used to be dated on the Saturday after their third Friday."""
    is_old_saturday = day.weekday() == _SATURDAY and day.year <= _LAST_YEAR_OF_SATURDAYS
    return is_old_saturday and is_monthly(day - timedelta(1))


def _is_us_morning(day: date, root: str, underlying: str) -> bool:
    """A file of US options that names no underlying is most likely of SPX."""
    has_morning_monthlies = not underlying or underlying in MORNING_ROOTS or root in MORNING_ROOTS
    return has_morning_monthlies and is_monthly(day) and root not in AFTERNOON_ROOTS


def next_morning(series: Series, hours: Hours) -> datetime | None:
    """The monthly settlement, if the series may be dated on the last day of trading before it."""
    if not hours.is_us or series.is_morning is False or is_timed(series, hours):
        return None
    day = monthly_after(day_of(hours.local(series.written)))
    return hours.settlement(day, in_the_morning=True) if day else None
