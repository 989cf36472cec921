"""What parameter sets, figures and analysis.yaml may contain. See config/README.md."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from varswap.errors import InputError
from varswap.files.yaml import Number, Whole
from varswap.parameters.model_terms import JumpTerms, ModelParameters
from varswap.parameters.schema import Schema, canonical_keys
from varswap.pipeline.specs import Quantity, Steps

Count = Annotated[Whole, Field(ge=1)]
ByParameter = BeforeValidator(lambda data: canonical_keys(data) if isinstance(data, dict) else data)
Overrides = Annotated[dict[str, Number], ByParameter]
TypedNumbers = dict[str, Number]  # The model says what each key means: see `parameter_name`.
SweepFormat = Literal["csv", "parquet"]


class Values(Schema):
    """Listed `values`, or `start` to `stop` by `step`. A bare list means `values`."""

    values: Annotated[list[Number], Field(min_length=1, max_length=1000)] | None = None
    start: Number | None = None
    stop: Number | None = None
    step: Annotated[Number, Field(gt=0)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_list(cls, data: Any) -> Any:
        return {"values": data} if isinstance(data, list) else data

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.points()
        return self

    def compact(self) -> list[float] | Steps:
        steps = self.model_dump(include={"start", "stop", "step"}, exclude_none=True)
        if len(steps) != (0 if self.values else 3):
            raise InputError("give either values, or start, stop and step")
        return self.values or Steps(**steps)

    def points(self) -> list[float]:
        values = self.compact()
        return values.points() if isinstance(values, Steps) else values


class Sweep(Schema):
    grid: Annotated[dict[str, Values], Field(min_length=1)]
    rows_per_job: Annotated[Count, Field(le=1_000_000)] = 250_000
    format: Annotated[SweepFormat, BeforeValidator(lambda text: str(text).lower())] = "csv"


class ParameterSet(ModelParameters):
    label: Annotated[str, Field(max_length=80)] | None = None
    model: str
    jumps: JumpTerms | None = None
    maturity: Number
    n: Count | None = None
    sweep: Sweep | None = None

    def numbers(self) -> dict[str, float]:
        return self.model_dump(exclude={"label", "model", "jumps", "sweep"}, exclude_none=True)


class Axis(Values):
    name: str
    relative: bool = False


class CurvesAxis(Axis):
    include_own: bool = False


class Panel(Schema):
    model: str | None = None
    jumps: JumpTerms | None = None
    overrides: TypedNumbers = Field(default={})
    x: Axis | None = None


class Figure(Schema):
    title: str
    parameters: str | None = None
    overrides: TypedNumbers = Field(default={})
    x: Axis
    curves: CurvesAxis
    quantities: Annotated[list[Quantity], Field(min_length=1)]
    panels: Annotated[dict[str, Panel], Field(min_length=1, max_length=8)]
    y_limits: tuple[Number, Number] | None = None
    as_plotted: dict[str, object] | None = None


class Analysis(Schema):
    periods_per_year: dict[str, Annotated[Number, Field(gt=0)]]
    figures: dict[str, Figure]
