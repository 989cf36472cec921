"""What might have moved Zhu and Lian's simulation from the exact strike, and whether it fits."""

from typing import NamedTuple

from varswap.paper.priced import Priced
from varswap.paper.published import Published

# What their section 3.1 states of the simulation. It states no time step.
THEIR_PATHS = 200_000
THEIR_PERIODS = (4, 12, 26, 52)
CONVERGENCE_PERIODS = 5  # The n of their Table 3.2.

EULER_STEPS = (10, 15, 20)  # In each period. We chose them by trial.
SAMPLING_ERROR = "Sampling error alone"
STANDARD_ERRORS = 4  # A simulation agrees with a value if it is within so many of it.


def euler_cause(steps: int) -> str:
    return f"Their Euler scheme, {steps} steps a period"


class Trial(NamedTuple):
    cause: str
    strikes: dict[str, float]  # By n, in variance points.
    misses: dict[str, float]  # From their printed simulation, in its standard errors.

    @property
    def largest_miss(self) -> float:
        return max(self.misses.values())

    @property
    def fits(self) -> bool:
        return self.largest_miss <= STANDARD_ERRORS


def trials(published: Published, priced: Priced) -> list[Trial]:
    """Sampling error comes first. There are none if no simulated value is printed."""
    frame = priced.tables["zhu_lian"]
    values = frame.set_index(["kind", "case"])["value"].to_dict()
    printed = {
        n: float(text)
        for n in map(str, THEIR_PERIODS)
        if (text := published.printed.get(f"zhu_lian/monte_carlo/{n}"))
    }
    found = []
    for kind in frame["kind"].unique():
        if printed and kind.startswith("cause/"):
            strikes = {n: values[kind, n] for n in map(str, THEIR_PERIODS)}
            misses = {n: abs(strikes[n] - printed[n]) / values["their_error", n] for n in printed}
            found.append(Trial(kind.removeprefix("cause/"), strikes, misses))
    return found
