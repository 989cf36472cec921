"""One exchange's trading days. A calendar is slow to build, so each is kept."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property
from statistics import median_low
from typing import Any
from zoneinfo import ZoneInfo

import exchange_calendars
import pandas as pd

from varswap.calendars.closures import unplanned_days
from varswap.errors import InputError
from varswap.files.timestamps import parse_date

_LAST_SECOND = timedelta(days=1, seconds=-1)


@dataclass(frozen=True)
class Exchange:
    code: str
    zone: str
    weekmask: str  # From Monday: 1111100.
    recorded: tuple[date, date]  # Its holidays are known from the one day to the other.
    loaded: tuple[date, date]
    sessions: list[date]
    irregular_closures: frozenset[date]  # Planned or not, they follow no rule.
    unplanned_closures: frozenset[date]
    schedule: pd.DataFrame  # The `open` and `close` of each of `sessions`.

    def open_days(self, start: date, end: date) -> list[date]:
        """Outside the recorded years, every day of its working week."""
        known = self.sessions[bisect_left(self.sessions, start) : bisect_right(self.sessions, end)]
        if self.recorded[0] <= start and end <= self.recorded[1]:
            return known
        first, last = (day.toordinal() for day in self.recorded)
        low, high = start.toordinal(), end.toordinal() + 1
        before, after = range(low, min(first, high)), range(max(last + 1, low), high)
        return self._working_days(before) + known + self._working_days(after)

    def is_open(self, day: date) -> bool:
        if self.recorded[0] <= day <= self.recorded[1]:
            return day in self._session_set
        return self.weekmask[day.weekday()] == "1"

    @cached_property
    def _session_set(self) -> frozenset[date]:
        return frozenset(self.sessions)

    def hours_on(self, day: date) -> tuple[datetime, datetime]:
        """The open and the close. Beyond the record, those that are usual in its nearest weeks."""
        at, zone = bisect_left(self.sessions, day), ZoneInfo(self.zone)
        is_recorded = self.sessions[at : at + 1] == [day]
        near = slice(at, at + 1) if is_recorded else slice(max(at - 20, 0), at + 20)
        midnights = pd.to_datetime(self.sessions[near])

        def usual(column: str) -> datetime:
            times = pd.DatetimeIndex(self.schedule[column].iloc[near]).tz_convert(zone)
            after_midnight: timedelta = median_low(
                (times.tz_localize(None) - midnights).to_pytimedelta()
            )
            # A day that never closes ends within its own date.
            return datetime.combine(day, time(0), zone) + min(after_midnight, _LAST_SECOND)

        return usual("open"), usual("close")

    def planned_to_open(self, day: date) -> bool:
        return day in self.unplanned_closures or self.is_open(day)

    def _working_days(self, ordinals: range) -> list[date]:
        days = map(date.fromordinal, ordinals)
        return [day for day in days if self.weekmask[day.weekday()] == "1"]


_EXCHANGES: dict[str, Exchange] = {}


@cache
def exchange_code(name: str) -> str:
    """`nyse` → `XNYS`."""
    for known in exchange_calendars.get_calendar_names():
        if known.upper() == name.upper():
            return str(exchange_calendars.resolve_alias(known))
    cause = f"unknown exchange {name!r}; use a code such as XNYS or XLON"
    raise InputError(cause, field="calendar")


def zone_of(code: str) -> str:
    today = date.today()
    return exchange(code, today, today).zone


def exchange(code: str, start: date, end: date) -> Exchange:
    """With these days loaded, and a year to spare on each side."""
    first, last = start, end
    if kept := _EXCHANGES.get(code):
        if kept.loaded[0] <= start and end <= kept.loaded[1]:
            return kept
        first, last = min(start, kept.loaded[0]), max(end, kept.loaded[1])
    try:
        loaded = date(first.year - 1, 1, 1), date(last.year + 1, 12, 31)
        calendar = _built(code, *loaded)
    except (ValueError, OverflowError, exchange_calendars.errors.CalendarError) as error:
        cause = f"{code} does not cover {start} to {end}: {error}"
        raise InputError(cause, key="calendar") from None
    irregular = frozenset(map(parse_date, calendar.adhoc_holidays))
    _EXCHANGES[code] = Exchange(
        code=code,
        zone=str(calendar.tz),
        weekmask=calendar.weekmask,
        recorded=_bounds(calendar),
        loaded=loaded,
        sessions=list(calendar.sessions.date),
        irregular_closures=irregular,
        unplanned_closures=irregular & unplanned_days(code),
        schedule=calendar.schedule,
    )
    return _EXCHANGES[code]


def _built(code: str, start: date, end: date) -> Any:
    try:
        return exchange_calendars.get_calendar(code, start=str(start), end=str(end))
    except ValueError:  # Only a calendar that has been built tells its bounds.
        usual = exchange_calendars.get_calendar(code)
    first, last = _bounds(usual)
    start, end = max(start, first), min(end, last)
    if start >= end:
        return usual
    return exchange_calendars.get_calendar(code, start=str(start), end=str(end))


def _bounds(calendar: Any) -> tuple[date, date]:
    first, last = calendar.bound_min() or date.min, calendar.bound_max() or date.max
    return parse_date(first), parse_date(last)
