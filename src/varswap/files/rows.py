"""Some rows of a table, typed by field. A column is parsed only when it is asked for."""

import reprlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, tzinfo
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from varswap.errors import InputError, Problem, locating, problem_of, warn
from varswap.files import cells, units
from varswap.files.blanks import are_blank, is_blank
from varswap.files.cells import Column, Floats, Mask
from varswap.files.date_order import fitting_order
from varswap.files.fields import FlagKind, NumberKind, TextKind, TimeKind
from varswap.files.number_format import LabelledNumber
from varswap.files.numbers import INFINITY, Numbers, readings
from varswap.files.timestamps import Timestamp, read_timestamp

if TYPE_CHECKING:
    from varswap.files.reader import Table

_YES, _NO = ("true", "t", "yes", "y"), ("false", "f", "no", "n")


@dataclass(frozen=True)
class Rows:
    """`rows[name]` is a field's typed column, indexed by position from 0.

    A blank cell is "" in text, NaN in numbers, and None in flags and times. A field without a
    column is blank throughout.
    """

    table: "Table"
    cells: pd.DataFrame  # As they were stored. The index names each row in errors.

    def __len__(self) -> int:
        return len(self.cells)

    def __contains__(self, name: str) -> bool:
        return name in self.table

    def __getitem__(self, name: str) -> Column:
        match self.table.fields[name].kind:
            case NumberKind():
                return pd.Series(self.numbers(name).values)
            case TimeKind():
                return self.times(name)
            case FlagKind() as kind:
                return self._each_distinct(name, lambda cell: _flag(cell, kind))
            case TextKind(is_verbatim=True):
                return self.text(name)
            case TextKind():
                return self._each_distinct(name, lambda cell: "" if is_blank(cell) else cell)

    def where(self, is_kept: "Mask | pd.Series[bool]") -> "Rows":
        return Rows(self.table, self.cells[np.asarray(is_kept)])

    def stored(self, name: str) -> Column:
        """The field's cells, as the file or the DataFrame holds them."""
        if name not in self:
            return pd.Series("", self.cells.index, object)
        return self.cells[self.table.columns[name]]

    def text(self, name: str) -> Column:
        """The field's cells as text, whatever its kind, without the spaces around them."""
        return self._each_distinct(name, str)

    def groups(self, name: str, group_of: Callable[[str], str]) -> dict[str, Mask]:
        """The rows of each group, where a function names the group of a cell's text."""
        codes, names = self._read_distinct(name, group_of)
        return {group: (names == group)[codes] for group in dict.fromkeys(names)}

    def numbers(self, name: str, column: "Column | None" = None) -> Numbers:
        """`column` holds the items of cells that hold lists, each indexed by its row's label."""
        kind = self.table.fields[name].kind
        assert isinstance(kind, NumberKind)
        column = self.stored(name) if column is None else column
        values, literals = self.table.number_reader.read(column)
        is_unread = ~np.isfinite(values)
        if is_unread.any():
            values[is_unread] = self._unusual_numbers(name, kind, column[is_unread])
        divisor = self.table.divisor(name)
        if column.dtype == object:
            self._check_labels(name, kind, column, divisor)
        if divisor != units.PERCENT:
            return Numbers(values if divisor == 1 else values / divisor, values, literals)
        # A cell's own percent sign has divided it already.
        has_sign = cells.matching(cells.as_text(column), "%")
        shown = np.where(has_sign, cells.shifted(values, 2), values)
        return Numbers(np.where(has_sign, values, cells.shifted(values, -2)), shown, literals)

    def times(self, name: str, home: tzinfo | None = None) -> Column:
        """Dates, or datetimes where the field keeps times and the cell has one; or lists of dates.

        A time without a zone is in the zone `home`.
        """
        kind = self.table.fields[name].kind
        assert isinstance(kind, TimeKind)

        def read(text: str) -> date | None:
            if is_blank(text):
                return None
            stamp = read_timestamp(text, self.table.raw.epoch)
            if not stamp.readings:
                raise InputError(f"{reprlib.repr(text)} is not a date")
            if kind.keeps_time:
                return stamp.moment(self._date_order, home)
            return stamp.readings[self._date_order]

        if not kind.split:
            return self._each_distinct(name, read)
        lists = []
        for position, items in enumerate(self._date_lists(name)):
            with locating(**self.table.place(name, self.label(position))):
                lists.append([day for day in map(read, items) if day])
        return pd.Series(lists, dtype=object)

    def items(self, name: str) -> list[Any]:
        """Each cell as text, or as the list or the mapping that it holds. A blank one is ""."""
        column = self.stored(name)
        if pa.types.is_nested((array := cells.as_arrow(column)).type):
            return [cell or "" for cell in array.to_pylist()]
        return [
            cell if isinstance(cell, list | tuple | dict) else "" if is_blank(text) else text
            for cell, text in zip(column, self.text(name), strict=True)
        ]

    def label(self, position: int) -> object:
        """The row as the user knows it."""
        return self.cells.index[[position]].tolist()[0]

    def problem(self, cause: str | Problem, name: str | None, position: int) -> Problem:
        return self.table.problem(cause, name, self.label(position))

    def error(self, cause: str | Problem, name: str | None, position: int) -> InputError:
        return InputError.of(self.problem(cause, name, position))

    def refuse(self, name: str, is_bad: "Mask | pd.Series[bool]", cause: str) -> None:
        """Refuse the first bad cell, if there is one. The cause follows the cell's text."""
        if np.any(is_bad):
            position = int(np.argmax(is_bad))
            cell = self.text(name)[position]
            raise self.error(
                f"{cell[:40]!r} {cause}" if cell else "the cell is empty", name, position
            )

    def _each_distinct(self, name: str, read: Callable[[str], object]) -> Column:
        codes, distinct = self._read_distinct(name, read)
        return pd.Series(distinct[codes], dtype=object)

    def _read_distinct(self, name: str, read: Callable[[str], object]) -> tuple[Any, Any]:
        """Each row's code, and each code's value. Words and dates repeat, so each is read once."""
        encoded = cells.as_text(self.stored(name)).dictionary_encode()
        codes = encoded.indices.to_numpy()
        distinct = np.empty(len(encoded.dictionary), object)
        for code, text in enumerate(encoded.dictionary.to_pylist()):
            try:
                distinct[code] = read(text.strip())
            except ValueError as error:
                raise self.error(problem_of(error), name, int(np.argmax(codes == code))) from None
        return codes, distinct

    def _check_labels(self, name: str, kind: NumberKind, column: Column, divisor: float) -> None:
        """A workbook's cell may display a unit. The first cell with each label stands for all."""
        seen = set()
        for row, cell in column.items():
            if isinstance(cell, LabelledNumber) and cell.label not in seen:
                seen.add(cell.label)
                with locating(**self.table.place(name, row)):
                    doubt = units.check_label(cell, cell.label, kind.divisor, divisor)
                if doubt:
                    warn(self.table.problem(doubt, name, row))

    def _unusual_numbers(self, name: str, kind: NumberKind, column: Column) -> Floats:
        """Of cells that hold no plain finite number: blanks, infinity, and those with ornaments."""
        text = cells.as_text(column)
        values = np.full(len(column), np.nan)
        is_read = are_blank(text)
        if kind.may_be_infinite:
            is_infinite = cells.matching(text, INFINITY)
            values[is_infinite] = np.inf
            is_read = is_read | is_infinite
        if kind.ornament:
            text = pc.replace_substring_regex(text, kind.ornament, "")
            bare, _ = self.table.number_reader.read(pd.Series(text.to_pylist(), dtype=object))
            is_ornamented = ~is_read & np.isfinite(bare)
            values[is_ornamented] = bare[is_ornamented]
            is_read = is_read | is_ornamented
        if not is_read.all():
            position = int(np.argmin(is_read))
            fault = self.table.number_reader.fault(text[position].as_py())
            raise self.table.error(fault, name, column.index[[position]].tolist()[0])
        return values

    def _date_lists(self, name: str) -> list[list[str]]:
        kind = self.table.fields[name].kind
        assert isinstance(kind, TimeKind) and kind.split
        lists = []
        for position, cell in enumerate(self.items(name)):
            with locating(**self.table.place(name, self.label(position))):
                lists.append(list(map(cells.cell_text, kind.split(cell))) if cell else [])
        return lists

    @cached_property
    def _date_order(self) -> str:
        """One column may tell day from month for all the others."""
        places: dict[str, tuple[str, int]] = {}  # Where each text first stands.
        columns: list[dict[str, Timestamp]] = []
        for name in self.table.columns:
            if isinstance(kind := self.table.fields[name].kind, TimeKind):
                if kind.split:
                    lists = enumerate(self._date_lists(name))
                    texts = [(position, text) for position, items in lists for text in items]
                else:
                    distinct = self.text(name).drop_duplicates()
                    texts = list(zip(distinct.index, distinct, strict=True))
                for position, text in texts:
                    places.setdefault(text, (name, position))
                epoch = self.table.raw.epoch
                columns.append({text: read_timestamp(text, epoch) for _, text in texts})

        def error(text: str, problem: Problem) -> InputError:
            return self.error(problem, *places[text])

        options = self.table.options
        if options.is_fallback:
            with suppress(InputError):
                return fitting_order(columns, None, error)
        return fitting_order(columns, options.date_order, error)


def _flag(cell: str, kind: FlagKind) -> bool | None:
    if is_blank(cell):
        return None
    word, numbers = cell.casefold(), set(readings(cell).values())
    if word in _YES + kind.yes or 1 in numbers:
        return True
    if word in _NO + kind.no or 0 in numbers:
        return False
    raise InputError(f"{reprlib.repr(cell)} is neither yes nor no; write 1 or 0")
