"""Where a trade's remaining returns lie on a chain's curve."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from varswap.errors import InputError
from varswap.numerics.kernels import Real
from varswap.trades.position import Position
from varswap.trades.pricers.chain.quotes import DAYS_A_YEAR, Chain


@dataclass(frozen=True)
class Span:
    position: Position
    chain: Chain

    @property
    def quoted_on(self) -> date:
        return self.chain.day or self.position.origin

    @property
    def first(self) -> date:
        return max(self.position.origin, self.position.trade.start)

    @cached_property
    def expiries(self) -> Real:
        """In days from the quotes."""
        return DAYS_A_YEAR * self.chain.curve["maturity"].to_numpy(float)

    @property
    def days_to_end(self) -> int:
        return (self.position.trade.end - self.quoted_on).days

    def replicated(self) -> tuple[list[float], Real]:
        """The span's variance points at mid, bid and ask; and the mid's slope in each strike."""
        trade, curve = self.position.trade, self.chain.curve
        weights = self.weights(trade.day_count)
        bid, mid, ask = (curve[f"replicated_{side}"].to_numpy() for side in ("bid", "mid", "ask"))
        if weights @ mid**2 <= 0:
            cause = f"has a negative forward variance from {self.first} to {trade.end}"
            raise InputError(f"{self.chain.market.source} {cause}: its quotes are stale or sparse")
        # To sell a forward start is to sell the far expiries, and to buy the near ones.
        sides = mid, np.where(weights > 0, bid, ask), np.where(weights > 0, ask, bid)
        return [float(weights @ strikes**2) for strikes in sides], 2 * weights * mid

    def weights(self, day_count: str) -> Real:
        """The span's variance points are the sum of these times each expiry's strike squared."""
        end, first = (self._total(day, day_count) for day in (self.position.trade.end, self.first))
        return self.position.schedule.points / 1e4 * (end - first) * self.expiries / DAYS_A_YEAR

    def _total(self, day: date, day_count: str) -> Real:
        """The total variance until this day, as a combination of those of the expiries.

        It is linear between two expiries, and proportional to time outside them.
        """
        days, weights = (day - self.quoted_on).days, np.zeros(len(self.expiries))
        after = int(np.searchsorted(self.expiries, days))
        near = slice(max(after - 1, 0), after + 1)
        now, *ends = self._clock(np.array([days, *self.expiries[near]]), day_count)
        if len(ends) == 1:
            weights[near] = now / ends[0] if ends[0] else 1
        else:
            share = (now - ends[0]) / (ends[1] - ends[0] or 1)
            weights[near] = 1 - share, share
        return weights

    def _clock(self, days: Real, day_count: str) -> Real:
        """Under a business day count, no variance accrues while the exchange is shut."""
        if not day_count.startswith("BUS"):
            return days
        whole = np.arange(min(int(days.min()), 0), int(days.max()) + 2)
        dates = [self.quoted_on + timedelta(offset) for offset in whole.tolist()]
        years = self.position.schedule.calendar.years(dates[0], dates, day_count)
        return np.interp(days, whole, years) - np.interp(0, whole, years)
