"""The Hull-White model: Propositions 4.1 and 6.4 to 6.6, as divided differences of exp.

As in `heston`, Kd = Kc + rΔ(r − Kc) + convexity/4 − ρσ·leverage. In the printed Kd
(`HULL_WHITE_DISCRETE` in paper/claims/printed.py), convexity/4 is the pair of terms in V₀², and
−ρσ·leverage is the pair in ρ. Each pair holds exp[0, x, y] = (phi1(y) − phi1(x))/(y − x), with
x = μΔ, and with y − x = (μ + σ²)Δ or (4μ + 3σ²)Δ/8: the printed denominators, which can be 0.
"""

import math
from typing import ClassVar

import numpy as np

from varswap.models.base import RATES, gap_from_terms
from varswap.models.capabilities import Coefficients
from varswap.models.closed_form import ClosedForm
from varswap.models.scheme import Increments, Scheme, Step
from varswap.numerics.brownian import BrownianMotion
from varswap.numerics.elementwise import Runner
from varswap.numerics.exponentials import phi1, second_difference
from varswap.numerics.kernels import Real, expm1, kernel, where
from varswap.numerics.types import Given, Parameter, parameter_set
from varswap.numerics.validation import CORRELATION, FINITE, NON_NEGATIVE, POSITIVE, Domain


@kernel
def _growth_rates(mu: Real, sigma: Real) -> tuple[Real, Real]:
    """The exponential growth rates of E[V²] and E[V^(3/2)]."""
    # E[Vₜᵖ] = v0ᵖ exp((pμ + p(p − 1)σ²/2) t).
    return 2 * mu + sigma * sigma, 1.5 * mu + 0.375 * sigma * sigma


@kernel
def _average_moments(v0: Real, mu: Real, sigma: Real, maturity: Real) -> tuple[Real, Real, Real]:
    """The averages of E[V], E[V²] and E[V^(3/2)] over [0, T]."""
    square_rate, cross_rate = _growth_rates(mu, sigma)
    return (
        v0 * phi1(mu * maturity),
        v0 * v0 * phi1(square_rate * maturity),
        v0 * v0**0.5 * phi1(cross_rate * maturity),
    )


@kernel
def _period_terms(
    mu: Real, sigma: Real, length: Real, square: Real, cross: Real
) -> tuple[Real, Real]:
    """Convexity and skew/(ρσ), from the averages of E[V²] and E[V^(3/2)] over the periods."""
    # E[I²] = 2 ∬ E[Vₛ²] e^(μ(u−s)) and E[I·M] = ρσ ∬ E[Vₛ^(3/2)] e^(μ(u−s)), over s < u < Δ,
    # and ∬ e^(as + μ(u−s)) = Δ² exp[0, μΔ, aΔ].
    square_rate, cross_rate = _growth_rates(mu, sigma)
    x, y, z = mu * length, square_rate * length, cross_rate * length
    phi_x, phi_y, phi_z = phi1(x), phi1(y), phi1(z)
    return (
        2 * length * square * (second_difference(x, y, phi_x, phi_y) / phi_y),
        length * cross * (second_difference(x, z, phi_x, phi_z) / phi_z),
    )


@kernel
def equal_periods(
    v0: Real, mu: Real, sigma: Real, rho: Real, r: Real, q: Real, maturity: Real, n: Real
) -> tuple[Real, Real]:
    """Proposition 4.1: Kc and Kd − Kc."""
    variance, square, cross = _average_moments(v0, mu, sigma, maturity)
    length = maturity / n
    convexity, leverage = _period_terms(mu, sigma, length, square, cross)
    gap = gap_from_terms(r - q, length, variance, convexity, rho * sigma * leverage)
    return variance, where(square < math.inf, gap, math.inf)


@kernel
def _start_moments(v0: Real, mu: Real, sigma: Real, start: Real) -> tuple[Real, Real, Real]:
    """E[V], E[V²] and E[V^(3/2)], each over its value at time 0."""
    square_rate, cross_rate = _growth_rates(mu, sigma)
    return np.exp(mu * start), np.exp(square_rate * start), np.exp(cross_rate * start)


@kernel
def _period_from_moments(
    v0: Real, mu: Real, sigma: Real, rho: Real, r: Real, q: Real,
    length: Real, moments: tuple[Real, Real, Real],
) -> tuple[Real, Real]:  # fmt: skip
    variance, square, cross = _average_moments(v0, mu, sigma, length)
    variance, square, cross = variance * moments[0], square * moments[1], cross * moments[2]
    convexity, leverage = _period_terms(mu, sigma, length, square, cross)
    gap = gap_from_terms(r - q, length, variance, convexity, rho * sigma * leverage)
    return variance, where(square < math.inf, gap, math.inf)


@kernel
def one_period(
    v0: Real, mu: Real, sigma: Real, rho: Real, r: Real, q: Real, start: Real, length: Real
) -> tuple[Real, Real]:
    moments = _start_moments(v0, mu, sigma, start)
    return _period_from_moments(v0, mu, sigma, rho, r, q, length, moments)


