"""Strikes that come from a numerical solution, with its error."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from varswap.models.base import Model, checked_terms
from varswap.models.capabilities import HasErrorEstimate
from varswap.models.support import require
from varswap.numerics.kernels import Real
from varswap.numerics.scaling import scalable


@scalable("error")
class NumericalStrikes(NamedTuple):
    """Variances per year. `error` estimates the largest absolute error among the three."""

    discrete: Real
    continuous: Real
    gap: Real
    error: Real


def numerical_strikes(model: Model, maturity: ArrayLike, n: ArrayLike) -> NumericalStrikes:
    """The strikes of a general model for n equal periods, with an estimate of their error."""
    solver = require(model, HasErrorEstimate, "numerical_strikes")
    return NumericalStrikes(*solver.strikes_and_error(*checked_terms(model, maturity, n)))
