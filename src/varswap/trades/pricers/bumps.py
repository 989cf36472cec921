"""Finite differences in each of a model's parameters."""

import functools
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any

import numpy as np

from varswap.models.base import Model
from varswap.models.jumps import JumpDiffusion, split_jumps
from varswap.numerics.kernels import Real

Stencil = list[tuple[float, Model]]
"""Weights, and the models at which to take the values that they weight."""

_NOT_PARAMETERS = {"lower", "upper"}
_SMALLEST_SCALE = 0.01
# Steps and weights: central, or one-sided where a parameter is at its bound.
_Rules = tuple[tuple[tuple[int, float], ...], ...]
_CENTRAL: _Rules = (
    ((-1, -0.5), (1, 0.5)),
    ((0, -1.5), (1, 2.0), (2, -0.5)),
    ((0, 1.5), (-1, -2.0), (-2, 0.5)),
)
# Half the work, since each begins with the model itself.
ONE_SIDED: _Rules = (((0, -1.0), (1, 1.0)), ((0, 1.0), (-1, -1.0)))


def stencils(model: Model, relative_step: float, rules: _Rules = _CENTRAL) -> dict[str, Stencil]:
    """For each parameter that can move. A jump weight moves against the last of its side."""
    by_parameter = {}
    for name, value, shifted in _parameters(split_jumps(model)):
        step = relative_step * max(abs(value), _SMALLEST_SCALE)
        for rule in rules:
            with suppress(ValueError):
                by_parameter[name] = [(weight / step, shifted(k * step)) for k, weight in rule]
                break
    return by_parameter


def at_once(function: Callable[[Model], Real], model: Model, bumped: list[Model]) -> Real:
    """The function of the model, and then of each bumped one, in one call on arrays."""
    values = np.array([each.values for each in (model, *bumped)])
    results = np.array(np.broadcast_to(function(model.with_values(values.T)), len(values)))
    # A parameter that is itself a list does not broadcast, and so is not among the values.
    for index in np.flatnonzero((values[1:] == values[0]).all(axis=1)):
        results[index + 1] = function(bumped[index])
    return results


def _parameters(model: JumpDiffusion) -> Iterator[tuple[str, float, Callable[[float], Model]]]:
    parts: list[Any] = [model.diffusion, *model.jumps]

    def shifted(position: int, name: str, index: int | None, step: float) -> Model:
        value = getattr(parts[position], name)
        if index is None:
            value += step
        else:
            value = [item + step * (at == index) for at, item in enumerate(value)]
            value[-1] -= step * name.endswith("weights")
        changed = [
            *parts[:position],
            replace(parts[position], **{name: value}),
            *parts[position + 1 :],
        ]
        return JumpDiffusion(changed[0], tuple(changed[1:]))

    for position, part in enumerate(parts):
        prefix = ("", "jumps.")[position] if position < 2 else f"jumps_{position}."
        names = {**part.domains, **{field.name: None for field in fields(part)}}
        for name in (name for name in names if name not in _NOT_PARAMETERS):
            value, shift = getattr(part, name), functools.partial(shifted, position, name)
            if isinstance(value, float):
                yield prefix + name, value, functools.partial(shift, None)
            elif isinstance(value, tuple):
                for index, item in enumerate(value[:-1] if name.endswith("weights") else value):
                    yield f"{prefix}{name}[{index}]", item, functools.partial(shift, index)
