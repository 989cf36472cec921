"""The days on which a trade fixes."""

from bisect import bisect_left, bisect_right
from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

from varswap.calendars.calendar import Calendar
from varswap.calendars.exchanges import Exchange
from varswap.errors import InputError
from varswap.trades.lists import some
from varswap.trades.terms import RETURNS_A_YEAR, Trade

_DAYS_APART = {"weekly": (6, 8), "monthly": (27, 35)}


@dataclass(frozen=True)
class Schedule:
    calendar: Calendar
    exchanges: list[Exchange]
    trading_days: list[date]  # From start to end, with the disrupted ones.
    scheduled: list[date]  # Those that are sampled.
    fixing_days: list[date]  # Those that are sampled, and not disrupted.
    expected_n: int
    annualization: float

    @property
    def points(self) -> float:
        """The variance points of a squared log return of 1."""
        return 1e4 * self.annualization / self.expected_n

    @property
    def zones(self) -> tuple[str, ...]:
        return tuple(exchange.zone for exchange in self.exchanges)

    def fixed_by(self, as_of: date) -> list[date]:
        return self.fixing_days[: bisect_right(self.fixing_days, as_of)]

    def periods_after(self, day: date) -> float:
        """How many scheduled returns are still to come. One under way counts by trading days."""
        following = bisect_right(self.scheduled, day)
        if following in (0, len(self.scheduled)):
            return len(self.scheduled) - max(following, 1)
        days = self.scheduled[following - 1], day, self.scheduled[following]
        first, now, last = (bisect_right(self.trading_days, each) for each in days)
        return len(self.scheduled) - following - (now - first) / (last - first)


def schedule_of(trade: Trade) -> Schedule:
    calendar = Calendar(trade.calendar, trade.holidays or frozenset(), trade.extra_days)
    if trade.holidays is None:
        cure = "; list the holidays of the other years under holidays"
        calendar.check_recorded(trade.start, trade.end, cure)
    days = calendar.open_days(trade.start, trade.end)
    _check_days(trade, calendar, days)
    # A disrupted day was scheduled, even if the calendar has since recorded it as closed.
    days = sorted({*days, *trade.disrupted}) if trade.disrupted else days
    scheduled = _sampled(trade, calendar, days)
    return Schedule(
        calendar=calendar,
        exchanges=calendar.exchanges(trade.start, trade.end),
        trading_days=days,
        scheduled=scheduled,
        fixing_days=sorted(set(scheduled) - trade.disrupted) if trade.disrupted else scheduled,
        expected_n=trade.expected_n or len(scheduled) - 1,
        annualization=trade.annualization or RETURNS_A_YEAR[_frequency(trade, scheduled, days)],
    )


def _check_days(trade: Trade, calendar: Calendar, days: list[date]) -> None:
    if not days:
        raise InputError(f"{calendar} is shut from {trade.start} to {trade.end}", key="calendar")
    for key, day in (("start", trade.start), ("end", trade.end)):
        if day in trade.disrupted:
            cure = "give the day that fixed instead, and the term sheet's expected_n"
            raise InputError(f"{day} is listed as disrupted; {cure}", key=key)
        if day in calendar.holidays:
            raise InputError(f"{day} is listed under holidays", key=key)
        if day not in (days[0], days[-1]):
            raise InputError(f"{calendar} has no fixing on {day}; give the day that has", key=key)
    if not trade.disrupted:
        return
    # Not every unplanned closure is known as such, so any irregular one may be listed.
    exchanges = calendar.exchanges(trade.start, trade.end)
    for day in sorted(trade.disrupted.difference(days)):
        shut = [each for each in exchanges if not each.is_open(day)]
        is_closure = all(day in each.irregular_closures for each in shut)
        is_working = day.weekday() < 5 or all(x.weekmask[day.weekday()] == "1" for x in shut)
        if not (trade.start < day < trade.end and is_closure and is_working):
            raise InputError(f"{day} is not a scheduled day of this trade", key="disrupted")


def _sampled(trade: Trade, calendar: Calendar, days: list[date]) -> list[date]:
    start, end = trade.start, trade.end
    if trade.sampling == "daily":
        return days
    if trade.sampling == "weekly":
        due = (start + timedelta(offset) for offset in range(7, (end - start).days, 7))
        between = [days[bisect_left(days, day)] for day in due]
    elif isinstance(trade.sampling, str):
        between = _monthly(calendar, days)
    else:
        between = sorted(trade.sampling)
        if outside := [day for day in between if not start <= day <= end]:
            raise InputError(f"{some(outside)} is not from start to end", key="sampling")
        if shut := sorted(trade.sampling.difference(days)):
            cure = "give the day that has, or list it under extra_days"
            raise InputError(f"{calendar} has no fixing on {some(shut)}; {cure}", key="sampling")
    return sorted({start, *between, end})


def _monthly(calendar: Calendar, days: list[date]) -> list[date]:
    """Modified following, from the start's day of the month; or from month end to month end."""
    start, end = days[0], days[-1]
    has_month_ends = all(calendar.open_days(day, _month_end(day)) == [day] for day in (start, end))
    months: dict[tuple[int, int], list[date]] = {}
    for day in days:
        months.setdefault((day.year, day.month), []).append(day)
    number = 31 if has_month_ends else start.day
    return [
        next((day for day in month if day.day >= number), month[-1])
        for month in list(months.values())[1:]
    ]


def _month_end(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


def _frequency(trade: Trade, scheduled: list[date], days: list[date]) -> str:
    if isinstance(trade.sampling, str):
        return trade.sampling
    if len(scheduled) > 0.9 * len(days):
        return "daily"
    gap = median((later - day).days for day, later in pairwise(scheduled))
    for name, (least, most) in _DAYS_APART.items():
        if least <= gap <= most:
            return name
    cause = "the sampling dates are not daily, weekly or monthly"
    raise InputError(f"missing, and {cause}; give the returns a year", key="annualization")
