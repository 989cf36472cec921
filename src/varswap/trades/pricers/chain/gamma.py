"""Where a gamma swap's remaining returns lie on a chain's strips."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from varswap.market.curve import log_contract
from varswap.market.gamma_strip import GammaStructure
from varswap.market.sampling_allowance import OtherReadings
from varswap.models.base import Model
from varswap.numerics.kernels import Real
from varswap.pricing.gamma_stages import gamma_strip
from varswap.trades.position import Position
from varswap.trades.pricers.chain.span import Span


@dataclass(frozen=True)
class GammaSpan(Span):
    """Each period has its share of the strip G, times its forward over the trade's first fixing.

    The options weight by the price from today on. A forward start's weights begin later, so it
    takes the log contract L over its own span, times the G/L of a like swap that starts today.
    """

    @cached_property
    def gamma(self) -> GammaStructure:
        return self.chain.gamma_structure(self.structure.day)

    @property
    def level(self) -> float:
        return self.position.level

    @property
    def starts_later(self) -> bool:
        return self.first > self.structure.day

    @property
    def curve(self) -> pd.DataFrame:
        return self.chain.curve if self.starts_later else self.gamma.curve

    @property
    def has_short_wings(self) -> Real:
        return self.chain.has_short_wings if self.starts_later else self.gamma.has_short_wings

    @property
    def other_readings(self) -> OtherReadings:
        return self.gamma.other_readings

    def weights(self, day_count: str) -> Real:
        forwards = self.level * self._growth
        return self.position.schedule.points / 1e4 * forwards @ self._period_weights(day_count)

    def by_period(self) -> Real:
        return self.level * self._growth * self._strips

    def correction(self) -> float:
        """The variance points by which the quotes put the weighted returns over the strip."""
        strips, lengths = self._strips, np.diff(self.times)
        excess = self._growth @ (self.gamma.squared_returns(strips, lengths) - strips)
        if self.starts_later:
            excess += self._growth.mean() * self.gamma.later_jumps(strips.sum(), lengths.sum())
        # A return that has run to x, with R to come, has E[eᴿ (x + R)²] = E[eᴿ (x² + 2xR + R²)].
        # Of that, x² has accrued.
        x, growth = self.position.running, self._growth[0]
        mean_return = np.log(growth) + strips[0] / 2
        running = (growth - 1) * x**2 + growth * 2 * x * mean_return
        return float(self.position.schedule.points * self.level * (excess + running))

    def replicated_by(self, model: Model, position: Position) -> float:
        elapsed = position.times - position.times[0]
        if self.starts_later:
            lengths, ends = self._stretch * elapsed[1:], position.times
            ratios = gamma_strip(model, lengths) / _log_contracts(model, lengths).clip(min=1e-300)
            logs = _log_contracts(model, ends)
            totals = ratios * (logs[1:] - logs[0])
        else:
            totals = gamma_strip(model, elapsed[1:])
        growth = np.exp((model.r - model.q) * elapsed[1:])
        return float(position.schedule.points * self.level * growth @ np.diff(totals, prepend=0))

    @cached_property
    def _growth(self) -> Real:
        """The forward at each period's end, over that at the span's start."""
        return self.gamma.growth(self.times)[1:]

    @cached_property
    def _strips(self) -> Real:
        """Each period's share of the strip, at mid prices and as a fraction."""
        squares = (self.chain.curve["replicated_mid"].to_numpy() / 100) ** 2
        return self._period_weights("ACT/365F") @ squares

    @cached_property
    def _stretch(self) -> float:
        return self.gamma.stretch(self.times[0], self.times[-1])

    def _period_weights(self, day_count: str) -> Real:
        """Each period's strip is its row times the expiries' squared `replicated_mid`."""
        totals = self.structure.weights(self.times, self.clock(day_count))
        if not self.starts_later:
            return np.diff(totals * self.gamma.ratios, axis=0)
        ratios = self.gamma.ratio(self._stretch * (self.times - self.times[0]))
        return np.diff((totals - totals[0]) * ratios[:, None], axis=0)


def _log_contracts(model: Model, years: Real) -> Real:
    return years * log_contract(model, years)
