"""The paper's symbols, and exact algebra on sums of powers times exponentials.

SymPy's own `integrate`, `series` and `simplify` take minutes on these; term by term takes seconds.
"""

import functools
import math
from collections import defaultdict
from typing import Any, TypeAlias

import sympy
from sympy import exp

from varswap.paper.claims.fractions import numerator

Expr: TypeAlias = Any
Terms = dict[tuple[Expr, Expr], Expr]

V0, kappa, theta, gamma, sigma, S0 = sympy.symbols("V₀ κ θ γ σ S₀", positive=True)
T, n, Delta, s, t, u, v = sympy.symbols("T n Δ s t u v", positive=True)
mu, rho, r, x = sympy.symbols("μ ρ r x", real=True)
HALF = sympy.S.Half
_ZERO = sympy.S.Zero


def terms(expression: Expr, variable: Expr) -> Terms:
    """{(k, a): c} for the terms c · variable^k · exp(a · variable)."""
    return _terms(sympy.sympify(expression), variable)


@functools.cache
def _terms(expression: Expr, variable: Expr) -> Terms:
    base, power = expression.as_base_exp()
    if not expression.has(variable):
        return {(_ZERO, _ZERO): expression}
    if isinstance(expression, exp):
        rate = sympy.expand(power.diff(variable))
        return {(_ZERO, rate): exp(sympy.expand(power - rate * variable))}
    if base == variable:
        return {(power, _ZERO): sympy.S.One}
    if expression.is_Add:
        return _collected(
            item for part in expression.args for item in terms(part, variable).items()
        )
    if not (expression.is_Mul or (power.is_Integer and power > 1)):
        raise ValueError(f"{expression} is not a sum of powers times exponentials")
    factors = expression.args if expression.is_Mul else [base] * int(power)
    return functools.reduce(_product, (terms(factor, variable) for factor in factors))


def _product(left: Terms, right: Terms) -> Terms:
    return _collected(
        ((j + k, a + b), c * d) for (j, a), c in left.items() for (k, b), d in right.items()
    )


def _collected(items: Any) -> Terms:
    groups = defaultdict(list)
    for key, coefficient in items:
        groups[key].append(coefficient)
    return {key: sympy.Add(*coefficients) for key, coefficients in groups.items()}


@functools.cache
def integral(expression: Expr, variable: Expr, low: Expr, high: Expr) -> Expr:
    def primitive(k: Expr, rate: Expr, at: Expr) -> Expr:
        if rate == 0:
            return at ** (k + 1) / (k + 1)
        by_parts = (sympy.ff(k, j) * at ** (k - j) / (-rate) ** (j + 1) for j in range(k + 1))
        return -exp(rate * at) * sum(by_parts)

    coefficients = terms(expression, variable).items()
    return sympy.Add(
        *(c * (primitive(*key, high) - primitive(*key, low)) for key, c in coefficients)
    )


@functools.cache
def derivative(expression: Expr, variable: Expr) -> Expr:
    """By the rules for sums and products. SymPy's own would also try to simplify every part."""
    if not expression.has(variable):
        return _ZERO
    parts = expression.args
    if expression.is_Add:
        return sympy.Add(*(derivative(part, variable) for part in parts))
    if expression.is_Mul:
        return sympy.Add(
            *(
                sympy.Mul(*parts[:i], derivative(part, variable), *parts[i + 1 :])
                for i, part in enumerate(parts)
                if part.has(variable)
            )
        )
    return expression.diff(variable)


@functools.cache
def grid_sum(expression: Expr) -> Expr:
    """The sum over t = 0, T/n, …, T − T/n, of exponentials in t."""
    total = _ZERO
    for (k, rate), c in terms(expression, t).items():
        if k and not is_zero(c):
            raise ValueError("only exponentials can be summed")
        total += c * ((exp(rate * T) - 1) / (exp(rate * T / n) - 1) if rate else n)
    return total


@functools.cache
def is_zero(expression: Expr) -> bool:
    """Whether it vanishes identically, as a rational function of its symbols and exponentials."""
    expression = sympy.sympify(expression)
    exponents = {
        power: sympy.expand(power.exp).as_coefficients_dict() for power in expression.atoms(exp)
    }
    units: dict[Expr, int] = defaultdict(lambda: 1)
    for parts in exponents.values():
        for part, multiple in parts.items():
            units[part] = math.lcm(units[part], multiple.q)
    names = {part: sympy.Dummy() for part in units}
    rational = expression.xreplace(
        {
            power: sympy.Mul(*(names[part] ** (k * units[part]) for part, k in parts.items()))
            for power, parts in exponents.items()
        }
    ).xreplace({V0: V0**2, v: v**2})  # Clears square roots.
    return not numerator(rational)
