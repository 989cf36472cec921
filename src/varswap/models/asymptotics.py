"""What the models' expansions have in common."""

from typing import NamedTuple

import numpy as np

from varswap.numerics.kernels import Real


class FirstOrder(NamedTuple):
    """Kd = continuous + (uncorrelated − ρ·leverage) T/n + …"""

    continuous: Real
    uncorrelated: Real
    leverage: Real

    def in_n(self, rho: Real, maturity: Real) -> tuple[Real, Real]:
        """Kc and a₁."""
        return self.continuous, maturity * (self.uncorrelated - rho * self.leverage)

    def critical_correlation(self) -> Real:
        """The ρ at which a₁ is 0, or inf where ρ has no effect."""
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            root = np.divide(self.uncorrelated, self.leverage)
        return np.where(np.abs(self.leverage) > 0, root, np.inf)
