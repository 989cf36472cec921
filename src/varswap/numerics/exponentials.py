"""Combinations of exponentials, evaluated without cancellation at their removable singularities."""

import math

from varswap.numerics.kernels import Real, expm1, horner, kernel, where

Window = tuple[Real, Real, Real, Real, Real, Real]

# Stands in for a zero exponent: expm1 returns it unchanged, so that 0/0 becomes exactly 1.
_TINY = 1e-300

# Each series is used up to its limit, where the first term left out is below rounding and the
# direct formula loses two digits at most.
_TAIL_LIMIT = 0.4
_TAIL_SERIES = tuple(1 / (5 + power) for power in reversed(range(38)))
_DIFFERENCE_LIMIT = 0.05
_DIFFERENCE_SERIES = tuple(1 / math.factorial(power + 2) for power in reversed(range(8)))


@kernel
def phi1(x: Real) -> Real:
    """(e^x − 1)/x: the divided difference exp[0, x]."""
    x = x + (x == 0) * _TINY
    return expm1(x) / x


@kernel
def second_difference(x: Real, y: Real, phi_x: Real, phi_y: Real) -> Real:
    """The divided difference exp[0, x, y], given phi1(x) and phi1(y)."""
    value = series = 0.0
    for coefficient in _DIFFERENCE_SERIES:
        series = series * y + value
        value = value * x + coefficient
    series = series * y + value

    # exp[0, x, y] = (exp[x, y] − exp[0, nearer]) / farther: never a division by a small number.
    x_is_farther = abs(x) > abs(y)
    farther = where(x_is_farther, x, y)
    is_small = abs(farther) < _DIFFERENCE_LIMIT
    between = (1 + where(x > y, x * phi_x, y * phi_y)) * phi1(-abs(x - y))
    direct = (between - where(x_is_farther, phi_y, phi_x)) / where(is_small, 1.0, farther)
    return where(is_small, series, direct)


@kernel
def decay_window(x: Real) -> Window:
    """The functions of x = κt ≥ 0 in which mean reversion over a time t is polynomial.

    Returns w = 1 − e^(−x), phi = w/x, and r2 to r5, where r_k = ∫₀¹ u^(k−1)/(1 − wu) du is the
    series of x = −ln(1 − w) from its term in w^k on, divided by w^k. The substitution
    wu = 1 − e^(−κs) turns every time integral of a moment into these.
    """
    x = x + _TINY
    w = -expm1(-x)
    is_small = w < _TAIL_LIMIT
    u = where(is_small, 1.0, w)
    u2 = u * u
    direct = (x - u * (1 + u * (1 / 2 + u * (1 / 3 + u / 4)))) / (u2 * u2 * u)
    r5 = where(is_small, horner(_TAIL_SERIES, w), direct)
    r4 = 1 / 4 + w * r5
    r3 = 1 / 3 + w * r4
    return w, w / x, 1 / 2 + w * r3, r3, r4, r5
