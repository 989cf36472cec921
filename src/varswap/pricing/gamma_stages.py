"""A gamma swap's weighted squared returns before it starts and within a period, and its strip."""

import math
from dataclasses import replace

import numpy as np

from varswap.models.base import Model
from varswap.models.capabilities import HasCoefficients, HasGenerator
from varswap.models.jumps import split_jumps
from varswap.models.support import require
from varswap.numerics.kernels import Real
from varswap.pricing.gamma_swaps import gamma_swap_strike, weighted_squared_returns

_SPACING = 0.1  # Any distinct states determine a polynomial; these keep rounding small.


def forward_weighted_returns(model: Model, times: Real) -> float:
    """Σ E[(S(tᵢ)/S(t₀)) ln²(S(tᵢ)/S(tᵢ₋₁))]: the weights start at t₀, and not at time 0."""
    from scipy.linalg import expm  # Slow to import.

    # Given V(t₀) the sum is a polynomial in it, whose mean needs only V's unweighted moments.
    j = np.arange(2 * require(model, HasGenerator, "a gamma swap").degree + 1)
    c = require(model, HasCoefficients, "a forward-starting gamma swap").coefficients()
    v = (c.v0 + _SPACING * (j + 1))[:, None]
    moved = j * c.mu(v) * v ** (j - 1) + j * (j - 1) / 2 * c.sigma(v) ** 2 * v ** (j - 2)
    moments = c.v0**j @ expm(times[0] * np.linalg.solve(v**j, moved))
    sums = [weighted_squared_returns(_with(model, v0=x), times - times[0]) for x in v[:, 0]]
    return float(moments @ np.linalg.solve(v**j, sums))


def resumed_weighted_returns(model: Model, times: Real, running: float) -> float:
    """`weighted_squared_returns` from time 0, when the first return has already run so far."""
    if not running:
        return weighted_squared_returns(model, times)
    # A drift that adds x to the first return R gives E[e^(x + R) (x + R)²].
    first = weighted_squared_returns(_with(model, q=model.q - running / times[1]), times[:2])
    return math.exp(-running) * first + weighted_squared_returns(model, times[1:])


def gamma_strip(model: Model, years: Real) -> Real:
    """G = 2 E[eˣ x], with x = ln(S/F): what the options that replicate a gamma swap are worth."""
    # With a carry of c, one return has the strike e^(cT) (E[eˣ x²]/T + cG + c²T), so ±c leaves G.
    up, down = (
        np.exp(-carry * years) * gamma_swap_strike(_with(model, q=model.r - carry), years, 1)
        for carry in (1.0, -1.0)
    )
    return (up - down) / 2


def _with(model: Model, **parameters: float) -> Model:
    parts = split_jumps(model)
    return replace(parts, diffusion=replace(parts.diffusion, **parameters))
