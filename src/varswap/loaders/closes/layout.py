"""Part a table's heading from its dated rows."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from varswap.files.cells import Arrow, as_text, blank
from varswap.files.grid import HEADER_WITHIN
from varswap.files.names import Columns
from varswap.files.stamps import read_stamp
from varswap.files.table import Table
from varswap.loaders.closes import words
from varswap.loaders.closes.date_columns import date_columns, sample
from varswap.loaders.closes.headings import Headings
from varswap.loaders.closes.raw import RawCloses

SPLIT_NUMBER = re.compile(r"\d{1,3},\d{3}(\.\d+)?|\d+,\d\d?")
"""Two cells that a comma may have made of one number."""


@dataclass(frozen=True)
class Layout:
    raw: RawCloses
    rows: pd.DataFrame  # From the first date on.
    texts: list[Arrow]  # Its columns.
    dates: list[int]  # The columns that hold dates.
    headings: Headings
    headed: int  # How many columns the heading has room for; 0 if there is none.

    @cached_property
    def numeric(self) -> list[int]:
        """The other columns in which numbers prevail."""
        return [at for at, text in enumerate(self.texts) if at not in self.dates and _numeric(text)]

    @cached_property
    def table(self) -> Table:
        """For errors."""
        first = 1 - self.raw.index_levels
        labels = [label or str(at) for at, label in enumerate(self.headings.labels, first)]
        return Table(self.raw.place, labels, None, lambda: iter([self.rows]), Columns(()))

    @cached_property
    def widths(self) -> NDArray[np.int_]:
        return _widths(self.texts)

    def described(self, columns: list[int]) -> str:
        """Each by its position and its heading, or else its first cell."""
        names = [
            f"{at + 1 - self.raw.index_levels} ({self.headings.labels[at] or self._first(at)})"
            if at >= self.raw.index_levels
            else f"the index ({self.headings.labels[at] or self._first(at)})"
            for at in columns
        ]
        return words.listed(names, 30)

    def refusal(self, cause: str) -> ValueError:
        return ValueError(f"{self.raw.place}: {cause}")

    def _first(self, column: int) -> str:
        return next((f"{cell}, ..." for cell in sample(self.texts[column])), "empty")


def find_layout(cells: RawCloses) -> Layout:
    texts = [as_text(column) for _, column in cells.rows.items()]
    dates = date_columns(texts, cells.above)
    start = _first_dated_row(texts, dates, cells.above)
    above = cells.above + [_row(texts, at) for at in range(start)]
    above = [[cell.strip() for cell in row] for row in above]
    if start:
        texts = [text[start:] for text in texts]
        dates = date_columns(texts, above)
    headed = 0
    if lowest := next((row for row in reversed(above) if any(row)), None):
        if not cells.is_frame and _lacks_first_cell(lowest, texts, dates):
            lowest.insert(0, "")
        headed = len(lowest) if len(lowest) > 1 else 0
    above = [(row + [""] * len(texts))[: len(texts)] for row in above]
    headings = Headings(above, dates, len(texts))
    return Layout(cells, cells.rows.iloc[start:], texts, dates, headings, headed)


def _row(texts: list[Arrow], at: int) -> list[str]:
    return [text[at].as_py().strip() for text in texts]


def _first_dated_row(texts: list[Arrow], dates: list[int], above: list[list[str]]) -> int:
    """A date in a preamble has no value beside it, or else stands above the heading of dates."""
    rows = [_row(texts, at) for at in range(min(len(texts[0]), HEADER_WITHIN) if dates else 0)]
    dated = [any(read_stamp(row[column]).readings for column in dates) for row in rows]
    others = [[cell for at, cell in enumerate(row) if cell and at not in dates] for row in rows]
    valued = [
        at
        for at, cells in enumerate(others)
        if dated[at] and any(words.is_number(cell) or words.is_missing(cell) for cell in cells)
    ]
    if not valued:
        return 0
    start = valued[0]
    if not any(_names_dates(row, dates) for row in above + rows[:start]):
        heading = next((at for at, row in enumerate(rows) if _names_dates(row, dates)), 0)
        start = next((at for at in valued if at >= heading), start)
    while start and dated[start - 1] and len(others[start - 1]) in (0, len(others[start])):
        start -= 1  # Its value is empty, or bad.
    return start


def _names_dates(row: list[str], dates: list[int]) -> bool:
    return any(words.name_of(row[at]) in words.DATES for at in dates if at < len(row))


def _lacks_first_cell(heading: list[str], texts: list[Arrow], dates: list[int]) -> bool:
    """R writes no heading above its row names."""
    if not dates or np.median(_widths(texts)) != len(heading) + 1:
        return False
    if dates[0] + 1 in dates or words.is_field(heading[0]):
        return True
    if named := [at for at, cell in enumerate(heading) if not cell or words.is_date_name(cell)]:
        return named[0] + 1 in dates
    pairs = zip(texts[-2][:100].to_pylist(), texts[-1][:100].to_pylist(), strict=True)
    return not all(SPLIT_NUMBER.fullmatch(f"{left},{right}") for left, right in pairs)


def _widths(texts: list[Arrow]) -> NDArray[np.int_]:
    """Of each row, to its last filled cell."""
    widths = np.zeros(len(texts[0]), int)
    for width, text in enumerate(texts, start=1):
        widths[~blank(text)] = width
    return widths


def _numeric(text: Arrow) -> bool:
    cells = [cell for cell in sample(text.unique()) if not words.is_missing(cell)]
    return 2 * sum(map(words.is_number, cells)) >= max(len(cells), 1)
