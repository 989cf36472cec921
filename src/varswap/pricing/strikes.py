"""Fair strikes of variance swaps on log returns. Times are in years, strikes in variance a year."""

import math
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.models.base import CONTINUOUS, DISCRETE, GAP, Model, checked_model, checked_terms
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.types import Floats, Scalar
from varswap.numerics.validation import checked_times

_ELEMENTS_AT_ONCE = 1 << 20


@overload
def discrete_strike(
    model: Model[Scalar], maturity: Scalar, n: Scalar, *, fractional_n: bool = False
) -> float: ...
@overload
def discrete_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, *, fractional_n: bool = False
) -> Floats: ...
def discrete_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, *, fractional_n: bool = False
) -> Real:
    """The fair strike Kd of a variance swap that is sampled n times.

    Kd = (1/T) Σ E[ln²(Sᵢ/Sᵢ₋₁)], as in the paper's Definition 2.1.

    Parameters
    ----------
    model : Model
        Any model. Its parameters may be arrays, which broadcast with the other arguments.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int or array_like
        The number of equal sampling periods up to maturity.
    fractional_n : bool, default False
        Evaluate the closed form at any n > 0, as the paper's Figure 5 does. Only Heston,
        Hull-White, Schöbel-Zhu and SVJJ have one.

    Returns
    -------
    float or ndarray
        The strike, as a variance per year: 0.04 is 20% volatility.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.discrete_strike(model, maturity=1, n=12), 6)
    0.04639
    >>> vs.discrete_strike(model, maturity=1, n=[12, 52, 252]).round(6)
    array([0.04639 , 0.045848, 0.045712])
    """
    maturity, n = checked_terms(model, maturity, n, fractional_n)
    return model.strike(DISCRETE, maturity, n)


@overload
def continuous_strike(model: Model[Scalar], maturity: Scalar) -> float: ...
@overload
def continuous_strike(model: Model[ArrayLike], maturity: ArrayLike) -> Floats: ...
def continuous_strike(model: Model[ArrayLike], maturity: ArrayLike) -> Real:
    """The fair strike Kc of a variance swap that is sampled continuously.

    Kc is the expected quadratic variation of ln S, divided by T (Definition 2.2).

    Parameters
    ----------
    model : Model
        Any model. Its parameters may be arrays, which broadcast with the other arguments.
    maturity : float or array_like
        The time T to maturity, in years.

    Returns
    -------
    float or ndarray
        The strike, as a variance per year: 0.04 is 20% volatility.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.continuous_strike(model, maturity=1), 6)
    0.045677
    """
    maturity, n = checked_terms(model, maturity, 1.0)
    return model.strike(CONTINUOUS, maturity, n)


@overload
def discretization_gap(
    model: Model[Scalar], maturity: Scalar, n: Scalar, *, fractional_n: bool = False
) -> float: ...
@overload
def discretization_gap(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, *, fractional_n: bool = False
) -> Floats: ...
def discretization_gap(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, *, fractional_n: bool = False
) -> Real:
    """The discrete strike less the continuous one, Kd − Kc.

    It is computed directly, so it is accurate however small it is.

    Parameters
    ----------
    model : Model
        Any model. Its parameters may be arrays, which broadcast with the other arguments.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int or array_like
        The number of equal sampling periods up to maturity.
    fractional_n : bool, default False
        Evaluate the closed form at any n > 0, as the paper's Figure 5 does. Only Heston,
        Hull-White, Schöbel-Zhu and SVJJ have one.

    Returns
    -------
    float or ndarray
        The gap, as a variance per year. It may be negative.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.discretization_gap(model, maturity=1, n=12), 8)
    0.0007137
    """
    maturity, n = checked_terms(model, maturity, n, fractional_n)
    return model.strike(GAP, maturity, n)


@overload
def expected_squared_returns(model: Model[Scalar], times: ArrayLike) -> float: ...
@overload
def expected_squared_returns(model: Model[ArrayLike], times: ArrayLike) -> Floats: ...
def expected_squared_returns(model: Model[ArrayLike], times: ArrayLike) -> Real:
    """The expected sum of squared log returns between any observation times.

    Parameters
    ----------
    model : Model
        Any model. Its state `v0` is that of time 0.
    times : array_like
        At least two increasing times, in years from now. A first time above 0 is a forward start.

    Returns
    -------
    float or ndarray
        Σ E[ln²(S(tᵢ)/S(tᵢ₋₁))], which is not annualised. An array has the shape of the model's
        parameters.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.expected_squared_returns(model, times=[0.25, 0.5, 1]), 6)
    0.037409
    """
    checked_model(model)
    grid = checked_times(times).reshape(-1, *[1] * len(model.shape))
    starts, lengths = grid[:-1], np.diff(grid, axis=0)
    step = max(1, _ELEMENTS_AT_ONCE // max(1, math.prod(model.shape)))
    blocks = (slice(first, first + step) for first in range(0, len(starts), step))
    return plain(
        sum((lengths[b] * model.period_strikes(starts[b], lengths[b])).sum(axis=0) for b in blocks)
    )
