"""The counts of the claims table, which the summary, the report and the article all quote.

Verdicts are counted by row, over the paper's statements alone. Mistakes are counted once each,
however many rows state them, so there can be fewer mistakes than failed rows.
"""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from varswap.paper.claims import severity
from varswap.paper.claims.findings import FAILS, HOLDS, OTHER_PARAMETERS, OWN_PLACE, UNCHECKED

Row = dict[str, str]  # Of tables/claims.csv, by column.
_NOUNS = {  # One, and several. The gravest come first.
    severity.UNLABELLED: ("failure not yet weighed", "failures not yet weighed"),
    severity.WRONG_STATEMENT: ("wrong statement", "wrong statements"),
    severity.WRONG_NUMBER: ("wrong number", "wrong numbers"),
    severity.MISPRINT: ("misprint", "misprints"),
    severity.TECHNICALITY: ("technicality", "technicalities"),
}
_SLIPS = severity.MISPRINT, severity.TECHNICALITY


class Mistake(NamedTuple):
    claim: Row
    damage: str  # How far it goes; empty for a slip.
    repeats: list[Row]  # Other places that state it.

    @property
    def severity(self) -> str:
        return self.claim["severity"]


class Tally(NamedTuple):
    statements: int  # The paper's, which the next four counts divide among them.
    holds: int
    other_parameters: int
    fails: int
    not_checked: int
    own_statements: int  # The rows that are ours, not the paper's.
    mistakes: list[Mistake]  # The gravest come first.
    figures_as_captioned: list[int]
    figures_inferred: list[int]  # These match only with parameters that we inferred.

    @property
    def wrong_statements(self) -> list[Mistake]:
        return self.of_severity(severity.WRONG_STATEMENT)

    @property
    def wrong_numbers(self) -> list[Mistake]:
        return self.of_severity(severity.WRONG_NUMBER)

    @property
    def leading(self) -> list[Mistake]:
        """The mistakes that a reader should know of: all but the slips."""
        return [mistake for mistake in self.mistakes if mistake.severity not in _SLIPS]

    @property
    def slips(self) -> list[Mistake]:
        return self.of_severity(*_SLIPS)

    def verdicts_in_words(self) -> str:
        counts = {
            "hold": self.holds,
            "hold only with parameters that we inferred": self.other_parameters,
            "fail as printed": self.fails,
            "are not checked": self.not_checked,
        }
        return listed([f"{count} {words}" for words, count in counts.items() if count])

    def of_severity(self, *severities: str) -> list[Mistake]:
        return [mistake for mistake in self.mistakes if mistake.severity in severities]


def read_tally(path: Path) -> Tally:
    with path.open(encoding="utf-8", newline="") as file:
        return tally_of(list(csv.DictReader(file)))


def tally_of(claims: Sequence[Row]) -> Tally:
    papers = [claim for claim in claims if claim["place"] != OWN_PLACE]
    counts = Counter(claim["verdict"] for claim in papers)
    return Tally(
        statements=len(papers),
        holds=counts[HOLDS],
        other_parameters=counts[OTHER_PARAMETERS],
        fails=counts[FAILS],
        not_checked=counts[UNCHECKED],
        own_statements=len(claims) - len(papers),
        mistakes=_mistakes(papers),
        figures_as_captioned=_figures(papers, HOLDS),
        figures_inferred=_figures(papers, OTHER_PARAMETERS),
    )


def in_words(mistakes: Sequence[Mistake]) -> str:
    """As in "3 wrong statements and 1 wrong number"."""
    counts = Counter(mistake.severity for mistake in mistakes)
    phrases = [
        f"{counts[kind]} {one if counts[kind] == 1 else several}"
        for kind, (one, several) in _NOUNS.items()
        if counts[kind]
    ]
    return listed(phrases)


def listed(items: Sequence[object]) -> str:
    """As in "1, 4, 6 and 8"."""
    words = [str(item) for item in items]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def _mistakes(claims: Sequence[Row]) -> list[Mistake]:
    failed = {claim["id"]: claim for claim in claims if claim["verdict"] == FAILS}
    weights = {key: severity.weight_of(key) for key in failed}
    mistakes = []
    for kind in _NOUNS:
        for key, weight in weights.items():
            if weight.severity == kind and weight.repeats not in failed:
                repeats = [failed[other] for other in failed if weights[other].repeats == key]
                mistakes.append(Mistake(failed[key], weight.damage, repeats))
    return mistakes


def _figures(claims: Sequence[Row], verdict: str) -> list[int]:
    """The numbers of the figures whose comparison with the digitised curves has that verdict."""
    matches = (re.fullmatch(r"7-figure-(\d+)", c["id"]) for c in claims if c["verdict"] == verdict)
    return [int(match[1]) for match in matches if match]
