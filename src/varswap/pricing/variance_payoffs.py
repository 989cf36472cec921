"""Non-linear payoffs on realised variance, (1/T) Σ ln²(Sᵢ/Sᵢ₋₁), without simulation.

`n=math.inf` is continuous sampling. Each is accurate to 1e-4, relative, or is refused; an option
far out of the money, to 2e-7 of its strike.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from varswap.models.base import Model, by_set, checked_terms
from varswap.models.capabilities import HasCoefficients, HasScheme
from varswap.models.support import require
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.validation import CAP, COUNT, NON_NEGATIVE, checked
from varswap.pricing.realised_variance import NoConvergenceError, RealisedVariance

_PERIODS = COUNT._replace(high=math.inf, description="a whole number, at least 1, or math.inf")

Row = Callable[[RealisedVariance, float, Real], Real]
"""Prices one parameter set and maturity, at each of a row of strikes or caps."""


def volatility_swap_strike(model: Model, maturity: ArrayLike, n: ArrayLike) -> Real:
    """The fair strike of a volatility swap, E[√(realised variance)]: 0.2 is 20%."""

    def row(variance: RealisedVariance, years: float, _: Real) -> Real:
        return variance.root() / math.sqrt(years)

    return _priced(row, "volatility_swap_strike", "simulate_volatility_strike", model, maturity, n)


def variance_call(model: Model, maturity: ArrayLike, n: ArrayLike, strike: ArrayLike) -> Real:
    """The discounted value of max(realised variance − strike, 0). Strikes share their work."""
    return _option("call", model, maturity, n, strike)


def variance_put(model: Model, maturity: ArrayLike, n: ArrayLike, strike: ArrayLike) -> Real:
    """The discounted value of max(strike − realised variance, 0). Strikes share their work."""
    return _option("put", model, maturity, n, strike)


def capped_strike(model: Model, maturity: ArrayLike, n: ArrayLike, cap: ArrayLike = 2.5) -> Real:
    """The fair variance strike K of a swap that pays min(realised variance, cap² K) − K."""

    def row(variance: RealisedVariance, years: float, caps: Real) -> Real:
        return variance.capped_means(caps) / years

    names = "capped_strike", "simulate_capped_strike"
    return _priced(row, *names, model, maturity, n, cap=checked("cap", cap, CAP))


def _option(kind: str, model: Model, maturity: ArrayLike, n: ArrayLike, strike: ArrayLike) -> Real:
    def row(variance: RealisedVariance, years: float, strikes: Real) -> Real:
        intrinsic = (strikes - variance.mean / years) * (1 if kind == "put" else -1)
        return variance.time_values(strikes * years) / years + np.maximum(intrinsic, 0)

    names = f"variance_{kind}", f"simulate_variance_{kind}"
    value = _priced(row, *names, model, maturity, n, strike=checked("strike", strike, NON_NEGATIVE))
    return plain(value * np.exp(-model.r * np.asarray(maturity, dtype=float)))


def _priced(
    row: Row, name: str, simulated: str, model: Model, maturity: ArrayLike, n: ArrayLike,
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
            advice = f"use {simulated}" if can_simulate else f"{simulated} cannot either"
            raise NoConvergenceError(f"{cause}; {advice}") from None

    return by_set(one_set, model, (maturity, n), (next(iter(terms.values()), 0.0),))
