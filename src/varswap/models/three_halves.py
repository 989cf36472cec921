"""The 3/2 model, by quadrature.

Given V = v, a log return's moment generating function is Kummer's function (Carr and Sun). Its
first two derivatives depend on v and the period's length only through one number, ε. They are
tabulated against ln ε, and averaged over the non-central chi-square law of 1/V.
"""

import functools
import math
from typing import ClassVar

import numpy as np
from numpy.polynomial import chebyshev

from varswap.models.asymptotics import FirstOrder, InitialRates, LinearInRho
from varswap.models.base import CONTINUOUS, RATES, Diffusion, gap_from_terms
from varswap.models.capabilities import Coefficients
from varswap.models.scheme import Scheme, Step
from varswap.numerics.brownian import BrownianMotion
from varswap.numerics.elementwise import Runner, each
from varswap.numerics.exponentials import decay_window, phi1, second_difference
from varswap.numerics.kernels import Real, select
from varswap.numerics.quadrature import chi_square_rule, tanh_sinh_rule
from varswap.numerics.summation import smooth_sum
from varswap.numerics.types import Given, Parameter, parameter_set
from varswap.numerics.validation import (
    CORRELATION,
    COUNT,
    NON_NEGATIVE,
    POSITIVE,
    Domain,
    checked,
    refuse_where,
)

_NEGLIGIBLE_GAMMA = 1e-20  # The formulas divide by γ.
_LEAST_GAMMA = 1e-6  # So does the simulation step.
_E_FOLDS = 50.0  # Beyond which an exponential is nothing.
_LOG_STEP = 0.25  # Of a trapezoidal rule whose error is about exp(−π²/step).
_PANEL_NODES = chebyshev.chebpts1(22)


