"""The Schöbel-Zhu model: the exact strike of Proposition 5.1, and Propositions 6.7 and 6.8.

The paper prints Kc (`SCHOBEL_ZHU_CONTINUOUS` in paper/claims/printed.py), but no formula for Kd.
The route is that of `heston`, with I = ∫V² dt, M = ∫V dW₁ and four moments of V in place of two.
Below, `a` is θw, the mean that a period adds, and `s` is γ²·length·phi, the added variance.
"""

import math
from typing import Any

import numpy as np

from varswap.models.base import CONTINUOUS, gap_from_terms
from varswap.models.capabilities import Coefficients
from varswap.models.closed_form import MeanReverting
from varswap.models.scheme import (
    LARGEST_LOG_VOLATILITY_RATE,
    Increments,
    Scheme,
    Step,
    square_root_rate,
)
from varswap.numerics.brownian import BrownianMotion
from varswap.numerics.elementwise import Runner
from varswap.numerics.exponentials import Window, decay_window, phi1
from varswap.numerics.kernels import Real, kernel
from varswap.numerics.riccati import Riccati, riccati, riccati_slopes
from varswap.numerics.types import Given, parameter_set

Moments = tuple[Real, Real, Real, Real]


@kernel
def _averaging(theta: Real, gamma: Real, length: Real, window: Window) -> tuple[Any, ...]:
    """The time averages of V to V⁴ from V = v, over phi: each as coefficients of 1, v, v², …"""
    # With y = 1 − e^(−κs), Vₛ is normal with mean v + (θ − v)y and variance γ²y(2 − y)/(2κ).
    # The average of yᵏ over the period is phi·wᵏ·r_(k+1) (see `decay_window`).
    w, phi, r2, r3, r4, r5 = window
    a, s = theta * w, gamma * gamma * length * phi
    a2, half = a * a, 1.0 - 0.5 * w
    return (
        (a * r2, 1.0),
        (a2 * r3 + s * (0.25 + 0.5 * r2), a, half),
        (
            a * (a2 * r4 + s * (0.5 + 1.5 * r3)),
            a2 + s * (0.5 + half),
            a * (1.5 - w),
            1.0 - w * (1.0 - w / 3.0),
        ),
        (
            a2 * (a2 * r5 + s * (0.75 + 3.0 * r4)) + 0.75 * s * s * (1.0 - 0.25 * w + r3),
            a * (a2 + s * (4.0 - 1.5 * w)),
            a2 * (2.0 - 1.5 * w) + 3.0 * s * half * half,
            a * (2.0 - w * (8 / 3 - w)),
            half * (1.0 - w * half),
        ),
    )


@kernel
def _period_terms(
    theta: Real, gamma: Real, length: Real, window: Window, mean_square: Any, moments: Moments
) -> tuple[Real, Real, Real]:
    """Variance, convexity and skew/(ργ) of a period that starts with these moments of V."""
    # With G(s, v) = E[∫V² from s to Δ | Vₛ = v], I − E[I | V] = γ ∫ Gᵥ dW₂. By Itô's isometry,
    # E[I²] = E[G(0, V)²] + γ² ∫ E[Gᵥ²] ds and E[I·M] = ργ ∫ E[Gᵥ Vₛ] ds.
    w, phi, r2, r3, r4, r5 = window
    g0, g1, g2 = mean_square
    m1, m2, m3, m4 = moments
    span = length * phi
    a, s, e = theta * w, gamma * gamma * span, 1.0 - w
    e2, a2, tail = e * e, a * a, 3.0 - w * w
    average = g0 + g1 * m1 + g2 * m2
    squared_mean = (
        g0 * average + g1 * (g0 * m1 + g1 * m2 + g2 * m3) + g2 * (g0 * m2 + g1 * m3 + g2 * m4)
    )
    shock_variance = (
        m2 * (2.0 - 1.5 * w - 2.0 * e2 * r3)
        + m1 * a * (3.0 - 4.0 * e * r3)
        + a2 * (2.0 * tail * r5 - 0.5 * w - 2 / 3)
        + s * ((0.5 + e2) * r4 + w / 3.0 - 1 / 24)
    )
    leverage = (
        m2 * (1.5 - w - e2 * r2)
        + m1 * a * (2.0 - 2.0 * e * r2)
        + a2 * (tail * r4 - w / 3.0 - 0.5)
        + s * (0.5 * (1.0 + e2) * r3 + 0.25 * w)
    )
    return phi * average, phi * span * (squared_mean + s * shock_variance), phi * span * leverage