@parameter_set
class HullWhite(ClosedForm[Given]):
    """Hull and White's model, in which the variance V is lognormal.

    dS/S = (r − q) dt + √V dW₁,  dV = μV dt + σV dW₂,  dW₁ dW₂ = ρ dt.

    Where (2μ + σ²)T exceeds 709, E[V²] overflows a double and the discrete strike is `inf`. Every
    parameter may be an array, and they broadcast together.

    Parameters
    ----------
    v0 : float or array_like
        The variance per year at time 0: 0.04 is 20% volatility.
    mu : float or array_like
        The growth rate μ of the variance, per year.
    sigma : float or array_like
        The volatility σ of the variance, in annual terms.
    rho : float or array_like
        The correlation of W₁ and W₂, from -1 to 1.
    r : float or array_like, default 0
        The interest rate per year, continuously compounded: 0.03 is 3%.
    q : float or array_like, default 0
        The dividend yield per year, continuously compounded.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.HullWhite(v0=0.04, mu=0.1, sigma=0.5, rho=-0.7)
    >>> round(vs.discrete_strike(model, maturity=1, n=12), 6)
    0.042242
    """

    mu: Parameter[Given]
    sigma: Parameter[Given]

    roles: ClassVar[dict[str, str]] = {"v0": "v0", "vol_of_vol": "sigma", "rho": "rho"}
    domains: ClassVar[dict[str, Domain]] = {
        "v0": POSITIVE,
        "mu": FINITE,
        "sigma": NON_NEGATIVE,
        "rho": CORRELATION,
        **RATES,
    }
    _equal_periods = equal_periods
    _one_period = one_period
    start_moments = _start_moments
    period_from_moments = _period_from_moments

    def short_period_terms(self, maturity: Real) -> tuple[Real, Real, Real]:
        variance, square, cross = _average_moments(self.v0, self.mu, self.sigma, maturity)
        return variance, square, self.sigma * cross / 2

    def expansion_in_n(self, maturity: Real) -> tuple[Real, ...]:
        """Proposition 6.4: Kc, a₁, a₂ and a₃."""
        mu, sigma_squared = self.mu, self.sigma**2
        _, square, leverage = self.short_period_terms(maturity)
        skew = self.rho * leverage
        a2 = -(2 * sigma_squared * square + (4 * mu - 3 * sigma_squared) * skew) / 48
        a3 = mu * ((4 * mu + 3 * sigma_squared) * skew - 2 * (mu + sigma_squared) * square) / 96
        return *super().expansion_in_n(maturity), a2 * maturity**2, a3 * maturity**3

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        """Proposition 6.5: V₀, b₁ and b₂."""
        v0, mu, sigma, rho, r, q = self.values
        excess, spread, skew = v0 - 2 * (r - q), (sigma * v0) ** 2, rho * sigma * v0**1.5
        b1 = v0 * mu / 2 + (excess**2 - 2 * skew) / (4 * n)
        b2 = (
            v0 * mu**2 / 6
            + (spread / 2 - 3 * skew * (sigma**2 + 4 * mu) / 8 + v0 * mu * excess) / (4 * n)
            + (skew * (3 * sigma**2 - 4 * mu) - 4 * spread) / (96 * n * n)
        )
        return v0, b1, b2

    def expansion_in_vol_of_vol(self, maturity: Real, n: Real) -> tuple[Real, ...]:
        """Proposition 6.6: h₀ and h₁."""
        v0, mu, _, rho, r, q = self.values
        length = maturity / n
        variance, square, cross = _average_moments(v0, mu, 0.0, maturity)
        convexity, leverage = _period_terms(mu, 0.0, length, square, cross)
        return variance + gap_from_terms(r - q, length, variance, convexity, 0.0), -rho * leverage

    def coefficients(self) -> Coefficients:
        return Coefficients(
            m=np.sqrt,
            mu=lambda v: self.mu * v,
            sigma=lambda v: self.sigma * v,
            v0=self.v0,
            rho=self.rho,
        )

    def scheme(self) -> Scheme:
        v0, mu, sigma, rho, *_ = self.values

        def step(run: Runner, brownian: BrownianMotion, v: Real, dt: float) -> Step:
            return Step(*run(_hull_white_step, (v, brownian.normal(dt)), (dt, mu, sigma, rho)))

        # V is lognormal, so E[Vᵖ] comes from paths that drift at pσ. The gap holds these powers.
        tilts = tuple(power * sigma for power in (0, 1, 1.5, 2))
        return Scheme(v0, rho, 1, 2 * abs(mu) + sigma**2, step, lambda _: sigma**2 / 4, tilts)


@kernel
def _hull_white_step(
    v: Real, z: Real, dt: float, mu: float, sigma: float, rho: float
) -> Increments:
    # V' = V exp((μ − σ²/2) dt + σ ΔW) exactly. By Itô, σM = 2(√V' − √V) − (μ − σ²/4) ∫√V dt.
    move, root = math.sqrt(dt) * z, np.sqrt(v)
    end = v * (1 + expm1((mu - sigma**2 / 2) * dt + sigma * move))
    weight = dt * phi1(mu * dt) / (1 + math.exp(mu * dt))
    centred = move - sigma * dt / 4
    growth = math.exp((mu / 4 - sigma**2 / 16) * dt)
    hidden = sigma * v * dt**3 / 12 * (sigma * v / 4 + rho * root * (2.5 * mu + 0.375 * sigma**2))
    return end, weight * (v + end), root * growth * centred * phi1(sigma * centred / 2), hidden
