"""Fair strikes of variance swaps on log returns. Times are in years, strikes in variance a year."""

import math

import numpy as np
from numpy.typing import ArrayLike

from varswap.models.base import CONTINUOUS, DISCRETE, GAP, Model, checked_model, checked_terms
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.validation import checked_times

_ELEMENTS_AT_ONCE = 1 << 20


def discrete_strike(
    model: Model, maturity: ArrayLike, n: ArrayLike, *, fractional_n: bool = False
) -> Real:
    """(1/T) Σ E[ln²(Sᵢ/Sᵢ₋₁)] over n equal periods (Definition 2.1): 0.04 is 20% volatility.

    With `fractional_n`, the closed form is evaluated at any n > 0, as the paper's Figure 5 does.
    """
    maturity, n = checked_terms(model, maturity, n, fractional_n)
    return model.strike(DISCRETE, maturity, n)


def continuous_strike(model: Model, maturity: ArrayLike) -> Real:
    """The expected quadratic variation of ln S over T (Definition 2.2)."""
    maturity, n = checked_terms(model, maturity, 1.0)
    return model.strike(CONTINUOUS, maturity, n)


def discretization_gap(
    model: Model, maturity: ArrayLike, n: ArrayLike, *, fractional_n: bool = False
) -> Real:
    """The discrete strike less the continuous one, accurate however small it is."""
    maturity, n = checked_terms(model, maturity, n, fractional_n)
    return model.strike(GAP, maturity, n)


def expected_squared_returns(model: Model, times: ArrayLike) -> Real:
    """Σ E[ln²(S(tᵢ)/S(tᵢ₋₁))] between increasing times; not annualised.

    The model's state is that of time 0, so a first time above 0 is a forward start.
    """
    checked_model(model)
    grid = checked_times(times).reshape(-1, *[1] * len(model.shape))
    starts, lengths = grid[:-1], np.diff(grid, axis=0)
    step = max(1, _ELEMENTS_AT_ONCE // max(1, math.prod(model.shape)))
    blocks = (slice(first, first + step) for first in range(0, len(starts), step))
    return plain(
        sum((lengths[b] * model.period_strikes(starts[b], lengths[b])).sum(axis=0) for b in blocks)
    )
