"""The Mittag-Leffler function E(−x) = Σ (−x)ᵏ / Γ(αk + 1), for ½ ≤ α ≤ 1 and x ≥ 0.

It is the inverse Laplace transform, at time 1, of s^(α−1) / (s^α + x). The trapezoidal rule on a
parabola around the negative axis turns that into a short sum of simple fractions in x. So whole
arrays cost little, and the difference of two values can be taken without cancellation.
"""

import functools

import numpy as np

from varswap.numerics.kernels import Real

_NODES = 18  # On half of the parabola. With more, rounding outgrows the rule's error of 1e-14.


def mittag_leffler(alpha: float, x: Real) -> Real:
    """E(−x). At α = 1 it is exp(−x)."""
    poles, residues = _fractions(alpha)
    return ((1 / np.add.outer(x, poles)) @ residues).real


def mittag_leffler_slope(alpha: float, x: Real, y: Real) -> Real:
    """(E(−x) − E(−y)) / (y − x), however close x and y are."""
    poles, residues = _fractions(alpha)
    return ((1 / (np.add.outer(x, poles) * np.add.outer(y, poles))) @ residues).real


@functools.lru_cache(64)
def _fractions(alpha: float) -> tuple[Real, Real]:
    """E(−x) = Re Σ residue / (pole + x), on s = μ(1 + iu)². The lower half is the conjugate."""
    step, mu = 3 / _NODES, np.pi * _NODES / 12
    root = 1 + 1j * step * (np.arange(_NODES) + 0.5)
    s = mu * root**2
    poles = s**alpha
    return poles, 2 * step / np.pi * np.exp(s) * poles / root
