"""What discrete sampling and jumps add to the log contract, read from the options."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from varswap.market.records import Market
from varswap.numerics.kernels import Real


@dataclass(frozen=True, eq=False)
class Sampling:
    """A chain's one-period excess g, as a function of the length of a period.

    It assumes that a period which starts later has the excess of one that starts today.
    """

    maturities: Real  # In years of 365 days, increasing.
    excesses: Real
    carry: float  # r − q

    @classmethod
    def of(cls, market: Market, curve: pd.DataFrame) -> "Sampling":
        """From a market and its `variance_curve`, in which some expiry must have a strike."""
        known = curve.dropna(subset="one_period_excess")
        return cls(
            known["maturity"].to_numpy(), known["one_period_excess"].to_numpy(), market.carry
        )

    def excess(self, lengths: Real) -> Real:
        """g for periods of these lengths, in years of 365 days."""
        years, g = self.maturities, self.excesses
        at_zero = 0.0
        if len(years) > 1:
            at_zero = g[0] - years[0] * (g[1] - g[0]) / (years[1] - years[0])
        at_zero = np.clip(at_zero, min(0, g[0]), max(0, g[0]))
        return np.interp(lengths, np.r_[0, years], np.r_[at_zero, g])

    def squared_returns(self, log_contracts: Real, lengths: Real) -> Real:
        """Each period's expected squared log return, from its share of the log contract's variance.

        With a log contract of L over a period of length Δ, and a carry of c,
        E[ln²(S'/S)] = L (1 + g(Δ)) + cΔ (cΔ − L).
        """
        drift = self.carry * lengths
        return log_contracts * (1 + self.excess(lengths)) + drift * (drift - log_contracts)
