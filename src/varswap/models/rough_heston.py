"""The rough Heston model, by quadrature. It is not in the paper.

The equation for V is linear, so it can be solved for the integral of V in terms of its shocks.
With α = hurst + ½ and E the Mittag-Leffler function of order α,

    ξ(t) = E[V(t)] = θ + (v0 − θ) E(−κt^α),        K(t) = γ (1 − E(−κt^α)) / κ,

    ∫₀ᵗ V ds = ∫₀ᵗ ξ ds + ∫₀ᵗ K(t − s) √V dW₂(s).

Itô's isometry then gives the moments that a period's expected squared return needs.
"""

import math
from typing import ClassVar, NamedTuple

import numpy as np

from varswap.models.base import CONTINUOUS, RATES, Diffusion, by_set, each_set, gap_from_terms
from varswap.models.heston import Heston
from varswap.numerics.kernels import Real, select
from varswap.numerics.mittag_leffler import mittag_leffler, mittag_leffler_slope
from varswap.numerics.quadrature import tanh_sinh_rule
from varswap.numerics.summation import sum_rule
from varswap.numerics.types import Given, Parameter, parameter_set
from varswap.numerics.validation import (
    CORRELATION,
    COUNT,
    NON_NEGATIVE,
    Domain,
    checked,
    refuse_where,
)

_PERIODS_AT_ONCE = 8  # So few keep the arrays in the processor's cache.


class _Periods(NamedTuple):
    """Each period's expected variance, and its gap. Both are per year."""

    variance: Real
    gap: Real


