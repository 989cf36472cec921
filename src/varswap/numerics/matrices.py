"""Matrix exponentials and powers, computed as their difference from the identity.

That difference keeps its digits however short the time step, and however many times it is squared.
Where matrices are stacked along leading axes, each is treated just as it would be alone.
"""

import math

import numpy as np

from varswap.numerics.kernels import Real

# 1/k! for k from 1 to 12, four to a row.
_TAYLOR = np.reshape([1 / math.factorial(k) for k in range(1, 13)], (3, 4))


def expm1_matrix(matrix: Real, terms: int) -> Real:
    """exp(A) − I, from this many terms of its series at a norm below 1/16."""
    norms = np.abs(matrix).sum(axis=-1).max(axis=-1)
    if matrix.ndim == 2:
        fewest = most = max(0, math.frexp(norms)[1] + 4)
        small = np.ldexp(matrix, -most)
    else:
        doublings = np.maximum(0, np.frexp(norms)[1] + 4)
        most = doublings.max(initial=0)
        fewest, small = doublings.min(initial=most), np.ldexp(matrix, -doublings[..., None, None])
    change = small / terms
    for order in range(terms - 1, 0, -1):
        change = (small + small @ change) / order
    for _ in range(fewest):
        change = 2 * change + change @ change
    for done in range(fewest, most):
        unfinished = doublings > done
        part = change[unfinished]
        change[unfinished] = 2 * part + part @ part
    return change


def expm_stiff(matrix: Real) -> Real:
    """exp(A) itself, for one matrix of any norm, to about 1e-10 and in few products.

    The error is in the fastest modes. Slow ones keep their digits through all the squarings.
    """
    doublings = max(0, math.frexp(np.abs(matrix).sum(axis=1).max())[1])
    powers = np.empty((4, *matrix.shape), matrix.dtype)
    powers[0] = matrix * 0.5**doublings
    for k in range(3):
        np.dot(powers[k], powers[0], out=powers[k + 1])
    # The series is B₀ + A⁴ (B₁ + A⁴ B₂), where each B is a sum of the first four powers.
    sums = (_TAYLOR @ powers.reshape(4, -1).view(float)).view(matrix.dtype)
    first, second, third = sums.reshape(3, *matrix.shape)
    change = first + powers[3].dot(second + powers[3].dot(third))
    identity = np.eye(len(matrix), dtype=matrix.dtype)
    twice = 2 * identity
    for _ in range(doublings):
        change = change.dot(change + twice)
    return change + identity


def combinations(weights: Real, matrices: Real) -> Real:
    """For each row of weights, which may be complex, the weighted sum of these real matrices."""
    sums = np.empty((len(weights), *matrices.shape[1:]), weights.dtype)
    sums.real = np.tensordot(weights.real, matrices, 1)
    if np.iscomplexobj(weights):  # Two real products are half the work of a complex one.
        sums.imag = np.tensordot(weights.imag, matrices, 1)
    return sums


def geometric_sum(change: Real, columns: Real, count: Real) -> Real:
    """Σ (I + change)^i · columns over 0 ≤ i < count, which may be an array with one a matrix."""
    total, most = np.zeros_like(columns), count
    if is_varied := isinstance(count, np.ndarray):
        count, most = count[..., None, None], count.max()
    while True:
        if is_varied:
            total = np.where(count % 2, columns + total + change @ total, total)
        elif count % 2:
            total = columns + total + change @ total
        count, most = count // 2, most // 2
        if not most:
            return total
        columns, change = 2 * columns + change @ columns, 2 * change + change @ change
