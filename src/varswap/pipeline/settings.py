"""The model and the number of periods that a setting stands for."""

import functools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

import numpy as np

import varswap as vs
from varswap.errors import InputError
from varswap.models.base import Diffusion
from varswap.models.catalog import MODELS, build_kind
from varswap.models.matching import match_hull_white
from varswap.numerics.kernels import Real
from varswap.numerics.validation import COUNT, POSITIVE, checked
from varswap.parameters.model_terms import JumpTerms, build_jumps
from varswap.parameters.names import canonical
from varswap.pipeline.specs import JUMPS, JumpLaw, Setting

CONTRACT = {"maturity": POSITIVE, "n": COUNT, "periods_per_year": POSITIVE}


def kind_of(model: str, file: str | None) -> type[Diffusion]:
    """The class of a model of the library, or of the equations in the file."""
    return _defined(Path(file), Path(file).read_bytes()) if file else MODELS[model]


@functools.cache
def _defined(file: Path, _content: bytes) -> type[Diffusion]:
    return cast(type[Diffusion], vs.define_model(file))


def parameter_name(kind: type[Diffusion], typed: str) -> str:
    """As the model spells it. Equations may tell N from n, and may write κ for kappa."""
    if typed in kind.domains:
        return typed
    alike = [name for name in kind.domains if canonical(name) == canonical(typed)]
    return alike[0] if len(alike) == 1 and canonical(typed) not in CONTRACT else canonical(typed)


def by_parameter(kind: type[Diffusion], typed: Mapping[str, Any]) -> dict[str, Any]:
    renamed = {}
    for key, value in typed.items():
        if (name := parameter_name(kind, key)) in renamed:
            raise InputError(f"{name} is given twice", key=key)
        renamed[name] = value
    return renamed


def with_jumps(setting: Setting, terms: JumpTerms) -> Setting:
    """These jumps take the place of any that the setting has."""
    given = terms.model_dump(exclude={"name"}, exclude_none=True)
    lists = {key: value for key, value in given.items() if isinstance(value, list)}
    numbers = {JUMPS + key: value for key, value in given.items() if key not in lists}
    plain = setting.without(*(name for name in setting.numbers if name.startswith(JUMPS)))
    law = JumpLaw(name=terms.name, lists=lists)
    return plain.changed(**numbers).model_copy(update={"jumps": law})


def model_of(setting: Setting, target: str | None = None, /, **changes: Real) -> Any:
    """The setting's model or, as in section 7, the `target` model that imitates its Heston."""
    numbers = {**setting.numbers, **changes}
    for name in CONTRACT.keys() & numbers.keys():
        checked(name, numbers[name], CONTRACT[name])
    of_jumps = {key for key in numbers if setting.jumps and key.startswith(JUMPS)}
    parameters = {key: numbers[key] for key in numbers if key not in {*CONTRACT, *of_jumps}}
    model: Any = build_kind(kind_of(setting.model, setting.file), setting.model, parameters)
    if target not in (None, setting.model):
        if not is_imitated(setting.model, target):
            raise InputError(f"a {target} model cannot be derived from {setting.model} parameters")
        if target == "hull_white":
            model = match_hull_white(model, numbers["maturity"])
        else:
            roots = {"v0": np.sqrt(model.v0), "theta": np.sqrt(model.theta)}
            model = vs.SchobelZhu(**parameters | roots)
    if not setting.jumps:
        return model
    sizes = {key.removeprefix(JUMPS): numbers[key] for key in of_jumps}
    return vs.with_jumps(model, build_jumps(setting.jumps.name, setting.jumps.lists | sizes))


def is_imitated(model: str, target: str | None) -> bool:
    return model == "heston" and target in ("hull_white", "schobel_zhu")


def periods_of(numbers: Mapping[str, Real]) -> Real:
    """`n`, or else the maturity's unrounded number of periods."""
    if "n" in numbers:
        return numbers["n"]
    if "periods_per_year" in numbers:
        return numbers["periods_per_year"] * numbers["maturity"]
    raise InputError("n or periods_per_year is needed")


def whole_periods(maturity: float, periods_per_year: float) -> int:
    return max(1, math.floor(maturity * periods_per_year + 0.5))
