"""The log contract of one expiry, and the swap with one return, from its smile."""

from typing import NamedTuple

import numpy as np

from varswap.market.black import black
from varswap.numerics.kernels import Real

NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)
_WIDEST_GAP = 2.0  # Between two strikes, in standard deviations: beyond it, nothing is quoted.
_STEEPEST = 1.0  # Of total variance against k. At 2 the log contract would be infinite (Lee).
_SLOPE_STRIKES = 10
WING_EDGES = np.r_[0, np.geomspace(0.25, 2000, 24)]  # In standard deviations.


class Replication(NamedTuple):
    total_variance: float
    unquoted_share: float  # From beyond the last strikes, and from wide gaps between strikes.
    one_period_excess: float  # E[ln²(S/F)] / total_variance − 1


class Strip(NamedTuple):
    """The options of every strike, as a quadrature: Σ f(k) values = 2 ∫ f(k) option(K)/K² dK.

    The options are out of the money and undiscounted, so the values add up to the log contract.
    """

    k: Real  # ln(K/F)
    values: Real


def strip(k: Real, variance: Real, *, flat_wings: bool = False) -> Strip:
    """From total implied variances at increasing k = ln(K/F).

    Between the strikes the smile is a monotone cubic. Beyond them its total variance goes on in a
    straight line, as it does far out in every stochastic volatility model.
    """
    from scipy.interpolate import PchipInterpolator  # Slow to import.

    inside = PchipInterpolator(k, variance)
    left, right = wing_slope(-k[::-1], variance[::-1]), wing_slope(k, variance)
    if flat_wings:
        left = right = 0
    wings = k[0] - np.sqrt(variance[0]) * WING_EDGES, k[-1] + np.sqrt(variance[-1]) * WING_EDGES
    edges = np.unique(np.clip(np.r_[k, 0, *wings], -400, 400))
    halves = np.diff(edges) / 2
    x = (edges[:-1] + halves)[:, None] + halves[:, None] * NODES
    near = np.clip(x, k[0], k[-1])
    spread = np.sqrt(inside(near) + np.where(x < near, left, right) * abs(x - near))
    values = 2 * halves[:, None] * WEIGHTS * black(x, spread) * np.exp(-x / 2)
    return Strip(x.ravel(), values.ravel())


def replicate(k: Real, variance: Real, *, flat_wings: bool = False) -> Replication:
    """−2 E[ln(S/F)] = 2 ∫ option(K)/K² dK, from the smile that `strip` takes.

    The same options give E[ln²(S/F)] = 2 ∫ (1 − k) option(K)/K² dK.
    """
    x, values = strip(k, variance, flat_wings=flat_wings)
    total = values.sum()
    is_wide = np.diff(k) > _WIDEST_GAP * np.sqrt(np.maximum(variance[1:], variance[:-1]))
    is_unquoted = np.r_[True, is_wide, True][np.searchsorted(k, x)]
    return Replication(total, values[is_unquoted].sum() / total, -(x @ values) / total)


def wing_slope(k: Real, variance: Real) -> float:
    """Of the right wing: by least squares over the outer third of the strikes' reach."""
    # Listed strikes thin out, and the last is worth a few ticks: it must not set the slope alone.
    least = min(_SLOPE_STRIKES, (k > 0).sum() // 3)
    count = max(2, least, (k >= k[-1] - abs(k[-1]) / 3).sum())
    return float(np.clip(np.polyfit(k[-count:], variance[-count:], 1)[0], 0, _STEEPEST))