@parameter_set
class ThreeHalves(Diffusion[Given], LinearInRho):
    """The 3/2 model, in which the reciprocal of the variance V is a square-root process.

    dS/S = (r − q) dt + √V dW₁,  dV = κV(θ − V) dt + γV^(3/2) dW₂,  dW₁ dW₂ = ρ dt.

    Every parameter may be an array, and they broadcast together.

    Parameters
    ----------
    v0 : float or array_like
        The variance per year at time 0: 0.04 is 20% volatility.
    kappa : float or array_like
        The variance reverts at the speed κV per year.
    theta : float or array_like
        The variance per year θ at which the drift of V is 0.
    gamma : float or array_like
        The volatility of variance γ, in annual terms.
    rho : float or array_like
        The correlation of W₁ and W₂, from -1 to 1.
    r : float or array_like, default 0
        The interest rate per year, continuously compounded: 0.03 is 3%.
    q : float or array_like, default 0
        The dividend yield per year, continuously compounded.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.ThreeHalves(v0=0.06, kappa=22.84, theta=0.218, gamma=8.56, rho=-0.99)
    >>> round(vs.discrete_strike(model, maturity=1, n=12), 6)
    0.086304
    """

    v0: Parameter[Given]
    kappa: Parameter[Given]
    theta: Parameter[Given]
    gamma: Parameter[Given]
    rho: Parameter[Given]

    domains: ClassVar[dict[str, Domain]] = {
        "v0": POSITIVE,
        **dict.fromkeys(("kappa", "theta", "gamma"), NON_NEGATIVE),
        "rho": CORRELATION,
        **RATES,
    }

    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        def strike(maturity: float, n: float, *values: float) -> float:
            terms = functools.partial(_period_terms, *values)
            continuous, length = terms(0.0, maturity)[0], maturity / n
            if part == CONTINUOUS:
                return continuous
            gaps = functools.partial(each, lambda index: terms(index * length, length)[1])
            return select(part, continuous, smooth_sum(gaps, int(n), tolerance=1e-9) / n)

        return each(strike, maturity, checked("n", n, COUNT), *self.values)

    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        return each(lambda *row: sum(_period_terms(*row)), *self.values, starts, lengths)

    def first_order(self, maturity: Real) -> FirstOrder:
        v0, kappa, theta, gamma, _, r, q = self.values
        # V has moments below the order 2 + 2κ/γ².
        refuse_where(
            (kappa == 0) & (gamma > 0),
            "a₁ is infinite in the 3/2 model at kappa = 0, because the variance has no second "
            "moment: the gap falls as ln(n)/n",
            "kappa",
        )
        mean = self.strike(CONTINUOUS, maturity, 1.0)
        square = each(_average_square, v0, kappa, theta, gamma, maturity)
        return FirstOrder(mean, gap_from_terms(r - q, 1, mean, square, 0), gamma * square / 2)

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        v0, kappa, theta, gamma, rho, r, q = self.values
        growth, covariance = r - q - v0 / 2, rho * gamma * v0**2
        drift, drift_slope = kappa * v0 * (theta - v0), kappa * (theta - 2 * v0)
        square_drift = 2 * v0 * drift + gamma**2 * v0**3  # L V²
        return InitialRates(
            variance=v0,
            variance_drift=drift,
            variance_curvature=kappa * (theta * drift - square_drift),
            gap=growth**2 - covariance / 2,
            gap_drift=(1 - 2 * rho * gamma) * square_drift / 4 - (r - q) * drift,
            gap_of_drift=-(growth * drift + covariance * drift_slope) / 2,
        ).in_maturity(n)

    def coefficients(self) -> Coefficients:
        return Coefficients(
            m=np.sqrt,
            mu=lambda v: self.kappa * v * (self.theta - v),
            sigma=lambda v: self.gamma * v**1.5,
            v0=self.v0,
            rho=self.rho,
        )

    def scheme(self) -> Scheme:
        """1/V is a square-root process, drawn exactly. I is the mean of its Bessel bridge."""
        v0, kappa, theta, gamma, rho, *_ = self.values
        gamma, pull = max(gamma, _LEAST_GAMMA), kappa * theta
        order, drag = 1 + 2 * kappa / gamma**2, kappa + gamma**2 / 2

        def step(_: Runner, brownian: BrownianMotion, v: Real, dt: float) -> Step:
            scale = gamma**2 * dt * phi1(-pull * dt) / 4
            centrality = math.exp(-pull * dt) / (scale * v)
            drawn = brownian.rng.noncentral_chisquare(2 * order + 2, centrality)
            end, ratio = 1 / (scale * drawn), order / np.sqrt(drawn * centrality)
            integral = (2 * np.arcsinh(ratio) + ratio**2 / (order * (1 + ratio**2))) / drag
            martingale = (np.log(end / v) - pull * dt + drag * integral) / gamma
            return Step(
                end, integral, martingale, integral**3 / 12 * gamma * (gamma / 4 - rho * drag)
            )

        def log_volatility_rate(horizon: float) -> float:
            return float(gamma**2 * self.strike(CONTINUOUS, horizon, 1.0) / 4)

        speed = pull + 4 * drag * max(v0, pull / drag)
        return Scheme(v0, rho, 1, speed, step, log_volatility_rate)


def _average_square(v0: float, kappa: float, theta: float, gamma: float, maturity: float) -> float:
    """The mean of E[V²] over time."""
    if not kappa:  # Then γ is 0 too.
        return v0 * v0
    from scipy.integrate import quad

    def integrand(log_share: float) -> float:
        share = math.exp(log_share)
        return share * _mean_square(v0, kappa, theta, gamma, share * maturity)

    return float(quad(integrand, -_E_FOLDS, 0, epsabs=0, epsrel=1e-11, limit=200)[0])


