"""How many time steps keep a simulation's bias below its standard error."""

import math

import numpy as np

from varswap.models.scheme import Scheme
from varswap.numerics.kernels import Real

DEFAULT_PATHS = 100_000
_STEP = 0.05  # A step's length times the speed, at the default number of paths.
_LEAST_SPEED = 1.0
_MOST_SPREAD = 100.0  # At which a path has 1,000 steps.


def step_counts(scheme: Scheme, times: Real, paths: int) -> Real:
    """For the stretch up to the first time, and then for each period."""
    horizon = float(times[-1])
    rate = scheme.log_volatility_rate(horizon)
    speeds = np.full(len(times), _speed_of_law(rate, horizon - times[0]))
    speeds[0] = _speed_of_law(rate, horizon)
    # The bias falls as the step squared, so this keeps it in step with the standard error.
    speeds = np.maximum(speeds, max(scheme.speed, _LEAST_SPEED)) * (paths / DEFAULT_PATHS) ** 0.25
    return np.ceil(np.diff(times, prepend=0.0) * speeds / _STEP)


def _speed_of_law(rate: float, span: float) -> float:
    """A non-linear payoff needs the whole law of V over the span, however short that is.

    Each unit of variance of ln |m| gets from 36 steps, while there are few, down to 10. This is
    fitted to exact prices, and `benchmarks/simulation.py` measures the result.
    """
    spread = min(_MOST_SPREAD, rate * span)
    return spread / math.sqrt(min(spread + 0.3, 4)) / span
