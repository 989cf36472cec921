"""Exact strikes from a closed generator, for many parameter sets at once."""

import functools
import math
from collections.abc import Callable, Iterable

import numpy as np

from varswap.models.equations.algebra import Expression, Values, evaluate
from varswap.models.equations.closure import Closure, Combination
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.matrices import expm1_matrix, geometric_sum

_TERMS = 10
_ENTRIES_AT_ONCE = 1 << 15  # So that a stack of matrices stays in the processor's cache.


class Moments:
    """The closure's matrix and its powers at time 0, for `count` sets along a first axis."""

    def __init__(self, closure: Closure, values: Values, count: int) -> None:
        self.closure, self.values, self.count = closure, values, count
        self.powers = len(closure.powers)
        self.start = self._stacked(closure.powers)[:, None, :]
        self.matrix = np.zeros((count, closure.size, closure.size))
        for row, column, value in closure.entries:
            self.matrix[:, row, column] = evaluate(value, values)

    def continuous(self, maturity: Real) -> Real:
        linear = self.closure.linear
        return self._integral(self.matrix[:, :linear, -2], maturity) / maturity

    def integral(self, function: Combination, maturity: Real) -> Real:
        """∫₀ᵀ E[function] dt."""
        coefficients = (function.get(power) for power in self.closure.powers)
        return self._integral(self._stacked(coefficients), maturity)

    def equal_periods(self, maturity: Real, n: Real) -> tuple[Real, Real]:
        """The continuous strike and the gap."""
        sums = self.start @ geometric_sum(*self._period(maturity / n), n)
        return sums[:, 0, 0] / maturity, sums[:, 0, 1] / maturity

    def periods(self, first_start: float, lengths: Real) -> Real:
        """The strikes of consecutive periods, with a row for each set."""
        period = functools.lru_cache(64)(self._period)
        means = self.start + self.start @ period(first_start)[0]
        strikes = np.empty((self.count, len(lengths)))
        for index, length in enumerate(lengths):
            change, columns = period(length)
            strikes[:, index] = (means @ columns).sum(axis=(1, 2)) / length
            means = means + means @ change
        return strikes

    def _period(self, length: Real) -> tuple[Real, Real]:
        """The powers' transition matrix less the identity, and the columns E[∫s] and E[∫2xb]."""
        change = expm1_matrix(self.matrix * np.reshape(length, (-1, 1, 1)), _TERMS)
        return change[:, : self.powers, : self.powers].copy(), change[:, : self.powers, -2:].copy()

    def _integral(self, coefficients: Real, maturity: Real) -> Real:
        size = coefficients.shape[1]
        matrix = np.zeros((self.count, size + 1, size + 1))
        matrix[:, :size, :size], matrix[:, :size, size] = self.matrix[:, :size, :size], coefficients
        change = expm1_matrix(matrix * np.reshape(maturity, (-1, 1, 1)), _TERMS)
        return (self.start[:, 0, :size] * change[:, :size, size]).sum(axis=1)

    def _stacked(self, expressions: Iterable[Expression | None]) -> Real:
        numbers = [0.0 if x is None else evaluate(x, self.values) for x in expressions]
        stack = np.empty((self.count, len(numbers)))
        for column, number in enumerate(numbers):
            stack[:, column] = number
        return stack


def in_blocks(solve: Callable[..., Real], closure: Closure, values: Values, *terms: Real) -> Real:
    """Broadcast `solve(moments, *terms)`. Any further axis of its result comes last."""
    shape = np.broadcast_shapes(*map(np.shape, (*values.values(), *terms)))
    count, step = math.prod(shape), max(1, _ENTRIES_AT_ONCE // closure.size**2)

    def block(value: Real, first: int) -> Real:
        if type(value) is float:
            return value
        return np.broadcast_to(value, shape).flat[first : first + step].astype(float)

    results = []
    with np.errstate(all="ignore"):
        for first in range(0, max(count, 1), step):
            numbers = {name: block(value, first) for name, value in values.items()}
            moments = Moments(closure, numbers, min(step, count - first))
            results.append(solve(moments, *(block(term, first) for term in terms)))
    return plain(np.concatenate(results).reshape(shape + results[0].shape[1:]))
