"""Value a table of trades, a row each."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from varswap.calendars.exchanges import exchange
from varswap.files import cells
from varswap.files.names import distinct_names
from varswap.files.table import Table
from varswap.files.yaml import validate
from varswap.loaders.trades.book import DATES, NUMBERS, BookCells, Cells
from varswap.loaders.trades.term_fields import nested, term_columns, unread
from varswap.trades.checks import Notice
from varswap.trades.terms import Trade
from varswap.trades.valuation import Valuer

_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet")
_RESTATED = ("type", "side", "day_count", "annualization")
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


class Book:
    def __init__(self, table: Table, date_order: str | None) -> None:
        blocks, at = list(table.blocks()), table.columns.get("model")
        named = [] if at is None else [cells.as_text(block[at]).unique() for block in blocks]
        models = {name for names in named for name in names.to_pylist()}
        self._table = table = replace(table, known=term_columns(models))
        for text in unread(table.header, models):
            warnings.warn(f"{table.place}: {text}", stacklevel=2)
        for name in ("start", "end", "calendar", "strike"):
            if name not in table.columns:
                raise table.error(table.header_row, f"a book needs {name}: add a column")
        if not blocks:
            raise table.error(table.header_row, "there are no rows below the header")
        self._rows = pd.concat(blocks)
        self._cells = BookCells(table, self._rows, date_order)
        self._values = {name: self._cells.values(name) for name in table.columns}
        self._trades = {row: self._trade(row) for row in self._rows.index}

    def valued(self, valuer: Valuer, symbol: str | None, *, as_typed: bool) -> pd.DataFrame:
        """The book's columns, then the results. `symbol` serves the rows that have none.

        With `as_typed` numbers stay text, and only what a program would misread is rewritten.
        """
        _load_calendars(self._trades.values())
        doubts: dict[str, dict[int, str]] = defaultdict(dict)

        def note(row: int, found: Iterable[Notice]) -> None:
            for topic, text in found:
                doubts[topic][row] = text

        records = []
        for row, trade in self._trades.items():
            with self._naming(row):
                found = valuer.value(trade, trade.symbol or symbol, partial(note, row))
            records.append(found.as_row())
        for topic, texts in doubts.items():
            self._warn(topic, texts)
        results = pd.DataFrame(records, self._rows.index)
        results = results.drop(columns=[x for x in _RESTATED if x in self._table.columns])
        results = results.astype({"realized_volatility_to_date": float, "variance_notional": float})
        header = distinct_names(self._table.header, list(results.columns))
        return pd.concat([self._inputs(as_typed).set_axis(header, axis=1), results], axis=1)

    def _trade(self, row: int) -> Trade:
        terms = {name: values[row] for name, values in self._values.items() if row in values}
        with self._naming(row):
            return validate(Trade, nested(terms), "")

    @contextmanager
    def _naming(self, row: int) -> Iterator[None]:
        """Gives an error the row, and the column of the key with which it begins."""
        try:
            yield
        except ValueError as error:
            cause = str(error).removeprefix(": ").splitlines()[0]
            key, *words = re.findall(r"[\w.]+", cause)[:2] or [""]
            inner = [key.removeprefix("model."), *words, *(f"jumps.{word}" for word in words)]
            names = [*inner[::-1], "model"] if key.startswith("model") else [key.split(".")[0]]
            name = next((name for name in names if name in self._table.columns), None)
            cause = cause.removeprefix(f"{key}: ") if name else cause
            raise self._table.error(row, cause, self._table.columns.get(name or "")) from None

    def _warn(self, topic: str, texts: dict[int, str]) -> None:
        first, *others = texts
        text = texts[first]
        if others:
            rest = f" and {len(others) - _ROWS_NAMED:,} more" if others[_ROWS_NAMED:] else ""
            rows = ", ".join(map(str, others[:_ROWS_NAMED]))
            text += f" (likewise row{'s' * (len(others) > 1)} {rows}{rest})"
        error = self._table.error(first, text, self._table.columns.get(topic))
        warnings.warn(str(error), stacklevel=3)

    def _inputs(self, as_typed: bool) -> pd.DataFrame:
        frame = self._rows.copy()
        for name, at in self._table.columns.items():
            values: Cells = self._values[name]
            understood: Any = [values.get(row) for row in frame.index]
            if name in DATES:
                array = pa.array(understood, pa.date32())
            elif name in NUMBERS:
                numbers = np.array(understood, float)
                numbers = cells.shifted(numbers, 2) if self._cells.is_in_percent(name) else numbers
                array = pa.array(numbers, from_pandas=True)
                if as_typed:
                    text = cells.as_text(frame[at])
                    is_plain = cells.literals(text) == numbers
                    array = pc.if_else(is_plain, text, array.cast(cells.TEXT))
            else:
                continue
            frame[at] = pd.arrays.ArrowExtensionArray(array)
        return frame


def _load_calendars(trades: Iterable[Trade]) -> None:
    """Each once, over all the years that the book needs."""
    days: dict[str, list[date]] = defaultdict(list)
    for trade in trades:
        for code in trade.calendar:
            days[code] += trade.start, trade.end
    for code, needed in days.items():
        with suppress(ValueError):  # The row at fault will be named in its turn.
            exchange(code, min(needed), max(needed))
