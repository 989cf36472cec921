"""Evaluate a kernel over broadcast arguments, in bounded memory, by the quickest route."""

from collections.abc import Callable
from typing import Any

import numpy as np

from varswap.numerics.cores import share_out
from varswap.numerics.kernels import Real, select

# Below this size NumPy finishes long before Numba has loaded.
COMPILE_FROM = 1 << 15
_CHUNK = 1 << 14
# What a thread takes at a time. A vector loop and its scalar remainder may round differently, so
# the blocks' edges must not depend on the number of threads.
_BLOCK = 2 * _CHUNK

Runner = Callable[[Callable[..., Any], tuple[Real, ...], tuple[float, ...]], Any]


def evaluate(
    formula: Callable[..., tuple[Real, Real]], arguments: tuple[Real, ...], part: int
) -> Real:
    """`select(part, *formula(*arguments))`, as a float if every argument is one."""
    for argument in arguments:
        if type(argument) is not float:
            break
    else:
        return select(part, *formula(*arguments))

    layout = np.broadcast(*arguments)
    out = np.empty(layout.shape)
    if layout.size < COMPILE_FROM:
        with np.errstate(over="ignore", invalid="ignore", under="ignore"):
            out[...] = select(part, *formula(*(np.asarray(a, dtype=float) for a in arguments)))
        return out

    from varswap.numerics.compiled import elementwise_loop

    loop = elementwise_loop(formula, len(arguments))
    flat = out.reshape(-1)

    def fill_block(start: int) -> None:
        block = chunks(*arguments)
        block.iterrange = start, min(start + _BLOCK, flat.size)
        for chunk in block:
            end = start + chunk[0].size
            loop(tuple(map(np.ascontiguousarray, chunk)), part, flat[start:end])
            start = end

    share_out(fill_block, range(0, flat.size, _BLOCK))
    return out


def runner(compiled: bool) -> Runner:
    """Applies a kernel with several results to equally long float arrays, then to constants."""
    if not compiled:
        return lambda formula, columns, constants: formula(*columns, *constants)

    from varswap.numerics.compiled import run_compiled

    return run_compiled


def chunks(*arguments: Real) -> Any:
    """Iterate over broadcast arguments in C order, as short one-dimensional float arrays."""
    return np.nditer(
        arguments,
        flags=["external_loop", "buffered", "ranged", "zerosize_ok"],
        op_dtypes=[np.dtype(float)] * len(arguments),
        casting="same_kind",
        order="C",
        buffersize=_CHUNK,
    )


def each(function: Callable[..., float], *arguments: Real) -> Real:
    """Broadcast a function that takes floats only."""
    layout = np.broadcast(*arguments)
    values = [function(*map(float, row)) for row in layout]
    return plain(np.reshape(values, layout.shape))


def plain(value: Real) -> Real:
    """A Python float for a scalar, and an array otherwise."""
    return float(value) if np.ndim(value) == 0 else value
