"""The general model (M) of section 2, solved numerically from its backward equations."""

import functools
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar, cast

import numpy as np

from varswap.errors import InputError
from varswap.models.asymptotics import FirstOrder, InitialRates, LinearInRho
from varswap.models.base import CONTINUOUS, RATES, Diffusion, each_set
from varswap.models.capabilities import Coefficients, HasCoefficients
from varswap.models.general_asymptotics import has_infinite_moment, initial_rates
from varswap.models.support import require
from varswap.numerics.elementwise import each
from varswap.numerics.kernels import Real, select
from varswap.numerics.matrices import expm1_matrix, geometric_sum
from varswap.numerics.state_grid import generator_and_slope, interpolation, reached_states
from varswap.numerics.types import Given, Parameter, parameter_set
from varswap.numerics.validation import CORRELATION, COUNT, FINITE, Domain, checked, refuse_where

Function = Callable[[float], Any]

# Each level is both wider (in standard deviations) and finer (in points) than the last.
_LEVELS = ((6, 80), (8, 130), (10, 210), (11, 340), (12, 520))
_AIM, _ACCEPTED, _ROUNDING = 1e-7, 1e-6, 1e-10
_FARTHEST = 1.6  # In e-folds of the state, for each standard deviation.
_SHORT_MATURITY = 1 / 12  # A strike that is infinite so soon has no expansion in the maturity.
_FUNCTIONS = "m", "mu", "sigma"
_BOUND = Domain(-math.inf, math.inf, "a number or infinite")


