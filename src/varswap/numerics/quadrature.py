"""Fixed quadrature rules, as nodes and weights."""

import functools
import math

import numpy as np

from varswap.numerics.kernels import Real

_NEARLY_CERTAIN = 1e-6  # Squared coefficient of variation.


@functools.cache
def gauss_rule(size: int = 24) -> tuple[Real, Real]:
    """Gauss-Legendre on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(size)
    return (nodes + 1) / 2, weights / 2


@functools.cache
def tanh_sinh_rule() -> tuple[Real, Real]:
    """On [0, 1], for integrands that are singular or steep at the ends."""
    step = 1 / 24
    t = np.arange(-3.25, 3.26, step)
    odds = np.exp(-np.pi * np.sinh(t))
    return 1 / (1 + odds), step * np.pi * np.cosh(t) * odds / (1 + odds) ** 2


def chi_square_rule(degrees: float, centrality: float) -> tuple[Real, Real]:
    """Logarithms of a non-central chi-square variable of at least 4 degrees, with weights."""
    mean = degrees + centrality
    spread = 2 * (degrees + 2 * centrality) / mean**2
    deviation = math.sqrt(spread)
    if spread < _NEARLY_CERTAIN:  # Two points, which match three moments.
        skew = 4 * (degrees + 3 * centrality) / mean**3 / deviation**3
        points = skew + math.hypot(1, skew) * np.array([-1.0, 1.0])
        weights = abs(points[::-1])
        return math.log(mean) + np.log1p(deviation * points), weights / weights.sum()

    low, high = -10 * deviation - 70 * spread, math.log1p(9 * deviation + 40 * spread)
    logs = math.log(mean) + np.arange(low, high, min(0.25, deviation / 2))
    # A Poisson mixture of gamma densities. Its terms vary slowly enough to be sampled.
    rate, root = max(centrality / 2, 1e-300), math.sqrt(centrality / 2)
    counts = np.arange(max(0, int(rate - 12 * root)), rate + 12 * root + 25, max(1, int(root / 3)))
    shapes, halves = degrees / 2 + counts, logs - math.log(2)
    norms = [math.lgamma(j + 1) + math.lgamma(a) for j, a in zip(counts, shapes, strict=True)]
    terms = np.outer(halves, shapes) - np.exp(halves)[:, None] + counts * math.log(rate) - norms
    weights = np.exp(terms - terms.max()).sum(axis=1)
    return logs, weights / weights.sum()
