"""The model and the number of periods that a setting stands for."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from varswap.errors import InputError
from varswap.models.catalog import build_model
from varswap.models.heston import Heston
from varswap.models.matching import match_hull_white
from varswap.models.schobel_zhu import SchobelZhu
from varswap.numerics.kernels import Real
from varswap.numerics.validation import COUNT, POSITIVE, checked
from varswap.pipeline.specs import Setting

_CONTRACT = {"maturity": POSITIVE, "n": COUNT, "periods_per_year": POSITIVE}


def model_of(setting: Setting, target: str | None = None, /, **changes: Real) -> Any:
    """The setting's model or, as in section 7, the `target` model that imitates its Heston."""
    numbers = {**setting.numbers, **changes}
    for name in _CONTRACT.keys() & numbers.keys():
        checked(name, numbers[name], _CONTRACT[name])
    parameters = {key: value for key, value in numbers.items() if key not in _CONTRACT}
    model = build_model(setting.model, parameters)
    if target in (None, setting.model):
        return model
    if isinstance(model, Heston) and target == "hull_white":
        return match_hull_white(model, numbers["maturity"])
    if isinstance(model, Heston) and target == "schobel_zhu":
        return SchobelZhu(**parameters | {"v0": np.sqrt(model.v0), "theta": np.sqrt(model.theta)})
    raise InputError(f"a {target} model cannot be derived from {setting.model} parameters")


def periods_of(numbers: Mapping[str, Real]) -> Real:
    """`n`, or else the maturity's unrounded number of periods."""
    if "n" in numbers:
        return numbers["n"]
    if "periods_per_year" in numbers:
        return numbers["periods_per_year"] * numbers["maturity"]
    raise InputError("n or periods_per_year is needed")


def whole_periods(maturity: float, periods_per_year: float) -> int:
    return max(1, math.floor(maturity * periods_per_year + 0.5))
