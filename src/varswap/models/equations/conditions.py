"""What a model's parameters must meet for its equations to have a solution."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import sympy

from varswap.errors import locating
from varswap.models.equations.algebra import Expression, Values, evaluate, expanded, is_small
from varswap.models.equations.generator import Generator
from varswap.models.equations.system import System, start_of
from varswap.numerics.validation import refuse_where

_ROUNDING = 1e-12  # Of an eigenvalue, so that perfect correlations pass.


class Condition(NamedTuple):
    """At the start, the expression must be finite, and at least 0 unless `may_be_negative`."""

    expression: Expression
    place: str
    message: str
    may_be_negative: bool = False


class Conditions:
    def __init__(self, system: System, generator: Generator) -> None:
        self.system = system
        self.conditions = [*_defined_at_start(system), *_kept_under_roots(system, generator)]
        self.noises = list(dict.fromkeys(noise for pair in system.correlations for noise in pair))

    def check(self, values: Values) -> None:
        self.check_correlations(values)
        for expression, place, message, may_be_negative in self.conditions:
            value = evaluate(expression, values)
            is_bad = ~np.isfinite(value) | ((value < 0) & (not may_be_negative))
            if is_bad.any():
                with locating(key=place):
                    refuse_where(is_bad, message, self._first_parameter(expression))

    def check_correlations(self, values: Values) -> None:
        """Those that the values settle, so that numbers are checked as a model is defined."""
        known = {
            pair: evaluate(correlation, values)
            for pair, correlation in self.system.correlations.items()
            if all(name.name in values for name in correlation.free_symbols)
        }
        for (first, second), value in known.items():
            correlation = self.system.correlations[first, second]
            with locating(key=f"correlations.{first} {second}"):
                message = f"the correlation {correlation} must be between -1 and 1"
                refuse_where(~(np.abs(value) <= 1), message, self._first_parameter(correlation))
        if len(known) < len(self.system.correlations) or len(self.noises) == 2 * len(known):
            return  # Separate pairs are always possible.
        shape = np.broadcast_shapes(*map(np.shape, known.values()))
        matrix = np.tile(np.eye(len(self.noises)), (*shape, 1, 1))
        for pair, value in known.items():
            first, second = map(self.noises.index, pair)
            matrix[..., first, second] = matrix[..., second, first] = value
        listing = ", ".join(f"{a} {b}: {x}" for (a, b), x in self.system.correlations.items())
        with locating(key="correlations"):
            refuse_where(
                np.linalg.eigvalsh(matrix)[..., 0] < -_ROUNDING,
                f"these are impossible together, as their matrix is not positive semi-definite: "
                f"{listing}",
                "correlations",
            )

    def _first_parameter(self, expression: Expression) -> str:
        starts = {state: start_of(state) for state in self.system.states}
        names = {starts.get(name, name.name) for name in expression.free_symbols}
        return next((name for name in self.system.parameters if name in names), "model")


@functools.lru_cache(maxsize=256)
def zeros(expression: Expression, state: Expression) -> list[Expression]:
    """Where a factor that is linear in the state is 0."""
    if expression.is_Mul:
        return [zero for factor in expression.args for zero in zeros(factor, state)]
    if expression.is_Pow or expression.func is sympy.Abs:
        return zeros(expression.args[0], state)
    if not expression.has(state) or not expression.is_polynomial(state):
        return []
    slope, level = expression.diff(state), expression.xreplace({state: sympy.S.Zero})
    if not slope.has(state):
        return [-level / slope]
    if slope.diff(state).has(state) or not is_small(expression):
        return []
    factored = sympy.factor(expression)  # A quadratic, such as v − v².
    return [] if factored.is_Add else zeros(factored, state)


def _defined_at_start(system: System) -> Iterator[Condition]:
    for equation in system.equations:
        for radicand in dict.fromkeys(equation.radicands):
            start = f" at the start, {_starts(system, radicand)}" * radicand.has(*system.states)
            message = f"{radicand} is under a root or a logarithm, so it must be at least 0{start}"
            yield Condition(radicand, equation.place, message)
    for equation in system.equations:
        for coefficient in (equation.drift, *equation.loadings.values()):
            message = f"{coefficient} has no finite value at the start, with these parameters"
            yield Condition(coefficient, equation.place, message, may_be_negative=True)


def _starts(system: System, expression: Expression) -> str:
    return " and ".join(start_of(state) for state in system.states if expression.has(state))


def _kept_under_roots(system: System, generator: Generator) -> Iterator[Condition]:
    """Where a radicand is 0, neither the state's noise nor its drift may take it below."""
    radicands = dict.fromkeys(x for equation in system.equations for x in equation.radicands)
    for state, equation in system.states.items():
        variance = generator.covariances[state, state]
        for radicand in radicands:
            for zero in zeros(radicand, state):
                slope = radicand.diff(state).xreplace({state: zero})
                if slope == 0 or slope.has(sympy.zoo, sympy.nan):
                    continue
                crossing = f"takes {state} past {zero}, where the root or logarithm of {radicand}"
                if variance != 0 and not variance.has(state):
                    message = f"the noise {crossing} has no value"
                    yield Condition(-variance, equation.place, message)
                elif expanded(variance.xreplace({state: zero})) == 0:
                    inward = (equation.drift * radicand.diff(state)).xreplace({state: zero})
                    if not inward.has(sympy.zoo, sympy.nan, *system.states):
                        message = f"with these parameters the drift {crossing} has no value"
                        yield Condition(inward, equation.place, message)
