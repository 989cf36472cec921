"""Where a trade's remaining returns lie on a chain's curve."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd

from varswap.errors import InputError
from varswap.market.curve import log_contract
from varswap.market.sampling_allowance import OtherReadings
from varswap.market.term_structure import DAYS_A_YEAR, Clock, TermStructure
from varswap.models.base import Model
from varswap.numerics.kernels import Real
from varswap.trades.position import Position
from varswap.trades.pricers.chain.quotes import Chain


@dataclass(frozen=True)
class Span:
    position: Position
    chain: Chain

    @cached_property
    def structure(self) -> TermStructure:
        return self.chain.term_structure(self.chain.day or self.position.origin)

    @property
    def first(self) -> date:
        return max(self.position.origin, self.position.trade.start)

    @property
    def level(self) -> float:
        """The weight of a squared return that is fixed now."""
        return 1.0

    @property
    def curve(self) -> pd.DataFrame:
        """The strikes that `weights` apply to, with their bands and their wings."""
        return self.chain.curve

    @property
    def has_short_wings(self) -> Real:
        return self.chain.has_short_wings

    @property
    def other_readings(self) -> OtherReadings:
        return self.chain.other_readings

    @cached_property
    def times(self) -> Real:
        """The ends of the remaining returns, in days after the quotes."""
        later = self.position.schedule.fixing_days[self.position.observed + 1 :]
        return self.structure.closes([self.first, *later])

    @cached_property
    def own_weights(self) -> Real:
        return self.weights(self.position.trade.day_count)

    def replicated(self) -> tuple[list[float], Real]:
        """The span's variance points at mid, bid and ask; and the mid's slope in each strike."""
        trade, curve, weights = self.position.trade, self.curve, self.own_weights
        bid, mid, ask = (curve[f"replicated_{side}"].to_numpy() for side in ("bid", "mid", "ask"))
        if weights @ mid**2 <= 0:
            cause = f"has a negative forward variance from {self.first} to {trade.end}"
            raise InputError(f"{self.chain.market.source} {cause}: its quotes are stale or sparse")
        # To sell a forward start is to sell the far expiries, and to buy the near ones.
        sides = mid, np.where(weights > 0, bid, ask), np.where(weights > 0, ask, bid)
        return [float(weights @ strikes**2) for strikes in sides], 2 * weights * mid

    def by_period(self) -> Real:
        """The replicated variance of each remaining return, which its excess scales."""
        return self.structure.log_contracts(self.times)

    def replicated_by(self, model: Model, position: Position) -> float:
        """What `replicated` would be on the model's own options. `position` is on its clock."""
        times = position.times[[0, -1]].tolist()
        first, last = (years and years * log_contract(model, years) for years in times)
        return float(position.schedule.points * (last - first))

    def correction(self) -> float:
        """The variance points by which the quotes put the squared returns over the log contract."""
        log_contracts = self.structure.log_contracts(self.times)
        excess = self.structure.squared_returns(self.times).sum() - log_contracts.sum()
        # A return that has run to x, with R to come, has E[(x + R)²] = x² + 2x E[R] + E[R²].
        years = (self.times[1] - self.times[0]) / DAYS_A_YEAR
        mean_return = self.structure.sampling.carry * years - log_contracts[0] / 2
        cross_term = 2 * self.position.running * mean_return
        return float(self.position.schedule.points * (excess + cross_term))

    @cached_property
    def expected_variance(self) -> float:
        """Of the whole trade, with the correction from the quotes."""
        (replicated, *_), _ = self.replicated()
        return self.position.accrued + replicated + self.correction()

    def moves(self, added: Real) -> Real:
        """How far the trade's strike moves with each of these further variance points."""
        variance = max(self.expected_variance, 0)
        return np.sqrt(np.maximum(variance + added, 0)) - np.sqrt(variance)

    def move_with(self, rises: Real) -> float:
        """How far the trade's strike moves if each expiry's rises by so many points."""
        mid = self.chain.curve["replicated_mid"].to_numpy()
        return float(self.moves(self.own_weights @ ((mid + rises) ** 2 - mid**2)))

    def weights(self, day_count: str) -> Real:
        """The span's variance points are the sum of these times each expiry's strike squared."""
        first, end = self.structure.weights(self.times[[0, -1]], self.clock(day_count))
        return self.position.schedule.points / 1e4 * (end - first)

    def clock(self, day_count: str) -> Clock:
        return self._trading_time if day_count.startswith("BUS") else np.asarray

    def _trading_time(self, times: Real) -> Real:
        """No variance accrues while the exchange is shut."""
        whole = np.arange(min(int(times.min()), 0) - 2, int(times.max()) + 3)
        dates = [self.structure.day + timedelta(offset) for offset in whole.tolist()]
        years = self.position.schedule.calendar.years(dates[0], dates, "BUS/252")
        closes = whole + self.structure.days_to_close
        return np.interp(times, closes, years) - np.interp(0, closes, years)
