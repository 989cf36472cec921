"""A model with one state, restated as the coefficients that the grids take."""

import math
from collections.abc import Callable

import numpy as np

from varswap.errors import InputError
from varswap.models.capabilities import Coefficients
from varswap.models.equations.algebra import Expression, Values, evaluate
from varswap.models.equations.conditions import zeros
from varswap.models.equations.generator import Generator
from varswap.models.equations.system import System, start_of
from varswap.models.general import GeneralModel
from varswap.models.general_asymptotics import has_infinite_moment
from varswap.numerics.kernels import Real
from varswap.numerics.types import parameter_set


@parameter_set
class _StateCorrelated(GeneralModel):
    """The correlation is rho times a function of the state."""

    profile: Callable[[Real], Real]

    def coefficients(self) -> Coefficients:
        return super().coefficients()._replace(rho=lambda v: self.rho * self.profile(v))


def general_model(c: Coefficients, r: float, q: float) -> GeneralModel:
    return _StateCorrelated(**c._replace(rho=1.0)._asdict(), profile=c.rho, r=r, q=q)


def coefficients(system: System, generator: Generator, values: Values) -> Coefficients:
    """For one parameter set. A model with no state is given one that never moves."""
    if not system.states:
        constant = np.sqrt(evaluate(generator.variance, values))
        return Coefficients(lambda v: constant + 0 * v, np.zeros_like, np.zeros_like, 1.0, 0.0)
    ((state, equation),) = system.states.items()

    def function(expression: Expression) -> Callable[[Real], Real]:
        return lambda v: evaluate(expression, {**values, state.name: v}) + np.zeros_like(v, float)

    def volatility(loadings: list[Expression], variance: Expression) -> Callable[[Real], Real]:
        if len(loadings) == 1:
            return function(loadings[0])
        rate = function(variance)
        return lambda v: np.sqrt(np.maximum(rate(v), 0))  # Rounding takes it below 0 at a bound.

    m = volatility(list(system.price.loadings.values()), generator.variance)
    sigma = volatility(list(equation.loadings.values()), generator.covariances[state, state])
    mu, leverage = function(equation.drift), function(generator.leverages[state])

    def rho(v: Real) -> Real:
        scale = m(v) * sigma(v)
        return leverage(v) / np.where(scale == 0, np.inf, scale)

    c = Coefficients(m, mu, sigma, values[start_of(state)], rho, *_bounds(system, values, mu))
    is_half_line = -math.inf < c.lower < c.v0 and c.upper == math.inf
    return _in_logarithm(c) if is_half_line and np.isinf(m(c.lower)) else c


def _in_logarithm(c: Coefficients) -> Coefficients:
    """Of y = ln(V − lower), whose grid never meets an infinite m at that bound, as in 4/2."""
    if has_infinite_moment(c, 2, horizon=1.0):
        raise InputError(
            f"the strike is infinite: the variance rate is infinite where the state is "
            f"{c.lower:g}, and with these parameters the state comes too near that",
            field="model",
        )

    def state(y: Real) -> Real:
        return c.lower + np.exp(y)

    def sigma(y: Real) -> Real:
        return c.sigma(state(y)) * np.exp(-y)

    return Coefficients(
        m=lambda y: c.m(state(y)),
        mu=lambda y: c.mu(state(y)) * np.exp(-y) - sigma(y) ** 2 / 2,
        sigma=sigma,
        v0=math.log(c.v0 - c.lower),
        rho=lambda y: c.correlation(state(y)),
        lower=-math.inf,
    )


def _bounds(system: System, values: Values, drift: Callable[[Real], Real]) -> tuple[float, float]:
    """Those given, or else the nearest states at which a root ends or the noise stops."""
    ((state, equation),) = system.states.items()
    start = values[start_of(state)]
    if state.name in system.bounds:
        lower, upper = (float(evaluate(end, values)) for end in system.bounds[state.name])
        if not lower <= start <= upper:
            cause = f"{start_of(state)} = {start:g} is not between {lower:g} and {upper:g}"
            raise InputError(cause, key=f"bounds.{state}", field=start_of(state))
        return lower, upper

    def points(expression: Expression) -> set[float]:
        return {float(evaluate(zero, values)) + 0.0 for zero in zeros(expression, state)}

    stops = [points(loading) for loading in equation.loadings.values()]
    ends = set.intersection(*stops) if stops else set()
    for radicand in system.price.radicands + equation.radicands:
        if not radicand.is_nonnegative or state.is_positive:
            ends |= points(radicand)
    # The state passes any such point at which it drifts onwards.
    lower = max((x for x in ends if x <= start and not drift(x) < 0), default=-math.inf)
    upper = min(
        (x for x in ends if x >= start and x > lower and not drift(x) > 0), default=math.inf
    )
    return lower, upper
