"""A claim, and what checking it found."""

from typing import NamedTuple

HOLDS, OTHER_PARAMETERS = "holds", "holds_with_other_parameters"
FAILS, UNCHECKED = "fails", "not_checked"
UNREAD = "It concerns papers that we have not read."
OWN_PLACE = "Our bound for Proposition 3.2"  # The place of the rows that are not the paper's.


class Finding(NamedTuple):
    verdict: str
    method: str
    evidence: str

    def noting(self, remark: str) -> "Finding":
        return self._replace(evidence=f"{self.evidence} {remark}")


class Claim(NamedTuple):
    id: str  # Begins with the section or the appendix, which orders the table.
    place: str
    statement: str
    finding: Finding


def observed(is_true: object, evidence: str, method: str = "Computed by the library") -> Finding:
    return Finding(HOLDS if is_true else FAILS, method, evidence)


def unchecked(reason: str) -> Finding:
    return Finding(UNCHECKED, "None", reason)


def every(*findings: Finding) -> Finding:
    """The first finding that does not hold, or else all of them together."""
    for finding in findings:
        if finding.verdict != HOLDS:
            return finding
    methods = dict.fromkeys(finding.method for finding in findings)
    evidence = dict.fromkeys(finding.evidence for finding in findings)
    return Finding(HOLDS, "; ".join(methods), " ".join(evidence))


def or_plotted(stated: Finding, plotted: Finding) -> Finding:
    """The finding with the stated parameters or, if that fails, with those of the figures."""
    if stated.verdict != FAILS or plotted == stated:
        return stated
    evidence = f"As stated: {stated.evidence} With the inferred parameters: {plotted.evidence}"
    return Finding(OTHER_PARAMETERS if plotted.verdict == HOLDS else FAILS, stated.method, evidence)
