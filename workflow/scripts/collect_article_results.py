"""Collect the results that the article quotes, for its text and as LaTeX macros."""

import json
from dataclasses import asdict
from pathlib import Path

from step import Source, run

from varswap.files.output import write_text
from varswap.paper.article.extensions import add_extensions, add_models
from varswap.paper.article.figures import add_figures
from varswap.paper.article.mistakes import add_mistakes
from varswap.paper.article.results import MACRO_COMMENTS, Results
from varswap.paper.article.table_results import add_tables
from varswap.paper.extensions.specs import Models
from varswap.paper.priced import read_priced
from varswap.paper.published import Published
from varswap.paper.tally import read_tally
from varswap.pipeline import warned
from varswap.pipeline.figures.priced import by_name, read_layout
from varswap.pipeline.latex.macros import as_macros
from varswap.pipeline.results import read_frame, read_spec


def main(
    *,
    figures: list[Path],
    tables: list[Path],
    highlights: Path,
    models: Path,
    claims: Path,
    published: list[Source],
    results_json: Path,
    macros: Path,
) -> None:
    computed, tally = read_priced([*figures, *tables]), read_tally(claims)
    printed = Published(published[0].parent)
    layouts = {name: read_layout(path) for name, path in by_name(figures).items()}
    results = Results()
    add_figures(results, layouts, tally, computed, printed)
    add_tables(results, computed, printed)
    add_mistakes(results, tally, computed, printed)
    add_extensions(results, read_frame(highlights))
    add_models(results, read_spec(Models, models), read_frame(models))
    results.tables["warnings"] = [[note] for note in warned.notes()]

    write_text(results_json, json.dumps(asdict(results), ensure_ascii=False, indent=1))
    write_text(macros, as_macros(results.values, MACRO_COMMENTS))


if __name__ == "__main__":
    run(main)
