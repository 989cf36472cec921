"""The referee's page: one HTML file that needs nothing else."""

import platform
from importlib import metadata
from pathlib import Path

from varswap.files.output import write_text
from varswap.paper.claims.findings import OWN_PLACE
from varswap.paper.claims.severity import MEANINGS, UNLABELLED
from varswap.paper.extensions.finite_strike_drawing import draw
from varswap.paper.priced import read_priced
from varswap.paper.project import input_path
from varswap.paper.published import TOLERANCE_IN_STEPS, Published, read_rows
from varswap.paper.report.overlays import embedded
from varswap.paper.report.rendering import page
from varswap.paper.report.specs import Notebooks, Overlays, Provenance
from varswap.paper.report.verdicts import figure_match, propositions
from varswap.paper.tables.comparisons import TABLES
from varswap.paper.tally import in_words, listed, tally_of
from varswap.pipeline.figures.style import styled
from varswap.pipeline.targets import STYLE

_PACKAGES = ("varswap", "numpy", "scipy", "mpmath", "sympy", "matplotlib", "snakemake")


def write_report(
    provenance: Provenance, notebooks: Notebooks, inputs: list[Path], outputs: list[Path]
) -> None:
    published, priced = Published(), read_priced(inputs)
    claims = read_rows(Path("tables/claims.csv"))
    tally = tally_of(claims)
    overlays = [Overlays.model_validate_json(p.read_bytes()) for p in inputs if p.suffix == ".json"]
    with styled(input_path(STYLE)):
        condition_png = embedded(draw(priced.tables["finite_strike"]))
    versions = {"Python": platform.python_version()} | {p: metadata.version(p) for p in _PACKAGES}
    text = page(
        "report.html",
        claims=[claim for claim in claims if claim["place"] != OWN_PLACE],
        own_claims=[claim for claim in claims if claim["place"] == OWN_PLACE],
        tally=tally,
        is_weighed=not tally.of_severity(UNLABELLED),
        in_words=in_words,
        listed=listed,
        match=figure_match(priced.figures, published),
        notebooks=notebooks.titles,
        meanings=MEANINGS,
        propositions=propositions(claims),
        condition_png=condition_png,
        figures={figure.name: figure for figure in overlays},
        tables=[build(published, priced)[0] for build in TABLES.values()],
        provenance=provenance,
        tolerance=TOLERANCE_IN_STEPS,
        versions=versions,
    )
    write_text(outputs[0], text)
