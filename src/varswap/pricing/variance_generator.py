"""The characteristic function of a log return, as a matrix on a grid of the state V.

Over a time Δ it is exp(Δ·A(ξ)), where A(ξ) is the generator with ∂/∂x replaced by iξ:

    A(ξ) = μ ∂ᵥ + ½σ² ∂ᵥ² + iξ (ρmσ ∂ᵥ − ½m²) − ½ξ²m².

It leaves out the rates and the jumps, which only multiply it by a scalar.
"""

import math
from collections.abc import Iterable

import numpy as np

from varswap.models.capabilities import Coefficients
from varswap.numerics.chebyshev import Collocation
from varswap.numerics.kernels import Real
from varswap.numerics.matrices import expm_stiff


class Generator:
    """A(ξ) on one grid. It keeps the exponentials that it has taken."""

    def __init__(self, c: Coefficients, grid: Collocation) -> None:
        m, mu, sigma = (np.array(f(grid.states) + 0 * grid.states) for f in (c.m, c.mu, c.sigma))
        self.is_deterministic = not sigma.any() or not np.ptp(m * m)
        # At the two ends V has no diffusion term, and can only drift inwards.
        sigma[[0, -1]], mu[0], mu[-1] = 0, max(mu[0], 0), min(mu[-1], 0)
        self.variance = np.diag(m * m)
        self.of_state = mu[:, None] * grid.slope + (sigma**2 / 2)[:, None] * grid.curvature
        self.skew = (c.correlation(grid.states) * m * sigma)[
            :, None
        ] * grid.slope - self.variance / 2
        self._exponentials: dict[float, dict[float, Real]] = {}  # By ξ, and then by Δ.

    def is_same(self, other: "Generator") -> bool:
        return np.array_equal(
            [self.of_state, self.skew, self.variance], [other.of_state, other.skew, other.variance]
        )

    def exponentials(self, nodes: Iterable[float], length: float) -> Real:
        """Real matrices: exp(length·A(0)), then its change at each node ξ, real parts first.

        Short lengths, if they are asked for first, make longer ones cheaper.
        """
        still = self._exponential(0.0, length).real
        moved = [self._exponential(xi, length) for xi in nodes]
        return np.array([still, *(x.real - still for x in moved), *(x.imag for x in moved)])

    def _exponential(self, xi: float, length: float) -> Real:
        known = self._exponentials.setdefault(xi, {})
        if length in known:
            return known[length]
        # A weekend is a power of a weekday: exp(kΔ·A) = exp(Δ·A)ᵏ.
        for part in sorted(known, reverse=True):
            times = round(length / part)
            if math.isclose(times * part, length, rel_tol=1e-10):
                known[length] = np.linalg.matrix_power(known[part], times)
                break
        else:
            generator = self.of_state - xi**2 / 2 * self.variance + 1j * xi * self.skew
            known[length] = expm_stiff(length * generator)
        return known[length]