@parameter_set
class RoughHeston(Diffusion[Given]):
    """Heston's model with a rough variance V, which remembers all its shocks since time 0.

    dS/S = (r − q) dt + √V dW₁,  dW₁ dW₂ = ρ dt,  and with α = `hurst` + ½,

    V(t) = v0 + ∫₀ᵗ (t − s)^(α−1) / Γ(α) · [κ(θ − V) ds + γ√V dW₂].

    Time 0 is the day of the valuation, also for a seasoned trade: earlier shocks are forgotten.
    Every parameter may be an array, and they broadcast together.

    Parameters
    ----------
    v0 : float or array_like
        The variance per year at time 0: 0.04 is 20% volatility.
    kappa : float or array_like
        The strength κ of mean reversion, with time in years.
    theta : float or array_like
        The long-run variance per year θ.
    gamma : float or array_like
        The volatility of variance γ, with time in years. It is not multiplied by κ.
    rho : float or array_like
        The correlation of W₁ and W₂, from -1 to 1.
    hurst : float or array_like
        The Hurst exponent H, above 0 and at most 0.5. At 0.5 the model is Heston's.
    r : float or array_like, default 0
        The interest rate per year, continuously compounded: 0.03 is 3%.
    q : float or array_like, default 0
        The dividend yield per year, continuously compounded.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.RoughHeston(v0=0.03, kappa=0.8, theta=0.05, gamma=0.4, rho=-0.7, hurst=0.1)
    >>> round(vs.discrete_strike(model, maturity=1, n=252), 6)
    0.03776
    """

    v0: Parameter[Given]
    kappa: Parameter[Given]
    theta: Parameter[Given]
    gamma: Parameter[Given]
    rho: Parameter[Given]
    hurst: Parameter[Given]

    domains: ClassVar[dict[str, Domain]] = {
        **dict.fromkeys(("v0", "kappa", "theta", "gamma"), NON_NEGATIVE),
        "rho": CORRELATION,
        "hurst": Domain(math.ulp(0.0), 0.5, "a Hurst exponent, above 0 and at most 0.5"),
        **RATES,
    }

    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        def strike(model: RoughHeston, maturity: float, n: float) -> float:
            nodes, weights = tanh_sinh_rule()
            continuous = float(model._mean(maturity * nodes) @ weights)
            if part == CONTINUOUS:
                return continuous
            # The gap varies smoothly from period to period, so a few of them give the sum.
            rule, length = sum_rule(int(n)), maturity / n
            is_needed = rule.weights > 0
            starts = rule.nodes[is_needed] * length
            gaps = model._periods(starts, np.full_like(starts, length)).gap
            return float(select(part, continuous, rule.weights[is_needed] @ gaps / n))

        return each_set(strike, self, maturity, checked("n", n, COUNT))

    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        def strikes(model: RoughHeston, starts: Real, lengths: Real) -> Real:
            periods = model._periods(starts, lengths)
            return periods.variance + periods.gap

        return by_set(strikes, self, (), (starts, lengths))

    def expansion_in_n(self, maturity: Real) -> tuple[Real, ...]:
        *_, gamma, rho, hurst, r, q = self.values
        refuse_where(
            self._is_random & (rho != 0) & (hurst < 0.5),
            "a₁ is infinite for RoughHeston with hurst below 0.5, unless rho is 0: "
            "the gap falls as n to the power −(hurst + 0.5)",
            "hurst",
        )
        mean = self.strike(CONTINUOUS, maturity, 1.0)
        square = each_set(RoughHeston._average_square, self, maturity)
        return mean, maturity * gap_from_terms(r - q, 1, mean, square, rho * gamma * mean / 2)

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        v0, kappa, theta, gamma, _, hurst, _, _ = self.values
        moves = (gamma * v0 > 0) | (kappa * (theta - v0) != 0)
        refuse_where(
            moves & (hurst < 0.5),
            "RoughHeston with hurst below 0.5 has no power series in the maturity T: "
            "its strike has fractional powers of T, in steps of hurst + 0.5",
            "hurst",
        )
        return self._heston.expansion_in_maturity(n)

    def critical_correlation(self, maturity: Real) -> Real:
        refuse_where(
            self._is_random & (self.hurst < 0.5),
            "ρ₀ is not supported for RoughHeston with hurst below 0.5: a₁ is infinite on both "
            "sides of rho = 0, and any positive rho puts Kd below Kc at large n",
            "hurst",
        )
        return self._heston.critical_correlation(maturity)

    @property
    def _is_random(self) -> Real:
        v0, kappa, theta, gamma, *_ = self.values
        return (gamma > 0) & (v0 + kappa * theta > 0)

    @property
    def _heston(self) -> Heston:
        return Heston(**{name: getattr(self, name) for name in Heston.domains})

    def _average_square(self, maturity: float) -> float:
        """The mean of E[V²] over time, for one parameter set.

        ∫₀ᵀ Var V dt = ∫₀ᵀ K′(u)² ∫₀^(T−u) ξ dt du. K′(u)² grows as u^(2H−1) at 0, so the
        variable of integration is (u/T)^(2H).
        """
        nodes, weights = tanh_sinh_rule()
        alpha, power = self.hurst + 0.5, 2 * self.hurst
        ages = maturity * nodes ** (1 / power)
        x, left = self.kappa * ages**alpha, maturity - ages
        response = self.gamma * alpha * mittag_leffler_slope(alpha, x, x)  # K′(u)/u^(α−1)
        later = left * (self._mean(left[:, None] * nodes) @ weights)
        variance = maturity ** (power - 1) / power * (response**2 * later) @ weights
        return float(self._mean(maturity * nodes) ** 2 @ weights + variance)

    def _periods(self, starts: Real, lengths: Real) -> _Periods:
        """For one parameter set."""
        firsts = range(0, len(starts), _PERIODS_AT_ONCE)
        places = (slice(first, first + _PERIODS_AT_ONCE) for first in firsts)
        return _Periods(*np.hstack([self._few_periods(starts[at], lengths[at]) for at in places]))

    def _few_periods(self, starts: Real, lengths: Real) -> _Periods:
        """Over a period from t to t + Δ, with I = ∫V dt and M = ∫√V dW₁,

        Var I = ∫₀^Δ K(u)² ξ(t + Δ − u) du + ∫₀ᵗ (K(u + Δ) − K(u))² ξ(t − u) du,
        E[IM] = ρ ∫₀^Δ K(u) ξ(t + Δ − u) du.
        """
        nodes, weights = tanh_sinh_rule()
        rest = nodes[::-1]  # 1 − nodes, without its rounding.
        start, length = starts[:, None], lengths[:, None]

        mean = self._mean(start + length * rest)
        response = self._response(length * nodes)
        variance = mean @ weights
        skew = self.rho * (response * mean) @ weights
        from_own_shocks = (response**2 * mean) @ weights

        earlier = self._response_over(start * nodes, length) ** 2 * self._mean(start * rest)
        from_earlier_shocks = starts / lengths * (earlier @ weights)

        convexity = lengths * variance**2 + from_own_shocks + from_earlier_shocks
        *_, r, q = self.values
        return _Periods(variance, gap_from_terms(r - q, lengths, variance, convexity, skew))

    def _mean(self, time: Real) -> Real:
        """ξ, as a sum of two positive terms."""
        alpha = self.hurst + 0.5
        x = self.kappa * time**alpha
        if self.v0 > self.theta:
            return self.theta + (self.v0 - self.theta) * mittag_leffler(alpha, x)
        return self.v0 + (self.theta - self.v0) * x * mittag_leffler_slope(alpha, 0.0, x)

    def _response(self, age: Real) -> Real:
        """K(age): how much a unit shock has added to the integral of V by that age."""
        alpha = self.hurst + 0.5
        power = age**alpha
        return self.gamma * power * mittag_leffler_slope(alpha, 0.0, self.kappa * power)

    def _response_over(self, age: Real, length: Real) -> Real:
        """K(age + length) − K(age), without cancellation."""
        alpha = self.hurst + 0.5
        before, after = age**alpha, (age + length) ** alpha
        with np.errstate(divide="ignore"):  # At age 0.
            rise = -after * np.expm1(-alpha * np.log1p(length / age))  # after − before
        slope = mittag_leffler_slope(alpha, self.kappa * before, self.kappa * after)
        return self.gamma * rise * slope
