"""A trade on a valuation date: what has been fixed, and when the rest will be."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from varswap.errors import InputError, Option
from varswap.numerics.kernels import Real
from varswap.trades.closes import Closes
from varswap.trades.lists import some
from varswap.trades.schedule import Schedule
from varswap.trades.terms import Trade

_LONGEST_CLOSURE = timedelta(days=14)


@dataclass(frozen=True)
class Position:
    """Returns are logarithmic, net of dividends. Variances are in points."""

    trade: Trade
    schedule: Schedule
    closes: Closes
    as_of: date
    returns: Real  # Those that are fixed.
    origin: date  # Of the last close that is used, or `as_of` if none is. Clocks start here.
    running: float  # The return from the last fixing to the origin.

    @property
    def observed(self) -> int:
        return len(self.returns)

    @property
    def remaining(self) -> int:
        return len(self.schedule.fixing_days) - 1 - self.observed

    @cached_property
    def realized(self) -> float:
        weights = self._weights(self.schedule.fixing_days[: self.observed + 1])
        return self.schedule.points * float((weights * self.returns) @ self.returns)

    @cached_property
    def running_weight(self) -> float:
        """The weight of the return under way, if it were to end at the origin."""
        return float(self._weights([self.schedule.fixing_days[self.observed], self.origin])[0])

    @property
    def accrued(self) -> float:
        """What is realised, and the move since the last fixing."""
        moved = self.running and self.running_weight * self.running**2
        return self.realized + self.schedule.points * moved

    @property
    def has_begun(self) -> bool:
        return self.origin >= self.trade.start

    @property
    def level(self) -> float:
        """The close at the origin over the first: what scales the rest of a gamma swap."""
        prices, start = self.closes.by_date, self.trade.start
        return prices[self.origin] / prices[start] if self.origin > start else 1.0

    @cached_property
    def spot(self) -> float:
        """The close from which the model starts, which only a corridor needs."""
        day = self.origin
        if not self.has_begun:
            day = max(self.schedule.calendar.open_days(day - _LONGEST_CLOSURE, day), default=day)
        self.closes.check([day])
        if day not in self.closes.by_date:
            cause = "a corridor's barriers are prices, so it needs the spot"
            source = self.closes.source if self.closes.by_date else None
            remedy = f"give the close of {day} in {{}}"
            raise InputError(cause, source=source, options=[Option("closes")], remedy=remedy)
        return self.closes.by_date[day]

    def _weights(self, days: list[date]) -> Real:
        """Of the squared returns between these days."""
        if len(days) < 2 or self.trade.type not in ("gamma", "corridor"):
            return np.ones(len(days) - 1)
        prices = self.closes.prices(days)
        if self.trade.type == "gamma":
            return prices[1:] / self.closes.by_date[self.trade.start]
        return self.trade.counts(prices[:-1])

    @property
    def first_day(self) -> date:
        """The day from which the remaining returns are marked."""
        return max(self.schedule.fixing_days[self.observed], self.origin)

    @cached_property
    def times(self) -> Real:
        """The ends of the remaining returns, in years from the origin."""
        days = [self.first_day, *self.schedule.fixing_days[self.observed + 1 :]]
        return self.schedule.calendar.years(self.origin, days, self.trade.day_count)

    @cached_property
    def years_to_payment(self) -> float:
        if (day := self.trade.payment or self.trade.end) <= self.as_of:
            return 0.0
        return self.schedule.calendar.years_between(self.as_of, day, self.trade.day_count)

    def check_clock(self) -> None:
        """Refuses days that the calendar cannot count, which pricing would otherwise meet."""
        _ = self.times, self.years_to_payment


def position_of(
    trade: Trade, schedule: Schedule, closes: Closes, as_of: date, *, is_chain_day: bool = False
) -> Position:
    """With `is_chain_day`, a refusal explains where the valuation date came from."""
    fixed = schedule.fixed_by(as_of)
    closes.check(fixed)
    if not fixed or (as_of == trade.start and not closes.by_date):
        return Position(trade, schedule, closes, as_of, np.zeros(0), as_of, 0.0)
    prices = closes.prices(fixed)
    if missing := [fixed[index] for index in np.isnan(prices).nonzero()[0]]:
        raise _missing_closes(trade, closes, missing, as_of if is_chain_day else None)
    since = days_since_fixing(trade, schedule, as_of)
    closes.check(since[-1:])
    latest = [day for day in since if day in closes.by_date][-1:]
    if not latest:
        return Position(
            trade, schedule, closes, as_of, _returns(trade, fixed, prices), fixed[-1], 0.0
        )
    returns = _returns(trade, fixed + latest, np.append(prices, closes.prices(latest)))
    return Position(trade, schedule, closes, as_of, returns[:-1], latest[0], float(returns[-1]))


def days_since_fixing(trade: Trade, schedule: Schedule, as_of: date) -> list[date]:
    """The trading days after the last fixing, whose closes tell how the next return has begun."""
    days, fixed = schedule.trading_days, schedule.fixed_by(as_of)
    since = days[bisect_right(days, fixed[-1]) : bisect_right(days, as_of)] if fixed else []
    return [day for day in since if day not in trade.disrupted]


def _missing_closes(
    trade: Trade, closes: Closes, missing: list[date], chain_day: date | None
) -> InputError:
    cause = f"no close for {some(missing)}"
    if chain_day:
        cause += f" (the valuation is on the chain's day, {chain_day})"
    if not closes.by_date:
        return InputError(cause, options=[Option("closes")], remedy="give the closes as {}")
    if {trade.start, trade.end}.issuperset(missing):
        cure = "supply it, or move `start` or `end` to the day that fixed instead"
    else:
        cure = (
            "supply it, or list the day in the trade: under `disrupted` if it was due to fix, "
            "or under `holidays` if it never was"
        )
    return InputError(f"{cause}; {cure}", source=closes.source)


def _returns(trade: Trade, days: list[date], prices: Real) -> Real:
    # ln(Pₜ / (Pₜ₋₁ − D)), where D went ex after the one day and by the other.
    previous = prices[:-1].copy()
    for ex_date, amount in trade.dividends:
        if days[0] < ex_date <= days[-1]:
            index = bisect_left(days, ex_date) - 1
            previous[index] -= amount
            if previous[index] <= 0:
                close = f"{prices[index]:g} on {days[index]}"
                cause = f"{amount:g} on {ex_date} leaves nothing of {close}"
                raise InputError(cause, key="dividends")
    return np.log(prices[1:]) - np.log(previous)
