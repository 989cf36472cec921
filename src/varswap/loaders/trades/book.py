"""Read a book: a table with a trade in each row."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pandas.api.types import is_numeric_dtype, is_object_dtype

from varswap.errors import InputError, Option, Problem, problem_of, warn
from varswap.files import cells
from varswap.files.comments import without_comments
from varswap.files.fields import DATE, Matcher, NumberKind, own_names
from varswap.files.names import first_few, folded, printable
from varswap.files.options import ReadOptions
from varswap.files.reader import Table, TableSource, checked_source
from varswap.files.rows import Rows
from varswap.files.sources import RawTable, open_table
from varswap.files.yaml import validate
from varswap.loaders.trades.book_columns import read_column, read_numbers
from varswap.loaders.trades.nesting import nested
from varswap.loaders.trades.option_columns import option_of, unread_option
from varswap.loaders.trades.term_fields import (
    ALL_FIELDS,
    ANY_TERM,
    NUMBER_LISTS,
    other_strikes,
    read_as_volatility,
    term_fields,
    unread_terms,
)
from varswap.parameters.names import says_variance
from varswap.trades.terms import Trade

_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet")
_IDS = ("id", "trade_id", "tradeid")
_LONGEST_ID = 40
_ROWS_NAMED = 8


def is_book(path: Path) -> bool:
    """By its name, or else by its content: a trade file may have any name."""
    if path.suffix.lower() in _SUFFIXES:
        return True
    with suppress(OSError):
        if path.suffix.lower() not in (".yaml", ".yml") and path.is_file():
            with path.open("rb") as file:
                head = file.read(1 << 16).replace(b"\0", b"").lower()
            is_text_table = b"strike" in head and not re.search(rb"strike\W*:", head)
            return is_text_table or head.startswith((b"pk\x03\x04", b"par1"))
    return False


def read_book(source: TableSource, options: ReadOptions) -> "Book":
    named = own_names(options.fields, ALL_FIELDS)
    if isinstance(source, pd.DataFrame):
        source = _with_plain_lists(with_index_terms(source, named))
    fields = term_fields([], named, has_strikes=True)
    raw = open_table(checked_source(source), Matcher(fields, named).count_in, options)
    may_lack_strike = _has_variance_strike(raw, named)
    if may_lack_strike:
        fields = [replace(f, required=False) if f.name == "strike" else f for f in fields]
    raw = without_comments(Table(raw, fields, options), ("start", "end", "calendar"))
    rows = Table(raw, fields, options).rows()
    # The rows' strikes, and the models that they name, decide which other columns are terms.
    has_strikes = not may_lack_strike or all(rows.items("strike"))
    fields = term_fields(set(rows["model"]), named, has_strikes=has_strikes)
    table = Table(raw, fields, options)
    for problem in unread_terms(_unread(table).values(), fields, table.columns):
        warn(table.problem(problem))
    book = Book(Rows(table, rows.cells))
    for name in table.columns:
        for problem in read_as_volatility(name, table.heading(name)):
            warn(table.problem(problem))
    return book


def _has_variance_strike(raw: RawTable, named: Mapping[str, str]) -> bool:
    """A table whose only strike has another name for a variance is told how to give it."""
    names = {*named, *(field.name for field in map(ANY_TERM.field_of, raw.header) if field)}
    if not names & {"strike", "variance_strike"}:
        for heading in raw.header:
            if says_variance(heading) and re.search(r"(?i)strike|^k", heading):
                raise InputError(
                    "no column holds strike or variance_strike",
                    source=raw.place,
                    row=raw.header_row,
                    field="strike",
                    options=[Option("fields", {"variance_strike": heading})],
                    remedy=f"if {heading} is in variance points, give {{}}",
                )
    return "variance_strike" in names


def id_column(headings: Sequence[object]) -> int | None:
    """The position of the column that names the trades, if there is one."""
    names = [folded(str(heading)) for heading in headings]
    return next((names.index(name) for name in _IDS if name in names), None)


def shown_id(cell: object) -> str:
    return "" if pd.isna(cell) else printable(str(cell)).strip()[:_LONGEST_ID]


def _unread(table: Table) -> dict[int, str]:
    read = set(table.columns.values())
    return {at: heading for at, heading in enumerate(table.raw.header) if at not in read}


def with_index_terms(frame: pd.DataFrame, named: Mapping[str, str]) -> pd.DataFrame:
    """Each level of the index that holds a term, such as `side`, is added as a last column."""
    present = [ANY_TERM.field_of(str(heading)) for heading in frame.columns]
    levels = {}
    for position, name in enumerate(frame.index.names):
        if isinstance(name, str) and name not in frame.columns:
            field = ANY_TERM.field_of(name)
            if name in named.values() or option_of(name) or (field and field not in present):
                levels[name] = frame.index.get_level_values(position).array
    return frame.assign(**levels) if levels else frame


def _with_plain_lists(frame: pd.DataFrame) -> pd.DataFrame:
    """A cell may hold a Series of dividends, or any collection of dates."""

    def plain(cell: object) -> object:
        if isinstance(cell, pd.Series):
            return cell.to_dict() if is_numeric_dtype(cell) else cell.tolist()
        return list(cell) if isinstance(cell, pd.Index | np.ndarray | Set) else cell

    frame = frame.copy(deep=False)
    for position, dtype in enumerate(frame.dtypes):
        if is_object_dtype(dtype):
            plain_cells = pd.Series(list(map(plain, frame.iloc[:, position])), frame.index, object)
            frame.isetitem(position, plain_cells.array)
    return frame


class Book:
    """The trades of a table. A row is known by its position, from 0."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self.table = rows, rows.table
        self._columns = {name: read_column(rows, name) for name in self.table.columns}
        self.trades = [self._trade(position) for position in range(len(rows))]

    @contextmanager
    def naming_row(self, position: int) -> Iterator[None]:
        """An error in the block gets this row, and the column at fault if there is one."""
        try:
            yield
        except ValueError as error:
            problem = problem_of(error)
            raise InputError.of(self.locate(problem, position, self._at_fault(problem))) from None

    def locate(self, problem: Problem, position: int, name: str | None) -> Problem:
        """A problem that lies in another file keeps that place, after the row of the book."""
        if problem.source:
            statement = replace(problem, options=()).text()
            problem = Problem(statement, options=problem.options, remedy=problem.remedy)
        problem = problem.at(row_id=self.ids[position] or None)
        return self.rows.problem(problem, name if name and name in self.table else None, position)

    @cached_property
    def ids(self) -> list[str]:
        """Each row's own name, or ""."""
        if (at := id_column(self.table.raw.header)) is None:
            return [""] * len(self.rows)
        return list(map(shown_id, cells.as_text(self.rows.cells[at]).to_pylist()))

    def named(self, positions: Sequence[int]) -> str:
        """For a message: by their ids if those tell them apart, and otherwise as rows."""
        ids = [self.ids[at] for at in positions]
        if all(self._id_counts[name] == 1 for name in ids) and all(ids):
            return first_few(ids, _ROWS_NAMED)
        labels = [
            f"{self.rows.label(at)} (id {name})" if name else str(self.rows.label(at))
            for at, name in zip(positions, ids, strict=True)
        ]
        return f"{'rows' if len(labels) > 1 else 'row'} {first_few(labels, _ROWS_NAMED)}"

    @cached_property
    def _id_counts(self) -> Counter[str]:
        return Counter(self.ids)

    def passed_over(self, days: Sequence[date]) -> Iterator[Problem]:
        """What its unread columns say otherwise, now that each row has been valued on its day."""
        strikes = [trade.strike for trade in self.trades]
        for at, heading in _unread(self.table).items():
            if option_of(heading) or ANY_TERM.field_of(heading):
                texts = cells.as_text(self.rows.cells[at]).to_pylist()
                yield from unread_option(heading, texts, days)
                yield from other_strikes(heading, texts, strikes)

    def as_understood(self, *, as_typed: bool) -> pd.DataFrame:
        """The book's cells, with its dates as dates and its numbers as numbers.

        With `as_typed` numbers stay text, and only those that a program would misread are changed.
        """
        frame = self.rows.cells.copy()
        for name, at in self.table.columns.items():
            kind = self.table.fields[name].kind
            if kind == DATE:
                array = pa.array(self._columns[name], pa.date32())
            elif isinstance(kind, NumberKind) and name not in NUMBER_LISTS:
                numbers = read_numbers(self.rows, name).shown
                array = pa.array(numbers, from_pandas=True)
                if as_typed:
                    text = cells.as_text(frame[at])
                    is_plain = cells.literals(text) == numbers
                    array = pc.if_else(is_plain, text, array.cast(cells.TEXT))
            else:
                continue
            frame[at] = pd.arrays.ArrowExtensionArray(array)
        return frame

    def _trade(self, position: int) -> Trade:
        row: dict[str, Any] = {name: column[position] for name, column in self._columns.items()}
        filled = {name: value for name, value in row.items() if value is not None}
        with self.naming_row(position):
            return validate(Trade, nested(filled), "")

    def _at_fault(self, problem: Problem) -> str | None:
        """The field of a key such as `strike`, `dividends.0` or `model.jumps.std`."""
        if problem.source:
            return None
        outer, _, inner = (problem.key or problem.field or "").partition(".")
        if outer != "model":
            names = [outer]
        elif inner:
            names = [inner]
        else:  # The model's own check names its parameter.
            names = [str(problem.field), f"jumps.{problem.field}", "model"]
        return next((name for name in names if name in self.table), None)
