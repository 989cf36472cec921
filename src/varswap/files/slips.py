"""Values that a model accepts, but that were more likely typed in the wrong unit."""

import numpy as np
from numpy.typing import ArrayLike

_RATE = 1.0, "write 3% as 0.03 or 3%"
_LEVEL = 4.0, "write 20% volatility as 0.04, or as 0.2 in schobel_zhu"
_DOUBTED_FROM = {
    "r": _RATE,
    "q": _RATE,
    "v0": _LEVEL,
    "theta": _LEVEL,
    "maturity": (60.0, "it is in years, so write 90 days as 90/365"),
}


def first_slip(name: str, values: ArrayLike) -> tuple[int, str] | None:
    """The position of the first doubtful value of this parameter, and what to tell the user."""
    if name not in _DOUBTED_FROM:
        return None
    (limit, advice), numbers = _DOUBTED_FROM[name], np.ravel(values)
    for index in np.flatnonzero(abs(numbers) >= limit):
        return int(index), f"{name} = {numbers[index]:g} is unusually large; {advice}"
    return None