@kernel
def _average_moments(v: Real, kappa: Real, theta: Real, gamma: Real, maturity: Real) -> Moments:
    # (1/T) ∫₀ᵀ E[Vᵏ] dt for k = 1 to 4.
    window = decay_window(kappa * maturity)
    phi = window[1]
    a, b, c, d = _averaging(theta, gamma, maturity, window)
    return (
        phi * (a[0] + v),
        phi * (b[0] + v * (b[1] + v * b[2])),
        phi * (c[0] + v * (c[1] + v * (c[2] + v * c[3]))),
        phi * (d[0] + v * (d[1] + v * (d[2] + v * (d[3] + v * d[4])))),
    )


@kernel
def equal_periods(
    v0: Real, kappa: Real, theta: Real, gamma: Real, rho: Real, r: Real, q: Real,
    maturity: Real, n: Real,
) -> tuple[Real, Real]:  # fmt: skip
    """Proposition 5.1: Kc and Kd − Kc."""
    # The averages over [0, T] are those within a period, applied to the mean moments m1 to m4
    # at the periods' starts. That system is triangular.
    mean, variance, third, fourth = _average_moments(v0, kappa, theta, gamma, maturity)
    length = maturity / n
    window = decay_window(kappa * length)
    scale = 1.0 / window[1]
    a, b, c, d = _averaging(theta, gamma, length, window)
    m1 = mean * scale - a[0]
    m2 = (variance * scale - b[0] - b[1] * m1) / b[2]
    m3 = (third * scale - c[0] - c[1] * m1 - c[2] * m2) / c[3]
    m4 = (fourth * scale - d[0] - d[1] * m1 - d[2] * m2 - d[3] * m3) / d[4]
    _, convexity, leverage = _period_terms(theta, gamma, length, window, b, (m1, m2, m3, m4))
    return variance, gap_from_terms(r - q, length, variance, convexity, rho * gamma * leverage)


@kernel
def _start_moments(v0: Real, kappa: Real, theta: Real, gamma: Real, start: Real) -> Moments:
    # V(start) is normal, with variance γ²(1 − e^(−2κ start))/(2κ).
    mean = v0 * np.exp(-kappa * start) + kappa * theta * start * phi1(-kappa * start)
    square, spread = mean * mean, gamma * gamma * start * phi1(-2 * kappa * start)
    return (
        mean,
        square + spread,
        mean * (square + 3 * spread),
        square * (square + 6 * spread) + 3 * spread * spread,
    )


@kernel
def _period_from_moments(
    v0: Real, kappa: Real, theta: Real, gamma: Real, rho: Real, r: Real, q: Real,
    length: Real, moments: Moments,
) -> tuple[Real, Real]:  # fmt: skip
    window = decay_window(kappa * length)
    mean_square = _averaging(theta, gamma, length, window)[1]
    variance, convexity, leverage = _period_terms(
        theta, gamma, length, window, mean_square, moments
    )
    return variance, gap_from_terms(r - q, length, variance, convexity, rho * gamma * leverage)


@kernel
def one_period(
    v0: Real, kappa: Real, theta: Real, gamma: Real, rho: Real, r: Real, q: Real,
    start: Real, length: Real,
) -> tuple[Real, Real]:  # fmt: skip
    moments = _start_moments(v0, kappa, theta, gamma, start)
    return _period_from_moments(v0, kappa, theta, gamma, rho, r, q, length, moments)


