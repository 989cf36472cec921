"""Put a rational function over one denominator.

SymPy's own fields cancel common factors after every step. That takes most of their time, and is not
needed to tell whether the function is zero.
"""

import functools
import math
import operator
from collections import Counter
from typing import Any, NamedTuple

import sympy


class _Fraction(NamedTuple):
    top: Any  # A polynomial.
    bottom: Counter[Any]  # The power of each polynomial factor of the denominator.


def numerator(expression: Any) -> Any:
    """A polynomial that is zero exactly when the expression is. It may not be in lowest terms."""
    symbols = sorted(expression.free_symbols, key=str) or [sympy.Dummy()]
    ring, *_ = sympy.ring(symbols, sympy.QQ)

    def product(factors: Counter[Any]) -> Any:
        return math.prod((factor**power for factor, power in factors.items()), start=ring.one)

    @functools.cache
    def convert(node: Any) -> _Fraction:
        if node.is_Add:
            parts = list(map(convert, node.args))
            common = functools.reduce(operator.or_, (part.bottom for part in parts))
            tops = (part.top * product(common - part.bottom) for part in parts)
            return _Fraction(sum(tops, ring.zero), common)
        if node.is_Mul:
            tops, bottoms = zip(*map(convert, node.args), strict=True)
            return _Fraction(math.prod(tops, start=ring.one), sum(bottoms, Counter()))
        if node.is_Pow and node.exp.is_Integer:
            top, bottom = convert(node.base)
            if node.exp < 0:
                if not top:
                    raise ZeroDivisionError(f"{node.base} is identically 0")
                top, bottom = product(bottom), Counter([top])
            power = abs(int(node.exp))
            return _Fraction(top**power, Counter({key: power * k for key, k in bottom.items()}))
        return _Fraction(ring(node), Counter())

    return convert(expression).top
