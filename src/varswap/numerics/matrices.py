"""Matrix exponentials and powers, held as their difference from the identity.

That difference keeps its digits however short the time step, and however many times it is squared.
"""

import math

import numpy as np

from varswap.numerics.kernels import Real


def expm1_matrix(matrix: Real, terms: int) -> Real:
    """exp(A) − I, from this many terms of its series at a norm below 1/16."""
    doublings = max(0, math.frexp(np.abs(matrix).sum(axis=1).max())[1] + 4)
    small = np.ldexp(matrix, -doublings)
    change = small / terms
    for order in range(terms - 1, 0, -1):
        change = (small + small @ change) / order
    for _ in range(doublings):
        change = 2 * change + change @ change
    return change


def geometric_sum(change: Real, columns: Real, count: int) -> Real:
    """Σ (I + change)^i · columns over 0 ≤ i < count."""
    total = np.zeros_like(columns)
    while True:
        if count % 2:
            total = columns + total + change @ total
        count //= 2
        if not count:
            return total
        columns, change = 2 * columns + change @ columns, 2 * change + change @ change
