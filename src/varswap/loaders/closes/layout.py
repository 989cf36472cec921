"""Part a table's heading from its dated rows."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from varswap.errors import InputError, Option, Problem
from varswap.files.blanks import is_blank
from varswap.files.cells import Arrow, as_text, blank
from varswap.files.grid import HEADER_WITHIN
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
    heading_width: int  # How many columns the heading has room for; 0 if there is none.

    @property
    def columns(self) -> list[int]:
        return list(range(len(self.texts)))

    @cached_property
    def undated(self) -> list[int]:
        """The columns that do not hold dates."""
        return [at for at in self.columns if at not in self.dates]

    @cached_property
    def numeric(self) -> list[int]:
        """Those of them in which numbers prevail."""
        return [at for at in self.undated if _is_numeric(self.texts[at])]

    @cached_property
    def widths(self) -> NDArray[np.int_]:
        return _widths(self.texts)

    def block_of(self, column: int) -> int:
        """A block runs from one column of dates to the next. Block 0 precedes the first."""
        return sum(dates < column for dates in self.dates)

    def column_at(self, position: str) -> int | None:
        """The column at a position as the user counts it: from 1, and without an index."""
        if not position.isdecimal() or int(position) < 1:
            return None
        column = int(position) - 1 + self.raw.index_levels
        return column if column < len(self.texts) else None

    def label(self, column: int) -> str:
        return self.headings.labels[column] or str(self._position(column))

    def described(self, columns: list[int]) -> str:
        """Each column by its position and its heading, or else its first cell."""
        names = []
        for at in columns:
            position = self._position(at) if at >= self.raw.index_levels else "the index"
            names.append(f"{position} ({self.headings.labels[at] or self._first(at)})")
        return words.listed(names, 30)

    def problem(self, cause: str, *options: Option, remedy: str = "give {}") -> Problem:
        return Problem(cause, source=self.raw.place, options=options, remedy=remedy)

    def refusal(self, cause: str, *options: Option, remedy: str = "give {}") -> InputError:
        return InputError.of(self.problem(cause, *options, remedy=remedy))

    def missing(self, field: str, option: Option) -> InputError:
        """The refusal for a field that has no column. It lists those that there are."""
        cause = f"no column holds {field}s, among {self.described(self.columns)}"
        return self.refusal(cause, option, Option("fields", {field: "HEADING"})).at(field=field)

    def cell_problem(
        self, problem: Problem, column: int, position: int | None, field: str
    ) -> Problem:
        row = None if position is None else int(self.rows.index[position])
        return problem.at(source=self.raw.place, row=row, field=field, heading=self.label(column))

    def _position(self, column: int) -> int:
        return column + 1 - self.raw.index_levels

    def _first(self, column: int) -> str:
        return next((f"{cell}, ..." for cell in sample(self.texts[column])), "empty")


def find_layout(raw: RawCloses) -> Layout:
    texts = [as_text(column) for _, column in raw.rows.items()]
    dates = date_columns(texts, raw.above, raw.epoch)
    start = _first_dated_row(texts, dates, raw.above)
    above = raw.above + [_row(texts, at) for at in range(start)]
    above = [[cell.strip() for cell in row] for row in above]
    if start:
        texts = [text[start:] for text in texts]
        dates = date_columns(texts, above, raw.epoch)
    lowest = next((row for row in reversed(above) if any(row)), [])
    if lowest and not raw.is_frame and _lacks_first_cell(lowest, texts, dates):
        lowest.insert(0, "")
    heading_width = len(lowest) if len(lowest) > 1 else 0  # A single cell is a title.
    above = [(row + [""] * len(texts))[: len(texts)] for row in above]
    headings = Headings(above, dates, len(texts))
    return Layout(raw, raw.rows.iloc[start:], texts, dates, headings, heading_width)


def _row(texts: list[Arrow], at: int) -> list[str]:
    return [text[at].as_py().strip() for text in texts]


def _first_dated_row(texts: list[Arrow], dates: list[int], above: list[list[str]]) -> int:
    """A date in a preamble has no value beside it, or else stands above the heading of dates."""
    if not dates:
        return 0
    rows = [_row(texts, at) for at in range(min(len(texts[0]), HEADER_WITHIN))]
    is_dated = [any(words.is_date(row[column]) for column in dates) for row in rows]
    beside = [[cell for at, cell in enumerate(row) if cell and at not in dates] for row in rows]
    valued = [at for at, cells in enumerate(beside) if is_dated[at] and any(map(_is_value, cells))]
    if not valued:
        return 0
    start = valued[0]
    if not any(_names_dates(row, dates) for row in above + rows[:start]):
        heading = next((at for at, row in enumerate(rows) if _names_dates(row, dates)), 0)
        start = next((at for at in valued if at >= heading), start)
    # Dated rows just above belong to the table too, if their values are only empty or bad.
    while start and is_dated[start - 1] and len(beside[start - 1]) in (0, len(beside[start])):
        start -= 1
    return start


def _is_value(cell: str) -> bool:
    return words.is_number(cell) or is_blank(cell)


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
    # The extra cell may instead be the second half of a number that its comma has split.
    pairs = zip(texts[-2][:100].to_pylist(), texts[-1][:100].to_pylist(), strict=True)
    return not all(SPLIT_NUMBER.fullmatch(f"{left},{right}") for left, right in pairs)


def _widths(texts: list[Arrow]) -> NDArray[np.int_]:
    """The width of each row, counted to its last filled cell."""
    widths = np.zeros(len(texts[0]), int)
    for width, text in enumerate(texts, start=1):
        widths[~blank(text)] = width
    return widths


def _is_numeric(text: Arrow) -> bool:
    cells = [cell for cell in sample(text.unique()) if not is_blank(cell)]
    return 2 * sum(map(words.is_number, cells)) >= max(len(cells), 1)
