"""Strikes that come from a numerical solution, with its error."""

from typing import Generic, NamedTuple, overload

from numpy.typing import ArrayLike

from varswap.models.base import Model, checked_terms
from varswap.models.capabilities import HasErrorEstimate
from varswap.models.support import require
from varswap.numerics.kernels import Real
from varswap.numerics.scaling import scalable
from varswap.numerics.types import Floats, Result, Scalar


@scalable("error")
class NumericalStrikes(NamedTuple, Generic[Result]):
    """Variances per year. `error` estimates the largest absolute error among the three."""

    discrete: Result
    continuous: Result
    gap: Result
    error: Result


@overload
def numerical_strikes(
    model: Model[Scalar], maturity: Scalar, n: Scalar
) -> NumericalStrikes[float]: ...
@overload
def numerical_strikes(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike
) -> NumericalStrikes[Floats]: ...
def numerical_strikes(
    model: Model[ArrayLike], maturity: ArrayLike, n: ArrayLike
) -> NumericalStrikes[Real]:
    """The strikes of a `GeneralModel`, with an estimate of their numerical error.

    Unlike `discrete_strike`, it returns its best values even where that error is large.

    Parameters
    ----------
    model : GeneralModel
        The model to solve.
    maturity : float or array_like
        The time T to maturity, in years.
    n : int or array_like
        The number of equal sampling periods up to maturity.

    Returns
    -------
    NumericalStrikes
        A named tuple of variances per year: `discrete`, `continuous`, their `gap`, and `error`,
        which estimates the largest absolute error among those three.

    Examples
    --------
    >>> import varswap as vs
    >>> import math
    >>> model = vs.GeneralModel(
    ...     m=math.sqrt, mu=lambda v: 3 * (0.04 - v), sigma=lambda v: 1.5 * v, v0=0.05, rho=-0.5
    ... )
    >>> strikes = vs.numerical_strikes(model, maturity=2, n=12)
    >>> round(strikes.discrete, 6), strikes.error < 1e-8
    (0.042294, True)
    """
    solver = require(model, HasErrorEstimate, "numerical_strikes")
    return NumericalStrikes(*solver.strikes_and_error(*checked_terms(model, maturity, n)))
