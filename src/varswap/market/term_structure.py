"""A chain's total variance up to any day's close, from the strikes of its expiries."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd

from varswap.calendars import new_york
from varswap.calendars.hours import US_CALENDARS, US_HOURS, hours_of
from varswap.market.records import Market
from varswap.market.sampling import Sampling
from varswap.numerics.kernels import Real

DAYS_A_YEAR = 365  # Of a chain's maturities.
TRADING_DAYS_A_YEAR = 252
_AT_THE_CLOSE = timedelta(minutes=30)  # Quotes this near to the close are closing quotes.
_SAME_DAY = 0.5  # Without dates, expiries fewer days apart than this are of one day.
_LONGEST_RUN = 3  # Of expiries in a row that their neighbours may replace.
_MUCH_BORROWED = 0.1  # Of `wing_share`. Above it, an expiry has a strike only by borrowing.

Clock = Callable[[Real], Real]
"""From days after the quotes, to the time in which variance accrues evenly. It keeps 0 at 0."""


@dataclass(frozen=True, eq=False)
class TermStructure:
    """Total variance is linear between its points, and proportional to time outside them."""

    market: Market
    curve: pd.DataFrame  # The rows of `variance_curve` that have a strike.
    day: date  # Of the quotes.

    @cached_property
    def expiries(self) -> Real:
        """In days after the quotes."""
        return DAYS_A_YEAR * self.curve["maturity"].to_numpy(float)

    @cached_property
    def points(self) -> Real:
        """The positions in `curve` of the expiries that total variance runs through."""
        points = daily_points(self.curve)
        return points[~replaceable(self.curve.take(points))]

    @cached_property
    def sampling(self) -> Sampling:
        return Sampling.of(self.market, self.curve)

    @cached_property
    def days_to_close(self) -> float:
        """From the quotes to the close of their own day. It is negative after the close."""
        as_of = self.market.as_of
        if not (as_of and as_of.tzinfo and self.curve["expiry"].notna().all()):
            return 0.0
        hours = US_HOURS if _is_new_york(self.market) else hours_of(self.market.calendar)
        wait = hours.settlement(self.day, in_the_morning=False) - as_of
        return 0.0 if abs(wait) <= _AT_THE_CLOSE else wait / timedelta(1)

    def closes(self, days: list[date]) -> Real:
        """The close of each of these days, in days after the quotes.

        The latest close before the quotes is put at 0, since they say nothing of the time since.
        """
        ordinals = np.fromiter(map(date.toordinal, days), int, len(days))
        times = ordinals - self.day.toordinal() + self.days_to_close
        return np.where(ordinals >= self.last_session.toordinal(), np.maximum(times, 0), times)

    def weights(self, times: Real, clock: Clock = np.asarray) -> Real:
        """A row for each time, in days after the quotes, and a column for each expiry.

        The total variance up to a time is its row times the expiries' squared strikes.
        """
        knots = np.r_[0, self.expiries[self.points]]
        after = np.clip(np.searchsorted(knots, times), 1, len(knots) - 1)
        before = np.where(times > knots[-1], 0, after - 1)
        now, start, end = clock(np.array([times, knots[before], knots[after]]))
        share = np.divide(now - start, end - start, out=np.sign(times), where=end > start)
        of_knots, rows = np.zeros((len(times), len(knots))), np.arange(len(times))
        of_knots[rows, before], of_knots[rows, after] = 1 - share, share
        weights = np.zeros((len(times), len(self.expiries)))
        weights[:, self.points] = (of_knots * knots / DAYS_A_YEAR)[:, 1:]
        return weights

    def log_contracts(self, times: Real) -> Real:
        """The total variance between each time and the next, at mid prices and as a fraction."""
        return np.diff(self.weights(times) @ (self.curve["replicated_mid"].to_numpy() / 100) ** 2)

    def squared_returns(self, times: Real) -> Real:
        """The expected squared log return between each time and the next."""
        lengths = np.diff(times) / DAYS_A_YEAR
        return self.sampling.squared_returns(self.log_contracts(times), lengths)

    @cached_property
    def last_session(self) -> date:
        return max(open_days(self.market, self.day - timedelta(14), self.day), default=self.day)


def daily_points(curve: pd.DataFrame) -> Real:
    """The positions of one expiry for each day, among rows of `variance_curve` that have a strike.

    A swap fixes at the close, so this is the day's last expiry. An earlier one takes its place
    only if its bid-ask band of total variance is narrower by over a trading day's variance.
    """
    curve = curve.reset_index(drop=True)
    if curve["expiry"].notna().all():
        days = pd.Series([expiry.toordinal() for expiry in curve["expiry"]])
    else:
        gaps = np.diff(DAYS_A_YEAR * curve["maturity"].to_numpy(float), prepend=-np.inf)
        days = pd.Series(np.cumsum(gaps > _SAME_DAY))
    band = (curve["replicated_ask"] ** 2 - curve["replicated_bid"] ** 2) * curve["maturity"]
    is_early = days.duplicated(keep="last")
    error = band + is_early * curve["replicated_mid"] ** 2 / TRADING_DAYS_A_YEAR
    return error.groupby(days).idxmin().to_numpy()


def replaceable(points: pd.DataFrame) -> Real:
    """Whether each of the `daily_points` makes total variance fall, and lies between sound ones."""
    years, strikes = points[["maturity", "replicated_mid"]].to_numpy(float).T
    is_borrowed = points["wing_share"].to_numpy() > _MUCH_BORROWED
    kept = np.arange(len(points))
    for place in np.flatnonzero(np.diff(strikes**2 * years) < 0):
        if place in kept and place + 1 in kept:
            before = int(np.searchsorted(kept, place))
            run = _to_blame(years[kept], strikes[kept], is_borrowed[kept], before)
            if 0 not in run and len(kept) - 1 not in run:
                kept = np.delete(kept, run)
    return ~np.isin(np.arange(len(points)), kept)


def _to_blame(years: Real, strikes: Real, is_borrowed: Real, place: int) -> range:
    """The shortest run of points without which total variance does not fall after `place`.

    The point before a fall may be too high, or the one after it too low. So of two such runs, it
    is the one that rests on borrowed wings, or else the one that leaves the smoother curve.
    """
    totals = np.r_[0, strikes**2 * years, np.inf]  # A point's total is at its position plus 1.

    def roughness(run: range) -> float:
        steps, gaps = np.diff(np.delete([strikes, np.log(years)], run, axis=1))
        return float((steps**2 / gaps).sum())

    for length in range(1, _LONGEST_RUN + 1):
        starts = range(max(place + 1 - length, 0), min(place + 1, len(years) - length) + 1)
        cures = [range(at, at + length) for at in starts if totals[at] <= totals[at + length + 1]]
        if cures:
            return min(cures, key=lambda run: (not is_borrowed[run].all(), roughness(run)))
    return range(0)


def open_days(market: Market, first: date, last: date) -> list[date]:
    """The trading days of a chain's exchange, or New York's where that is unknown."""
    if _is_new_york(market):
        days = map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))
        return [day for day in days if new_york.is_session(day)]
    from varswap.calendars.exchanges import exchange  # It is slow to load.

    assert market.calendar
    return exchange(market.calendar, first, last).open_days(first, last)


def _is_new_york(market: Market) -> bool:
    return market.calendar is None or market.calendar in US_CALENDARS
