"""The model classes that equations give: exact where the generator closes, or else on a grid."""

import unicodedata
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar
from weakref import WeakValueDictionary

import numpy as np

from varswap.errors import InputError, locating
from varswap.models.asymptotics import InitialRates
from varswap.models.base import CONTINUOUS, RATES, Diffusion, each_set
from varswap.models.capabilities import Coefficients, HasCoefficients
from varswap.models.equations import one_factor
from varswap.models.equations.algebra import Expression, Values, evaluate, expanded
from varswap.models.equations.closure import Closure, NotClosedError, find_closure
from varswap.models.equations.conditions import Conditions
from varswap.models.equations.generator import CARRY, Generator
from varswap.models.equations.moments import Moments, in_blocks
from varswap.models.equations.parsing import symbol
from varswap.models.equations.system import System, start_of
from varswap.models.general import GeneralModel, require_finite_mean
from varswap.numerics.elementwise import each, plain
from varswap.numerics.kernels import Real, select
from varswap.numerics.validation import CORRELATION, COUNT, FINITE, checked, refuse_where

# The keys that a parameter set has beside its model's parameters.
_KEYS = ("maturity", "n", "model", "label", "jumps", "sweep", "market", "periods_per_year")
_TRIED_CORRELATIONS = np.linspace(-1, 1, 21)


class EquationModel(Diffusion[Any]):
    """`model_class` makes a subclass for each system, with a field for each parameter."""

    system: ClassVar[System]
    generator: ClassVar[Generator]
    conditions: ClassVar[Conditions]
    roles: ClassVar[dict[str, str]]
    is_priced_in_batches: ClassVar[bool]

    def __init__(self, /, **parameters: Any) -> None:
        given = {unicodedata.normalize("NFKC", name): value for name, value in parameters.items()}
        for name in given:
            if name not in self.domains:
                known = ", ".join(self.domains)
                cause = f"{name} is not a parameter of {self.description}, which has {known}"
                raise InputError(cause, field=name)
        for name, place in self.system.parameters.items():
            if name not in given:
                cause = f"the parameter {name} of {self.description} has no value"
                raise InputError(cause, field=name, key=place)
        vars(self).update(dict.fromkeys(RATES, 0.0), **given)
        self.__post_init__()
        self.conditions.check(self._symbols())

    def __repr__(self) -> str:
        listing = ", ".join(f"{name}={getattr(self, name)!r}" for name in self.domains)
        return f"{self.description}({listing})"

    def __hash__(self) -> int:
        return hash(self.values)

    def __reduce__(self) -> tuple[Any, ...]:
        parameters = dict(zip(self.domains, self.values, strict=True))
        return _restored, (self.description, self.system, parameters)

    def offers(self, capability: type) -> bool:
        if capability is HasCoefficients:
            return len(self.system.states) <= 1
        return super().offers(capability)

    def coefficients(self) -> Coefficients:
        return one_factor.coefficients(self.system, self.generator, self._symbols())

    def expansion_in_n(self, maturity: Real) -> tuple[Real, ...]:
        return self.strike(CONTINUOUS, maturity, 1.0), self._a1(self._symbols(), maturity)

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        values = self._symbols()
        rates = InitialRates(*(evaluate(rate, values) for rate in self.generator.initial_rates))
        with np.errstate(all="ignore"):
            terms = rates.in_maturity(n)
            is_missing = ~np.isfinite(sum(terms))
        cause = "has no expansion in the maturity: its equations are not smooth where it starts"
        refuse_where(is_missing, f"{self.description} {cause}", "model")
        return terms

    def critical_correlation(self, maturity: Real) -> Real:
        if "rho" not in self.roles:
            cause = "has no critical correlation, since no parameter has the role rho"
            raise InputError(f"{self.description} {cause}", field="model")
        name, generator = self.roles["rho"], self.generator
        rho, values = symbol(name), self._symbols()
        laws = (*generator.drifts.values(), *generator.covariances.values())
        moves_states = any(law.has(rho) for law in laws) or name in map(start_of, generator.states)
        slope = expanded(generator.integrand.diff(rho))
        if moves_states or slope.has(rho):
            return each_set(EquationModel._sign_change, self, maturity)
        if slope == 0:
            cause = f"has no critical correlation, since a₁ does not depend on {name}"
            raise InputError(f"{self.description} {cause}", field="model")
        level, rise = self._a1_line({**values, name: 0.0}, maturity, slope)
        with np.errstate(all="ignore"):
            return plain(np.where(rise == 0, np.inf, np.divide(-level, rise)))

    @abstractmethod
    def _a1(self, values: Values, maturity: Real) -> Real: ...

    @abstractmethod
    def _a1_line(self, values: Values, maturity: Real, slope: Expression) -> tuple[Real, Real]:
        """a₁ at these values, where rho is 0, and its slope in rho, given the integrand's."""

    def _sign_change(self: Any, maturity: float) -> float:
        """Where a₁ is not linear in the role rho: the root in [−1, 1] that is nearest its value."""
        from scipy.optimize import brentq

        name, values = self.roles["rho"], self._symbols()

        def a1(rho: float) -> float:
            return self._a1({**values, name: float(rho)}, maturity)

        signs = np.sign([a1(rho) for rho in _TRIED_CORRELATIONS])
        crossings = np.flatnonzero(signs[:-1] != signs[1:])
        if not crossings.size:
            cause = f"a₁ keeps its sign as {name} goes from -1 to 1"
            raise InputError(
                f"{self.description} has no critical correlation, since {cause}", field="model"
            )
        roots = [brentq(a1, *_TRIED_CORRELATIONS[i : i + 2], xtol=1e-14) for i in crossings]
        return min(roots, key=lambda root: abs(root - values[name]))

    def _symbols(self) -> dict[str, Real]:
        """The value of each symbol at time 0."""
        arrays = (value if type(value) is float else np.asarray(value) for value in self.values)
        values = dict(zip(self.domains, arrays, strict=True))
        starts = {state.name: values[start_of(state)] for state in self.system.states}
        return {**values, **starts, CARRY.name: values["r"] - values["q"]}


