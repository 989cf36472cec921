"""A first return that is under way: it has run to x, and R is still to come."""

from varswap.models.base import Model
from varswap.numerics.kernels import Real


def expected_return(model: Model, years: float) -> Real:
    """E[R], for the log return from time 0."""
    return (model.r - model.q - model.volatility_drag(years)) * years


def added_by_running(model: Model, years: float, running: float) -> Real:
    """E[(x + R)²] − E[R²] = x (x + 2 E[R])."""
    if not running:
        return 0.0
    return running * (running + 2 * expected_return(model, years))
