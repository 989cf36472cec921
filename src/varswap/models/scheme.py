"""How a model is simulated: one time step of its state V, exact in law or in two moments."""

import math
from collections.abc import Callable
from typing import NamedTuple

from varswap.numerics.brownian import BrownianMotion
from varswap.numerics.elementwise import Runner
from varswap.numerics.kernels import Real

LARGEST_LOG_VOLATILITY_RATE = (
    25.0  # In a `speed`, which is for the long run: V near 0 then hardly matters.
)

Increments = tuple[Real, Real, Real, Real]
"""What a kernel returns: the first four fields of a `Step`."""


class Step(NamedTuple):
    """The new state, and the increments of I = ∫m² dt and M = ∫m dW₂, given both ends.

    `hidden` is the leading part of E[I²/4 − ρIM] that the two ends do not show. With it, the bias
    is of second order in the step even when a period is a single step.
    """

    state: Real
    integral: Real
    martingale: Real
    hidden: Real
    jumps: Real = 0.0  # The sum of the model's own jumps in ln S, and of their squares.
    squared_jumps: Real = 0.0


class Scheme(NamedTuple):
    v0: float
    rho: float
    degree: int  # The variance m² is V to this power.
    speed: float  # Per year: a step must be short against its reciprocal.
    step: Callable[[Runner, BrownianMotion, Real, float], Step]
    # Given a horizon: the variance per year of ln |m|, at the mean level of m² up to the horizon.
    log_volatility_rate: Callable[[float], float]
    tilts: tuple[float, ...] = ()  # Drifts of W₂ that reach the paths on which the strikes depend.
    compensator: float = 0.0  # The growth that the model's own jumps would add to the price.


def square_root_rate(gamma: float, variance: float, most: float = math.inf) -> float:
    """The variance per year of ln |m|, where m² is at this level and diffuses as γ|m| dW."""
    return min(gamma**2 / (4 * variance + 1e-300), most)
