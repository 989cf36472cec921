"""The keys under which a file gives a model."""

from collections.abc import Mapping
from dataclasses import fields
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import AfterValidator, create_model, model_validator

from varswap.errors import InputError
from varswap.files.yaml import Listed, Number
from varswap.models.base import RATES, Model
from varswap.models.catalog import BATES, PARAMETERS, build_model, model_name
from varswap.models.jump_laws import Jumps, LognormalJumps, MixedExponentialJumps
from varswap.models.jumps import with_jumps
from varswap.parameters.names import canonical
from varswap.parameters.schema import Schema

_LAWS: dict[str, type[Jumps]] = {
    "lognormal": LognormalJumps,
    "mixed_exponential": MixedExponentialJumps,
}
Numbers = Annotated[list[Number], Listed]


if TYPE_CHECKING:
    ModelParameters = Schema
else:
    # A key for each parameter in the catalogue, with those that all models share at the end.
    ModelParameters = create_model(
        "ModelParameters",
        __base__=Schema,
        **{
            name: (Number, 0.0) if name in RATES else (Number | None, None)
            for name in sorted(PARAMETERS, key=lambda name: name in ("rho", *RATES))
        },
    )


class JumpTerms(Schema):
    name: str = "lognormal"
    intensity: Number
    mean: Number | None = None
    std: Number | None = None
    up_probability: Number | None = None
    up_rates: Numbers | None = None
    down_rates: Numbers | None = None
    up_weights: Numbers | None = None
    down_weights: Numbers | None = None

    def build(self) -> Jumps:
        return build_jumps(self.name, self.model_dump(exclude={"name"}, exclude_none=True))


def build_jumps(law: str, given: Mapping[str, Any]) -> Jumps:
    name = canonical(law)
    if name not in _LAWS:
        raise InputError(f"must be {' or '.join(_LAWS)}, not {law!r}", key="jumps.name")
    try:
        return _LAWS[name](**given)
    except TypeError:
        keys = ", ".join(field.name for field in fields(_LAWS[name]))
        cause = f"{name} jumps have {keys}, but these have {', '.join(given)}"
        raise InputError(cause, key="jumps") from None


def check_bates_jumps(law: str | None) -> None:
    if law is None or canonical(law) != "lognormal":
        raise InputError(f"{BATES} needs lognormal jumps: intensity, mean and std", key="jumps")


def split_bates(
    numbers: Mapping[str, float], jumps: JumpTerms | None
) -> tuple[dict[str, float], JumpTerms]:
    """Heston's parameters, and the jumps. These may stand among the parameters, as in svjj."""
    sizes = {key: numbers[key] for key in LognormalJumps.domains if key in numbers}
    if sizes and jumps:
        raise InputError(f"{min(sizes)} is given as well; give the jumps once", key="jumps")
    if "intensity" in sizes:
        jumps = JumpTerms.model_validate(sizes)
    check_bates_jumps(jumps.name if jumps else None)
    assert jumps
    return {key: value for key, value in numbers.items() if key not in sizes}, jumps


class ModelTerms(ModelParameters):
    name: Annotated[str, AfterValidator(model_name)]
    jumps: JumpTerms | None = None

    def numbers(self) -> dict[str, float]:
        return self.model_dump(exclude={"name", "jumps"}, exclude_none=True)

    def build(self) -> Model:
        return self._model

    @cached_property
    def _model(self) -> Model:
        numbers, jumps = self.numbers(), self.jumps
        if self.name == BATES:
            numbers, jumps = split_bates(numbers, jumps)
        diffusion = build_model(self.name, numbers)
        return with_jumps(diffusion, jumps.build()) if jumps else diffusion

    @model_validator(mode="after")
    def _buildable(self) -> Self:
        self.build()
        return self
