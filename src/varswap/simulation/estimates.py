"""Average samples in blocks, with control variates, in bounded memory, on any number of threads."""

import functools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, NamedTuple

import numpy as np

from varswap.errors import ConvergenceWarning, InputError, warn
from varswap.numerics.cores import allowed_threads
from varswap.numerics.kernels import Real
from varswap.numerics.scaling import scalable
from varswap.numerics.types import Result

BLOCK = 8192
_BLOCKS_IN_FLIGHT = 256
_HEAVY_SHARE = 0.25  # Of the sample variance, from one path.
_CONTROL_ERRORS = 4

Sampler = Callable[[np.random.Generator, int], tuple[list[Real], list[Real]]]
"""Given a generator and a number of paths: samples of each quantity, and controls of mean 0."""


@scalable("standard_error")
class Estimate(NamedTuple, Generic[Result]):
    """A Monte Carlo estimate and its standard error, as a named tuple.

    Multiplying or dividing it by a number changes the unit of both fields.

    Parameters
    ----------
    value : float or ndarray
        The estimate, in the unit of what was simulated.
    standard_error : float or ndarray
        The standard error of `value`, in the same unit.

    Examples
    --------
    >>> import varswap as vs
    >>> 100 * vs.Estimate(value=0.25, standard_error=0.005)
    Estimate(value=25.0, standard_error=0.5)
    """

    value: Result
    standard_error: Result


class _Moments(NamedTuple):
    """Of rows of samples: the quantities first, then the controls."""

    quantities: int
    size: int
    mean: Real
    scatter: Real
    largest: Real  # Squared deviation from the mean of its block.

    def merged(self, other: "_Moments") -> "_Moments":
        size, shift = self.size + other.size, other.mean - self.mean
        between = np.outer(shift, shift) * self.size * other.size / size
        mean, scatter = (
            self.mean + shift * other.size / size,
            self.scatter + other.scatter + between,
        )
        return _Moments(
            self.quantities, size, mean, scatter, np.maximum(self.largest, other.largest)
        )


def estimate(
    sampler: Sampler, paths: int, seed: int, threads: int | None, warn_of_tails: bool
) -> list[Estimate]:
    """Each block has a random stream of its own, and blocks are merged in order."""

    def summarise(first: int) -> _Moments:
        stream = np.random.SeedSequence(seed, spawn_key=(first // BLOCK,))
        size = min(BLOCK, paths - first)
        with np.errstate(all="ignore"):
            samples, controls = sampler(np.random.Generator(np.random.SFC64(stream)), size)
            rows = np.array([*samples, *controls])
            mean = rows.mean(axis=1)
            centred = rows - mean[:, None]
            # einsum, because BLAS would start threads of its own and vary the order of the sums.
            scatter = np.einsum("ik,jk->ij", centred, centred)
        if not np.isfinite(scatter).all():
            raise InputError("the simulation overflows with these parameters")
        return _Moments(len(samples), size, mean, scatter, (centred**2).max(axis=1))

    firsts = range(0, paths, BLOCK)
    with ThreadPoolExecutor(threads or allowed_threads()) as pool:
        batches = (
            firsts[i : i + _BLOCKS_IN_FLIGHT] for i in range(0, len(firsts), _BLOCKS_IN_FLIGHT)
        )
        blocks = (block for batch in batches for block in pool.map(summarise, batch))
        moments = functools.reduce(_Moments.merged, blocks)
    is_heavy = moments.largest > _HEAVY_SHARE * np.diag(moments.scatter)
    if warn_of_tails and is_heavy[: moments.quantities].any():
        message = "a few paths dominate this simulation, so its standard error is unreliable"
        warn(ConvergenceWarning(message))
    return _regressed(moments, is_heavy)


def _regressed(moments: _Moments, is_heavy: Real) -> list[Estimate]:
    quantities, size, mean, scatter, _ = moments
    spread = np.sqrt(np.diag(scatter))
    # A control whose tail the sample has missed, or that one path dominates, would add a bias.
    is_sound = ~is_heavy & (abs(mean) * size < _CONTROL_ERRORS * spread)
    controls = quantities + np.flatnonzero(is_sound[quantities:])
    scale = spread[controls]
    cross = scatter[:quantities, controls] / scale
    correlation = scatter[np.ix_(controls, controls)] / np.outer(scale, scale)
    slopes = cross @ np.linalg.pinv(correlation, 1e-10)
    values = mean[:quantities] - slopes @ (mean[controls] / scale)
    residual = np.maximum(spread[:quantities] ** 2 - (slopes * cross).sum(axis=1), 0)
    errors = np.sqrt(residual / (size * (size - 1 - len(controls))))
    return list(map(Estimate, values.tolist(), errors.tolist()))
