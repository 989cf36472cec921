"""A table, as CSV, Markdown and LaTeX."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from varswap.files.output import csv_text, write_text
from varswap.pipeline import warned
from varswap.pipeline.headings import Heading, heading_of
from varswap.pipeline.latex.columns import column_of
from varswap.pipeline.latex.document import latex_file


@dataclass(frozen=True)
class Table:
    title: str
    frame: pd.DataFrame  # Of text. A missing cell is left blank.
    notes: list[str] = field(default_factory=list)
    labels: Mapping[str, Heading] = field(default_factory=dict)  # Where a key's words will not do.
    csv_only: tuple[
        str, ...
    ] = ()  # Columns that a program expects, but that tell a reader nothing.

    def heading(self, key: str) -> Heading:
        return self.labels.get(key) or heading_of(key)

    @property
    def shown(self) -> pd.DataFrame:
        return self.frame.drop(columns=list(self.csv_only)).fillna("")

    @property
    def headings(self) -> list[str]:
        return [str(self.heading(key)) for key in self.shown.columns]

    @property
    def cells(self) -> list[list[str]]:
        return self.shown.to_numpy().tolist()

    def noting(self, notes: Iterable[str]) -> "Table":
        return replace(self, notes=list(dict.fromkeys([*self.notes, *notes])))


def formatted(frame: pd.DataFrame, default: str = "", **formats: str) -> pd.DataFrame:
    """The frame as text: each column in its own format, and other decimals in the default."""
    formats = dict.fromkeys(frame.select_dtypes("float").columns, default) | formats
    return pd.DataFrame(
        {
            name: [format(cell, formats.get(name, "")) for cell in frame[name]]
            for name in frame.columns
        }
    )


def as_csv(table: Table) -> str:
    return csv_text([list(table.frame.columns), *table.frame.fillna("").to_numpy().tolist()])


def as_markdown(table: Table) -> str:
    rows = [table.headings, ["---"] * len(table.headings), *table.cells]
    grid = "\n".join(f"| {' | '.join(map(_markdown, row))} |" for row in rows)
    return "\n\n".join([f"# {_markdown(table.title)}", grid, *map(_markdown, table.notes)]) + "\n"


def as_latex(table: Table) -> str:
    frame = table.shown
    columns = [column_of(table.heading(key), frame[key].tolist()) for key in frame.columns]
    return latex_file(table.title, columns, table.notes)


RENDERERS = {".csv": as_csv, ".md": as_markdown, ".tex": as_latex}


def write_table(table: Table, paths: Iterable[Path]) -> None:
    """The running job's warnings join the notes."""
    for path in paths:
        write_text(path, RENDERERS[path.suffix](table.noting(warned.notes())))


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*|<>\[\]$&~]|(?<!\w)_|_(?!\w)", r"\\\g<0>", " ".join(text.split()))
