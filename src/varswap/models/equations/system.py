"""A model's equations, read and checked as a whole: its states, noises and parameters."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from varswap.errors import InputError, locating
from varswap.models.equations.algebra import Expression, expanded, is_small, product, total
from varswap.models.equations.parsing import (
    DT,
    Formula,
    differentials,
    has_differential,
    is_noise,
    normal_name,
    parse,
    symbol,
)

MAX_STATES = 20
MAX_NOISES = 50

_VOLS_OF_VOL = ("gamma", "sigma", "xi", "nu", "γ", "σ", "ξ", "ν")
_INFINITIES = ("inf", ".inf", "infinity", "∞")


class Equation(NamedTuple):
    """drift·dt + Σ loading·noise."""

    place: str  # Its key in the file, for errors.
    drift: Expression
    loadings: dict[Expression, Expression]  # By noise.
    radicands: tuple[Expression, ...]
    names: tuple[str, ...]

    def replaced(self, symbols: Mapping[Expression, Expression]) -> "Equation":
        return self._replace(
            drift=self.drift.xreplace(symbols),
            loadings={noise: value.xreplace(symbols) for noise, value in self.loadings.items()},
            radicands=tuple(radicand.xreplace(symbols) for radicand in self.radicands),
        )


class Bounds(NamedTuple):
    lower: Expression
    upper: Expression


Correlations = dict[tuple[Expression, Expression], Expression]


@dataclass(frozen=True, eq=False)
class System:
    price: Equation
    states: dict[Expression, Equation]
    correlations: Correlations
    bounds: dict[str, Bounds]  # Those that were given, by the state's name.
    parameters: dict[str, str]  # The place where each first appears.
    roles: dict[str, str]

    @property
    def equations(self) -> list[Equation]:
        return [self.price, *self.states.values()]

    def covariation(self, first: Equation, second: Equation) -> Expression:
        """d⟨first, second⟩/dt, expanded."""
        return total(
            product(expanded(correlation), self._product(left, right))
            for one, left in first.loadings.items()
            for other, right in second.loadings.items()
            if (correlation := self._correlation(one, other)) != 0
        )

    def _correlation(self, one: Expression, other: Expression) -> Expression:
        if one == other:
            return sympy.S.One
        return self.correlations.get((one, other), self.correlations.get((other, one), 0))

    def _product(self, left: Expression, right: Expression) -> Expression:
        """Of two loadings. Their roots cancel however they are written: √(v − v²)·√(v(1 − v))."""
        roots = [self._roots(loading) for loading in (left, right)]
        first, second = (expanded(sympy.Mul(*(root.base for root in each))) for each in roots)
        if roots[0] != roots[1] and all(x.is_Add and is_small(x) for x in (first, second)):
            ratio = sympy.cancel(second / first)
            if not ratio.has(*self.states):
                rest = left * right / sympy.Mul(*roots[0], *roots[1])
                return expanded(rest * first * sympy.sqrt(sympy.factor(ratio)))
        return expanded(left * right)

    def _roots(self, loading: Expression) -> list[Expression]:
        powers = (factor for factor in sympy.Mul.make_args(loading) if factor.is_Pow)
        return [power for power in powers if power.exp == sympy.S.Half and power.has(*self.states)]


def start_of(state: Expression) -> str:
    """The parameter at which a state starts."""
    return f"{state.name}0"


def read_system(
    price: str,
    state: Mapping[str, str],
    correlations: Mapping[str, str],
    bounds: Mapping[str, tuple[str, str]],
    roles: Mapping[str, str],
) -> System:
    if len(state) > MAX_STATES:
        raise InputError(f"there are more than the limit of {MAX_STATES} states", key="state")
    returns = _equation("price", price)
    if returns.drift != 0:
        cause = "it takes no dt term: the drift of the price is always (r − q) dt, so leave it out"
        raise InputError(cause, key="price")
    states = {_state(name): _equation(f"state.{name}", text) for name, text in state.items()}
    noises = {noise for equation in (returns, *states.values()) for noise in equation.loadings}
    if len(noises) > MAX_NOISES:
        raise InputError(f"there are more than the limit of {MAX_NOISES} noises", key="state")

    parameters: dict[str, str] = {}

    def note(place: str, names: Iterable[str]) -> None:
        for name in names:
            if not has_differential(symbol(name)) and symbol(name) not in states:
                parameters.setdefault(name, place)

    for variable, equation in states.items():
        if symbol(start_of(variable)) in states:
            cause = f"{start_of(variable)} is where {variable} starts, so it cannot be a state"
            raise InputError(cause, key=equation.place)
        note(equation.place, [start_of(variable), *equation.names])
    note(returns.place, returns.names)

    pairs: Correlations = {}
    for pair, text in correlations.items():
        with locating(key=f"correlations.{pair}"):
            formula = _constant(text, states)
            pairs[_pair(pair, noises, pairs)] = formula.value
        note(f"correlations.{pair}", formula.names)

    ranges = {}
    for name, ends in bounds.items():
        with locating(key=f"bounds.{name}"):
            if symbol(normal_name(name)) not in states:
                raise InputError(f"{name} is not a state")
            lower, upper = (_bound(end, states) for end in ends)
        ranges[normal_name(name)] = Bounds(lower.value, upper.value)
        note(f"bounds.{name}", lower.names + upper.names)

    signed = _positive_states(returns, states, ranges)
    states = {signed.get(name, name): rule.replaced(signed) for name, rule in states.items()}
    named = _inferred_roles(states, pairs, parameters) | _given_roles(roles, parameters)
    return System(returns.replaced(signed), states, pairs, ranges, parameters, named)


def _equation(place: str, text: str) -> Equation:
    with locating(key=place):
        formula = parse(text)
        loadings = differentials(formula.value)
        # Too many terms are refused here, where the place is known.
        total(map(expanded, (*loadings.values(), *formula.radicands)))
    drift = loadings.pop(DT, sympy.S.Zero)
    return Equation(place, drift, loadings, formula.radicands, formula.names)


def _state(name: str) -> Expression:
    with locating(key=f"state.{name}"):
        variable = symbol(normal_name(name))
        if has_differential(variable):
            raise InputError(f"{name} is a differential; name the state itself, as in `v: ...`")
    return variable


def _constant(text: str, states: Iterable[Expression]) -> Formula:
    formula = parse(text)
    if has_differential(formula.value) or formula.value.has(*states):
        raise InputError("it may hold only numbers and parameters")
    return formula


def _bound(text: str, states: Iterable[Expression]) -> Formula:
    if text.lower().lstrip("+-−") in _INFINITIES:
        return Formula(-sympy.oo if text[0] in "-−" else sympy.oo, (), ())
    return _constant(text, states)


def _pair(text: str, noises: set[Expression], known: Correlations) -> tuple[Expression, Expression]:
    names = text.replace("*", " ").replace(",", " ").split()
    if len(set(names)) != 2 or len(names) != 2 or not all(map(is_noise, names)):
        raise InputError("expected two different noises, as in `dW dZ: rho`")
    first, second = (symbol(normal_name(name)) for name in names)
    for noise in (first, second):
        if noise not in noises:
            raise InputError(f"{noise} is in no equation")
    if (first, second) in known or (second, first) in known:
        raise InputError("this pair is listed twice")
    return first, second


def _positive_states(
    price: Equation, states: Mapping[Expression, Equation], bounds: Mapping[str, Bounds]
) -> dict[Expression, Expression]:
    """A positive symbol for each state that a root needs to be so. Any other may be negative."""
    radicands = [x for equation in (price, *states.values()) for x in equation.radicands]
    positive = {}
    for state, equation in states.items():
        loadings = equation.loadings.values()
        stops_at_zero = bool(loadings) and all(x.xreplace({state: 0}) == 0 for x in loadings)
        may_be_negative = state.name in bounds and bounds[state.name].lower.is_extended_negative
        is_under_root = any(radicand.has(state) for radicand in radicands)
        if state in radicands or (is_under_root and stops_at_zero and not may_be_negative):
            positive[state] = sympy.Symbol(state.name, positive=True)
    return positive


def _inferred_roles(
    states: Mapping[Expression, Equation], correlations: Correlations, parameters: Mapping[str, str]
) -> dict[str, str]:
    roles = {}
    for state, equation in list(states.items())[:1]:
        roles["v0"] = start_of(state)
        factors = [
            {factor.name for factor in sympy.Mul.make_args(loading) if factor.is_Symbol}
            for loading in equation.loadings.values()
        ]
        multipliers = set(parameters).intersection(*factors) if factors else set()
        in_noise = {x.name for loading in equation.loadings.values() for x in loading.free_symbols}
        usual = [name for name in _VOLS_OF_VOL if name in in_noise and name in parameters]
        if len(multipliers) == 1 or usual:
            roles["vol_of_vol"] = multipliers.pop() if len(multipliers) == 1 else usual[0]
    listed = {value.name for value in correlations.values() if value.is_Symbol}
    usual = [name for name in ("rho", "ρ") if name in parameters]
    if usual or len(listed) == 1:
        roles["rho"] = usual[0] if usual else listed.pop()
    return roles


def _given_roles(roles: Mapping[str, str], parameters: Mapping[str, str]) -> dict[str, str]:
    for role, name in roles.items():
        with locating(key=f"roles.{role}"):
            if role not in ("v0", "vol_of_vol", "rho"):
                raise InputError("the roles are v0, vol_of_vol and rho")
            if normal_name(name) not in parameters:
                raise InputError(f"{name} is not one of the parameters {', '.join(parameters)}")
    return {role: normal_name(name) for role, name in roles.items()}
