"""Finite differences in each of a model's parameters."""

import functools
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any

import numpy as np

from varswap.models.base import Model
from varswap.models.closed_form import ClosedForm
from varswap.models.jumps import JumpDiffusion, split_jumps
from varswap.numerics.kernels import Real

Stencil = list[tuple[float, Model]]
"""Weights, and the models at which to take the values that they weight."""

LINEAR_STEP = 1e-3  # Relative, for a value that needs only the mean of realised variance.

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


def central_bumps(models: Sequence[ClosedForm], relative_step: float) -> tuple[Real, Real]:
    """`stencils` as arrays, for models of one class whose only limits are their `domains`.

    The values are by parameter, bump and model: bump 0 is the model itself, and two for each
    parameter follow. The weights are by those three bumps, parameter and model.
    """
    centres = np.array([model.values for model in models]).T
    steps = relative_step * np.maximum(abs(centres), _SMALLEST_SCALE)
    low, high = np.array([domain[:2] for domain in models[0].domains.values()]).T[..., None]
    rules = np.select([centres - steps < low, centres + steps > high], [1, 2], default=0)
    three_points = np.array([((0, 0.0), *_CENTRAL[0]), *_CENTRAL[1:]])
    multiples, weights = three_points[rules].transpose(3, 2, 0, 1)
    values = np.repeat(centres[:, None], 1 + 2 * len(centres), axis=1)
    for index, step in enumerate(steps):
        values[index, 2 * index + 1 : 2 * index + 3] += multiples[1:, index] * step
    return values, weights / steps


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
