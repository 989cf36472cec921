"""What the job of each extension is given."""

from pathlib import Path

from varswap.paper.tables.specs import Simulated
from varswap.parameters.model_terms import JumpTerms
from varswap.pipeline.specs import Setting, Spec, Steps

ORDER_BETWEEN = 100, 1000  # The multiples of n at which the order of a gap is measured.


class Extension(Simulated):
    n: list[int]


class Jumps(Extension):
    laws: dict[str, JumpTerms]


class GammaSwaps(Extension):
    rho: list[float]


class Payoffs(Extension):
    call_strike: float
    put_strike: float
    cap: float


class ConvexOrder(Extension):
    rho: list[float]
    strikes: list[float]


class Convexity(Spec):
    setting: Setting
    n: list[int]
    laws: dict[str, JumpTerms]


class FiniteStrike(Spec):
    maturities: Steps = Steps(start=0.02, stop=8, step=0.02)


class RoughHeston(Spec):
    setting: Setting  # Of the Heston model that each Hurst exponent makes rough.
    hurst: list[float]
    n: list[int]


class Models(Spec):
    setting: Setting  # Of the Heston model that the others are made like.
    n: int
    hurst: float
    jumps: dict[str, float]
    variance_mean: float
    files: dict[str, Path]  # By the name of the model.
