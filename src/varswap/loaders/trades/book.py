"""The cells of a book, as the values of its trades' terms."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import Any

import pandas as pd
import pyarrow as pa

from varswap.files import cells
from varswap.files.cells import Column
from varswap.files.date_column import read_dates
from varswap.files.dates import ORDERS, date_readings
from varswap.files.names import without_unit
from varswap.files.numbers import NO_VALUE, StoredNumber
from varswap.files.table import Table
from varswap.loaders.trades.term_fields import JUMPS
from varswap.models.catalog import PARAMETERS
from varswap.parameters.units import is_in_percent
from varswap.trades.lists import dividend_pairs, is_word, items
from varswap.trades.terms import NOT_A_PRICE

Cells = dict[int, Any]
"""By the number of the row. Blank cells are left out."""

DATES = ("start", "end", "payment")
_DATE_LISTS = ("sampling", "holidays", "extra_days", "disrupted")
_NUMBER_LISTS = tuple(name for name in JUMPS if name.endswith(("rates", "weights")))
_POINTS = ("strike", "implied_volatility")
_AMOUNTS = ("vega_notional", "variance_notional")
_BARRIERS = ("lower", "upper")
NUMBERS = (
    *(*_POINTS, *_AMOUNTS, *_BARRIERS, "cap", "annualization", "expected_n", "rate", *PARAMETERS),
    *(name for name in JUMPS if name not in (*_NUMBER_LISTS, "jumps.name")),
)
# What a cell may hold besides its number.
_ADORNMENTS = {
    **dict.fromkeys(_POINTS, r"\s*%$"),
    **dict.fromkeys((*_AMOUNTS, *_BARRIERS), "[$€£¥]"),
    "cap": "[xX×]$",
}
_NO_LIMIT = {"no", "uncapped", "inf", "infinity", "∞"}
_OTHER_SCALE = re.compile(r"(?i)000|thousand|million|decimal|\b(k|m|mm|mn|bps?)\b|^var|²|\^2")


class BookCells:
    """Reads whole columns, since their rows together settle the decimal mark and the date order."""

    def __init__(self, table: Table, rows: pd.DataFrame, date_order: str | None) -> None:
        self._table, self._given_order = table, date_order
        self._cells = {name: _filled(rows[at], name) for name, at in table.columns.items()}

    def values(self, name: str) -> Cells:
        found = self._cells[name]
        if name in NUMBERS:
            return self._scalars(name)
        if name in DATES:
            return dict(zip(found, self._dates(name, list(found.items())), strict=True))
        if name in _DATE_LISTS:
            words = {row: x for row, x in found.items() if _is_word(name, x)}
            return self._lists(name, self._dates) | words
        if name in _NUMBER_LISTS:
            return self._lists(name, self._numbers)
        if name == "dividends":
            days, amounts = self._lists(name, self._dates), self._lists(name, self._numbers, 1)
            return {row: list(zip(days[row], amounts[row], strict=True)) for row in found}
        return found

    def is_in_percent(self, name: str) -> bool:
        table, at = self._table, self._table.columns[name]
        try:
            if name not in (*_POINTS, *_AMOUNTS):
                return is_in_percent("r" if name == "rate" else name, table.header[at])
            if _OTHER_SCALE.search(unit := without_unit(table.header[at])[1]):
                wanted = "volatility points" if name in _POINTS else "whole units of currency"
                raise ValueError(f"the unit {unit!r} is not understood; use {wanted}")
        except ValueError as error:
            raise table.error(table.header_row, error, at) from None
        return False

    def _scalars(self, name: str) -> Cells:
        found, adornment = self._cells[name], _ADORNMENTS.get(name, "^$")
        for row, cell in found.items() if name in _BARRIERS else ():
            if "%" in cell or self.is_in_percent(name):
                raise self._table.error(row, NOT_A_PRICE, self._table.columns[name])
        if self.is_in_percent(name):
            texts = [(row, _like(x, x.removesuffix("%") + "%")) for row, x in found.items()]
        else:
            texts = [(row, _like(x, re.sub(adornment, "", x))) for row, x in found.items()]
        return dict(zip(found, self._numbers(name, texts), strict=True))

    def _lists(
        self, name: str, read: Callable[[str, list[tuple[int, Any]]], list[Any]], part: int = 0
    ) -> Cells:
        listed = self._items(name, part)
        lists: Cells = {row: [] for row in self._cells[name]}
        for (row, _), value in zip(listed, read(name, listed), strict=True):
            lists[row].append(value)
        return lists

    def _items(self, name: str, part: int = 0) -> list[tuple[int, Any]]:
        """Each item of each cell, with its row. A dividend's two parts are its date and amount."""
        found: list[tuple[int, Any]] = []
        for row, cell in self._cells[name].items():
            try:
                if name == "dividends":
                    found += [(row, pair[part]) for pair in dividend_pairs(cell)]
                elif name in _NUMBER_LISTS and type(cell) is str:
                    found += [(row, x) for x in re.split(r",?\s+|;\s*", cell.strip("[]")) if x]
                elif not _is_word(name, cell):
                    found += [(row, item) for item in items(cell)]
            except ValueError as error:
                raise self._table.error(row, error, self._table.columns[name]) from None
        return found

    def _numbers(self, name: str, found: list[tuple[int, Any]]) -> list[Any]:
        return self._table.numbers(self._column(name, found)).values.tolist() if found else []

    def _dates(self, name: str, found: list[tuple[int, Any]]) -> list[Any]:
        return read_dates(self._table, self._column(name, found), self._order) if found else []

    def _column(self, name: str, found: list[tuple[int, Any]]) -> Column:
        rows, values = zip(*found, strict=True)
        return pd.Series(values, rows, object, self._table.columns[name])

    @cached_property
    def _order(self) -> str | None:
        """One column may tell day from month for all the others."""
        names = self._cells.keys() & {*DATES, *_DATE_LISTS, "dividends"}
        texts = {str(item) for name in names for _, item in self._items(name)}
        orders = set(ORDERS).intersection(*filter(None, map(date_readings, texts)))
        return self._given_order or (orders.pop() if len(orders) == 1 else None)


def _filled(column: Column, name: str) -> Cells:
    """Text, or the lists and mappings that Parquet can hold."""
    array = cells.as_arrow(column)
    if pa.types.is_nested(array.type) and name not in (*NUMBERS, *DATES):
        pairs = zip(column.index, array.to_pylist(), strict=True)
        return {row: cell for row, cell in pairs if cell}
    blanks = NO_VALUE | {"nat"} | (_NO_LIMIT if name in ("cap", "upper") else set())
    blanks = {""} if name == "symbol" else blanks  # NA is a bank's ticker.
    texts = zip(
        column.index, cells.as_text(column).to_pylist(), cells.typed_by_hand(column), strict=True
    )
    return {
        row: text.strip() if is_typed else StoredNumber(text)
        for row, text, is_typed in texts
        if text.strip().lower() not in blanks
    }


def _like(cell: str, text: str) -> str:
    """A number that was stored as one stays so."""
    return type(cell)(text)


def _is_word(name: str, cell: object) -> bool:
    return name == "sampling" and is_word(cell)
