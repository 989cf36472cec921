"""What the jobs that price the paper's tables and judge its formulas are given."""

from varswap.pipeline.specs import Setting, Spec

# What Zhu and Lian's section 3.1 states of their simulation. It states no time step.
THEIR_PATHS = 200_000
THEIR_PERIODS = (4, 12, 26, 52)
CONVERGENCE_PERIODS = 5  # The n of their Table 3.2.

EULER_STEPS = (10, 15, 20)  # In each period. We chose them by trial.
SAMPLING_ERROR = "Sampling error alone"


def euler_cause(steps: int) -> str:
    return f"Their Euler scheme, {steps} steps a period"


class Cases(Spec):
    settings: dict[str, Setting]


class Simulated(Spec):
    setting: Setting
    paths: int
    seed: int


class BroadieJain(Simulated):
    samplings: dict[str, int]


class ZhuLian(Simulated):
    table_n: list[int]
    curve_n: list[float]
    relative_gaps: dict[str, Setting]  # Each has its own n.
    sensitivity_n: int
    sensitivity_bump: float