@parameter_set
class SchobelZhu(MeanReverting[Given]):
    """Schöbel and Zhu's model, in which the volatility V is an Ornstein-Uhlenbeck process.

    dS/S = (r − q) dt + V dW₁,  dV = κ(θ − V) dt + γ dW₂,  dW₁ dW₂ = ρ dt.

    Every parameter may be an array, and they broadcast together.

    Parameters
    ----------
    v0 : float or array_like
        The annual volatility at time 0, not a variance: 0.2 is 20%.
    kappa : float or array_like
        The speed κ of mean reversion, per year.
    theta : float or array_like
        The long-run level θ of the annual volatility.
    gamma : float or array_like
        The volatility of volatility γ, in annual terms.
    rho : float or array_like
        The correlation of W₁ and W₂, from -1 to 1.
    r : float or array_like, default 0
        The interest rate per year, continuously compounded: 0.03 is 3%.
    q : float or array_like, default 0
        The dividend yield per year, continuously compounded.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.SchobelZhu(v0=0.2, kappa=4, theta=0.2, gamma=0.1, rho=-0.7)
    >>> round(vs.discrete_strike(model, maturity=1, n=12), 6)
    0.041347
    """

    degree = 2
    _equal_periods = equal_periods
    _one_period = one_period
    start_moments = _start_moments
    period_from_moments = _period_from_moments

    def short_period_terms(self, maturity: Real) -> tuple[Real, Real, Real]:
        """Proposition 6.7: the terms from which `expansion_in_n` makes a₁."""
        _, variance, _, fourth = _average_moments(
            self.v0, self.kappa, self.theta, self.gamma, maturity
        )
        return variance, fourth, self.gamma * variance

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        """Proposition 6.8: V₀² and b₁."""
        v0, kappa, theta, gamma, rho, r, q = self.values
        gap = (v0**2 / 2 - (r - q)) ** 2 - rho * gamma * v0**2
        return v0**2, kappa * v0 * (theta - v0) + gamma**2 / 2 + gap / n

    def coefficients(self) -> Coefficients:
        return Coefficients(
            m=lambda v: v,
            mu=lambda v: self.kappa * (self.theta - v),
            sigma=lambda _: self.gamma,
            v0=self.v0,
            rho=self.rho,
            lower=-math.inf,
        )

    def log_transform(self, u: Real, time: Real) -> Real:
        # Where θ = 0, V² is Heston's variance with 2κ, 2γ and the drift γ² at 0. The pull p = κθ
        # adds (u² − u)/2 · (p v0 x + p² y): see `_pull_terms`.
        v0, kappa, theta, gamma, rho, *_ = self.values
        solved, pull = riccati(u, time, 2 * kappa, 2 * gamma, rho), kappa * theta
        _, x, y = _pull_terms(solved, kappa - rho * gamma * u, time)
        own = gamma**2 * solved.integral + v0**2 * solved.slope
        return own + u * (u - 1) / 2 * pull * (v0 * x + pull * y)

    def transform_slopes(self, u: Real, time: Real) -> list[Real]:
        v0, kappa, theta, gamma, rho, *_ = self.values
        doubled = u, time, 2 * kappa, 2 * gamma, rho
        solved, pull, half = riccati(*doubled), kappa * theta, u * (u - 1) / 2
        slopes, beta, d = riccati_slopes(solved, *doubled), kappa - rho * gamma * u, solved.root / 2
        s, x, y = _pull_terms(solved, beta, time)
        in_x = x * (slopes.root * ((time / s - 1) / d - time) - slopes.scale / solved.scale)
        in_y = -(slopes.span + slopes.beta * x / 2 + beta * in_x) / d**2 - y * slopes.root / d
        own = gamma**2 * slopes.integral + half * v0**2 * slopes.span
        in_2kappa, in_2gamma, in_rho = own + half * pull * (v0 * in_x + pull * in_y)
        in_pull = half * (v0 * x + 2 * pull * y)
        return [
            2 * v0 * solved.slope + half * pull * x,
            2 * in_2kappa + theta * in_pull,
            kappa * in_pull,
            2 * in_2gamma + 2 * gamma * solved.integral,
            in_rho,
        ]

    def scheme(self) -> Scheme:
        v0, kappa, theta, gamma, rho, *_ = self.values

        def step(run: Runner, brownian: BrownianMotion, v: Real, dt: float) -> Step:
            constants = dt, kappa, theta, gamma, rho
            return Step(*run(_schobel_zhu_step, (v, brownian.normal(dt)), constants))

        def log_volatility_rate(horizon: float) -> float:
            return square_root_rate(2 * gamma, self.strike(CONTINUOUS, horizon, 1.0))

        speed = 2 * kappa + square_root_rate(
            2 * gamma, max(v0, theta) ** 2, LARGEST_LOG_VOLATILITY_RATE
        )
        return Scheme(v0, rho, 2, speed, step, log_volatility_rate)


def _pull_terms(solved: Riccati, beta: Real, time: Real) -> tuple[Real, Real, Real]:
    # With d half of Heston's root: s = (1 − e^(−dt))/d, x = s²/scale and y = (t − span − βx)/d².
    d = solved.root / 2
    s = -np.expm1(-d * time) / d
    x = s * s / solved.scale
    return s, x, (time - solved.span - beta * x) / (d * d)


@kernel
def _schobel_zhu_step(
    v: Real, z: Real, dt: float, kappa: float, theta: float, gamma: float, rho: float
) -> Increments:
    # V' is exact. I is the trapezium rule less its mean error, dt³/12 · d²E[V²]/dt², and
    # M ≈ (V + E[V'])/2 · ΔW + γ(ΔW² − dt)/2.
    mean = theta + (v - theta) * math.exp(-kappa * dt)
    deviation = math.sqrt(dt * phi1(-2 * kappa * dt))
    end = mean + gamma * deviation * z
    slope = 2 * kappa * v * (theta - v) + gamma**2  # Of E[V²] in time.
    curvature = 2 * kappa * (kappa * theta * (theta - v) - slope)
    integral = dt * (v * v + end * end) / 2 - dt**3 / 12 * curvature
    move = dt * phi1(-kappa * dt) / deviation * z
    martingale = (v + mean) / 2 * move + gamma * dt / 2 * (1 - kappa * dt / 3) * (z * z - 1)
    skew = 2 * slope + 2 * kappa * v * (theta - 2 * v)
    return end, integral, martingale, gamma * dt**3 / 12 * (gamma * v * v + rho * skew)
