"""What type checkers see of the public API: a float for scalars, and an array for arrays.

A model is generic in the type of its parameters. `Model` alone means `Model[float]`, one set.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar, dataclass_transform

import numpy as np
from numpy.typing import ArrayLike, NDArray

Scalar: TypeAlias = float | np.floating[Any] | np.integer[Any]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]

if TYPE_CHECKING:
    import typing_extensions  # A TypeVar has a default only from Python 3.13.

    Given = typing_extensions.TypeVar("Given", bound=ArrayLike, default=float, covariant=True)
    Result = typing_extensions.TypeVar("Result", default=float, covariant=True)
else:
    Given = TypeVar("Given", covariant=True)
    Result = TypeVar("Result", covariant=True)

_Accepted = TypeVar("_Accepted")
_Class = TypeVar("_Class")


class Parameter(Generic[_Accepted]):
    """The annotation of a model's field. It tells a type checker what the constructor was given.

    The stored value is a float or an array, whichever form it came in. No instance is ever made.
    """

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: object) -> Any: ...

        def __set__(self, instance: object, value: _Accepted) -> None: ...


@dataclass_transform(kw_only_default=True, frozen_default=True)
def parameter_set(kind: type[_Class]) -> type[_Class]:
    """A frozen, keyword-only dataclass. Under `dataclass` itself, mypy ignores `Parameter`."""
    return dataclass(frozen=True, kw_only=True)(kind)
