"""The gap under rough volatility, beside its leading term and beside Heston's."""

import math
from dataclasses import asdict, replace
from typing import NamedTuple

import varswap as vs

HESTONS_HURST = 0.5


class RoughGap(NamedTuple):
    hurst: float
    n: int
    continuous: float
    discrete: float
    gap: float
    leading_term: float
    times_heston: float  # The gap over Heston's, with the same parameters.
    critical_correlation: float  # The ρ at which the gap of this n is 0.


def rough_gap(heston: vs.Heston, hurst: float, maturity: float, n: int) -> RoughGap:
    is_rough = hurst < HESTONS_HURST
    model = vs.RoughHeston(**asdict(heston), hurst=hurst) if is_rough else heston
    continuous = vs.continuous_strike(model, maturity)
    gap = vs.discretization_gap(model, maturity, n)
    if is_rough:
        # −ργ Kc Δ^α / Γ(α + 2), with α = H + ½.
        alpha = hurst + 0.5
        scale = (maturity / n) ** alpha / math.gamma(alpha + 2)
        leading_term = -heston.rho * heston.gamma * continuous * scale
    else:
        leading_term = vs.expansion_in_n(heston, maturity)[1] / n

    # The gap is linear in ρ.
    at_zero = vs.discretization_gap(replace(model, rho=0.0), maturity, n)
    at_one = vs.discretization_gap(replace(model, rho=1.0), maturity, n)
    return RoughGap(
        hurst=hurst,
        n=n,
        continuous=continuous,
        discrete=continuous + gap,
        gap=gap,
        leading_term=leading_term,
        times_heston=_ratio(gap, vs.discretization_gap(heston, maturity, n)),
        critical_correlation=_ratio(at_zero, at_zero - at_one),
    )


def _ratio(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else math.nan
