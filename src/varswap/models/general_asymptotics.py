"""What the expansions of the general model need besides its grid: derivatives at V₀, and tails."""

import math

import numpy as np
from numpy.polynomial import Chebyshev

from varswap.errors import InputError
from varswap.models.asymptotics import InitialRates
from varswap.models.capabilities import Coefficients
from varswap.numerics.kernels import Real

_DEGREE, _RADII, _SHRINKAGE = 16, 9, 0.55
_ROUNDING = 3e-14  # Of a Chebyshev coefficient, over the largest.
_ORDERS = [0, 1, 2, 1, 2, 2]  # The power of T that each of the initial rates multiplies.

_E_FOLDS = np.linspace(0, 30, 601)  # Of the distance over which a tail is followed.
_LOG_UNBOUNDED = math.log(1e4)  # A rate that never gets so high is taken to be bounded.
_INSTANT = 1e-5  # In years.
_LEVEL = 1e-3  # A tail that loses no more than this share in an e-fold does not fall.


def initial_rates(model: Coefficients, carry: float, accuracy: float) -> InitialRates:
    """For one parameter set, from polynomials on ever shorter intervals, until two agree."""
    room = min(model.v0 - model.lower, model.upper - model.v0, max(abs(model.v0), 0.1))
    previous = np.full(len(_ORDERS), np.nan)
    for radius in room / 4 * _SHRINKAGE ** np.arange(_RADII):
        rates = _rates_within(model, carry, radius)
        sizes = [np.abs(rates[np.less_equal(_ORDERS, order)]).max() for order in _ORDERS]
        if (np.abs(rates - previous) <= accuracy / 2 * np.array(sizes)).all():
            return InitialRates(*previous)  # The wider interval has the less rounding.
        previous = rates
    raise InputError(
        "the expansion in the maturity needs smooth m, mu and sigma, "
        f"and their derivatives at v0 = {model.v0:g} do not converge to {accuracy:g}"
    )


def _rates_within(model: Coefficients, carry: float, radius: float) -> Real:
    interval = model.v0 - radius, model.v0 + radius
    fits = [
        Chebyshev.interpolate(function, _DEGREE, interval)
        for function in (
            lambda v: model.m(v) ** 2,
            model.mu,
            lambda v: model.sigma(v) ** 2,
            lambda v: model.correlation(v) * model.m(v) * model.sigma(v),
        )
    ]
    if not all(np.isfinite(fit.coef).all() for fit in fits):
        return np.full(len(_ORDERS), np.nan)
    # Four derivatives would magnify the rounding in the last coefficients.
    variance, drift, spread, covariance = (
        fit.trim(_ROUNDING * np.abs(fit.coef).max()) for fit in fits
    )
    growth = carry - variance / 2

    def generator(f: Chebyshev) -> Chebyshev:
        return drift * f.deriv() + spread * f.deriv(2) / 2

    def with_return(f: Chebyshev) -> Chebyshev:
        return growth * f + covariance * f.deriv()

    rates = InitialRates(
        variance=variance,
        variance_drift=generator(variance),
        variance_curvature=generator(generator(variance)),
        gap=with_return(growth),
        gap_drift=generator(with_return(growth)),
        gap_of_drift=with_return(generator(growth)),
    )
    return np.array([rate(model.v0) for rate in rates])


def has_infinite_moment(model: Coefficients, power: int, horizon: float) -> bool:
    """Whether E[|m|^power] is infinite by the horizon, for one parameter set.

    A grid cannot tell, since the tail may begin beyond its ends. Far out, V has about the density
    exp(−∫2·pull/σ² dv − y²/2t)/σ², where `pull` is the drift back towards V₀, and y = ∫dv/|σ|.
    The moment is infinite if its share in each e-fold of the distance does not fall, or if V
    explodes: the drift outwards is stronger than the noise, and crosses an e-fold in no time.
    """
    for direction, bound in ((-1, model.lower), (1, model.upper)):
        if math.isfinite(bound):
            widths = abs(bound - model.v0) * np.exp(-_E_FOLDS)
            widths = widths[widths > 1e-11 * abs(bound)]  # Closer states are lost in rounding.
            states = bound - direction * widths
        else:
            unit = abs(model.v0) or 0.1
            widths = unit * np.exp(_E_FOLDS)
            states = model.v0 + direction * (widths - unit)
        with np.errstate(all="ignore"):
            log_rate, sigma = power * np.log(abs(model.m(states))), abs(model.sigma(states))
            push = direction * model.mu(states)
            explodes = (2 * push * widths > sigma**2) & (widths < _INSTANT * push)
            action = _integral(2 * np.maximum(0, -push) * widths / sigma**2)
            action += _integral(widths / sigma) ** 2 / (2 * horizon)
            log_share = log_rate + np.log(widths) - 2 * np.log(sigma) - action
        last = int(np.isfinite(log_share).cumprod().sum()) - 1  # Before a function overflows.
        if last < 1 or log_rate[last] < _LOG_UNBOUNDED:
            continue
        if explodes[last] or log_share[last] - log_share[last - 1] > -_LEVEL * _E_FOLDS[1]:
            return True
    return False


def _integral(per_e_fold: Real) -> Real:
    return np.r_[0, np.cumsum(per_e_fold[1:] + per_e_fold[:-1])] * _E_FOLDS[1] / 2
