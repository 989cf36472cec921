"""What Zhu and Lian's simulation, their equation (3.1), gives on average, and how much it varies.

    S′ = S (1 + (r − q)h + √(|V|h) W),    V′ = V + κ(θ − V)h + γ √(|V|h) Z,    corr(W, Z) = ρ

Expectations are taken by quadrature on a grid of V, so they have no sampling error of their own.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.interpolate import make_interp_spline

from varswap.models.heston import Heston

_POINTS_BELOW_ZERO, _POINTS_ABOVE_ZERO, _NODES = 40, 100, 48


class Moments(NamedTuple):
    """Of one path's realised variance, on simple returns."""

    mean: float
    deviation: float


def realised_variance(model: Heston, maturity: float, n: int, steps_per_period: int) -> Moments:
    grid = _grid(model, maturity)
    steps = _step_matrices(model, grid, maturity / n / steps_per_period)
    # Matrix p takes f to E[Rᵖ f(V at the period's end) | V at its start], for the gross return R.
    r0, r1, r2, r3, r4 = (np.linalg.matrix_power(step, steps_per_period) for step in steps)
    squared = r2 - 2 * r1 + r0
    fourth = r4 - 4 * r3 + 6 * r2 - 4 * r1 + r0
    # The first two moments of the sum of squared returns that are still to come.
    first, second = np.zeros_like(grid), np.zeros_like(grid)
    for _ in range(n):
        second = fourth.sum(axis=1) + 2 * squared @ first + r0 @ second
        first = squared.sum(axis=1) + r0 @ first
    mean, mean_square = make_interp_spline(grid, np.column_stack([first, second]))(model.v0)
    return Moments(float(mean / maturity), float(np.sqrt(mean_square - mean**2) / maturity))


def _grid(model: Heston, maturity: float) -> np.ndarray:
    """It is densest at 0, where |V| has its corner."""
    memory = maturity / (1 + model.kappa * maturity)
    top = 5 * max(model.v0, model.theta) + 10 * model.gamma**2 * memory
    places = np.arange(-_POINTS_BELOW_ZERO, _POINTS_ABOVE_ZERO + 1) / _POINTS_ABOVE_ZERO
    return top * places * np.abs(places)


def _step_matrices(model: Heston, grid: np.ndarray, h: float) -> list[np.ndarray]:
    """For p from 0 to 4, the matrix that takes f to E[(S′/S)ᵖ f(V′) | V]."""
    z, weights = hermegauss(_NODES)
    v = grid[:, None]
    noise = np.sqrt(np.abs(v) * h)
    following = v + model.kappa * (model.theta - v) * h + model.gamma * noise * z
    spline = make_interp_spline(grid, np.eye(len(grid)))
    landing = spline(np.clip(following, grid[0], grid[-1]))
    # Given Z, S′/S is normal, with mean m and variance s.
    m = 1 + (model.r - model.q) * h + model.rho * noise * z
    s = (1 - model.rho**2) * noise**2
    powers = np.ones_like(m), m, m**2 + s, m**3 + 3 * m * s, m**4 + 6 * m**2 * s + 3 * s**2
    return [np.einsum("vz,vzw->vw", power * weights / weights.sum(), landing) for power in powers]
