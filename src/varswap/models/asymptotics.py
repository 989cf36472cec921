"""What the expansions of models with one factor have in common.

Below, s = m² is the variance rate, g = r − q − s/2 is the drift of ln S, and L is the generator
of V. D f = g f + ρ m σ f′ is the drift of ln S · f(V), less ln S · L f. As a period shrinks, its
gap per year tends to its length times E[D g].
"""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from varswap.numerics.kernels import Real


class FirstOrder(NamedTuple):
    """Kd = continuous + (uncorrelated − ρ·leverage) T/n + …

    In a diffusion, they are the means of s, g² and m σ s′/2 over the paths and over time.
    """

    continuous: Real
    uncorrelated: Real
    leverage: Real


class LinearInRho(ABC):
    """A model whose a₁ is linear in its one correlation."""

    if TYPE_CHECKING:

        @property
        def rho(self) -> Real: ...

    @abstractmethod
    def first_order(self, maturity: Real) -> FirstOrder: ...

    def expansion_in_n(self, maturity: Real) -> tuple[Real, ...]:
        continuous, uncorrelated, leverage = self.first_order(maturity)
        return continuous, maturity * (uncorrelated - self.rho * leverage)

    def critical_correlation(self, maturity: Real) -> Real:
        _, uncorrelated, leverage = self.first_order(maturity)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.where(np.abs(leverage) > 0, np.divide(uncorrelated, leverage), np.inf)


class InitialRates(NamedTuple):
    """The values at V₀ that make up the expansion in the maturity."""

    variance: Real  # s
    variance_drift: Real  # L s
    variance_curvature: Real  # L L s
    gap: Real  # D g
    gap_drift: Real  # L D g
    gap_of_drift: Real  # D L g

    def in_maturity(self, n: Real) -> tuple[Real, Real, Real]:
        """b₀, b₁ and b₂. A period of length Δ has the gap Δ·Dg + Δ²(DLg + LDg)/3 + … per year."""
        b1 = self.variance_drift / 2 + self.gap / n
        b2 = (
            self.variance_curvature / 6
            + self.gap_drift / (2 * n)
            + (2 * self.gap_of_drift - self.gap_drift) / (6 * n * n)
        )
        return self.variance, b1, b2
