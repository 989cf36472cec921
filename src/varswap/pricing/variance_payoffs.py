"""Non-linear payoffs on realised variance, (1/T) Σ ln²(Sᵢ/Sᵢ₋₁), without simulation.

`n=math.inf` is continuous sampling. Each is accurate to 1e-4, relative, or is refused; an option
far out of the money, to 2e-7 of its strike.
"""

import math
from collections.abc import Callable
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.models.base import Model, by_set, checked_terms
from varswap.models.capabilities import HasCoefficients, HasScheme
from varswap.models.support import require
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.types import Floats, Scalar
from varswap.numerics.validation import CAP, COUNT, NON_NEGATIVE, checked
from varswap.pricing.realised_variance import NoConvergenceError, RealisedVariance

_PERIODS = COUNT._replace(high=math.inf, description="a whole number, at least 1, or math.inf")

Row = Callable[[RealisedVariance, float, Real], Real]
"""Prices one parameter set and maturity, at each of a row of strikes or caps."""


@overload
def volatility_swap_strike(model: Model[Scalar], maturity: Scalar, n: Scalar) -> float: ...
@overload
def volatility_swap_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike
) -> Floats: ...
def volatility_swap_strike(model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike) -> Real:
    """The fair strike of a volatility swap, without Monte Carlo error.

    Realised variance, RV, is (1/T) Σ ln²(Sᵢ/Sᵢ₋₁). The relative error is below 1e-4. Where that
    cannot be reached, an `InputError` is raised.

    Parameters
    ----------
    model : Model
        A diffusion with at most one state, so not SVJJ or rough Heston. Its price may have jumps.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int, float or array_like
        The number of equal sampling periods up to maturity. `math.inf` is continuous sampling.

    Returns
    -------
    float or ndarray
        E[√RV], as an annual volatility: 0.2 is 20%.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.volatility_swap_strike(model, maturity=1, n=12), 3)
    0.197
    """

    def row(variance: RealisedVariance, years: float, _: Real) -> Real:
        return variance.root() / math.sqrt(years)

    return _priced(row, "volatility_swap_strike", "simulate_volatility_strike", model, maturity, n)


@overload
def variance_call(model: Model[Scalar], maturity: Scalar, n: Scalar, strike: Scalar) -> float: ...
@overload
def variance_call(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, strike: ArrayLike
) -> Floats: ...
def variance_call(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, strike: ArrayLike
) -> Real:
    """The price today of a call on realised variance, without Monte Carlo error.

    Realised variance, RV, is (1/T) Σ ln²(Sᵢ/Sᵢ₋₁). The relative error is below 1e-4. Where that
    cannot be reached, an `InputError` is raised. Far out of the money, the error is below 2e-7 of
    the strike instead. An array of strikes costs little more than one.

    Parameters
    ----------
    model : Model
        A diffusion with at most one state, so not SVJJ or rough Heston. Its price may have jumps.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int, float or array_like
        The number of equal sampling periods up to maturity. `math.inf` is continuous sampling.
    strike : float or array_like
        The strike, as a variance per year: 0.04 is 20% volatility.

    Returns
    -------
    float or ndarray
        The discounted value of max(RV − strike, 0), for a notional of 1 on each unit of variance.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.variance_call(model, maturity=1, n=12, strike=0.04), 4)
    0.0179
    """
    return _option("call", model, maturity, n, strike)


@overload
def variance_put(model: Model[Scalar], maturity: Scalar, n: Scalar, strike: Scalar) -> float: ...
@overload
def variance_put(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, strike: ArrayLike
) -> Floats: ...
def variance_put(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, strike: ArrayLike
) -> Real:
    """The price today of a put on realised variance, without Monte Carlo error.

    Realised variance, RV, is (1/T) Σ ln²(Sᵢ/Sᵢ₋₁). The relative error is below 1e-4. Where that
    cannot be reached, an `InputError` is raised. Far out of the money, the error is below 2e-7 of
    the strike instead. An array of strikes costs little more than one.

    Parameters
    ----------
    model : Model
        A diffusion with at most one state, so not SVJJ or rough Heston. Its price may have jumps.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int, float or array_like
        The number of equal sampling periods up to maturity. `math.inf` is continuous sampling.
    strike : float or array_like
        The strike, as a variance per year: 0.04 is 20% volatility.

    Returns
    -------
    float or ndarray
        The discounted value of max(strike − RV, 0), for a notional of 1 on each unit of variance.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.variance_put(model, maturity=1, n=12, strike=0.04), 4)
    0.0115
    """
    return _option("put", model, maturity, n, strike)


@overload
def capped_strike(
    model: Model[Scalar], maturity: Scalar, n: Scalar, cap: Scalar = 2.5
) -> float: ...
@overload
def capped_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, cap: ArrayLike = 2.5
) -> Floats: ...
def capped_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, cap: ArrayLike = 2.5
) -> Real:
    """The fair strike K of a capped variance swap, without Monte Carlo error.

    The swap pays min(RV, cap² K) − K. Realised variance, RV, is (1/T) Σ ln²(Sᵢ/Sᵢ₋₁). The relative
    error is below 1e-4. Where that cannot be reached, an `InputError` is raised.

    Parameters
    ----------
    model : Model
        A diffusion with at most one state, so not SVJJ or rough Heston. Its price may have jumps.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int, float or array_like
        The number of equal sampling periods up to maturity. `math.inf` is continuous sampling.
    cap : float or array_like, default 2.5
        The cap, as a multiple of the volatility strike √K. It must be above 1.

    Returns
    -------
    float or ndarray
        K, as a variance per year: 0.04 is 20% volatility.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.capped_strike(model, maturity=1, n=12, cap=2.5), 4)
    0.046
    """

    def row(variance: RealisedVariance, years: float, caps: Real) -> Real:
        return variance.capped_means(caps) / years

    names = "capped_strike", "simulate_capped_strike"
    return _priced(row, *names, model, maturity, n, cap=checked("cap", cap, CAP))


def _option(
    kind: str, model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, strike: ArrayLike
) -> Real:
    def row(variance: RealisedVariance, years: float, strikes: Real) -> Real:
        intrinsic = (strikes - variance.mean / years) * (1 if kind == "put" else -1)
        return variance.time_values(strikes * years) / years + np.maximum(intrinsic, 0)

    names = f"variance_{kind}", f"simulate_variance_{kind}"
    value = _priced(row, *names, model, maturity, n, strike=checked("strike", strike, NON_NEGATIVE))
    return plain(value * np.exp(-model.r * np.asarray(maturity, dtype=float)))


def _priced(
    row: Row, name: str, simulated: str, model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike,
    **terms: Real,
) -> Real:  # fmt: skip
    can_simulate = isinstance(model, Model) and model.offers(HasScheme)
    require(model, HasCoefficients, name, alternative=simulated if can_simulate else None)
    n = checked("n", n, _PERIODS)
    maturity, _ = checked_terms(model, maturity, 1, periods=n, **terms)

    def one_set(one: Model, years: float, periods: float, levels: Real) -> Real:
        try:
            return row(RealisedVariance.over(one, years, periods), years, levels)
        except NoConvergenceError as error:
            cause = f"{name} cannot price {one!r} at maturity={years:g} and n={periods:g}: {error}"
            advice = f"; use {simulated}" if can_simulate else ""
            raise NoConvergenceError(cause + advice) from None

    return by_set(one_set, model, (maturity, n), (next(iter(terms.values()), 0.0),))