@parameter_set
class GeneralModel(Diffusion[Given], LinearInRho):
    """A stochastic volatility model of your own, which is solved numerically.

    dS/S = (r − q) dt + m(V) dW₁,  dV = mu(V) dt + sigma(V) dW₂,  dW₁ dW₂ = ρ dt.

    The three functions must be smooth, and each takes and returns a float. Time is in years.

    Parameters
    ----------
    m : callable
        The annual volatility of the price, given the state V.
    mu : callable
        The drift of V, per year.
    sigma : callable
        The diffusion coefficient of V. It must be 0 at a finite bound that V can reach.
    v0 : float or array_like
        The state V at time 0, strictly between the bounds.
    rho : float or array_like
        The correlation of W₁ and W₂, from -1 to 1.
    lower : float or array_like, default 0
        The lower bound of V.
    upper : float or array_like, default inf
        The upper bound of V.
    r : float or array_like, default 0
        The interest rate per year, continuously compounded: 0.03 is 3%.
    q : float or array_like, default 0
        The dividend yield per year, continuously compounded.

    Examples
    --------
    >>> import varswap as vs
    >>> import math
    >>> model = vs.GeneralModel(
    ...     m=math.sqrt, mu=lambda v: 3 * (0.04 - v), sigma=lambda v: 1.5 * v, v0=0.05, rho=-0.5
    ... )
    >>> round(vs.discrete_strike(model, maturity=1, n=12), 6)
    0.043518
    """

    m: Function
    mu: Function
    sigma: Function
    v0: Parameter[Given]
    rho: Parameter[Given]
    lower: Parameter[Given] = cast(Any, 0.0)
    upper: Parameter[Given] = cast(Any, math.inf)

    domains: ClassVar[dict[str, Domain]] = {
        "v0": FINITE,
        "rho": CORRELATION,
        **RATES,
        "lower": _BOUND,
        "upper": _BOUND,
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in _FUNCTIONS:
            if not callable(getattr(self, name)):
                raise InputError(f"{name} must be a function of the state", field=name)
        is_outside = (self.v0 <= self.lower) | (self.upper <= self.v0)
        refuse_where(is_outside, "v0 must lie strictly between lower and upper", "v0")

    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        if part == CONTINUOUS:
            return each_set(_continuous_strike, self, maturity)
        discrete, continuous, gap, error = self.strikes_and_error(maturity, checked("n", n, COUNT))
        _require_accuracy(discrete, error)
        return select(part, continuous, gap)

    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        solve = functools.partial(_Solver.periods, starts=starts.ravel(), lengths=lengths.ravel())
        columns = []
        for row in np.broadcast(*self.values):
            strikes, error = _refined(self.with_values(row), (starts + lengths).max(), solve)
            _require_accuracy(strikes.max(), error)
            columns.append(strikes)
        return np.transpose(columns).reshape(len(starts), *self.shape)

    def strikes_and_error(self, maturity: Real, n: Real) -> tuple[Real, ...]:
        @functools.cache
        def solved(maturity: float, n: float, *values: float) -> tuple[float, ...]:
            solve = functools.partial(_Solver.equal_periods, maturity=maturity, n=int(n))
            strikes, error = _refined(self.with_values(values), maturity, solve)
            return *strikes, error

        def field(index: int) -> Real:
            return each(lambda *row: solved(*row)[index], maturity, n, *self.values)

        return tuple(map(field, range(4)))

    def first_order(self, maturity: Real) -> FirstOrder:
        solved = functools.cache(lambda time, *row: _first_order(self.with_values(row), time))

        def field(index: int) -> Real:
            return each(lambda *row: solved(*row)[index], maturity, *self.values)

        return FirstOrder(*map(field, range(len(FirstOrder._fields))))

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        solved = functools.cache(lambda *row: _initial_rates(self.with_values(row)))

        def field(index: int) -> Real:
            return each(lambda *row: solved(*row)[index], *self.values)

        return InitialRates(*map(field, range(len(InitialRates._fields)))).in_maturity(n)

    def coefficients(self) -> Coefficients:
        m, mu, sigma = (functools.partial(_sampled, self, name) for name in _FUNCTIONS)
        return Coefficients(m, mu, sigma, self.v0, self.rho, self.lower, self.upper)


def as_general(model: Diffusion) -> GeneralModel:
    """A named model restated as (M), for routes that use none of its closed forms."""
    coefficients = require(model, HasCoefficients, "the general model").coefficients()
    return GeneralModel(**coefficients._asdict(), r=model.r, q=model.q)


def _continuous_strike(model: GeneralModel[Any], maturity: float) -> float:
    """Refined alone: the gap needs V's second moment, which may be out of any grid's reach."""
    strike, error = _refined(model, maturity, lambda solver: solver.equal_periods(maturity, 1)[1])
    _require_accuracy(strike, error)
    return float(strike)


def _first_order(model: GeneralModel[Any], maturity: float) -> FirstOrder:
    if has_infinite_moment(model.coefficients(), 4, maturity):
        raise InputError(
            "a₁ is infinite, because the variance has no second moment: "
            "the gap does not fall as fast as 1/n"
        )
    terms, error = _refined(model, maturity, lambda solver: solver.first_order(maturity))
    if error > _ACCEPTED * np.abs(terms).max():
        raise InputError(
            f"a₁ does not converge to {_ACCEPTED:g} on the grid: "
            "the variance may have too heavy a tail, or m, mu and sigma may not be smooth"
        )
    uncorrelated, leverage = terms
    leverage = leverage if abs(leverage) > error else 0.0  # Rounding would make up a ρ₀.
    return FirstOrder(_continuous_strike(model, maturity), uncorrelated, leverage)


def require_finite_mean(coefficients: Coefficients) -> None:
    if has_infinite_moment(coefficients, 2, _SHORT_MATURITY):
        raise InputError(
            "the strike has no expansion in the maturity, because the variance has no mean"
        )


def _initial_rates(model: GeneralModel[Any]) -> InitialRates:
    require_finite_mean(model.coefficients())
    return initial_rates(model.coefficients(), model.r - model.q, _ACCEPTED)


def _refined(
    model: GeneralModel[Any], horizon: float, solve: Callable[["_Solver"], Real]
) -> tuple[Real, float]:
    previous, changes = np.inf, [0.0]
    for level in _LEVELS:
        with np.errstate(all="ignore"):
            values = solve(_Solver(model, horizon, *level))
        if not np.isfinite(values).all():
            raise InputError("the strike overflows; with this m, mu and sigma it may be infinite")
        size = np.abs(values).max()
        changes.append(np.abs(values - previous).max())
        if changes[-1] <= _AIM * size:
            return values, changes[-1] + _ROUNDING * size
        previous = values
    is_converging_fast = changes[-1] < changes[-2] / 8
    return values, changes[-1] if is_converging_fast else 2 * max(changes[-2:])


def _require_accuracy(strike: Real, error: Real) -> None:
    if np.any(error > _ACCEPTED * strike):
        raise InputError(
            f"this GeneralModel does not converge to {_ACCEPTED:g} of its strike; "
            "numerical_strikes gives the best values found, with their error"
        )


class _Solver:
    """With L the generator of V and a = r − q − m²/2, a log return X over a time t has

    ∂ₜE[X] = L E[X] + a,    ∂ₜc = L c + 2a E[X] + 2ρ m σ ∂ᵥE[X],    where c = E[X²] − E[∫m²].
    """

    def __init__(
        self, model: GeneralModel[Any], horizon: float, deviations: float, size: int
    ) -> None:
        drift, diffusion = (functools.partial(_sampled, model, name) for name in ("mu", "sigma"))
        bounds = model.lower, model.upper
        reach = horizon, deviations, _FARTHEST * deviations
        grid = reached_states(drift, diffusion, model.v0, bounds, *reach).grid(size)
        m, mu, sigma = (_finite(model, name, grid) for name in _FUNCTIONS)
        for end, name, bound in zip((0, -1), ("lower", "upper"), bounds, strict=True):
            if grid[end] == bound and abs(sigma[end]) > 1e-6 * np.median(abs(sigma)):
                raise InputError(
                    f"V can cross {name} = {bound:g}, where sigma is not 0: move {name}", field=name
                )

        generator, slope = generator_and_slope(grid, mu, sigma)
        self.carry, self.size = model.r - model.q, size
        growth = self.carry - m**2 / 2
        self.system = np.zeros((2 * size + 1, 2 * size + 1))
        self.system[:size, :size] = self.system[size:-1, size:-1] = generator
        leverage = model.coefficients().correlation(grid) * m * sigma
        self.system[:size, size:-1] = 2 * (np.diag(growth) + leverage[:, None] * slope)
        self.system[size:-1, -1] = growth
        self.start = interpolation(grid, model.v0)
        per_rho = replace(model, rho=1.0).coefficients().correlation(grid) * m * sigma
        self.gap_rates = np.column_stack([growth**2, -per_rho * (slope @ growth)])

    def first_order(self, maturity: float) -> Real:
        """The means over time of E[a²] and E[−m σ ∂ᵥa]."""
        size = self.size
        system = np.zeros((size + 2, size + 2))
        system[:size] = np.hstack([self.system[:size, :size], self.gap_rates])
        return self.start @ expm1_matrix(system * maturity, terms=8)[:size, size:] / maturity

    def period(self, length: float) -> tuple[Real, Real]:
        """The transition matrix less the identity, and the columns E[∫m²] and c."""
        change, size = expm1_matrix(self.system * length, terms=8), self.size
        variance = 2 * (self.carry * length - change[size:-1, -1])
        return change[:size, :size].copy(), np.column_stack([variance, change[:size, -1]])

    def equal_periods(self, maturity: float, n: int) -> Real:
        continuous, gap = self.start @ geometric_sum(*self.period(maturity / n), n) / maturity
        return np.array([continuous + gap, continuous, gap])

    def periods(self, starts: Real, lengths: Real) -> Real:
        """The strikes of consecutive periods."""
        period = functools.lru_cache(64)(self.period)
        weights, strikes = self.start + self.start @ self.period(starts[0])[0], []
        for length in lengths:
            rounded = float(f"{length:.11g}")  # Lets a calendar's equal periods share a solution.
            change, columns = period(rounded)
            strikes.append((weights @ columns).sum() / rounded)
            weights = weights + weights @ change
        return np.array(strikes)


def _sampled(model: GeneralModel[Any], name: str, states: Real) -> Real:
    """The values of one of the model's functions; NaN where it has none."""
    function = getattr(model, name)
    inside = np.clip(states, model.lower + 1e-300, model.upper - 1e-300)  # For the likes of v ln v.

    def value(state: float) -> float:
        try:
            result = function(state)
        except (ArithmeticError, ValueError):
            return math.nan
        return math.nan if result is None or isinstance(result, complex) else float(result)

    with np.errstate(all="ignore"):
        return each(value, inside)


def _finite(model: GeneralModel[Any], name: str, grid: Real) -> Real:
    values = _sampled(model, name, grid)
    for state in grid[~np.isfinite(values)][:1]:
        raise InputError(
            f"{name} has no finite value at v = {state:g}; check lower and upper", field=name
        )
    return values
