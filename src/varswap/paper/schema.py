"""What tables.yaml and extensions.yaml may contain."""

from typing import Annotated

from pydantic import Field

from varswap.files.yaml import Number, Whole
from varswap.parameters.model_terms import JumpTerms, ModelTerms
from varswap.parameters.schema import Schema
from varswap.pipeline.config.schema import Count, Overrides, Values

Counts = Annotated[list[Count], Field(min_length=1)]


class Case(Schema):
    parameters: str
    overrides: Overrides = Field(default={})


class Table1(Schema):
    cases: dict[str, Case]


class Simulation(Schema):
    paths: Annotated[Whole, Field(ge=100)]
    seed: Annotated[Whole, Field(ge=0)]


class BroadieJain(Case):
    samplings: Annotated[dict[str, Count], Field(min_length=1)]
    simulation: Simulation


class RelativeGap(Schema):
    n: Count
    overrides: Overrides = Field(default={})


class ZhuLian(Case):
    table_n: list[Count]
    curve_n: Values
    relative_gaps: dict[str, RelativeGap]
    sensitivity_n: Count
    sensitivity_bump: Number
    simulation: Simulation


class Tables(Schema):
    table_1: Table1
    broadie_jain: BroadieJain
    zhu_lian: ZhuLian


class ThreeHalvesCase(Schema):
    model: ModelTerms
    maturity: Annotated[Number, Field(gt=0)]
    n: Counts


class Payoffs(Schema):
    call_strike: Annotated[Number, Field(ge=0)]
    put_strike: Annotated[Number, Field(ge=0)]
    cap: Annotated[Number, Field(gt=1)]


class ConvexOrder(Schema):
    rho: Values
    strikes: Annotated[list[Number], Field(min_length=1)]


class Convexity(Schema):
    n: Counts = Field(default=[1, 2, 4, 12, 26, 52, 126, 252])


# For a config that an earlier release wrote, which has no such key.
_ROUGH_HESTON_DEFAULT = {
    "name": "heston",
    "v0": 0.03,
    "kappa": 0.8,
    "theta": 0.05,
    "gamma": 0.4,
    "rho": -0.7,
    "r": 0.02,
}


class RoughHestonCase(Schema):
    model: ModelTerms = Field(
        default_factory=lambda: ModelTerms.model_validate(_ROUGH_HESTON_DEFAULT)
    )
    maturity: Annotated[Number, Field(gt=0)] = 1.0
    hurst: Annotated[list[Annotated[Number, Field(gt=0, lt=0.5)]], Field(min_length=1)] = Field(
        default=[0.1, 0.2, 0.35]
    )
    n: Counts = Field(default=[1, 4, 12, 52, 252, 1008, 10080])


class NormalJumps(Schema):
    intensity: Annotated[Number, Field(ge=0)] = 0.1
    mean: Number = -0.12
    std: Annotated[Number, Field(ge=0)] = 0.16


_MODELS_DEFAULT = {
    "name": "heston",
    "v0": 0.04,
    "kappa": 2,
    "theta": 0.04,
    "gamma": 0.3,
    "rho": -0.7,
    "r": 0.03,
}


class ModelsCase(Schema):
    model: ModelTerms = Field(default_factory=lambda: ModelTerms.model_validate(_MODELS_DEFAULT))
    maturity: Annotated[Number, Field(gt=0)] = 1.0
    n: Count = 252
    hurst: Annotated[Number, Field(gt=0, le=0.5)] = 0.1
    jumps: NormalJumps = Field(default_factory=NormalJumps)
    variance_mean: Annotated[Number, Field(ge=0)] = 0.04


class Extensions(Case):
    simulation: Simulation
    n: Counts
    jumps: Annotated[dict[str, JumpTerms], Field(min_length=1)]
    gamma_swap_rho: Values
    three_halves: ThreeHalvesCase
    payoffs: Payoffs
    convex_order: ConvexOrder
    convexity: Convexity = Field(default_factory=Convexity)
    rough_heston: RoughHestonCase = Field(default_factory=RoughHestonCase)
    models: ModelsCase = Field(default_factory=ModelsCase)