class ClosedModel(EquationModel):
    closure: ClassVar[Closure]
    is_priced_in_batches = True

    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        if part == CONTINUOUS:
            return self._solved(Moments.continuous, self._symbols(), maturity)

        def solve(moments: Moments, maturity: Real, n: Real) -> Real:
            return select(part, *moments.equal_periods(maturity, n))

        return self._solved(solve, self._symbols(), maturity, checked("n", n, COUNT))

    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        def solve(moments: Moments) -> Real:
            return moments.periods(starts.flat[0], lengths.ravel())

        return np.moveaxis(self._solved(solve, self._symbols()), -1, 0)

    def _a1(self, values: Values, maturity: Real) -> Real:
        return self._integral(self.generator.integrand, values, maturity)

    def _a1_line(self, values: Values, maturity: Real, slope: Expression) -> tuple[Real, Real]:
        return self._a1(values, maturity), self._integral(slope, values, maturity)

    def _integral(self, function: Expression, values: Values, maturity: Real) -> Real:
        terms = self.generator.by_power(function)
        return self._solved(lambda moments, years: moments.integral(terms, years), values, maturity)

    def _solved(self, solve: Callable[..., Real], values: Values, *terms: Real) -> Real:
        result = in_blocks(solve, self.closure, values, *terms)
        cause = f"the moments of {self.description} overflow with these parameters"
        refuse_where(~np.isfinite(result), cause, "model")
        return result


