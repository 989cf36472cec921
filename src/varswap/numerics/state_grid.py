"""A grid for a one-dimensional diffusion, and derivatives on it."""

import functools
import math
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from varswap.numerics.kernels import Real

_HALF_STENCIL = 3
_MARGIN = 0.3
_ENERGIES = np.geomspace(1e-4, 1e4, 41).tolist()


class Span(NamedTuple):
    """The states origin + scale·sinh(y) for y from `first` to `last`, kept within the bounds."""

    origin: float
    scale: float
    first: float
    last: float
    bounds: tuple[float, float]

    def grid(self, size: int) -> Real:
        """Close together near a boundary, and geometric beyond."""
        coordinates = np.linspace(self.first, self.last, size)
        return np.clip(self.origin + self.scale * np.sinh(coordinates), *self.bounds)


def reached_states(
    drift: Callable[[Real], Real],
    diffusion: Callable[[Real], Real],
    start: float,
    bounds: tuple[float, float],
    horizon: float,
    deviations: float,
    farthest: float,
) -> Span:
    """States that cover every path but those rarer than so many standard deviations.

    They go no further than `farthest` in y, which is about ln |v|.
    """
    ends = [bound for bound in bounds if math.isfinite(bound)]
    origin = ends[0] if ends else start
    scale = (abs(start - origin) or 1e-4) / 1000 if ends else max(abs(start), 0.1)
    if len(ends) == 2:
        scale = bounds[1] - bounds[0]
    centre = math.asinh((start - origin) / scale)
    reached = []
    for direction, bound in zip((-1, 1), bounds, strict=True):
        room = abs(math.asinh((bound - origin) / scale) - centre)
        distances = min(room, farthest) * np.linspace(0, 1, 600) ** 2
        probe = origin + scale * np.sinh(centre + direction * distances)
        middles = (probe[1:] + probe[:-1]) / 2
        steps = _reach(
            abs(np.diff(probe)), direction * drift(middles), diffusion(middles), horizon, deviations
        )
        distance = distances[steps] + _MARGIN
        # Just past a boundary, so that the clip below lands exactly on it.
        reached.append(centre + direction * min(distance, room + 1e-12))
    return Span(origin, scale, reached[0], reached[1], bounds)


def _reach(widths: Real, drift: Real, diffusion: Real, horizon: float, deviations: float) -> int:
    """How many cells the likeliest paths cross in time, within an action of deviations²/2."""

    @functools.cache
    def cells(relative_energy: float) -> tuple[int, int]:
        """How many the time allows, and how many the action allows."""
        energy = relative_energy * deviations**2 / (2 * horizon)
        speed = np.sqrt(drift**2 + 2 * energy * diffusion**2)
        push = np.where(
            drift > 0, 2 * energy * diffusion / (speed + drift), (speed - drift) / diffusion
        )
        time, action = (np.cumsum(widths * rate / speed) for rate in (1, push**2 / 2))
        return int((time <= horizon).sum()), int((action <= deviations**2 / 2).sum())

    # More energy takes less time but more action, so paths go farthest where the two limits cross.
    with np.errstate(all="ignore"):
        crossing = bisect_left(_ENERGIES, 0, key=lambda energy: cells(energy)[0] - cells(energy)[1])
        return max(min(cells(energy)) for energy in _ENERGIES[max(0, crossing - 1) : crossing + 1])


def generator_and_slope(grid: Real, drift: Real, diffusion: Real) -> tuple[Real, Real]:
    """The matrices of the diffusion's generator, kept within the ends, and of d/dv."""
    size = len(grid)
    generator, slope = np.zeros((2, size, size))
    for index in range(size):
        half = min(_HALF_STENCIL, index, size - 1 - index)
        # A stencil that leans along the drift damps the waves that a centred one would carry.
        width = max(3, 2 * half + 2)
        low = index - half if drift[index] > 0 else index + half + 1 - width
        stencil = slice(max(0, min(low, size - 3)), max(3, low + width))
        slope[index, stencil] = _taylor_weights(grid[stencil] - grid[index])[1]
        if half:
            stencil = slice(index - half, index + half + 1)
            curvature = _taylor_weights(grid[stencil] - grid[index])[2]
            generator[index, stencil] = diffusion[index] ** 2 * curvature
    for end, inner in ((0, 1), (-1, -2)):
        # An inward drift turns paths back. Reflection as well would cut a long tail's mean.
        if drift[end] * (grid[inner] - grid[end]) <= 0:
            rate = (diffusion[end] / (grid[inner] - grid[end])) ** 2
            generator[end, [end, inner]] = -rate, rate
    inward = np.r_[max(drift[0], 0), drift[1:-1], min(drift[-1], 0)]
    return generator + inward[:, None] * slope, slope


def interpolation(grid: Real, point: float) -> Real:
    """The weights that give a function's value at the point."""
    width = 2 * _HALF_STENCIL + 1
    low = min(max(0, int(np.searchsorted(grid, point)) - _HALF_STENCIL), len(grid) - width)
    weights = np.zeros_like(grid)
    weights[low : low + width] = _taylor_weights(grid[low : low + width] - point)[0]
    return weights


def _taylor_weights(offsets: Real) -> Real:
    """Row k gives the coefficient of x^k in the polynomial through values at these offsets."""
    unit = np.abs(offsets).max()
    inverse = np.linalg.inv(np.vander(offsets / unit, increasing=True))
    return inverse / unit ** np.arange(len(offsets))[:, None]
