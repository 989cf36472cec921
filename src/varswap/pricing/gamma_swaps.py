"""Gamma swaps, for the models whose generator maps polynomials to polynomials."""

import math
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.models.base import Model, checked_terms
from varswap.models.capabilities import HasGenerator
from varswap.models.support import require
from varswap.numerics.kernels import Real, horner
from varswap.numerics.matrices import expm1_matrix, geometric_sum
from varswap.numerics.types import Floats, Scalar
from varswap.pricing.batches import in_batches


@overload
def gamma_swap_strike(model: Model[Scalar], maturity: Scalar, n: Scalar) -> float: ...
@overload
def gamma_swap_strike(model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike) -> Floats: ...
def gamma_swap_strike(model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike) -> Real:
    """The fair strike of a gamma swap, which weights each squared return by the price.

    Parameters
    ----------
    model : Model
        A Heston, Schöbel-Zhu or SVJJ model, with or without added jumps.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int or array_like
        The number of equal sampling periods up to maturity.

    Returns
    -------
    float or ndarray
        (1/T) Σ E[(Sᵢ/S₀) ln²(Sᵢ/Sᵢ₋₁)], as a variance per year. It is `inf` where it overflows.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.gamma_swap_strike(model, maturity=1, n=12), 6)
    0.041072
    """
    require(model, HasGenerator, "gamma_swap_strike")
    return in_batches(_strikes, model, *checked_terms(model, maturity, n))


def weighted_squared_returns(model: Model, times: ArrayLike) -> float:
    """Σ E[(S(tᵢ)/S(0)) ln²(S(tᵢ)/S(tᵢ₋₁))] for one set, and increasing times from t₀ ≥ 0."""
    polynomial = require(model, HasGenerator, "a gamma swap")
    generator, states = _generator(polynomial), 2 * polynomial.degree + 1
    lengths, kinds = np.unique(np.diff(times, prepend=0.0), return_inverse=True)
    with np.errstate(over="ignore", invalid="ignore", under="ignore"):
        changes = expm1_matrix(generator * lengths[:, None, None], terms=16)[:, :states]
        moments, total = polynomial.v0 ** np.arange(states), 0.0  # E[(S/S₀) vʲ]
        for index, kind in enumerate(kinds):
            step = moments @ changes[kind]
            moments = moments + step[:states]
            if index:  # The first stretch only leads up to a forward start.
                total += float(step[-1])
    return total if math.isfinite(total) else math.inf


def _strikes(model: HasGenerator, maturity: Real, n: Real) -> Real:
    # With P = exp(GT/n), read at x = 0, the sum is Σₖ Pᵏ (P x²).
    states = 2 * model.degree + 1
    with np.errstate(over="ignore", invalid="ignore", under="ignore"):
        generator = _generator(model, np.shape(n)).T * maturity / n
        change = expm1_matrix(np.ascontiguousarray(generator.T), terms=16)[..., :states, :]
        total = geometric_sum(change[..., :states], change[..., -1:], n)[..., 0]
        strikes = horner(tuple(total.T[::-1]), model.v0) / maturity
    return np.where(np.isfinite(strikes), strikes, np.inf)


def _generator(model: HasGenerator, shape: tuple[int, ...] = ()) -> Real:
    """G for each set, on the functions eˣ xⁱ vʲ: first those without x, and last eˣ x²."""
    basis = [(i, j) for i in range(3) for j in range((2 - i) * model.degree + 1)]
    rows = {monomial: row for row, monomial in enumerate(basis)}
    transposed = np.zeros((len(basis), len(basis), *shape))
    for column, monomial in enumerate(basis):
        for i, j, coefficient in model.weighted_generator(*monomial):
            if (i, j) in rows:  # Any other term, such as one in 1/x, has the coefficient 0.
                transposed[column, rows[i, j]] += coefficient
    return transposed.T
