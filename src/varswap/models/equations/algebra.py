"""Multiply out SymPy expressions within a limit, and evaluate them without running any text."""

import functools
import math
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import sympy

from varswap.errors import InputError
from varswap.numerics.kernels import Real

Expression: TypeAlias = Any
Values: TypeAlias = Mapping[str, Real]  # By the name of a symbol.

MAX_TERMS = 5000
_FACTORED_UP_TO = 120  # Operations. SymPy can take minutes over a larger polynomial.

_FUNCTIONS = {
    sympy.exp: np.exp,
    sympy.log: np.log,
    sympy.tanh: np.tanh,
    sympy.Abs: np.abs,
    sympy.sign: np.sign,
    sympy.Pow: np.power,
    sympy.DiracDelta: lambda x, *_: np.where(x == 0, np.nan, 0.0),
}


@functools.lru_cache(maxsize=4096)
def expanded(expression: Expression) -> Expression:
    """A sum of products. Unlike `sympy.expand`, it leaves denominators and roots as they are."""
    if expression.is_Add:
        return total(map(expanded, expression.args))
    if expression.is_Mul:
        return functools.reduce(product, map(expanded, expression.args))
    if _is_power_of_sum(expression):
        return functools.reduce(product, [expanded(expression.base)] * int(expression.exp))
    return expression


def product(left: Expression, right: Expression) -> Expression:
    """Of two expanded expressions, expanded."""
    lefts, rights = sympy.Add.make_args(left), sympy.Add.make_args(right)
    _check_size(len(lefts) * len(rights))
    terms = (first * second for first in lefts for second in rights)
    # Two roots of the same sum give that sum back.
    return total(expanded(term) if _has_sum(term) else term for term in terms)


def total(expressions: Iterable[Expression]) -> Expression:
    terms = []
    for expression in expressions:
        terms += sympy.Add.make_args(expression)
        _check_size(len(terms))
    return sympy.Add(*terms)


def is_small(expression: Expression) -> bool:
    """Whether SymPy can be trusted to factor it quickly."""
    exponents = (power.exp for power in expression.atoms(sympy.Pow) if power.exp.is_Number)
    is_of_low_degree = max(map(abs, exponents), default=1) <= 8
    return is_of_low_degree and sympy.count_ops(expanded(expression)) <= _FACTORED_UP_TO


def evaluate(expression: Expression, values: Values) -> Real:
    """NaN or infinite where the expression has no value."""
    with np.errstate(all="ignore"):
        return _evaluator(expression)(values)


def _check_size(terms: int) -> None:
    if terms > MAX_TERMS:
        raise InputError(f"multiplied out, it has more than the limit of {MAX_TERMS:,} terms")


def _is_power_of_sum(factor: Expression) -> bool:
    return bool(factor.is_Pow and factor.base.is_Add and factor.exp.is_Integer and factor.exp > 0)


def _has_sum(term: Expression) -> bool:
    return any(factor.is_Add or _is_power_of_sum(factor) for factor in sympy.Mul.make_args(term))


@functools.lru_cache(maxsize=1 << 15)
def _evaluator(expression: Expression) -> Callable[[Values], Real]:
    if expression.is_Symbol:
        return operator.itemgetter(expression.name)
    if expression.is_Atom:
        number = float(expression) if expression.is_extended_real else math.nan
        return lambda _: number
    parts = [_evaluator(argument) for argument in expression.args]
    if expression.is_Add:
        return lambda values: sum(part(values) for part in parts)
    if expression.is_Mul:
        return lambda values: math.prod(part(values) for part in parts)
    function: Any = _FUNCTIONS.get(expression.func)
    if function is None:
        raise InputError(f"{expression} is not a real function that can be evaluated")
    return lambda values: function(*(part(values) for part in parts))
