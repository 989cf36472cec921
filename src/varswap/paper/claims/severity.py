"""How much each failure matters. The verdicts are computed; these weights are model-labelled."""

from typing import NamedTuple

from varswap.paper.claims.findings import FAILS

WRONG_STATEMENT, WRONG_NUMBER = "wrong_statement", "wrong_number"
MISPRINT, TECHNICALITY = "misprint", "technicality"
UNLABELLED = "unlabelled"  # A failure that appears only once the config or the code is changed.
MEANINGS = {
    WRONG_STATEMENT: "false as written, and a reader who relied on it could be misled",
    WRONG_NUMBER: "a printed number that is far from its value",
    MISPRINT: "a slip in one line, which the lines around it do not share",
    TECHNICALITY: "strictly false, with no effect on any result",
}


class Weight(NamedTuple):
    severity: str
    damage: str = ""  # How far it goes.
    repeats: str = ""  # The claim that states the same mistake, with which it is counted.


WEIGHTS = {
    "3-simple-returns-finite": Weight(
        WRONG_STATEMENT,
        "The formula is right wherever the strike is finite, and the condition is enough up to "
        "T = 1.55 years, or 4.93 if ρ ≤ 0 (drawn below). Nothing on log returns uses it.",
    ),
    "C-well-defined": Weight(WRONG_STATEMENT, repeats="3-simple-returns-finite"),
    "6-hull-white-above": Weight(
        WRONG_STATEMENT,
        "It is an aside. The paper's own Remark 6.2 and Figure 4 have the right condition.",
    ),
    "7-figure-5-quadratic": Weight(
        WRONG_STATEMENT,
        "It is one sentence about a figure. The curves are right, and so are Propositions 6.2 and "
        "6.5, by which the gap vanishes linearly in T at fixed n.",
    ),
    "7-set-2-critical-rate": Weight(
        WRONG_NUMBER, "The formula for r* is right, and r still exceeds r*, as the footnote says."
    ),
    **dict.fromkeys(
        ("3-unused-symbols", "6-heston-c1", "D-continuous", "E-conditional-mean", "E-step-1-2"),
        Weight(MISPRINT),
    ),
    **dict.fromkeys(
        ("2-f-three-halves", "5-variance-process", "7-figure-4-roots-hull-white"),
        Weight(TECHNICALITY),
    ),
}


def weight_of(claim: str) -> Weight:
    return WEIGHTS.get(claim, Weight(UNLABELLED))


def severity_of(claim: str, verdict: str) -> str:
    return weight_of(claim).severity if verdict == FAILS else ""
