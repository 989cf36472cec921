"""Check numbers and arrays on their way into the library."""

import math
import reprlib
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.numerics.elementwise import chunks
from varswap.numerics.kernels import Real
from varswap.numerics.labels import axes_of, common_axes, with_labels

_LARGEST = sys.float_info.max
_ROUNDING, _MOST_ROUNDING = 1e-12, 1e-6  # Relative and absolute: 0.7 * 360 is meant as 252.


class Domain(NamedTuple):
    """A closed interval, and how to name it in an error."""

    low: float
    high: float
    description: str
    whole: bool = False


FINITE = Domain(-_LARGEST, _LARGEST, "a finite number")
NON_NEGATIVE = Domain(0.0, _LARGEST, "finite and at least 0")
POSITIVE = Domain(math.ulp(0.0), _LARGEST, "finite and greater than 0")
CAP = Domain(math.nextafter(1, 2), FINITE.high, "a multiple of the volatility strike, above 1")
CORRELATION = Domain(-1.0, 1.0, "between -1 and 1")
COUNT = Domain(1.0, _LARGEST, "a whole number, at least 1", whole=True)


def checked(name: str, value: ArrayLike, domain: Domain) -> Real:
    """The value as a float or a numeric array, or an InputError that names it."""
    low, high, description, whole = domain
    if type(value) is float or type(value) is int:
        if low <= value <= high and not (whole and value % 1 > 0):
            return float(value)
        if (
            whole
            and type(value) is float
            and low <= (near := float(_snapped(value))) <= high
            and not near % 1
        ):
            return near
        raise InputError(f"{name} must be {description}, not {value!r}", field=name)

    array = _numeric(name, value)
    if array.ndim == 0:
        return checked(name, float(array), domain)
    if whole and array.dtype.kind == "f" and _has_fractions(array):
        array = _snapped(array)
        if _has_fractions(array):
            raise _first_offender(name, array, domain)
    # A minimum and a maximum cost far less than a mask, and a NaN spoils both.
    if array.size and not low <= float(array.min()) <= float(array.max()) <= high:
        raise _first_offender(name, array, domain)
    return with_labels(array, axes_of(value))


def checked_scalar(name: str, value: ArrayLike, domain: Domain) -> float:
    number = checked(name, value, domain)
    if not isinstance(number, float):
        raise InputError(f"{name} must be a single number, not an array", field=name)
    return number


def checked_times(times: ArrayLike) -> Real:
    """Observation times in years from now: at least two, increasing."""
    array = np.asarray(checked("times", times, NON_NEGATIVE), dtype=float)
    if array.ndim != 1 or array.size < 2:
        raise InputError("times must be a flat sequence of at least two times", field="times")
    for index in np.flatnonzero(np.diff(array) <= 0)[:1]:
        raise InputError(
            f"times must increase, but {array[index + 1]:g} follows {array[index]:g}",
            field="times",
            index=(int(index) + 1,),
        )
    return array


def refuse_where(is_bad: Real, message: str, field: str) -> None:
    """Refuse the first item that breaks a rule among several inputs."""
    if np.any(is_bad):
        index = tuple(map(int, np.argwhere(is_bad)[0])) if np.ndim(is_bad) else None
        raise InputError(message, field=field, index=index)


def common_shape(values: Mapping[str, Any]) -> tuple[int, ...]:
    """Of floats, arrays and models, whose labels must agree too."""
    shapes = {name: value.shape for name, value in values.items() if type(value) is not float}
    of_arrays = [shape for shape in shapes.values() if shape]
    if len(of_arrays) <= 1:  # Nothing to disagree with.
        return of_arrays[0] if of_arrays else ()
    common_axes(values)
    try:
        return np.broadcast_shapes(*of_arrays)
    except ValueError:
        listing = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise InputError(f"these shapes do not broadcast together: {listing}") from None


def _has_fractions(array: Real) -> bool:
    return any((np.floor(chunk) != chunk).any() for chunk in chunks(array))


def _snapped(value: Real) -> Real:
    nearest = np.rint(value)
    with np.errstate(invalid="ignore"):
        is_near = abs(value - nearest) <= np.minimum(_ROUNDING * abs(nearest), _MOST_ROUNDING)
    return np.where(is_near, nearest, value)


def _numeric(name: str, value: ArrayLike) -> Real:
    if hasattr(value, "mask") and np.ma.is_masked(value):
        raise InputError(f"{name} has masked entries; fill or drop them", field=name)
    try:
        array = np.asarray(value)
        if array.dtype == object:
            array = array + 0  # Refuses None and text, which astype would turn into numbers.
            array = np.asarray(array, dtype=float)
        if array.dtype.kind in "fiu":
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(
        f"{name} must be a number or an array of numbers, not {reprlib.repr(value)}", field=name
    )


def _first_offender(name: str, array: Real, domain: Domain) -> InputError:
    array = array.astype(float)
    good = (array >= domain.low) & (array <= domain.high)
    if domain.whole:
        good &= np.floor(array) == array
    index = tuple(map(int, np.unravel_index(np.argmin(good), array.shape)))
    cause = f"{name} must be {domain.description}, not {array[index]}"
    return InputError(cause, field=name, index=index)
