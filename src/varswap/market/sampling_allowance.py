"""How far the sampling effect of a chain can be trusted.

The excess of a short expiry comes largely from its farthest puts, which are bid a tick or two. So
it is read again without them. Before a distant first expiry, it also has a range of its own.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from varswap.market.records import Market
from varswap.market.replication import replicate
from varswap.market.sampling import Sampling
from varswap.market.smiles import smiles
from varswap.numerics.kernels import Real

NOTABLE_POINTS = 0.1  # A doubt that can move no strike this far gets no warning.
EXTRAPOLATED = "the sampling effect is extrapolated from the first usable expiry"
FAR_BIDS = "the sampling effect rests on the farthest bids of the shortest expiries"
_KEPT_REACH = 1 / 2, 1 / 4  # Of the lowest bid's ln(K/F). See benchmarks/far_bids.py.
_FEWEST_PUTS = 3
_LONG_WEEKEND = 4 / 365


Excess = Callable[[Real, Real], float]
"""A contract's one-period excess, from total implied variances at increasing k = ln(K/F)."""


def _plain_excess(k: Real, variance: Real) -> float:
    return replicate(k, variance).one_period_excess


@dataclass(frozen=True, eq=False)
class OtherReadings:
    """Each method has a row for each reading: its excess less the chain's, at these lengths."""

    sampling: Sampling
    cut: list[Sampling]  # Without the farthest puts.

    @classmethod
    def of(
        cls, market: Market, curve: pd.DataFrame, excess: Excess = _plain_excess
    ) -> "OtherReadings":
        """From a market and its `variance_curve`, in which some expiry must have a strike."""
        known = curve.dropna(subset="one_period_excess")
        quoted = smiles(market)[["maturity", "k", "mid"]].to_records(index=False)
        by_expiry = [quoted[quoted["maturity"] == years] for years in known["maturity"]]
        changes = [
            _changes(own["k"], own["mid"] ** 2 * own["maturity"], excess) for own in by_expiry
        ]
        cut = [
            Sampling.of(market, known.assign(one_period_excess=known["one_period_excess"] + change))
            for change in np.transpose(changes)
        ]
        return cls(Sampling.of(market, known), cut)

    def without_far_bids(self, lengths: Real) -> Real:
        return np.array([each.excess(lengths) for each in self.cut]) - self.sampling.excess(lengths)

    def at_limits(self, lengths: Real) -> Real:
        """With no jumps, and with only jumps. Both are 0 for a length that has an expiry near."""
        shifts = self.sampling.limits(lengths) - self.sampling.excess(lengths)
        return np.where(has_gap(self.sampling.maturities[0], lengths), shifts, 0)

    def all(self, lengths: Real) -> Real:
        return np.vstack([self.without_far_bids(lengths), self.at_limits(lengths)])


def has_gap(first_maturity: float, lengths: Real) -> Real:
    """Whether the first expiry is further beyond so short a period than daily expiries leave it."""
    return first_maturity - lengths > _LONG_WEEKEND


def _changes(k: Real, variance: Real, excess: Excess) -> list[float]:
    """How an expiry's excess moves when its puts are cut to each of `_KEPT_REACH`."""
    if min((k < 0).sum(), (k >= 0).sum()) < 2:
        return [0.0] * len(_KEPT_REACH)
    latest = max((k < 0).sum() - _FEWEST_PUTS, 0)
    starts = np.minimum(np.searchsorted(k, k[0] * np.array(_KEPT_REACH)), latest)
    whole = excess(k, variance)
    return [excess(k[at:], variance[at:]) - whole for at in starts]
