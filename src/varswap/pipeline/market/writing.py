"""Write a study's tables, and its parameter set."""

import json
from pathlib import Path

import pandas as pd
import yaml

from varswap.files import writers
from varswap.files.names import printable
from varswap.files.output import write_text
from varswap.pipeline.headings import Heading
from varswap.pipeline.market.listing import columns, findings, meanings, quality
from varswap.pipeline.market.specs import DEFAULT_MATURITY, fitted_label
from varswap.pipeline.market.study import Study
from varswap.pipeline.table_formats import Table, write_table


def write_tables(study: Study, folder: Path) -> None:
    """The files that `MARKET_TABLES` names."""
    assert study.smiles is not None and study.portfolio is not None
    write_text(folder / "market.json", study.as_json())
    writers.write_table(folder / "curve.csv", study.curve)
    writers.write_table(folder / "smiles.csv", study.smiles)
    writers.write_table(folder / "portfolio.csv", study.portfolio)
    write_table(_curve(study), [folder / "curve.md", folder / "curve.tex"])
    write_text(folder / "parameters.yaml", _parameter_set(study))


def _curve(study: Study) -> Table:
    cells, labels = {}, {}
    for group, members in columns(study).items():
        for name, column in members.items():
            key = f"{group} {name}"
            cells[key], labels[key] = column, Heading(name.capitalize(), group.capitalize())
    rows = zip(study.expiries, study.curve["message"], strict=True)
    missing = [f"No strike at {expiry}: {message}." for expiry, message in rows if message]
    warnings = [f"Warning: {warning}" for warning in study.warnings]
    notes = [*meanings(study), *findings(study), *missing, *study.notes, *warnings]
    frame = pd.DataFrame({"expiry": study.expiries} | cells)
    return Table(f"{study.title}: variance swap strikes", frame, notes, labels)


def _parameter_set(study: Study) -> str:
    fit, papers = study.fit, study.papers_fit
    assert fit and papers
    comments = [
        f"From {study.title}. {quality(papers)}.",
        "This model's own strikes are not the market's: those are in curve.csv.",
    ]
    if fit != papers:
        comments += [
            f"It is a second fit: the paper's analysis has no jumps. {fit.title}, for a trade:",
            f"model: {json.dumps(fit.as_terms())}",
        ]
    label = fitted_label(papers.name, printable(Path(study.source).name))[:80]
    terms = {
        "label": label,
        "model": papers.name,
        **papers.parameters,
        "maturity": DEFAULT_MATURITY,
    }
    text = yaml.safe_dump(terms, sort_keys=False, allow_unicode=True)
    return "".join(f"# {line}\n" for line in comments) + text
