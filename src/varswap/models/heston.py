"""The Heston model: Propositions 3.1 and 6.1 to 6.3, rearranged so that nothing cancels.

The printed Kd (`HESTON_DISCRETE` in paper/claims/printed.py) divides by κ³, so it loses its digits
as κ falls. `equal_periods` sorts the same terms by r and ρ. With Δ = T/n, and I = ∫V dt and
M = ∫√V dW₁ over a period,

    Kd = Kc + rΔ(r − Kc) + convexity/4 − ργ·leverage,
    convexity = Σ E[I²]/T      the printed terms with neither r nor ρ are Kc + convexity/4,
    ργ·leverage = Σ E[I·M]/T   the printed terms in ρ, with their sign changed.

`_period_terms` writes both in w = 1 − e^(−κΔ), where each 1/κ is absorbed by span = w/κ → Δ.
`_grid_terms` does the sums Σ, which are printed as ratios such as (1 − e^(−κT))/(1 − e^(κΔ)).
A dividend yield, which the paper lacks, turns r into r − q.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from varswap.models.base import CONTINUOUS, gap_from_terms
from varswap.models.capabilities import Coefficients, Rounded
from varswap.models.closed_form import MeanReverting
from varswap.models.heston_moments import SquareRootVariance, log_moment, rounded_log_moments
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
from varswap.numerics.riccati import riccati, riccati_slopes
from varswap.numerics.types import Given, parameter_set

_SWITCH = 1.5  # Andersen's ψ, above which a squared normal gives way to an exponential.


@kernel
def _averaging(theta: Real, gamma: Real, length: Real, window: Window) -> tuple[Real, ...]:
    """Time averages from V = v: of V, p10 + p11·v; of V², p20 + p21·v + p22·v²."""
    # With y = 1 − e^(−κs): E[Vₛ] = v + (θ − v)y and Var Vₛ = (γ²/κ) y (v(1 − y) + θy/2).
    # The average of yᵏ over the period is phi·wᵏ·r_(k+1) (see `decay_window`).
    w, phi, r2, r3, _, _ = window
    pull = theta * w
    spread = pull + gamma * gamma * length * phi / 2
    return phi * pull * r2, phi, phi * pull * spread * r3, phi * spread, phi * (1 - w / 2)


@kernel
def _period_terms(
    theta: Real, gamma: Real, length: Real, window: Window, m1: Real, m2: Real
) -> tuple[Real, Real, Real]:
    """Variance, convexity and skew/(ργ) of a period that starts with E[V] = m1, E[V²] = m2."""
    # With b(s) = (1 − e^(−κ(Δ−s)))/κ, I − E[I | V] = γ ∫ b √V dW₂. By Itô's isometry,
    # E[I²] = E[E[I | V]²] + γ² ∫ b² E[Vₛ] ds and E[I·M] = ργ ∫ b E[Vₛ] ds.
    w, phi, r2, r3, r4, _ = window
    span = length * phi
    pull = theta * w
    level = pull * r2
    squared_mean = m2 + level * (2 * m1 + level)
    shock_variance = m1 * (1 - 2 * (1 - w) * r3) + pull * ((3 - 2 * w) * r4 - 2 / 3)
    leverage = m1 * (1 - (1 - w) * r2) + pull * ((2 - w) * r3 - 1 / 2)
    return (
        phi * (m1 + level),
        phi * span * (squared_mean + gamma * gamma * span * shock_variance),
        phi * span * leverage,
    )


@kernel
def _average_moments(
    v0: Real, kappa: Real, theta: Real, gamma: Real, maturity: Real
) -> tuple[Real, Real]:
    # Kc = (1/T) ∫₀ᵀ E[V] dt = θ + (v0 − θ)(1 − e^(−κT))/(κT), and (1/T) ∫₀ᵀ E[V²] dt.
    p10, p11, p20, p21, p22 = _averaging(theta, gamma, maturity, decay_window(kappa * maturity))
    return p10 + p11 * v0, p20 + v0 * (p21 + p22 * v0)


@kernel
def _grid_terms(
    v0: Real, kappa: Real, theta: Real, gamma: Real, maturity: Real, length: Real
) -> tuple[Real, Real, Real]:
    # Averaging over the period starts and then within a period is averaging over [0, T].
    # Undoing the second step gives the first, with no sum over the periods.
    mean, mean_square = _average_moments(v0, kappa, theta, gamma, maturity)
    window = decay_window(kappa * length)
    p10, p11, p20, p21, p22 = _averaging(theta, gamma, length, window)
    m1 = (mean - p10) / p11
    m2 = (mean_square - p20 - p21 * m1) / p22
    _, convexity, leverage = _period_terms(theta, gamma, length, window, m1, m2)
    return mean, convexity, leverage


@kernel
def mean_and_variance(
    v0: Real, kappa: Real, theta: Real, gamma: Real, time: Real
) -> tuple[Real, Real]:
    """The mean and the variance of V at a time."""
    # With s = (1 − e^(−κt))/κ: E[V] = v0 e^(−κt) + κθs, Var V = γ²s (v0 e^(−κt) + κθs/2).
    span = time * phi1(-kappa * time)
    left, pull = v0 * np.exp(-kappa * time), kappa * theta * span
    return left + pull, gamma * gamma * span * (left + pull / 2)


@kernel
def equal_periods(
    v0: Real, kappa: Real, theta: Real, gamma: Real, rho: Real, r: Real, q: Real,
    maturity: Real, n: Real,
) -> tuple[Real, Real]:  # fmt: skip
    """Proposition 3.1: Kc and Kd − Kc."""
    length = maturity / n
    variance, convexity, leverage = _grid_terms(v0, kappa, theta, gamma, maturity, length)
    return variance, gap_from_terms(r - q, length, variance, convexity, rho * gamma * leverage)


@kernel
def _start_moments(
    v0: Real, kappa: Real, theta: Real, gamma: Real, start: Real
) -> tuple[Real, Real]:
    mean, spread = mean_and_variance(v0, kappa, theta, gamma, start)
    return mean, mean * mean + spread


@kernel
def _period_from_moments(
    v0: Real, kappa: Real, theta: Real, gamma: Real, rho: Real, r: Real, q: Real,
    length: Real, moments: tuple[Real, Real],
) -> tuple[Real, Real]:  # fmt: skip
    m1, m2 = moments
    window = decay_window(kappa * length)
    variance, convexity, leverage = _period_terms(theta, gamma, length, window, m1, m2)
    return variance, gap_from_terms(r - q, length, variance, convexity, rho * gamma * leverage)


@kernel
def one_period(
    v0: Real, kappa: Real, theta: Real, gamma: Real, rho: Real, r: Real, q: Real,
    start: Real, length: Real,
) -> tuple[Real, Real]:  # fmt: skip
    moments = _start_moments(v0, kappa, theta, gamma, start)
    return _period_from_moments(v0, kappa, theta, gamma, rho, r, q, length, moments)


@parameter_set
class Heston(MeanReverting[Given]):
    """Heston's model, in which the variance V is a square-root process.

    dS/S = (r − q) dt + √V dW₁,  dV = κ(θ − V) dt + γ√V dW₂,  dW₁ dW₂ = ρ dt.

    Feller's condition is not needed. Every parameter may be an array, and they broadcast together.

    Parameters
    ----------
    v0 : float or array_like
        The variance per year at time 0: 0.04 is 20% volatility.
    kappa : float or array_like
        The speed κ of mean reversion, per year.
    theta : float or array_like
        The long-run variance θ, per year.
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
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.discrete_strike(model, maturity=1, n=12), 6)
    0.04639
    """

    degree = 1
    _equal_periods = equal_periods
    _one_period = one_period
    start_moments = _start_moments
    period_from_moments = _period_from_moments

    def short_period_terms(self, maturity: Real) -> tuple[Real, Real, Real]:
        """Proposition 6.1: the terms from which `expansion_in_n` makes a₁."""
        mean, mean_square = _average_moments(self.v0, self.kappa, self.theta, self.gamma, maturity)
        return mean, mean_square, self.gamma * mean / 2

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        """Proposition 6.2: V₀, b₁ and b₂."""
        v0, kappa, theta, gamma, rho, r, q = self.values
        pull, excess, spread = kappa * (theta - v0), v0 - 2 * (r - q), gamma**2 * v0 / 2
        b1 = pull / 2 + (excess**2 - 2 * rho * gamma * v0) / (4 * n)
        b2 = (
            -kappa * pull / 6
            + (pull * (excess - rho * gamma) + spread) / (4 * n)
            + (rho * gamma * kappa * (v0 + theta) - spread) / (12 * n * n)
        )
        return v0, b1, b2

    def expansion_in_vol_of_vol(self, maturity: Real, n: Real) -> tuple[Real, ...]:
        """Proposition 6.3: h₀, h₁ and h₂, each over 8nκ³T."""
        v0, kappa, theta, _, rho, r, q = self.values
        length = maturity / n
        variance, convexity, leverage = _grid_terms(v0, kappa, theta, 0.0, maturity, length)
        # Convexity is linear in γ², so any γ gives its slope; a large one avoids cancellation.
        large = 2.0**40
        slope = (_grid_terms(v0, kappa, theta, large, maturity, length)[1] - convexity) / large**2
        constant = variance + gap_from_terms(r - q, length, variance, convexity, 0.0)
        return constant, -rho * leverage, slope / 4

    def coefficients(self) -> Coefficients:
        return Coefficients(
            m=np.sqrt,
            mu=lambda v: self.kappa * (self.theta - v),
            sigma=lambda v: self.gamma * v**0.5,
            v0=self.v0,
            rho=self.rho,
        )

    def log_transform(self, u: Real, time: Real) -> Real:
        v0, kappa, theta, gamma, rho, *_ = self.values
        solved = riccati(u, time, kappa, gamma, rho)
        return kappa * theta * solved.integral + v0 * solved.slope

    def transform_decay(self, time: float) -> tuple[float, float]:
        # For large ξ, the root d of `riccati` is γξ√(1 − ρ²), and Re b is −d/γ².
        v0, kappa, theta, gamma, rho, *_ = self.values
        variance = time * (theta + (v0 - theta) * phi1(-kappa * time))
        weight = math.sqrt(1 - rho * rho) * (v0 + kappa * theta * time)
        return variance, gamma / weight if weight else math.inf

    def transform_slopes(self, u: Real, time: Real) -> list[Real]:
        v0, kappa, theta, gamma, rho, *_ = self.values
        solved = riccati(u, time, kappa, gamma, rho)
        slopes = riccati_slopes(solved, u, time, kappa, gamma, rho)
        in_kappa, *rest = kappa * theta * slopes.integral + v0 / 2 * u * (u - 1) * slopes.span
        return [solved.slope, in_kappa + theta * solved.integral, kappa * solved.integral, *rest]

    def tilted_period_strikes(self, u: Real, starts: Real, lengths: Real) -> Real:
        v0, kappa, theta, gamma, rho, r, q = self.values
        solved = riccati(u, starts, kappa, gamma, rho)
        left, pull = v0 * solved.decay, kappa * theta * solved.span  # As in `mean_and_variance`.
        moments = left + pull, (left + pull) ** 2 + gamma**2 * solved.span * (left + pull / 2)
        window = decay_window(kappa * lengths)
        variance, convexity, leverage = _period_terms(theta, gamma, lengths, window, *moments)
        skew = rho * gamma * leverage
        return variance + gap_from_terms(r - q, lengths, variance, convexity, skew)

    def log_moment(self, mp: Any, power: int, length: Any) -> Callable[[Any], Any]:
        return log_moment(SquareRootVariance(*self.values[:5]), mp, power, length)

    def rounded_log_moments(self, powers: Real, starts: Real, length: Real) -> Rounded:
        return rounded_log_moments(SquareRootVariance(*self.values[:5]), powers, starts, length)

    def scheme(self) -> Scheme:
        """Andersen's quadratic-exponential step, written for the innovation over γ."""
        v0, kappa, theta, gamma, rho, *_ = self.values

        def step(run: Runner, brownian: BrownianMotion, v: Real, dt: float) -> Step:
            decay, span = math.exp(-kappa * dt), dt * phi1(-kappa * dt)
            z, law = brownian.normal(dt), (decay, kappa * theta * span, span, gamma)
            innovation, psi = run(_squared_normal, (v, z), law)
            if gamma**2 > 2 * _SWITCH * kappa * theta:  # Otherwise ψ stays below the switch.
                from scipy.special import log_ndtr  # Slow to import, and seldom needed.

                low = np.flatnonzero(psi > _SWITCH)
                odds, mean = (1 + psi[low]) / 2, decay * v[low] + kappa * theta * span
                ratio = odds * np.maximum(0, -np.log(odds) - log_ndtr(-z[low]))
                innovation[low] = mean * (ratio - 1) / gamma
            weight = span / (1 + decay)
            return Step(
                *run(_heston_step, (v, innovation), (decay, weight, dt, kappa, theta, gamma, rho))
            )

        def log_volatility_rate(horizon: float) -> float:
            return square_root_rate(gamma, self.strike(CONTINUOUS, horizon, 1.0))

        speed = kappa + square_root_rate(gamma, max(v0, theta), LARGEST_LOG_VOLATILITY_RATE)
        return Scheme(v0, rho, 1, speed, step, log_volatility_rate)