class GridModel(EquationModel):
    is_priced_in_batches = False

    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        def solve(model: GeneralModel, maturity: float, n: float) -> float:
            return model.strike(part, maturity, n)

        return self._on_grid(solve, self._symbols(), maturity, checked("n", n, COUNT))

    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        columns = [
            self._general(self.with_values(row)._symbols()).period_strikes(starts, lengths)
            for row in np.broadcast(*self.values)
        ]
        return np.transpose(columns).reshape(len(starts), *self.shape)

    def strikes_and_error(self, maturity: Real, n: Real) -> tuple[Real, ...]:
        sets = np.broadcast(maturity, n, *self.values)
        rows = [
            self._general(self.with_values(row)._symbols()).strikes_and_error(years, periods)
            for years, periods, *row in sets
        ]
        return tuple(map(plain, np.transpose(rows).reshape(4, *sets.shape)))

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        for row in np.broadcast(*self.values):
            require_finite_mean(self.with_values(row).coefficients())
        return super().expansion_in_maturity(n)

    def _a1(self, values: Values, maturity: Real) -> Real:
        return self._on_grid(lambda model, years: model.expansion_in_n(years)[1], values, maturity)

    def _a1_line(self, values: Values, maturity: Real, slope: Expression) -> tuple[Real, Real]:
        level = self._a1(values, maturity)
        return level, self._a1({**values, self.roles["rho"]: 1.0}, maturity) - level

    def _on_grid(self, solve: Callable[..., float], values: Values, *terms: Real) -> Real:
        def one_set(*row: float) -> float:
            numbers = dict(zip(values, row[len(terms) :], strict=True))
            return solve(self._general(numbers), *row[: len(terms)])

        with locating(source=self.description):
            return each(one_set, *terms, *values.values())

    def _general(self, values: Values) -> GeneralModel:
        coefficients = one_factor.coefficients(self.system, self.generator, values)
        return one_factor.general_model(coefficients, values["r"], values["q"])


_classes: WeakValueDictionary[str, type[EquationModel]] = WeakValueDictionary()


def model_class(name: str, system: System) -> type[EquationModel]:
    """The same equations give the same class, so that their models compare and unpickle."""
    key = repr((name, system))
    return _classes.get(key) or _classes.setdefault(key, _new_class(name, system))


def _restored(name: str, system: System, parameters: Values) -> EquationModel:
    return model_class(name, system)(**parameters)


def _new_class(name: str, system: System) -> type[EquationModel]:
    _check_names(system)
    generator = Generator(system)
    conditions = Conditions(system, generator)
    conditions.check_correlations({})
    correlations = {value.name for value in system.correlations.values() if value.is_Symbol}
    correlations.update({system.roles.get("rho")} & {"rho", "ρ"})
    domains = {key: CORRELATION if key in correlations else FINITE for key in system.parameters}
    members = {
        "__annotations__": dict.fromkeys(domains, Any),
        "__doc__": f"A model from equations, with the parameters {', '.join(domains)}, r and q.",
        "__hash__": EquationModel.__hash__,
        "__module__": __name__,
        "domains": domains | RATES,
        "roles": dict(system.roles),
        "system": system,
        "generator": generator,
        "conditions": conditions,
    }
    base: type[EquationModel] = ClosedModel
    try:
        with locating(key="state"):
            members["closure"] = find_closure(generator)
    except NotClosedError as reason:
        if len(system.states) > 1:
            raise InputError(
                f"the generator does not close on finitely many powers of the states ({reason}), "
                f"and the grid takes one state, not {len(system.states)}",
                key="state",
            ) from None
        base = GridModel
    # Methods that `dataclass` writes would fail on a parameter called lambda.
    decorate = dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
    return decorate(type(name, (base,), members))


def _check_names(system: System) -> None:
    taken = {*_KEYS, "values", "shape", *dir(ClosedModel), *dir(GridModel)}
    taken.update(EquationModel.__annotations__, ClosedModel.__annotations__)
    states = {state.name: equation.place for state, equation in system.states.items()}
    for name, place in (system.parameters | states).items():
        if name in RATES:
            cause = f"{name} is the price's own rate, which every model has beside its equations"
            raise InputError(f"{cause}; choose another name", key=place)
        if name in taken and name not in states:
            cause = f"{name} already means something in a model or a parameter set"
            raise InputError(f"{cause}; choose another name", key=place)
