"""A column of cells as numbers. The table's other numbers tell what 1,234 means."""

import reprlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from varswap.errors import Option, Problem
from varswap.files import cells
from varswap.files.cells import Column, Floats
from varswap.files.numbers import readings

_EVIDENCE_ROWS = 2_000
_SURELY_FULL_STOP = r"^-?(0\.\d+|\d+\.(\d\d?|\d{4,}))$"  # Unlike 1.234, which may be 1234.
_EITHER_MARK = r"^[1-9]\d{0,2}[.,]\d{3}$"


@dataclass
class NumberReader:
    evidence: Callable[[], Iterator[pd.DataFrame]]  # The columns that may tell the decimal mark.
    given_mark: str | None = None
    fallback_mark: str | None = None  # For numbers that would otherwise be refused.
    usual_mark: str | None = "."  # Where the numbers do not tell.
    is_frame: bool = False  # Its numbers can be stored as numbers, so it needs no option.

    def read(self, column: Column) -> tuple[Floats, Floats]:
        """The numbers, and what a plainer program would read. Each is NaN where there is none."""
        array = cells.as_arrow(column)
        if cells.is_numeric(array):
            literals = np.array(array.to_numpy(zero_copy_only=False), dtype=float)
            return literals.copy(), literals
        text, is_typed = cells.as_text(column), cells.typed_by_hand(column)
        literals = cells.literals(text)
        values = np.where(is_typed & (self._mark != "."), np.nan, literals)
        is_unread = np.isnan(values)
        if is_unread.any():
            typed, stored = is_unread & is_typed, is_unread & ~is_typed
            values[typed] = self._parsed(text.filter(typed))
            values[stored] = cells.parsed(text.filter(stored), ".")
        return values, literals

    def fault(self, cell: str) -> Problem:
        """Why the cell gives no number."""
        if not cell.strip():
            return Problem("the cell is empty")
        if cell.startswith("="):
            return Problem(f"the formula {cell[:40]} was saved without its result")
        values = readings(cell)
        if len(values) < 2:
            return Problem(f"{reprlib.repr(cell)} is not a number")
        cause = f"{cell!r} could be {values['.']:g} or {values[',']:g}"
        if self.is_frame:
            return Problem(f"{cause}; store it as a number")
        return Problem(cause, options=[Option("decimal", "."), Option("decimal", ",")])

    def _parsed(self, text: cells.Arrow) -> Floats:
        values = cells.parsed(text, self._mark)
        if not self.given_mark and not self._evident_marks:
            # Custom settles 1.234, but 1,234 takes evidence.
            has_comma = cells.matching(text, ",")
            values[has_comma] = cells.parsed(text.filter(has_comma), self.fallback_mark)
        return values

    @property
    def _mark(self) -> str | None:
        if self.given_mark:
            return self.given_mark
        if not self._evident_marks:
            return self.usual_mark
        return min(self._evident_marks) if len(self._evident_marks) == 1 else self.fallback_mark

    @cached_property
    def _evident_marks(self) -> set[str]:
        """The decimal marks of the first numbers that can be read in one way only."""
        for block in self.evidence():
            for start in range(0, len(block), _EVIDENCE_ROWS):
                rows = block.iloc[start : start + _EVIDENCE_ROWS]
                marks = {mark for _, column in rows.items() for mark in _marks_in(column)}
                if marks:
                    return marks
        return set()


def _marks_in(column: Column) -> set[str]:
    is_typed = cells.typed_by_hand(column)
    if not is_typed.any():
        return set()
    text = cells.as_text(column).filter(is_typed).unique()
    is_sure = cells.matching(text, _SURELY_FULL_STOP)
    marks = {"."} if is_sure.any() else set()
    may_tell = ~is_sure & cells.matching(text, "[.,]") & ~cells.matching(text, _EITHER_MARK)
    for values in map(readings, text.filter(may_tell).to_pylist()):
        if len(values) == 1:
            marks.update(values)
    return marks
