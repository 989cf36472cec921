"""Collect the results that the article quotes, for its text and for tables/numbers.tex."""

import json
from dataclasses import asdict
from pathlib import Path

from varswap.files.output import write_text
from varswap.paper.article.extensions import add_extensions
from varswap.paper.article.figures import add_figures
from varswap.paper.article.macros import as_macros
from varswap.paper.article.mistakes import add_mistakes
from varswap.paper.article.results import Results
from varswap.paper.article.specs import Captions
from varswap.paper.article.table_results import add_tables
from varswap.paper.priced import read_priced
from varswap.paper.published import Published
from varswap.paper.tally import read_tally
from varswap.pipeline.jobs import warned
from varswap.pipeline.jobs.results import read_frame


def write_results(
    captions: Captions,
    priced: list[Path],
    highlights: Path,
    claims: Path,
    results_json: Path,
    macros: Path,
) -> None:
    computed, published, tally = read_priced(priced), Published(), read_tally(claims)
    results = Results()
    add_figures(results, captions, tally, computed, published)
    add_tables(results, computed, published)
    add_mistakes(results, tally, computed, published)
    add_extensions(results, read_frame(highlights))
    results.tables["warnings"] = [[note] for note in warned.notes()]

    write_text(results_json, json.dumps(asdict(results), ensure_ascii=False, indent=1))
    write_text(macros, as_macros(results.values))