def _mean_square(v0: float, kappa: float, theta: float, gamma: float, time: float) -> float:
    """E[V²] = ∫ u E[exp(−u/V)] du = c⁻² ∫ w exp(−zw − εx) dx, where w = 1 − e⁻ˣ.

    Here c is twice the scale of the chi-square 1/V, z is half its centrality, and ε = 2κ/γ².
    """
    gamma, speed = max(gamma, _NEGLIGIBLE_GAMMA), kappa * theta
    c, epsilon = gamma**2 * time * phi1(-speed * time) / 2, 2 * kappa / gamma**2
    z = math.exp(-speed * time) / (v0 * c)
    first, last = -_E_FOLDS / 2 - math.log1p(z + epsilon), math.log(_E_FOLDS) - math.log(epsilon)
    x = np.exp(first + _LOG_STEP * np.arange((last - first) // _LOG_STEP))
    w = -np.expm1(-x)
    return float(_LOG_STEP * (x * w) @ np.exp(-z * w - epsilon * x) / c**2)


def _period_terms(*arguments: float) -> tuple[float, float]:
    """A period's expected variance and gap, both per year."""
    # 1/V(start) is γ²·span/4 times a chi-square of 4 + 4κ/γ² degrees, non-central, and
    # ε = (κ + γ²/2) V (e^(κθΔ) − 1)/(κθ).
    v0, kappa, theta, gamma, rho, r, q, start, length = arguments
    gamma, speed = max(gamma, _NEGLIGIBLE_GAMMA), kappa * theta
    span = start * phi1(-speed * start)
    log_left = -math.log(v0) - speed * start
    if start:
        scale = gamma**2 * span / 4
        logs, weights = chi_square_rule(4 + 4 * kappa / gamma**2, math.exp(log_left) / scale)
        log_variance = -math.log(scale) - logs
    else:
        log_variance, weights = np.array([-log_left]), np.ones(1)
    log_growth = speed * length + math.log(length * phi1(-speed * length))
    log_epsilon = math.log(gamma**2 / 2 + kappa) + log_growth + log_variance

    centres = 2 * np.round(log_epsilon / 2)
    series = np.stack([_panel(kappa, gamma, rho, centre) for centre in centres], axis=-1)
    variance, excess = chebyshev.chebval(log_epsilon - centres, series, tensor=False) @ weights
    return variance / length, (r - q) * ((r - q) * length - variance) + excess / length


@functools.lru_cache(4096)
def _panel(kappa: float, gamma: float, rho: float, centre: float) -> Real:
    values = _conditional_moments(kappa, gamma, rho, centre + _PANEL_NODES[:, None])
    return chebyshev.chebfit(_PANEL_NODES, np.transpose(values), len(_PANEL_NODES) - 1)


def _conditional_moments(
    kappa: float, gamma: float, rho: float, log_epsilon: Real
) -> tuple[Real, Real]:
    """E[I] and E[X²] − E[I] at r = q, where X is a log return and I the integral of V.

    E[exp(uX)] = 1 + ∫ e^(−s) s^(α−1) ((1 − t)₊^d − 1) ds / Γ(α), with t = εs/d(0), in which α and
    d depend on u. This is its expansion in u. For ε < 1 the terms linear in ε are taken out of the
    integrands, because they would cancel.
    """
    slope, power = 1 / (gamma**2 + 2 * kappa), 1 + 2 * kappa / gamma**2  # α′(0) and d(0)
    is_small = log_epsilon < 0
    linear = np.where(is_small, np.exp(np.minimum(log_epsilon, 0)), 0)
    nodes, weights = tanh_sinh_rule()
    log_end = math.log(_E_FOLDS)
    log_split = np.minimum(math.log(min(power, _E_FOLDS)) - log_epsilon, log_end)

    # Below the split, (1 − t)^d = exp(x).
    log_near = log_split + np.log(nodes)
    t = np.exp(log_near + log_epsilon) / power
    log_term = -np.log1p(-np.minimum(t, 1 - 2.0**-53))
    x = -power * log_term
    beyond_t = t * t * decay_window(log_term)[2]  # −ln(1 − t) − t
    curved = x * x * second_difference(0.0, x, 1.0, phi1(x)) - power * beyond_t
    near = np.where(is_small, curved, np.expm1(x))
    near_log = np.where(is_small, np.expm1(x) * log_term + beyond_t, np.exp(x) * log_term)
    # Above it, (1 − t)₊^d is nothing.
    log_far = log_split + (log_end - log_split) * nodes
    far = linear * np.exp(log_far)

    log_s = np.hstack([log_near, log_far])
    measure = np.hstack([0 * log_split + weights / nodes, (log_end - log_split) * weights])
    measure = measure * np.exp(-np.exp(log_s))
    bracket = measure * np.hstack([near, far - 1])
    plain, logarithmic = bracket.sum(axis=1), (bracket * (log_s + np.euler_gamma)).sum(axis=1)
    in_power = (measure * np.hstack([near_log, -far / power])).sum(axis=1)
    excess = (
        slope * logarithmic
        - gamma * slope * (gamma * slope - 2 * rho) * plain
        - (slope - 2 * rho / gamma) * in_power
    )
    return 2 * slope * (linear[:, 0] - plain), 2 * slope * excess
