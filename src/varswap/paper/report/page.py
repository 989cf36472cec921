"""The referee's page: one HTML file that needs nothing else."""

import platform
import re
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from varswap.paper.claims.findings import OWN_PLACE
from varswap.paper.claims.severity import MEANINGS, UNLABELLED
from varswap.paper.extensions.finite_strike_drawing import draw
from varswap.paper.notebooks import notebook_text
from varswap.paper.priced import Priced
from varswap.paper.published import TOLERANCE_IN_STEPS, Published
from varswap.paper.report.overlays import embedded
from varswap.paper.report.rendering import page
from varswap.paper.report.specs import Overlays, Provenance
from varswap.paper.report.verdicts import figure_match, propositions
from varswap.paper.residuals import stated_misses
from varswap.paper.tables.comparisons import TABLES
from varswap.paper.tables.sources import SOURCES
from varswap.paper.tally import in_words, listed, tally_of

_PACKAGES = ("varswap", "numpy", "scipy", "mpmath", "sympy", "matplotlib", "snakemake")


def report_page(
    results: Priced,
    published: Published,
    claims: list[dict[str, str]],
    figures: list[Overlays],
    notebooks: Sequence[Path],
    provenance: Provenance,
) -> str:
    """It draws one figure, in the style that is in force."""
    tally = tally_of(claims)
    condition_png = embedded(draw(results.tables["finite_strike"]))
    versions = {"Python": platform.python_version()} | {p: metadata.version(p) for p in _PACKAGES}
    return page(
        "report.html",
        claims=[claim for claim in claims if claim["place"] != OWN_PLACE],
        own_claims=[claim for claim in claims if claim["place"] == OWN_PLACE],
        tally=tally,
        is_weighed=not tally.of_severity(UNLABELLED),
        in_words=in_words,
        listed=listed,
        match=figure_match(results.figures, published),
        stated_misses=stated_misses(results.figures, published),
        notebooks={path.stem: _title(path) for path in notebooks},
        meanings=MEANINGS,
        propositions=propositions(claims),
        condition_png=condition_png,
        figures={figure.name: figure for figure in figures},
        tables=[build(published, results)[0] for build in TABLES.values()],
        provenance=provenance,
        sources=SOURCES,
        tolerance=TOLERANCE_IN_STEPS,
        versions=versions,
    )


def _title(notebook: Path) -> str:
    """Its first heading or, if it has none, its name."""
    heading = re.search(r"^# # (.+)", notebook_text(notebook), re.M)
    return heading[1] if heading else notebook.stem
