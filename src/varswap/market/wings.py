"""What the options beyond the last quoted strikes may add to the strike.

Replication continues the smile in a straight line. Real smiles go on steepening, so a chain that
stops early is usually worth more than it shows. The allowance is the rise of the strike when each
wing is made steeper, and the part that is borrowed from other expiries is made dearer.
"""

import math

import numpy as np
import pandas as pd

from varswap.market.black import black
from varswap.market.replication import NODES, WEIGHTS, WING_EDGES, wing_slope
from varswap.numerics.kernels import Real

USUAL_HALF_WIDTH = 0.25  # In volatility points, as on SPX. It stands in where there is no band.
_STEEPENING = 0.45  # Chosen on real chains, cut short: see benchmarks/wings.py.
_STEEPEST = 1.5  # Of total variance against k. At 2 the log contract would be infinite (Lee).
_FURTHEST = 400  # In k, so that exp(k) stays finite.

# Of the variance in a borrowed wing. These were chosen on real chains too.
_BORROWING_ERROR = 0.06
_ONE_SIDED_ERROR = 0.5  # If the lenders are all earlier, or all later.


def wing_allowance(
    k: Real,
    variance: Real,
    years: float,
    strike: float,
    borrowed_share: float = 0,
    is_one_sided: bool = False,
) -> float:
    """In volatility points, as is `strike`, which was replicated from these total variances."""
    added = _added_variance(k, variance, side=1) + _added_variance(k, variance, side=-1)
    error = _ONE_SIDED_ERROR if is_one_sided else _BORROWING_ERROR
    added += error * borrowed_share * (strike / 100) ** 2 * years
    return math.sqrt(strike**2 + 1e4 * added / years) - strike


def exceeds_band(curve: pd.DataFrame) -> "pd.Series[bool]":
    """Whether each expiry's allowance is more than half its bid-ask width."""
    half_width = (curve["replicated_ask"] - curve["replicated_bid"]) / 2
    return curve["wing_allowance"] > half_width.where(half_width > 0, USUAL_HALF_WIDTH)


def _added_variance(k: Real, variance: Real, side: int) -> float:
    """By a steeper wing of calls (`side` is 1) or of puts (−1)."""
    reach, outwards = side * k[::side], variance[::side]
    deviation = math.sqrt(outwards[-1])
    slope = wing_slope(reach, outwards)
    # steeper = slope + 0.45 √s / z², where the last strike is z deviations s from the forward.
    # The further out the quotes go, the less of the smile's bend is left unseen.
    depth = reach[-1] / deviation
    steeper = min(slope + _STEEPENING * math.sqrt(deviation) / depth**2, _STEEPEST)

    edges = np.minimum(deviation * WING_EDGES, _FURTHEST)
    halves = np.diff(edges) / 2
    beyond = (edges[:-1] + halves)[:, None] + halves[:, None] * NODES
    x = side * (reach[-1] + beyond)
    dear, cheap = (black(x, np.sqrt(outwards[-1] + each * beyond)) for each in (steeper, slope))
    # Total variance = 2 ∫ option(K)/K² dK.
    return float(2 * halves @ ((dear - cheap) * np.exp(-x / 2)) @ WEIGHTS)
