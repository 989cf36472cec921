"""Test the conjecture of section 6.4: E[f(realised variance)] ≥ E[f(quadratic variation)]."""

import functools
import math
from typing import NamedTuple

import numpy as np

import varswap as vs
from varswap.models.base import Model
from varswap.numerics.kernels import Real
from varswap.pricing.realised_variance import NoConvergenceError, RealisedVariance
from varswap.simulation.estimates import Estimate
from varswap.simulation.paths import Options, Paths, equal_times

# The transform method is accurate to these shares of an option's time value, and of its strike.
_ACCURACY, _FLOOR = 1e-4, 2e-7
_STANDARD_ERRORS = 4


class Difference(NamedTuple):
    difference: float
    standard_error: float
    accuracy: float  # Within it, the sign is unclear.


def call_differences(
    model: Model, maturity: float, n: int, strikes: Real, options: Options
) -> list[Difference]:
    """Undiscounted calls on realised variance less calls on quadratic variation.

    They are simulated only if the transform method does not converge.
    """
    levels = tuple(np.maximum(strikes, 0))  # Below 0, both calls are linear.
    try:
        discrete, discrete_accuracy = _calls(model, maturity, n, levels)
        limit, limit_accuracy = _calls(model, maturity, math.inf, levels)
    except NoConvergenceError:
        estimates = simulated_differences(model, maturity, n, strikes, options)
        return [Difference(value, error, _STANDARD_ERRORS * error) for value, error in estimates]
    rows = zip(discrete - limit, discrete_accuracy + limit_accuracy, strict=True)
    return [Difference(value, 0.0, accuracy) for value, accuracy in rows]


@functools.cache
def _calls(model: Model, maturity: float, n: float, levels: tuple[float, ...]) -> tuple[Real, Real]:
    """Their values, and the accuracy of each."""
    variance, strikes = RealisedVariance.over(model, maturity, n), np.array(levels)
    time_values = variance.time_values(strikes * maturity) / maturity
    values = time_values + np.maximum(variance.mean / maturity - strikes, 0)
    return values, _ACCURACY * time_values + _FLOOR * strikes


def simulated_differences(
    model: Model, maturity: float, n: int, strikes: Real, options: Options
) -> list[Estimate]:
    """Both calls on the same paths."""
    paths = Paths(model, equal_times(maturity, n), **options)
    discrete, limit = vs.discrete_strike(model, maturity, n), vs.continuous_strike(model, maturity)

    def sample(rng: np.random.Generator, size: int) -> tuple[list[Real], list[Real]]:
        realised, variation = np.zeros((2, size))
        for period in paths.periods(rng, size):
            realised += paths.log_return(rng, period) ** 2 / maturity
            variation += (period.integral + period.squared_jumps) / maturity
        calls = [np.maximum(realised - k, 0) - np.maximum(variation - k, 0) for k in strikes]
        return calls, [realised - discrete, variation - limit]

    return paths.estimate(sample)
