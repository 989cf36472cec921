"""Write the referee's page."""

from pathlib import Path

from step import Source, run

from varswap.files.output import write_text
from varswap.paper.priced import read_priced
from varswap.paper.published import Published, read_rows
from varswap.paper.report.page import report_page
from varswap.paper.report.specs import TEMPLATE_FOLDER, Overlays, Provenance
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.figures.style import styled
from varswap.pipeline.runs.stamps import file_hash, refuse_edits


def main(
    *,
    priced: list[Path],
    claims: Path,
    overlays: list[Path],
    published: list[Source],
    parameters: list[Source],
    models: list[Source],
    notebooks: list[Source],
    style: Source,
    pricing_code: Path,
    html: Path,
) -> None:
    sets = read_sets(parameters, models)
    settings = {name: sets.setting(name) for name in sets.terms}
    with styled(style):
        page = report_page(
            results=read_priced(priced),
            published=Published(published[0].parent),
            claims=read_rows(claims),
            figures=[Overlays.model_validate_json(path.read_bytes()) for path in overlays],
            notebooks=notebooks,
            provenance=Provenance(sets=settings, code_hash=str(file_hash(pricing_code))),
        )
    write_text(html, page)
    refuse_edits(TEMPLATE_FOLDER.glob("*.html"))


if __name__ == "__main__":
    run(main)
