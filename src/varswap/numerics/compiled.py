"""Compile kernels with Numba. Importing this module costs a third of a second: do it late."""

import functools
import hashlib
import inspect
import math
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.extending import overload, register_jitable

from varswap.numerics import kernels

# Fused multiply-adds only: reordering would undo the care taken over cancellation.
_OPTIONS = {"fastmath": {"contract"}, "error_model": "numpy"}
_INLINED = {**_OPTIONS, "forceinline": True}
_PHI1_SERIES = tuple(1 / math.factorial(power + 1) for power in reversed(range(13)))
_LN2 = math.log(2)
_LN2_HIGH = math.ldexp(round(math.ldexp(_LN2, 32)), -32)
_LN2_LOW = -4.2009150726810846e-11  # ln 2 − _LN2_HIGH
_registered: set[Callable[..., Any]] = set()
_compiling = threading.Lock()
# A fork waits for a compilation in another thread, or the child would inherit locks held for good.
os.register_at_fork(
    before=_compiling.acquire, after_in_parent=_compiling.release, after_in_child=_compiling.release
)


def _branch_free_expm1(x: Any) -> Any:
    # The C library's expm1 is a call, which would stop the loop from using vector instructions.
    clamped = min(max(x, -700.0), kernels.LARGEST_EXPONENT)
    power = np.floor(clamped * (1 / _LN2) + 0.5)
    rest = (clamped - power * _LN2_HIGH) - power * _LN2_LOW
    scale = np.int64((np.int32(power) + 1023) << 52).view(np.float64)
    result = scale * (rest * kernels.horner(_PHI1_SERIES, rest)) + (scale - 1)
    return result if x < kernels.LARGEST_EXPONENT else np.inf


def _implement(function: Callable[..., Any], choose: Callable[..., Any]) -> None:
    overload(function, jit_options=_INLINED, strict=False)(choose)


def _horner(coefficients: Any, x: Any) -> Any:
    # Recursion on the tuple's type unrolls the loop, whatever its length.
    if len(coefficients) <= 8:
        return kernels.horner
    head = len(coefficients) - 8

    def in_two_parts(coefficients: Any, x: Any) -> Any:
        x2 = x * x
        x8 = (x2 * x2) * (x2 * x2)
        return kernels.horner(coefficients[:head], x) * x8 + kernels.horner(coefficients[head:], x)

    return in_two_parts


def _row(columns: Any, index: Any) -> Any:
    """Element `index` of each column; exists in compiled code only."""
    raise NotImplementedError


def _unrolled_row(columns: Any, index: Any) -> Any:
    if len(columns) == 1:
        return lambda columns, index: (columns[0][index],)
    return lambda columns, index: (columns[0][index], *_row(columns[1:], index))


_implement(kernels.expm1, lambda x: _branch_free_expm1)
_implement(kernels.where, lambda *_: lambda condition, a, b: a if condition else b)
_implement(kernels.horner, _horner)
_implement(_row, _unrolled_row)


def compile_cached(function: Callable[..., Any], name: str, signature: Any) -> Callable[..., Any]:
    """Compile a function that calls kernels, and keep the machine code on disk under `name`."""
    for unseen in set(kernels.KERNELS) - _registered:
        register_jitable(**_INLINED)(unseen)
        _registered.add(unseen)
    # Numba notices edits to the function's own file only, so the name carries all kernels' code.
    sources = sorted({__file__, *map(inspect.getfile, kernels.KERNELS)})
    digest = hashlib.sha256(b"".join(Path(source).read_bytes() for source in sources))
    function.__qualname__ = f"{name}_{digest.hexdigest()[:12]}"
    cached = numba.njit(signature, cache=True, nogil=True, **_OPTIONS)
    with suppress(Exception):  # Unpickling a damaged cache file can raise anything.
        return cached(function)
    with suppress(RuntimeError, OSError):  # No writable folder for the cache.
        FunctionCache(function).flush()
        return cached(function)
    return numba.njit(signature, nogil=True, **_OPTIONS)(function)


def elementwise_loop(formula: Callable[..., Any], arity: int) -> Callable[..., Any]:
    """The compiled form of `out[:] = select(part, *formula(*columns))`."""
    with _compiling:
        return _elementwise_loop(formula, arity)


@functools.cache
def _elementwise_loop(formula: Callable[..., Any], arity: int) -> Callable[..., Any]:
    def loop(columns: Any, part: int, out: Any) -> None:
        for index in range(out.size):
            first, second = formula(*_row(columns, index))
            out[index] = kernels.select(part, first, second)

    column = numba.types.Array(numba.float64, 1, "C", readonly=True)
    signature = numba.void(numba.types.UniTuple(column, arity), numba.int64, numba.float64[::1])
    return compile_cached(loop, f"{formula.__module__}.{formula.__name__}", signature)


def run_compiled(
    formula: Callable[..., Any], columns: tuple[Any, ...], constants: tuple[float, ...]
) -> Any:
    """`formula(*columns, *constants)`, as the rows of one array."""
    with _compiling:
        loop, results = _rows_loop(formula, len(columns), len(constants))
    out = np.empty((results, len(columns[0])))
    loop(columns, constants, out)
    return out


@functools.cache
def _rows_loop(formula: Callable[..., Any], arity: int, constants: int) -> tuple[Any, int]:
    def loop(columns: Any, constants: Any, out: Any) -> None:
        for index in range(out.shape[1]):
            values = formula(*(_row(columns, index) + constants))
            for row in range(len(values)):
                out[row, index] = values[row]

    number, repeated = numba.float64, numba.types.UniTuple
    signature = numba.void(
        repeated(number[::1], arity), repeated(number, constants), number[:, ::1]
    )
    results = len(formula(*[0.5] * (arity + constants)))
    return compile_cached(loop, f"{formula.__module__}.{formula.__name__}", signature), results
