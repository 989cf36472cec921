"""Average samples in blocks, with control variates, in bounded memory, on any number of threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from varswap.numerics.kernels import Real

BLOCK = 8192
_BLOCKS_IN_FLIGHT = 256

Sampler = Callable[[np.random.Generator, int], tuple[list[Real], list[Real]]]
"""Given a generator and a number of paths: samples of each quantity, and controls of mean 0."""


class Estimate(NamedTuple):
    value: Real
    standard_error: Real


def estimate(sampler: Sampler, paths: int, seed: int, threads: int | None) -> list[Estimate]:
    """Each block has a random stream of its own, and blocks are merged in order."""

    def summarise(first: int) -> tuple[int, int, Real, Real]:
        stream = np.random.SeedSequence(seed, spawn_key=(first // BLOCK,))
        size = min(BLOCK, paths - first)
        with np.errstate(all="ignore"):
            samples, controls = sampler(np.random.Generator(np.random.SFC64(stream)), size)
            rows = np.array([*samples, *controls])
            mean = rows.mean(axis=1)
            centred = rows - mean[:, None]
            # einsum, because BLAS would start threads of its own and vary the order of the sums.
            return len(samples), size, mean, np.einsum("ik,jk->ij", centred, centred)

    count, mean, scatter = 0, np.zeros(1), np.zeros(1)
    firsts = range(0, paths, BLOCK)
    with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
        for index in range(0, len(firsts), _BLOCKS_IN_FLIGHT):
            for block in pool.map(summarise, firsts[index : index + _BLOCKS_IN_FLIGHT]):
                quantities, size, block_mean, block_scatter = block
                if not np.isfinite(block_scatter).all():
                    raise ValueError("the simulation overflows with these parameters")
                shift, share = block_mean - mean, size / (count + size)
                scatter = scatter + block_scatter + np.outer(shift, shift) * count * share
                count, mean = count + size, mean + shift * share
    return _regressed(quantities, count, mean, scatter)


def _regressed(quantities: int, count: int, mean: Real, scatter: Real) -> list[Estimate]:
    own, controls = slice(quantities), slice(quantities, None)
    scale = np.sqrt(np.diag(scatter)[controls]) + 1e-150
    cross = scatter[own, controls] / scale
    slopes = cross @ np.linalg.pinv(scatter[controls, controls] / np.outer(scale, scale), 1e-10)
    values = mean[own] - slopes @ (mean[controls] / scale)
    residual = np.maximum(np.diag(scatter)[own] - (slopes * cross).sum(axis=1), 0)
    errors = np.sqrt(residual / (count * (count - 1 - len(scale))))
    return list(map(Estimate, values.tolist(), errors.tolist()))
