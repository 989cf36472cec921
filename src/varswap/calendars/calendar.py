"""A contract's trading days, and the day counts that turn them into years."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from varswap.calendars.exchanges import Exchange, exchange, exchange_code
from varswap.files.dates import parse_date
from varswap.numerics.kernels import Real
from varswap.trades.lists import calendar_names

DAYS_A_YEAR = {"ACT/365F": 365, "ACT/360": 360, "BUS/252": 252}
MAX_YEARS = 100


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
        days, *others = (each.open_days(start, end) for each in self.exchanges(start, end))
        if not (others or self.holidays or self.extra_days):
            return days
        extra = {day for day in self.extra_days if start <= day <= end}
        return sorted(set(days).intersection(*others) - self.holidays | extra)

    def check_recorded(self, start: date, end: date, cure: str = "") -> None:
        for each in self.exchanges(start, end):
            first, last = each.recorded
            if start < first or end > last:
                limit = f"begins on {first}" if start < first else f"stops at {last}"
                cause = f"{each.code} does not cover {start} to {end}: its record {limit}"
                raise ValueError(f"calendar: {cause}{cure}")

    def unplanned_closures(self, start: date, end: date) -> set[date]:
        """The days between these that would be open, but for a closure at short notice."""
        exchanges = self.exchanges(start, end)
        return {
            day
            for each in exchanges
            for day in each.unplanned_closures - self.holidays - self.extra_days
            if start < day < end
            and all(day in x.unplanned_closures or x.open_days(day, day) for x in exchanges)
        }

    def days_a_week(self, start: date) -> int:
        """The days of the week that are open in most of the next five weeks."""
        counts = Counter(day.weekday() for day in self.open_days(start, start + timedelta(34)))
        return sum(count > 2 for count in counts.values())

    def years(self, origin: date, days: Sequence[date], day_count: str) -> Real:
        """From the origin to each of these days, which are in order."""
        ordinals = _ordinals([origin, *days])
        if day_count.startswith("BUS"):
            open_days = _ordinals(self.open_days(origin, days[-1]))
            ordinals = np.searchsorted(open_days, ordinals, side="right")
        return (ordinals[1:] - ordinals[0]) / DAYS_A_YEAR[day_count]


def observation_times(
    calendar: str | Sequence[str],
    start: date | str,
    end: date | str,
    *,
    as_of: date | str | None = None,
    day_count: str = "ACT/365F",
) -> Real:
    """The exchange's trading days from `start` to `end`, in years from `as_of` (or from `start`).

    `calendar` is a code such as XNYS, or several, for the days on which all are open. The result
    suits `expected_squared_returns`.
    """
    first, last = parse_date(start), parse_date(end)
    origin = first if as_of is None else parse_date(as_of)
    if origin > first:
        raise ValueError(f"as_of, {origin}, is after start, {first}")
    check_term(first, last)
    found = Calendar(exchange_codes(calendar))
    found.check_recorded(first, last)
    if not (days := found.open_days(first, last)):
        raise ValueError(f"calendar: {found} is shut from {first} to {last}")
    return found.years(origin, days, day_count_name(day_count))


def check_term(start: date, end: date) -> None:
    if not 0 < (end - start).days < MAX_YEARS * 366:
        raise ValueError(f"end, {end}, must follow {start}, by less than {MAX_YEARS} years")


def exchange_codes(names: object) -> tuple[str, ...]:
    if not (codes := tuple(dict.fromkeys(map(exchange_code, calendar_names(names))))):
        raise ValueError("no exchange is named; use a code such as XNYS or XLON")
    return codes


def day_count_name(text: str) -> str:
    name = str(text).upper().replace(" ", "").replace("ACTUAL", "ACT").replace("FIXED", "F")
    name = "ACT/365F" if name == "ACT/365" else name
    if name not in DAYS_A_YEAR:
        raise ValueError(f"day_count must be one of {', '.join(DAYS_A_YEAR)}, not {text!r}")
    return name


def _ordinals(days: Sequence[date]) -> Real:
    return np.fromiter(map(date.toordinal, days), int, len(days))
