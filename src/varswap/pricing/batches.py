"""Price many parameter sets at once, in bounded memory."""

from collections.abc import Callable
from typing import Any

import numpy as np

from varswap.models.base import Model
from varswap.numerics.kernels import Real

_BATCH = 1024  # Enough to hide the cost of calling NumPy, and few enough to stay in the cache.


def in_batches(function: Callable[..., Real], model: Model[Any], *arguments: Real) -> Real:
    """Broadcast a function of a model and arguments: all floats, or all equally long arrays."""
    if not model.shape and all(type(argument) is float for argument in arguments):
        return float(function(model, *arguments))
    columns = np.broadcast_arrays(*arguments, *model.values)
    out, count = np.empty(columns[0].shape), len(arguments)
    for first in range(0, out.size, _BATCH):
        place = slice(first, first + _BATCH)
        batch = [np.asarray(column.flat[place], dtype=float) for column in columns]
        out.flat[place] = function(model.with_values(batch[count:]), *batch[:count])
    return out if out.ndim else float(out)


def some_sets(model: Model[Any], places: Real) -> Any:
    """These sets of a batch."""
    return model.with_values(value[places] for value in model.values) if model.shape else model
