"""Sum a smooth function over many integers, at a cost that barely grows with their number."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from varswap.errors import InputError
from varswap.numerics.kernels import Real

_NODES = 12
_LARGEST_BLOCK = 1e150  # Its square must not overflow.


def smooth_sum(function: Callable[[Real], Real], count: int, tolerance: float) -> float:
    """Σ function(i) for 0 ≤ i < count, where `function` takes an array of real i.

    Blocks are summed by the Gauss rule of the discrete uniform measure, and halved until the
    halves agree with the whole. Short blocks are summed term by term.
    """

    def block(first: int, size: int) -> tuple[float, float]:
        nodes, weights = _gauss_rule(size)
        values = function(first + nodes)
        return float(weights @ values), float(weights @ np.abs(values))

    def refined(first: int, size: int, whole: float) -> float:
        if size <= 2 * _NODES:
            return whole
        half = size // 2
        (left, left_size), (right, right_size) = (
            block(first, half),
            block(first + half, size - half),
        )
        if not abs(left + right - whole) > tolerance * max(left_size + right_size, scale):
            return left + right
        return refined(first, half, left) + refined(first + half, size - half, right)

    # Blocks that grow fourfold resolve a transient at the start, which one rule would step over.
    edges = [0]
    while edges[-1] < count:
        edges.append(min(count, max(2 * _NODES, 4 * edges[-1])))
    spans = [(first, last - first) for first, last in pairwise(edges)]
    estimates = [block(*span) for span in spans]
    scale = sum(size for _, size in estimates) / len(spans)
    return sum(refined(*span, whole) for span, (whole, _) in zip(spans, estimates, strict=True))


class SumRule(NamedTuple):
    """Weights for a function's values at the nodes: of its sum, and of that sum's error."""

    nodes: Real
    weights: Real
    error_weights: Real


@lru_cache(maxsize=64)
def sum_rule(count: int) -> SumRule:
    """One rule for many functions of 0 ≤ i < count, which may have a transient at the start.

    Blocks double in size. The error is the difference from Gauss rules with two nodes fewer.
    """
    parts, first = [], 0
    while first < count:
        size = min(count - first, max(2 * _NODES, first))
        nodes, weights = _gauss_rule(size)
        if len(nodes) == size:
            parts.append((first + nodes, weights, 0 * weights))
        else:
            fewer, rough = _gauss_rule(size, _NODES - 2)
            parts += [(first + nodes, weights, weights), (first + fewer, 0 * rough, -rough)]
        first += size
    return SumRule(*map(np.concatenate, zip(*parts, strict=True)))


def _gauss_rule(size: int, order: int = _NODES) -> tuple[Real, Real]:
    if size <= 2 * _NODES:
        return np.arange(float(size)), np.ones(size)
    if size > _LARGEST_BLOCK:
        raise InputError(
            f"n is too large: at most {_LARGEST_BLOCK:g} terms can be summed", field="n"
        )
    # Golub-Welsch, with the recurrence of the discrete Chebyshev polynomials.
    k = np.arange(1.0, order)
    coupling = k / 2 * np.sqrt((float(size) ** 2 - k**2) / (4 * k**2 - 1))
    nodes, vectors = np.linalg.eigh(np.diag(coupling, -1))
    return nodes + (size - 1) / 2, size * vectors[0] ** 2
