"""The reproduction check: one line for each figure and table."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from varswap.paper.priced import Priced
from varswap.paper.published import (
    DISCREPANCY,
    MATCH,
    MISMATCH,
    NOT_CHECKED,
    TOLERANCE_IN_STEPS,
    Comparison,
    Published,
    by_part,
)
from varswap.paper.residuals import largest_miss, relative_miss, residuals
from varswap.paper.tables.comparisons import TABLES, shown
from varswap.pipeline.figures.points import points_csv
from varswap.pipeline.figures.priced import PricedFigure
from varswap.pipeline.table_formats import RENDERERS


class Outcome(NamedTuple):
    item: str
    summary: str
    problems: list[str]
    is_partial: bool = False  # Whether some of it has nothing published to be compared with.

    def __str__(self) -> str:
        return f"{self.verdict:<8}{self.item:<23}{'; '.join(self.problems) or self.summary}"

    @property
    def verdict(self) -> str:
        if self.problems:
            return "FAIL"
        return "partial" if self.is_partial else "ok"


def check(priced: Priced, published: Published, folder: Path) -> Iterator[Outcome]:
    """Compare priced results with the published ones, and with the files in `folder`."""
    expected = {f"figure_{point['figure']}" for point in published.figure_points}
    for name in sorted(expected - priced.figures.keys()):
        yield Outcome(name, "", ["published, but not in config/figures"])
    for name, panels in priced.figures.items():
        outcome = _figure(name, panels, published)
        if f"as_captioned/{name}" in priced.figures:
            outcome = outcome._replace(summary=f"{outcome.summary}, with inferred parameters")
        outcome.problems.extend(_edited(folder / "figure_data" / f"{name}.csv", points_csv(panels)))
        yield outcome

    unused = published.printed.keys() | published.discrepancies.keys()
    for name, build in TABLES.items():
        table, comparisons = build(published, priced)
        unused -= {item.key for item in comparisons if item.reference}
        outcome = _table(name, comparisons)
        for suffix, render in RENDERERS.items():
            outcome.problems.extend(_edited(folder / f"{name}{suffix}", render(table)))
        yield outcome
    if unused:
        yield Outcome("published", "", [f"never compared: {', '.join(sorted(unused))}"])


def _figure(name: str, panels: PricedFigure, published: Published) -> Outcome:
    misses = residuals(name, panels, published)
    if not misses:
        return Outcome(name, f"{NOT_CHECKED}: no published curves", [], is_partial=True)
    miss = largest_miss(misses)
    if name.startswith("as_captioned/"):
        problems = [] if miss > TOLERANCE_IN_STEPS else ["matches, so as_plotted is not needed"]
        return Outcome(name, f"{DISCREPANCY}: off by up to {relative_miss(misses)}", problems)
    outside = sum(abs(residual.steps) > TOLERANCE_IN_STEPS for residual in misses)
    points = f"{len(misses):,} digitised points"
    share = relative_miss(misses)
    problems = [f"{outside:,} of {points} are off, by up to {share}"] if outside else []
    return Outcome(name, f"{points} within {share}", problems)


def _counted(comparisons: list[Comparison]) -> list[str]:
    counts = Counter(item.status for item in comparisons)
    phrases = [f"{item.key}: {NOT_CHECKED}" for item in comparisons if item.status == NOT_CHECKED]
    if counts[MATCH] or not counts[DISCREPANCY]:
        phrases.append(f"{counts[MATCH]} {'other comparisons ' if phrases else ''}match")
    if differing := counts[DISCREPANCY]:
        phrases.append(f"{differing} {'differs' if differing == 1 else 'differ'} as listed")
    return phrases


def _table(name: str, comparisons: list[Comparison]) -> Outcome:
    summary = []
    for part, items in by_part(comparisons).items():
        summary += [f"{part}: {', '.join(_counted(items))}"] if part else _counted(items)
    problems = [
        f"{item.key}: computed {shown(item)} against {item.reference}"
        for item in comparisons
        if item.status == MISMATCH
    ]
    if len(problems) > 3:
        problems[3:] = [f"and {len(problems) - 3} more"]
    is_partial = any(item.status == NOT_CHECKED for item in comparisons)
    return Outcome(name, "; ".join(summary), problems, is_partial)


def _edited(path: Path, expected: str) -> list[str]:
    if path.is_file() and path.read_bytes() == expected.encode():
        return []
    return [f"{path} is not what the code computes (delete it to rebuild it)"]
