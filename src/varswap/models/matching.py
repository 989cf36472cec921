"""Choose Hull-White parameters that imitate a Heston model (section 7.1)."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.models.base import CONTINUOUS, checked_model, checked_terms
from varswap.models.heston import Heston, mean_and_variance
from varswap.models.hull_white import HullWhite
from varswap.numerics.elementwise import plain
from varswap.numerics.exponentials import decay_window, phi1, second_difference
from varswap.numerics.kernels import Real
from varswap.numerics.labels import common_axes, with_labels
from varswap.numerics.types import Floats, Scalar
from varswap.numerics.validation import POSITIVE, checked


@overload
def match_hull_white(model: Heston[Scalar], maturity: Scalar) -> HullWhite[float]: ...
@overload
def match_hull_white(model: Heston[ArrayLike], maturity: ArrayLike) -> HullWhite[Floats]: ...
def match_hull_white(model: Heston[ArrayLike], maturity: ArrayLike) -> HullWhite[Real]:
    """The Hull-White model that imitates a Heston model at one maturity (section 7.1).

    Parameters
    ----------
    model : Heston
        The model to imitate. Its `v0` must be above 0.
    maturity : float or array_like
        The time T to maturity, in years.

    Returns
    -------
    HullWhite
        It has the same v0, ρ and rates, the same continuous strike, and the same variance of V(T).
        Its μ is exactly 0 when v0 = θ or κ = 0.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> matched = vs.match_hull_white(model, maturity=1)
    >>> round(matched.mu, 4), round(matched.sigma, 4)
    (0.2598, 0.8575)
    """
    if not isinstance(model, Heston):
        name = checked_model(model, "match_hull_white").description
        raise InputError(
            f"match_hull_white is not supported for {name}: model must be Heston", field="model"
        )
    maturity, _ = checked_terms(model, maturity, 1)
    time = np.asarray(maturity, dtype=float)
    v0, kappa, theta, gamma, rho, r, q = model.values
    checked("v0", v0, POSITIVE)

    _, phi, r2, *_ = decay_window(kappa * time)
    excess = (theta - v0) / v0 * kappa * time * phi * phi * r2  # Kc/v0 − 1
    # Hull-White's Kc is v0 phi1(μT).
    continuous = model.strike(CONTINUOUS, plain(time), 1.0)
    growth = _inverse_log_phi1(_log_near_one(continuous / v0, excess))

    # Var V(T) = v0² e^(2μT) (e^(σ²T) − 1), solved in logarithms since e^(2μT) can underflow.
    _, variance = mean_and_variance(v0, kappa, theta, gamma, time)
    with np.errstate(divide="ignore"):
        log_variance = np.logaddexp(0, np.log(variance / v0 / v0) - 2 * growth)
    mu = with_labels(growth / time, common_axes({"model": model, "maturity": maturity}))
    return HullWhite(v0=v0, mu=mu, sigma=np.sqrt(log_variance / time), rho=rho, r=r, q=q)


def _log_near_one(value: Real, value_less_one: Real) -> Real:
    return np.where(value > 0.5, np.log1p(np.maximum(value_less_one, -0.5)), np.log(value))


def _inverse_log_phi1(target: Real) -> Real:
    # ln phi1 is increasing and convex, so Newton's method converges from anywhere.
    x = np.zeros_like(target)
    for _ in range(200):
        phi = phi1(x)
        value = _log_near_one(phi, x * second_difference(0.0, x, 1.0, phi))
        slope = np.where(x < -40, -1 / np.minimum(x, -40), second_difference(x, x, phi, phi) / phi)
        step = (value - target) / slope
        x = x - step
        if np.all(np.abs(step) <= 1e-9 * np.abs(x)):
            return x
    raise InputError("v0 and theta are too far apart to match a Hull-White model", field="v0")
