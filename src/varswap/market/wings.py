"""What the options beyond the last quoted strikes may add to the strike."""

import math

import numpy as np

from varswap.market.black import black
from varswap.market.replication import wing_slope
from varswap.numerics.kernels import Real

_STEEPER = 2.0
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_EDGES = np.r_[0, np.geomspace(0.25, 2000, 24)]  # In standard deviations.


def wing_allowance(k: Real, variance: Real, years: float, mid: float) -> float:
    """The rise of the strike `mid`, in volatility points, if both wings were steeper."""
    added = 0.0
    for side in (-1, 1):
        reach, smile = (side * k)[::side], variance[::side]
        slope = wing_slope(reach, smile)
        steep, straight = (
            _wing(side, reach[-1], smile[-1], each) for each in (min(_STEEPER * slope, 1.5), slope)
        )
        added += steep - straight
    return math.sqrt(mid**2 + 1e4 * added / years) - mid


def _wing(side: int, reach: float, variance: float, slope: float) -> float:
    """2 ∫ option(K)/K² dK beyond the last strike, where total variance is a straight line."""
    edges = np.minimum(math.sqrt(variance) * _EDGES, 400)
    halves = np.diff(edges) / 2
    beyond = (edges[:-1] + halves)[:, None] + halves[:, None] * _NODES
    k = side * (reach + beyond)
    options = black(k, np.sqrt(variance + slope * beyond)) * np.exp(-k / 2)
    return float(2 * halves @ options @ _WEIGHTS)
