"""The asymptotics of section 6, and the critical correlation and rate.

Each expansion is a tuple of coefficients, lowest order first. For the paper's three models, it
goes to the order that the paper gives.
"""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.models.base import Model, checked_terms
from varswap.models.capabilities import HasExpansions, HasVolOfVolExpansion
from varswap.models.support import require
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.types import Floats, Scalar


@overload
def expansion_in_n(model: Model[Scalar], maturity: Scalar) -> tuple[float, ...]: ...
@overload
def expansion_in_n(model: Model[ArrayLike], maturity: ArrayLike) -> tuple[Floats, ...]: ...
def expansion_in_n(model: Model[ArrayLike], maturity: ArrayLike) -> tuple[Real, ...]:
    """The coefficients of the discrete strike in powers of 1/n.

    Kd = Kc + a₁/n + a₂/n² + … (Propositions 6.1, 6.4 and 6.7).

    Parameters
    ----------
    model : Model
        Any model, with or without jumps. An `InputError` says so where a₁ is infinite, as in rough
        Heston with ρ ≠ 0, or where a grid cannot give it to 1e-6.
    maturity : float or array_like
        The time T to maturity, in years.

    Returns
    -------
    tuple of float or of ndarray
        (Kc, a₁), or (Kc, a₁, a₂, a₃) for Hull-White. Each is a variance per year.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> [round(term, 6) for term in vs.expansion_in_n(model, maturity=1)]
    [0.045677, 0.009048]
    """
    series = require(model, HasExpansions, "expansion_in_n")
    maturity, _ = _float_terms(model, maturity, 1)
    return _same_shape(model, *series.expansion_in_n(maturity))


@overload
def expansion_in_maturity(model: Model[Scalar], n: Scalar) -> tuple[float, ...]: ...
@overload
def expansion_in_maturity(model: Model[ArrayLike], n: ArrayLike) -> tuple[Floats, ...]: ...
def expansion_in_maturity(model: Model[ArrayLike], n: ArrayLike) -> tuple[Real, ...]:
    """The coefficients of the discrete strike in powers of the maturity T.

    Kd = b₀ + b₁T + b₂T² + … (Propositions 6.2, 6.5 and 6.8).

    Parameters
    ----------
    model : Model
        Any model, with or without jumps. An `InputError` says so where there is no such series, as
        in rough Heston, or where a `GeneralModel` is not smooth enough to give it to 1e-6.
    n : int or array_like
        The number of equal sampling periods up to maturity.

    Returns
    -------
    tuple of float or of ndarray
        (b₀, b₁, b₂), or (b₀, b₁) for Schöbel-Zhu. With T in years, Kd is a variance per year.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> [round(term, 6) for term in vs.expansion_in_maturity(model, n=12)]
    [0.04, 0.010617, -0.006439]
    """
    series = require(model, HasExpansions, "expansion_in_maturity")
    _, n = _float_terms(model, 1, n)
    return _same_shape(model, *series.expansion_in_maturity(n))


@overload
def expansion_in_vol_of_vol(
    model: Model[Scalar], maturity: Scalar, n: Scalar
) -> tuple[float, ...]: ...
@overload
def expansion_in_vol_of_vol(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike
) -> tuple[Floats, ...]: ...
def expansion_in_vol_of_vol(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike
) -> tuple[Real, ...]:
    """The coefficients of the discrete strike in powers of the volatility of variance.

    For Heston, Kd is exactly quadratic in γ (Proposition 6.3), and the coefficients are the paper's
    h₀, h₁ and h₂ divided by 8nκ³T. For Hull-White, the series is in σ (6.6).

    Parameters
    ----------
    model : Model
        A Heston or Hull-White model, without jumps.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int or array_like
        The number of equal sampling periods up to maturity.

    Returns
    -------
    tuple of float or of ndarray
        The coefficients, lowest order first. They give Kd as a variance per year.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> [round(term, 6) for term in vs.expansion_in_vol_of_vol(model, maturity=1, n=12)]
    [0.04572, 0.001258, 0.000164]
    """
    series = require(model, HasVolOfVolExpansion, "expansion_in_vol_of_vol")
    maturity, n = _float_terms(model, maturity, n)
    return _same_shape(model, *series.expansion_in_vol_of_vol(maturity, n))


@overload
def critical_correlation(model: Model[Scalar], maturity: Scalar) -> float: ...
@overload
def critical_correlation(model: Model[ArrayLike], maturity: ArrayLike) -> Floats: ...
def critical_correlation(model: Model[ArrayLike], maturity: ArrayLike) -> Real:
    """The correlation ρ₀ above which frequent sampling puts Kd below Kc.

    Above ρ₀, the coefficient a₁ of `expansion_in_n` is negative (Remarks 6.1 to 6.3). If the
    volatility falls as the state rises, a₁ is negative below ρ₀ instead.

    Parameters
    ----------
    model : Model
        Any model that has a finite a₁, with or without jumps. Another raises `InputError`.
    maturity : float or array_like
        The time T to maturity, in years.

    Returns
    -------
    float or ndarray
        ρ₀. It may exceed 1, and it is `inf` where ρ has no effect, as at γ = 0.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.critical_correlation(model, maturity=1), 4)
    0.0923
    """
    series = require(model, HasExpansions, "critical_correlation")
    maturity, _ = _float_terms(model, maturity, 1)
    return _same_shape(model, series.critical_correlation(maturity))[0]


@overload
def critical_rate(model: Model[Scalar], maturity: Scalar) -> float: ...
@overload
def critical_rate(model: Model[ArrayLike], maturity: ArrayLike) -> Floats: ...
def critical_rate(model: Model[ArrayLike], maturity: ArrayLike) -> Real:
    """The interest rate r* at which the discrete strike is least (Remark 2.1).

    Parameters
    ----------
    model : Model
        Any model. Its parameters may be arrays, which broadcast with the other arguments.
    maturity : float or array_like
        The time T to maturity, in years.

    Returns
    -------
    float or ndarray
        r*, per year and continuously compounded. Without jumps, it is q + Kc/2.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.critical_rate(model, maturity=1), 6)
    0.022838
    """
    maturity, _ = checked_terms(model, maturity, 1)
    return model.q + model.volatility_drag(maturity)


@overload
def rate_sensitivity(model: Model[Scalar], maturity: Scalar, n: Scalar) -> float: ...
@overload
def rate_sensitivity(model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike) -> Floats: ...
def rate_sensitivity(model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike) -> Real:
    """The derivative of the discrete strike in the interest rate (Remark 2.1).

    Parameters
    ----------
    model : Model
        Any model. Its parameters may be arrays, which broadcast with the other arguments.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int or array_like
        The number of equal sampling periods up to maturity.

    Returns
    -------
    float or ndarray
        dKd/dr = 2(T/n)(r − r*), in variance per year for a change of 1 (that is, 100%) in r.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.rate_sensitivity(model, maturity=1, n=12), 6)
    -0.003806
    """
    maturity, n = checked_terms(model, maturity, n)
    return 2 * (model.r - critical_rate(model, maturity)) * maturity / n


def _float_terms(model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike) -> list[Real]:
    return [plain(np.asarray(term, dtype=float)) for term in checked_terms(model, maturity, n)]


def _same_shape(model: Model[ArrayLike], *coefficients: Real) -> tuple[Real, ...]:
    shape = np.broadcast_shapes(model.shape, *map(np.shape, coefficients))
    return tuple(plain(np.full(shape, coefficient)) for coefficient in coefficients)