@kernel
def _squared_normal(
    v: Real, z: Real, decay: float, pull: float, span: float, gamma: float
) -> tuple[Real, Real]:
    # V' = E[V'] (√c + √(1 − c) z)², with c = √(1 − ψ/2), has the variance ψ E[V']².
    # This is (V' − E[V'])/γ, and ψ.
    mean = decay * v + pull + 1e-150
    spread = span * (decay * v + pull / 2) / (mean * mean)
    psi = gamma * gamma * spread
    root = np.sqrt(np.maximum(1 - psi / 2, 0.0))
    share = spread / (2 + 2 * root)
    return mean * (2 * np.sqrt(share * root) * z + gamma * share * (z * z - 1)), psi


@kernel
def _heston_step(
    v: Real, innovation: Real,
    decay: float, weight: float, dt: float, kappa: float, theta: float, gamma: float, rho: float,
) -> Increments:  # fmt: skip
    # I = θ dt + (V + V' − 2θ) tanh(κ dt/2)/κ has the right mean, and γM = V' − V − κθ dt + κI.
    end = np.maximum(decay * v + (1 - decay) * theta + gamma * innovation, 0.0)
    hidden = gamma * dt**3 / 12 * (gamma * v / 4 + rho * kappa * (theta - 2 * v))
    integral = weight * (v + end) + theta * (dt - 2 * weight)
    return end, integral, (1 + kappa * weight) * innovation, hidden
