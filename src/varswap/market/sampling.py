"""What discrete sampling and jumps add to the log contract, read from the options.

The one-period excess g(T) = E[ln²(S/F)] / (−2 E[ln(S/F)]) − 1 is how far a swap with one return
lies above the log contract. Both are replicated, so it needs no model.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from varswap.market.records import Market
from varswap.numerics.kernels import Real

_DAY = 1 / 365
_SMOOTHING = 10 * _DAY  # An expiry's excess is smoothed with those this near to it.
_LEAST_SPAN = 1.5  # Two expiries tell a slope only if one is this many times as long as the other.

# How far beyond a period's length the first expiry may lie.
_NEAR = 10 * _DAY  # A chain with weekly expiries has one this near.
_FAR = 45 * _DAY  # A chain with monthly expiries has one this near.

# Far out, g is too curved for a straight line to tell the jumps' part. That part is faded out as
# the first expiry goes from the first of these maturities to the second.
_FADE = 35 * _DAY, 70 * _DAY


@dataclass(frozen=True, eq=False)
class Sampling:
    """A chain's one-period excess g, as a function of the length of a period.

    It assumes that a period which starts later has the excess of one that starts today.
    Maturities and lengths are in years of 365 days.
    """

    maturities: Real  # Increasing.
    excesses: Real  # Smoothed.
    carry: float  # r − q

    @classmethod
    def of(cls, market: Market, curve: pd.DataFrame) -> "Sampling":
        """From a market and its `variance_curve`, in which some expiry must have a strike."""
        known = curve.dropna(subset="one_period_excess")
        years, excesses = known["maturity"].to_numpy(), known["one_period_excess"].to_numpy()
        return cls(years, _smoothed(years, excesses), market.carry)

    def excess(self, lengths: Real) -> Real:
        """g for periods of these lengths: linear between expiries, and constant after the last."""
        return np.interp(lengths, np.r_[0, self.maturities], np.r_[self._at_zero, self.excesses])

    def squared_returns(self, log_contracts: Real, lengths: Real, excess: Real = None) -> Real:
        """Each period's expected squared log return, from the log contract's variance over it.

        With a log contract of L over a period of length Δ, and a carry of c,
        E[ln²(S'/S)] = L (1 + g(Δ)) + cΔ (cΔ − L). `excess`, if given, stands for g(Δ).
        """
        if excess is None:
            excess = self.excess(lengths)
        drift = self.carry * lengths
        return log_contracts * (1 + excess) + drift * (drift - log_contracts)

    def is_extrapolated(self, length: float) -> bool:
        """Whether no expiry is near to so short a period."""
        return bool(self.maturities[0] - length > _NEAR)

    def is_weakly_known(self, length: float) -> bool:
        """Whether the excess of so short a period comes from far away, or with no slope."""
        is_far = self.maturities[0] - length > _FAR
        return self.is_extrapolated(length) and bool(is_far or self._slope is None)

    def limits(self, lengths: Real) -> Real:
        """g for a period that ends before the first expiry: with no jumps, and with only jumps."""
        return self.excesses[0] * np.array([lengths / self.maturities[0], np.ones_like(lengths)])

    @property
    def _slope(self) -> float | None:
        """From the first expiry to the next that is clearly longer, if there is one."""
        years, excesses = self.maturities, self.excesses
        later = np.searchsorted(years, _LEAST_SPAN * years[0])
        if later == len(years):
            return None
        return float((excesses[later] - excesses[0]) / (years[later] - years[0]))

    @property
    def _at_zero(self) -> float:
        """The excess of an instant: 0 with no jumps, and the first expiry's with only jumps."""
        first, slope = self.excesses[0], self._slope
        if slope is None:
            return 0.0
        intercept = np.clip(first - slope * self.maturities[0], min(0, first), max(0, first))
        return float(intercept * np.interp(self.maturities[0], _FADE, [1, 0]))


def _smoothed(years: Real, excesses: Real) -> Real:
    """Local linear regression, with weights that fall to nothing at `_SMOOTHING`.

    An expiry with no neighbour that near keeps its value, and a straight line stays as it is.
    """
    smoothed = excesses.copy()
    for place, maturity in enumerate(years):
        weights = np.maximum(1 - abs(years - maturity) / _SMOOTHING, 0)
        if np.ptp(years[weights > 0]) > _DAY / 2:
            smoothed[place] = np.polyfit(years - maturity, excesses, 1, w=np.sqrt(weights))[1]
        else:
            smoothed[place] = np.average(excesses, weights=weights)
    return smoothed
