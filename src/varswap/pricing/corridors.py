"""Corridor variance swaps, by one Fourier integral for all their periods."""

import math
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.models.base import Model, by_set, checked_terms
from varswap.models.capabilities import HasTiltedReturns
from varswap.models.support import require
from varswap.numerics.fourier import fourier_integral
from varswap.numerics.kernels import Real
from varswap.numerics.types import Floats, Scalar
from varswap.numerics.validation import Domain, checked, refuse_where

_BARRIER = Domain(0.0, math.inf, "a multiple of the initial price, from 0 to infinity")
_PERIODS = Domain(1, 100_000, "a whole number from 1 to 100,000", whole=True)
_TOLERANCE = 1e-10  # Of the variance swap.
_BLOCK = 1 << 16  # Transforms at once.


@overload
def corridor_strike(
    model: Model[Scalar], maturity: Scalar, n: Scalar, lower: Scalar, upper: Scalar
) -> float: ...
@overload
def corridor_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, lower: ArrayLike, upper: ArrayLike
) -> Floats: ...
def corridor_strike(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike, lower: ArrayLike, upper: ArrayLike
) -> Real:
    """The fair strike of a corridor variance swap.

    A squared log return counts only if the price before it is in the corridor: lower < Sᵢ₋₁/S₀ ≤
    upper. The error is below 1e-9 of the variance swap's strike. An array of barriers costs little
    more than one.

    Parameters
    ----------
    model : Model
        A Heston model, with or without jumps in the price.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int or array_like
        The number of equal sampling periods up to maturity, at most 100,000.
    lower, upper : float or array_like
        The barriers, as multiples of the initial price. `lower` may be 0, and `upper` infinite.

    Returns
    -------
    float or ndarray
        The expected sum of the squared returns that count, divided by T: a variance per year.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.corridor_strike(model, maturity=1, n=12, lower=0.9, upper=1.1), 6)
    0.024694
    """
    require(model, HasTiltedReturns, "corridor_strike")
    lower, upper = checked("lower", lower, _BARRIER), checked("upper", upper, _BARRIER)
    terms = checked_terms(model, maturity, checked("n", n, _PERIODS), lower=lower, upper=upper)
    refuse_where(lower > upper, "lower must not be above upper", "lower")

    def row(one: Model, years: float, periods: float, lower: Real, upper: Real) -> Real:
        times = np.linspace(0, years, int(periods) + 1)
        return corridor_squared_returns(one, times, lower, upper) / years

    return by_set(row, model, terms, (lower, upper))


def corridor_squared_returns(model: Model, times: Real, lower: Real, upper: Real) -> Real:
    """The expected sum between the times, for one set. Barriers are multiples of S at time 0."""
    barriers, places = np.unique(np.array([lower, upper]), return_inverse=True)
    below = _below(model, times, barriers)[places.reshape(2, *np.shape(lower))]
    return np.maximum(below[1] - below[0], 0)


def _below(model: Model, times: Real, barriers: Real) -> Real:
    """The expected sum of the squared returns that start at or below each barrier."""
    from scipy.special import ndtr  # Slow to import.

    tilted = require(model, HasTiltedReturns, "a corridor swap")
    starts, lengths = times[:-1], np.diff(times)
    expected = (lengths * tilted.tilted_period_strikes(0j, starts, lengths)).real
    known, unknown = expected[starts == 0].sum(), expected[starts > 0].sum()
    starts, lengths = starts[starts > 0, None], lengths[starts > 0, None]
    below = known * (barriers >= 1) + unknown * (barriers == math.inf)
    is_finite = (barriers > 0) & (barriers < math.inf)
    if not (unknown and is_finite.any()):
        return below
    spread, logs = math.sqrt(known + unknown), np.log(barriers[is_finite])

    def amplitude(xi: Real) -> Real:
        # Gil-Pelaez: the mass below k is ½ − ∫ Im(e^(−iξk) φ(ξ))/(πξ) dξ, where φ is the transform
        # of ln S under the weights of the squared returns. A normal law's is taken out of it.
        u, total = 1j * xi, -unknown * np.exp(-((spread * xi) ** 2) / 2) + 0j
        blocks = min(len(starts), 1 + len(starts) * len(xi) // _BLOCK)
        for t, dt in zip(*(np.array_split(a, blocks) for a in (starts, lengths)), strict=True):
            weights = dt * np.exp(tilted.log_transform(u, t) + u * (model.r - model.q) * t)
            total += (weights * tilted.tilted_period_strikes(u, t, dt)).sum(axis=0)
        return total / (math.pi * xi)

    with np.errstate(all="ignore"):
        rest = fourier_integral(amplitude, -logs, 1 / spread, _TOLERANCE * spread**2).imag
    if not np.isfinite(rest).all():
        raise InputError(
            "a corridor swap cannot be priced in this model: the law of the price is too sharp for "
            "its Fourier integral to converge (is the variance near 0, with rho near ±1?)"
        )
    below[is_finite] += np.clip(unknown * ndtr(logs / spread) - rest, 0, unknown)
    return below
