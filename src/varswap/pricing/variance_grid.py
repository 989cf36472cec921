"""Where to put the states of V, for payoffs on realised variance."""

import math
from typing import NamedTuple

import numpy as np

from varswap.models.capabilities import Coefficients
from varswap.numerics.kernels import Real
from varswap.numerics.state_grid import reached_states

_FARTHEST_STATE = 40.0  # In e-folds from v0.
_E_FOLDS = 1.4  # That the variance may move for each standard deviation, where paths set no limit.


class Reach(NamedTuple):
    """States from `low` to `high`, which crowd within `scale` of `centre`."""

    low: float
    high: float
    centre: float
    scale: float
    typical: float  # The mean variance a year, for which they were chosen.


def variance_reach(c: Coefficients, horizon: float, typical: float, deviations: float) -> Reach:
    """Evenly spread up to a few times the `typical` variance, and geometrically beyond."""

    def drift(v: Real) -> Real:
        # μ − σσ′/2 moves the likeliest path. Without Itô's term, power tails seem far too long.
        step = 1e-4 * np.minimum(np.minimum(v - c.lower, c.upper - v), 1 + abs(v)) + 1e-300
        return c.mu(v) - (c.sigma(v + step) ** 2 - c.sigma(v - step) ** 2) / (8 * step)

    reach = (c.lower, c.upper), horizon, deviations, _FARTHEST_STATE
    probe = reached_states(drift, c.sigma, c.v0, *reach).grid(400)
    # V's σ in proportion to its distance from the lower bound, beside that at the start.
    states = np.r_[c.v0, probe]
    relative_sigma, variance = (
        abs(c.sigma(states) / (states - c.lower)),
        c.m(states) ** 2 + 0 * states,
    )
    relative_sigma, start_variance, variance = (
        relative_sigma[1:] / relative_sigma[0],
        variance[0],
        variance[1:],
    )
    ratio = math.exp(_E_FOLDS * deviations)
    # Where it grows, as in the 3/2 model, far states cost more in rounding than their paths add.
    is_kept = ~((relative_sigma > 2) & (variance > max(ratio * typical, 4 * start_variance)))
    probe, variance = probe[is_kept], variance[is_kept]

    if (
        relative_sigma[1] < 2 and probe[1] < c.v0
    ):  # V is like a lognormal, with detail at every scale.
        share = min(1, typical / start_variance) / ratio
        lowest = max(probe[0] - c.lower, (c.v0 - c.lower) * share)
        return Reach(c.lower + lowest, probe[-1], c.lower, lowest, typical)
    least = np.argmin(variance)
    distances = abs(probe - probe[least])
    is_far = variance > 2 * variance[least] + 4 * typical
    scale = distances[is_far].min() if is_far.any() else distances.max()
    return Reach(probe[0], probe[-1], probe[least], scale, typical)
