"""Primitives for kernels: branch-free functions that run on floats, on arrays and under Numba.

A formula is written once, from arithmetic and the functions here. `compiled` supplies the Numba
versions, so that nothing imports Numba until a call is large enough to need it.
"""

import math
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np

Real: TypeAlias = Any
"""A float, or an array of floats that broadcasts."""

Function = TypeVar("Function", bound=Callable[..., Any])

LARGEST_EXPONENT = 709.0
KERNELS: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Mark a function as callable from compiled code."""
    KERNELS.append(function)
    return function


def where(condition: Any, if_true: Real, if_false: Real) -> Real:
    if type(condition) is bool:
        return if_true if condition else if_false
    return np.where(condition, if_true, if_false)


def expm1(x: Real) -> Real:
    if type(x) is float:
        return math.expm1(x) if x < LARGEST_EXPONENT else math.inf
    return np.expm1(x)


def horner(coefficients: tuple[float, ...], x: Real) -> Real:
    """The polynomial with these coefficients, highest power first."""
    total = 0.0
    for coefficient in coefficients:
        total = total * x + coefficient
    return total


FIRST, SECOND, SUM = 0, 1, 2


@kernel
def select(part: int, first: Real, second: Real) -> Real:
    """The FIRST of two terms, the SECOND, or their SUM."""
    if part == FIRST:
        return first
    return second if part == SECOND else first + second
