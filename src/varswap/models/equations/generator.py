"""The generator L of a model's states and its log return x, and the formulas that follow from it.

With s the variance rate, x has the drift b = r − q − s/2. For any function f of the states,

    L(x²) = 2xb + s,    L(xf) = x·Lf + bf + d⟨x, f⟩/dt.
"""

import functools
from itertools import combinations_with_replacement

import sympy

from varswap.errors import locating
from varswap.models.asymptotics import InitialRates
from varswap.models.equations.algebra import Expression, expanded, product
from varswap.models.equations.system import System

CARRY = sympy.Symbol("r - q", real=True)  # No parameter can have this name.


class Generator:
    """Every expression that it takes or gives is expanded."""

    def __init__(self, system: System) -> None:
        self.states = tuple(system.states)
        with locating(key="price"):
            self.variance = system.covariation(system.price, system.price)
        self.growth = CARRY - self.variance / 2
        self.drifts, self.leverages, self.covariances = {}, {}, {}
        for state, equation in system.states.items():
            with locating(key=equation.place):
                self.drifts[state] = expanded(equation.drift)
                self.leverages[state] = system.covariation(system.price, equation)
        for pair in combinations_with_replacement(self.states, 2):
            first, second = (system.states[state] for state in pair)
            with locating(key=first.place):
                self.covariances[pair] = system.covariation(first, second)

    def apply(self, function: Expression) -> Expression:
        """Lf."""
        terms = [product(drift, _slope(function, state)) for state, drift in self.drifts.items()]
        for (first, second), covariance in self.covariances.items():
            if covariance != 0:
                term = product(covariance, _slope(_slope(function, first), second))
                terms.append(term / 2 if first == second else term)
        return sympy.Add(*terms)

    def coupling(self, function: Expression) -> Expression:
        """L(xf) − x·Lf."""
        terms = (product(rate, _slope(function, state)) for state, rate in self.leverages.items())
        return sympy.Add(product(self.growth, function), *terms)

    @functools.cached_property
    def integrand(self) -> Expression:
        """b² − ½ d⟨x, s⟩/dt, whose mean integrates over the swap's life to a₁."""
        return self.coupling(self.growth)

    @functools.cached_property
    def initial_rates(self) -> InitialRates:
        """As functions of the states."""
        variance_drift = self.apply(self.variance)
        return InitialRates(
            variance=self.variance,
            variance_drift=variance_drift,
            variance_curvature=self.apply(variance_drift),
            gap=self.integrand,
            gap_drift=self.apply(self.integrand),
            gap_of_drift=self.coupling(-variance_drift / 2),
        )

    def by_power(self, function: Expression) -> dict[Expression, Expression]:
        """The coefficient of each product of powers of the states."""
        terms: dict[Expression, list[Expression]] = {}
        for term in sympy.Add.make_args(function) if function != 0 else ():
            coefficient, power = term.as_independent(*self.states, as_Add=False)
            terms.setdefault(power, []).append(coefficient)
        return {power: sympy.Add(*coefficients) for power, coefficients in terms.items()}


@functools.lru_cache(maxsize=4096)
def _slope(function: Expression, state: Expression) -> Expression:
    """The product rule, applied here: `sympy.diff` is slow on long sums and products."""
    terms = []
    for term in sympy.Add.make_args(function):
        factors = sympy.Mul.make_args(term)
        for index, factor in enumerate(factors):
            if state in factor.free_symbols:
                rest = sympy.Mul(*factors[:index], *factors[index + 1 :])
                terms.append(product(rest, _factor_slope(factor, state)))
    return sympy.Add(*terms)


@functools.lru_cache(maxsize=4096)
def _factor_slope(factor: Expression, state: Expression) -> Expression:
    if factor.func is sympy.sign:
        return expanded(2 * sympy.DiracDelta(factor.args[0]) * factor.args[0].diff(state))
    return expanded(factor.diff(state))
