"""What might have moved Zhu and Lian's simulation from the exact strike, and whether it fits."""

from typing import NamedTuple

from varswap.paper.priced import Priced
from varswap.paper.published import Published
from varswap.paper.tables.specs import THEIR_PERIODS

STANDARD_ERRORS = 4  # A simulation agrees with a value if it is within so many of it.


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
