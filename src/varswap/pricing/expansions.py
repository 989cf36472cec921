"""The asymptotics of section 6, and the critical correlation and rate.

Each expansion is a tuple of coefficients, lowest order first, to the order that the paper gives.
"""

import numpy as np
from numpy.typing import ArrayLike

from varswap.models.base import Model, checked_terms, gap_from_terms
from varswap.models.capabilities import HasExpansions, HasVolOfVolExpansion
from varswap.models.support import require
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real


def expansion_in_n(model: Model, maturity: ArrayLike) -> tuple[Real, ...]:
    """(Kc, a₁) in Kd = Kc + a₁/n + …, and a₂, a₃ for Hull-White (Propositions 6.1, 6.4, 6.7)."""
    series = require(model, HasExpansions, "expansion_in_n")
    maturity, _ = _float_terms(model, maturity, 1)
    variance, convexity, leverage = series.short_period_terms(maturity)
    a1 = maturity * gap_from_terms(model.r - model.q, 1, variance, convexity, series.rho * leverage)
    return _same_shape(model, variance, a1, *series.higher_orders_in_n(maturity))


def expansion_in_maturity(model: Model, n: ArrayLike) -> tuple[Real, ...]:
    """(b₀, b₁, b₂) in Kd = b₀ + b₁T + b₂T² + … (Propositions 6.2, 6.5); no b₂ in 6.8."""
    series = require(model, HasExpansions, "expansion_in_maturity")
    _, n = _float_terms(model, 1, n)
    return _same_shape(model, *series.expansion_in_maturity(n))


def expansion_in_vol_of_vol(model: Model, maturity: ArrayLike, n: ArrayLike) -> tuple[Real, ...]:
    """Kd in powers of γ for Heston (exactly quadratic, 6.3) or of σ for Hull-White (6.6).

    The Heston coefficients are the paper's h₀, h₁, h₂ divided by 8nκ³T.
    """
    series = require(model, HasVolOfVolExpansion, "expansion_in_vol_of_vol")
    maturity, n = _float_terms(model, maturity, n)
    return _same_shape(model, *series.expansion_in_vol_of_vol(maturity, n))


def critical_correlation(model: Model, maturity: ArrayLike) -> Real:
    """ρ₀, above which a₁ < 0, so that frequent sampling puts Kd below Kc (Remarks 6.1 to 6.3).

    It may exceed 1. It is `inf` where ρ has no effect, as at γ = 0.
    """
    series = require(model, HasExpansions, "critical_correlation")
    maturity, _ = _float_terms(model, maturity, 1)
    variance, convexity, leverage = series.short_period_terms(maturity)
    uncorrelated = gap_from_terms(model.r - model.q, 1, variance, convexity, 0)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        root = np.where(leverage > 0, np.divide(uncorrelated, leverage), np.inf)
    return _same_shape(model, root)[0]


def critical_rate(model: Model, maturity: ArrayLike) -> Real:
    """r*, the rate at which the discrete strike is least: q + Kc/2 without jumps (Remark 2.1)."""
    maturity, _ = checked_terms(model, maturity, 1)
    return model.q + model.volatility_drag(maturity)


def rate_sensitivity(model: Model, maturity: ArrayLike, n: ArrayLike) -> Real:
    """dKd/dr = 2(T/n)(r − r*) (Remark 2.1)."""
    maturity, n = checked_terms(model, maturity, n)
    return 2 * (model.r - critical_rate(model, maturity)) * maturity / n


def _float_terms(model: Model, maturity: ArrayLike, n: ArrayLike) -> list[Real]:
    return [plain(np.asarray(term, dtype=float)) for term in checked_terms(model, maturity, n)]


def _same_shape(model: Model, *coefficients: Real) -> tuple[Real, ...]:
    shape = np.broadcast_shapes(model.shape, *map(np.shape, coefficients))
    return tuple(plain(np.full(shape, coefficient)) for coefficient in coefficients)
