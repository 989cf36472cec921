"""Remember the labels of pandas objects, so that two of them are never paired by position."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from varswap.errors import InputError

Axes = tuple[Any, ...]
"""The pandas index of each trailing axis."""


class Labelled(np.ndarray):
    """An array that was a Series or a DataFrame. Whatever is computed from it is a plain array."""

    axes: Axes = ()

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def axes_of(value: object) -> Axes:
    return tuple(getattr(value, "axes", ()))


def with_labels(array: Any, axes: Axes) -> Any:
    """The array, labelled if it has as many axes."""
    if not axes or np.ndim(array) < len(axes):
        return array
    labelled = array.view(Labelled)
    labelled.axes = axes
    return labelled


def common_axes(values: Mapping[str, object]) -> Axes:
    """The labels that the values share, matched from the last axis as in broadcasting."""
    owners: list[tuple[str, Any]] = []
    for name, value in values.items():
        for depth, labels in enumerate(reversed(axes_of(value))):
            if depth == len(owners):
                owners.append((name, labels))
            elif not labels.equals(owners[depth][1]):
                raise InputError(
                    f"{owners[depth][0]} and {name} have different indexes, and are not paired by "
                    "position: align them first, as with reindex, or pass .to_numpy()",
                    field=name,
                )
    return tuple(labels for _, labels in reversed(owners))
