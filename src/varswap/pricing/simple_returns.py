"""Swaps on powers of simple returns (Proposition 3.2 and Remark 3.1).

E[(S'/S − 1)^p] is a p-th difference of moments that are all close to 1, and no rearrangement serves
every power. Each set is tried in double precision, then in long double, and is kept from the first
whose estimated error is small enough. The rest get as many digits as they need, from mpmath.
"""

import math
from functools import partial
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.models.base import CONTINUOUS, Model, checked_terms, each_set
from varswap.models.capabilities import HasPriceMoments, Rounded
from varswap.models.support import require
from varswap.numerics.elementwise import each
from varswap.numerics.kernels import Real
from varswap.numerics.summation import smooth_sum, sum_rule
from varswap.numerics.types import Floats, Scalar
from varswap.numerics.validation import Domain, checked
from varswap.pricing.batches import in_batches, some_sets

_POWER = Domain(1, 100, "a whole number from 1 to 100", whole=True)
_TOLERANCE = 1e-11  # For the estimated error: a tenth of the accuracy that is promised.
_ELEMENTS = 1 << 16  # In one array of moments.
_OVERFLOW = 2000  # A moment with this logarithm takes any strike beyond the largest float.


@overload
def simple_return_strike(
    model: Model[Scalar], maturity: Scalar, n: Scalar, power: Scalar = 2
) -> float: ...
@overload
def simple_return_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, power: ArrayLike = 2
) -> Floats: ...
def simple_return_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, power: ArrayLike = 2
) -> Real:
    """The fair strike of a swap on a power of simple returns, in place of squared log returns.

    The strike is infinite in three cases. The Riccati equation of E[S^power] may blow up within a
    period. Its solution may reach the limit of the transform of V at the last period's start. Or
    upward jumps may have an exponential tail whose rate is at most `power`. The paper's condition
    γ²T < 1 is neither necessary nor sufficient for a finite strike.

    Parameters
    ----------
    model : Model
        A Heston model, with or without jumps in the price.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int or array_like
        The number of equal sampling periods up to maturity.
    power : int or array_like, default 2
        The power of each return, from 1 to 100.

    Returns
    -------
    float or ndarray
        (1/T) Σ E[(Sᵢ/Sᵢ₋₁ − 1)^power], or `inf`. At power 2, it is a variance per year.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.simple_return_strike(model, maturity=1, n=12), 6)
    0.044603
    """
    require(model, HasPriceMoments, "simple_return_strike")
    power = checked("power", power, _POWER)
    return in_batches(_strikes, model, *checked_terms(model, maturity, n, power=power), power)


def _strikes(model: Model, maturity: Real, n: Real, power: Real) -> Real:
    shape = np.shape(n)
    maturity, n, power = np.atleast_1d(maturity, n, power)
    strikes = np.empty(len(n))
    for count, order in set(zip(n.tolist(), power.tolist(), strict=True)):
        alike = np.flatnonzero((n == count) & (power == order))
        size = max(1, _ELEMENTS // (len(sum_rule(int(count)).nodes) * int(order)))
        for first in range(0, len(alike), size):
            places = alike[first : first + size]
            sets = some_sets(model, places)
            strikes[places] = _in_fewest_digits(sets, maturity[places], int(count), int(order))
    return strikes.reshape(shape)


def _in_fewest_digits(model: Model, maturity: Real, n: int, power: int) -> Real:
    strikes, places = np.empty(len(maturity)), np.arange(len(maturity))
    for precision in (np.float64, np.longdouble):
        with np.errstate(all="ignore"):
            value, error = rounded_strikes(model, maturity.astype(precision), n, power)
            strikes[places] = value
            is_left = ~(np.isfinite(error) & (error <= _TOLERANCE * np.abs(value)))
        if not is_left.any():
            return strikes
        model, maturity, places = some_sets(model, is_left), maturity[is_left], places[is_left]
    strikes[places] = each_set(partial(precise_strike, n=n, power=power), model, maturity)
    return strikes


def rounded_strikes(model: Any, maturity: Real, n: int, power: int) -> Rounded:
    """In the floating type of `maturity`, which has an element for each set."""
    # With S'/S = (1 + g)R, where E[R] = 1, and Lᵤ = ln E[Rᵘ]:
    # E[(S'/S − 1)^p] = g^p + Σᵤ (−1)^(p−u) C(p, u) (1 + g)ᵘ (exp(Lᵤ) − 1), from u = 2.
    number, rule, length = maturity.dtype.type, sum_rule(n), maturity / n
    orders = range(2, power + 1)
    u = np.array(orders, number)[:, None, None]  # The axes are powers, periods and sets.
    signed = np.array([number((-1) ** (power - k) * math.comb(power, k)) for k in orders], number)
    carry = (model.r - model.q) * length
    factors, drift = signed[:, None, None] * np.exp(u * carry), np.expm1(carry) ** power

    # The two ends come first: a moment that is infinite in any period is so in one of them.
    starts = np.concatenate([[0, n - 1.0], rule.nodes])[:, None] * length
    logs = model.rounded_log_moments(u, starts, length)
    excess = np.expm1(logs.value)
    periods = (drift + (factors * excess).sum(axis=0))[2:]

    # Each term carries its logarithm's error and its own rounding, however much the terms cancel.
    rounding = np.finfo(number).eps * (2 + power * np.abs(carry))
    errors = (np.abs(factors) * (logs.error * (1 + excess) + rounding * np.abs(excess))).sum(axis=0)
    error = rule.weights @ errors[2:] + np.abs(rule.error_weights @ periods)
    error += n * power * rounding * np.abs(drift)
    error[~np.isfinite(errors[:2]).all(axis=0)] = np.inf
    is_infinite = ((logs.value[:, :2] == np.inf) & (logs.error[:, :2] == 0)).any(axis=(0, 1))
    value = np.where(is_infinite, np.inf, rule.weights @ periods / maturity)
    return Rounded(value, np.where(is_infinite, 0, error / maturity))


def precise_strike(model: Any, maturity: float, n: int, power: int) -> float:
    """For one set, plainly, in multiple precision."""
    typical_return = math.sqrt(model.strike(CONTINUOUS, maturity, 1.0) * maturity / n)
    if not typical_return:  # The variance never leaves 0.
        return n * math.expm1((model.r - model.q) * maturity / n) ** power / maturity

    import mpmath

    mp = mpmath.MPContext()  # A context of our own leaves the caller's precision alone.
    mp.dps = 40 + round((power + 1) * max(0, -math.log10(typical_return / 4)) + math.log10(n))
    length = mp.mpf(maturity) / n
    carry = (mp.mpf(model.r) - model.q) * length
    log_moments = [model.log_moment(mp, u, length) for u in range(power + 1)]
    ends = (u * carry + at(t) for u, at in enumerate(log_moments) for t in (0, (n - 1) * length))
    if max(ends) > _OVERFLOW:
        return math.inf

    def period(index: float) -> float:
        terms = (
            (-1) ** (power - u) * math.comb(power, u) * mp.exp(u * carry + at(index * length))
            for u, at in enumerate(log_moments)
        )
        return float(mp.fsum(terms) / maturity)

    with np.errstate(over="ignore", invalid="ignore"):
        return smooth_sum(partial(each, period), n, tolerance=1e-14)
