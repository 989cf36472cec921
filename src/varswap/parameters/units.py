"""Values of parameters that suggest a wrong unit."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike

from varswap.numerics.kernels import Real

# Each is the size from which a value suggests a wrong unit, and the advice to give.
_RATE = 1.0, "write 3% as 0.03 or 3%"
_LEVEL = 4.0, "write 20% volatility as 0.04, or as 0.2 in schobel_zhu"
_SUSPECT_FROM = {
    "r": _RATE,
    "q": _RATE,
    "v0": _LEVEL,
    "theta": _LEVEL,
    "maturity": (60.0, "it is in years, so write 90 days as 90/365"),
}

_JUMP = 1.0, "it is in the log of the price, so write 10% as 0.1 or 10%"
_BARRIER = 10.0, "it is a multiple of the initial price, so write 110% as 1.1 or 110%"
# A trade has some of these names too, in other units.
_SUSPECT_IN_TABLES = _SUSPECT_FROM | {
    "mean": _JUMP,
    "std": _JUMP,
    "lower": _BARRIER,
    "upper": _BARRIER,
    "cap": (10.0, "it is a multiple of the volatility strike, such as 2.5"),
}


def first_slip(name: str, values: ArrayLike) -> tuple[int, str] | None:
    """The position of the first value that suggests a wrong unit, and what to tell the user."""
    return _first_beyond(_SUSPECT_FROM, name, values)


def first_table_slip(name: str, values: ArrayLike) -> tuple[int, str] | None:
    """`first_slip`, and also for jumps and the terms of payoffs."""
    return _first_beyond(_SUSPECT_IN_TABLES, name, values)


def strike_slip(strikes: Real, fair: Real) -> tuple[int, str] | None:
    """The first strike that is far above the fair variance, and near or above its root."""
    for index in np.flatnonzero(strikes > np.maximum(2.5 * fair, 0.75 * np.sqrt(fair))):
        looks = "is in points" if strikes[index] >= 2 else "is a volatility"
        return int(index), (
            f"strike = {strikes[index]:g} looks as if it {looks}, because the fair variance is "
            f"{fair[index]:.4g}; a strike is a variance, so write 20% volatility as 0.04"
        )
    return None


def slips(parameters: Mapping[str, float]) -> Iterator[str]:
    return (slip[1] for item in parameters.items() if (slip := first_slip(*item)))


def _first_beyond(
    limits: Mapping[str, tuple[float, str]], name: str, values: ArrayLike
) -> tuple[int, str] | None:
    if name not in limits:
        return None
    limit, advice = limits[name]
    if isinstance(values, float) and abs(values) < limit:  # Spares a book's rows NumPy's overhead.
        return None
    numbers = np.ravel(values)
    for index in np.flatnonzero(abs(numbers) >= limit):
        if numbers[index] < np.inf:  # An open barrier is no slip.
            return int(index), f"{name} = {numbers[index]:g} is unusually large; {advice}"
    return None
