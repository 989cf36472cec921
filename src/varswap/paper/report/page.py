"""The referee's page: one HTML file that needs nothing else."""

import platform
from importlib import metadata
from pathlib import Path

from varswap.files.output import write_text
from varswap.paper.claims.findings import OWN_PLACE
from varswap.paper.claims.severity import MEANINGS, UNLABELLED
from varswap.paper.extensions.finite_strike_drawing import draw
from varswap.paper.priced import read_priced
from varswap.paper.published import TOLERANCE_IN_STEPS, Published, read_rows
from varswap.paper.report.overlays import embedded
from varswap.paper.report.rendering import page
from varswap.paper.report.specs import Notebooks, Overlays, Provenance
from varswap.paper.report.verdicts import figure_match, propositions
from varswap.paper.tables.comparisons import TABLES
from varswap.paper.tally import in_words, listed, tally_of
from varswap.pipeline.figures.style import styled

_PACKAGES = ("varswap", "numpy", "scipy", "mpmath", "sympy", "matplotlib", "snakemake")


def write_report(
    provenance: Provenance,
    notebooks: Notebooks,
    priced: list[Path],
    claims_csv: Path,
    overlays: list[Path],
    style: Path,
    html: Path,
) -> None:
    published, results = Published(), read_priced(priced)
    claims = read_rows(claims_csv)
    tally = tally_of(claims)
    figures = [Overlays.model_validate_json(path.read_bytes()) for path in overlays]
    with styled(style):
        condition_png = embedded(draw(results.tables["finite_strike"]))
    versions = {"Python": platform.python_version()} | {p: metadata.version(p) for p in _PACKAGES}
    text = page(
        "report.html",
        claims=[claim for claim in claims if claim["place"] != OWN_PLACE],
        own_claims=[claim for claim in claims if claim["place"] == OWN_PLACE],
        tally=tally,
        is_weighed=not tally.of_severity(UNLABELLED),
        in_words=in_words,
        listed=listed,
        match=figure_match(results.figures, published),
        notebooks=notebooks.titles,
        meanings=MEANINGS,
        propositions=propositions(claims),
        condition_png=condition_png,
        figures={figure.name: figure for figure in figures},
        tables=[build(published, results)[0] for build in TABLES.values()],
        provenance=provenance,
        tolerance=TOLERANCE_IN_STEPS,
        versions=versions,
    )
    write_text(html, text)
