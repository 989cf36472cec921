"""A model class from a file or a mapping of stochastic differential equations."""

import numbers
import os
import reprlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any

import pydantic

from varswap.errors import InputError, locating
from varswap.files.yaml import read_yaml, validate
from varswap.models.base import Model
from varswap.models.equations.model import model_class
from varswap.models.equations.system import read_system


def _text(value: Any) -> Any:
    is_number = not isinstance(value, bool) and isinstance(value, numbers.Real)
    return str(value) if is_number else value


def _two_ends(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("expected a lower and an upper bound, as in [0, .inf]")
    return value


_Formula = Annotated[str, pydantic.BeforeValidator(_text)]
_Bounds = Annotated[tuple[_Formula, _Formula], pydantic.BeforeValidator(_two_ends)]


class _Definition(pydantic.BaseModel):
    price: _Formula
    state: dict[str, _Formula] | None = None
    correlations: dict[str, _Formula] | None = None
    bounds: dict[str, _Bounds] | None = None
    roles: dict[str, str] | None = None


def define_model(source: str | os.PathLike[str] | Mapping[str, Any]) -> Callable[..., Model[Any]]:
    """A model class, like `Heston`, from stochastic differential equations.

    Strikes are exact where the generator closes on finitely many powers of the states. Any other
    model with one state is solved on the grid of `GeneralModel`. The text is never run as code.

    Parameters
    ----------
    source : path or mapping
        A YAML file, or a mapping with the same keys. `price` is dS/S less the carry (r − q) dt.
        `state` gives each state's differential, and the state `v` starts at the parameter `v0`.
        `correlations` gives those of pairs of noises; any other pair is independent. `bounds` and
        `roles` are optional. A noise is a name such as `dW`: a `d`, then a capital letter. Any
        other unknown name is a parameter. Time is in years.

    Returns
    -------
    type
        A subclass of `Model`, named after the file. It takes each parameter as a keyword, as a
        float or an array, and also `r` and `q`, which are 0 by default.

    Examples
    --------
    >>> import varswap as vs
    >>> Heston = vs.define_model({
    ...     "price": "sqrt(v) * dW",
    ...     "state": {"v": "kappa * (theta - v) * dt + gamma * sqrt(v) * dZ"},
    ...     "correlations": {"dW dZ": "rho"},
    ... })
    >>> model = Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> round(vs.discrete_strike(model, maturity=1, n=12), 6)
    0.04639
    """
    if isinstance(source, Mapping):
        return _defined("DefinedModel", source)
    if not isinstance(source, str | os.PathLike):
        cause = f"source must be the path of a YAML file, or a mapping, not {reprlib.repr(source)}"
        raise InputError(cause, field="source")
    path = Path(source)
    with locating(source=str(path)):
        return _defined(path.stem, read_yaml(path))


def _defined(name: str, data: Mapping[str, Any]) -> Callable[..., Model[Any]]:
    for key in data:
        if key not in _Definition.model_fields:
            cause = f"unknown key; the keys are {', '.join(_Definition.model_fields)}"
            raise InputError(cause, key=str(key))
    given = validate(_Definition, dict(data), "")
    system = read_system(
        given.price,
        given.state or {},
        given.correlations or {},
        given.bounds or {},
        given.roles or {},
    )
    return model_class(name, system)
