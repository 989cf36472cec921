"""Each column of a book, as the values of one term."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from varswap.errors import locating
from varswap.files.fields import DATE, NAME, NumberKind, TimeKind
from varswap.files.numbers import Numbers
from varswap.files.rows import Rows
from varswap.loaders.trades.term_fields import BARRIER, NO_LIMIT, NUMBER_LISTS, POINTS
from varswap.models.base import Model
from varswap.trades.lists import dividend_pairs, is_word, items
from varswap.trades.terms import NOT_A_PRICE, NOT_VARIANCE_POINTS


def read_column(rows: Rows, name: str) -> list[Any]:
    """A value for each row, or None where the cell is blank."""
    kind = rows.table.fields[name].kind
    if name == "model":
        return _models(rows)
    if name == "dividends":
        return _dividends(rows)
    if name in NUMBER_LISTS:
        return [numbers or None for numbers in _number_lists(rows, name, _listed_numbers)]
    if isinstance(kind, NumberKind):
        numbers = read_numbers(rows, name)
        values = numbers.shown if kind is POINTS else numbers.values
        return [None if math.isnan(value) else value for value in values.tolist()]
    if kind in (DATE, NAME):
        return [value or None for value in rows[name]]
    if isinstance(kind, TimeKind):
        return _date_lists(rows, name)
    return [cell or None for cell in rows.items(name)]


def read_numbers(rows: Rows, name: str) -> Numbers:
    """A word such as "uncapped" is blank. A barrier or a variance strike in percent is refused."""
    column = rows.stored(name)
    if rows.table.fields[name].kind is BARRIER:
        rows.refuse(name, rows.text(name).str.contains("%"), f"is no barrier; {NOT_A_PRICE}")
    if name == "variance_strike":
        rows.refuse(name, rows.text(name).str.contains("%"), f"is in %; {NOT_VARIANCE_POINTS}")
    if name in ("cap", "upper"):
        has_no_limit = rows.text(name).str.lower().isin(NO_LIMIT).to_numpy()
        if has_no_limit.any():
            column = column.astype(object).mask(has_no_limit, None)
    return rows.numbers(name, column)


def _models(rows: Rows) -> list[Any]:
    """Names; or in a DataFrame, perhaps models themselves or the keys of models."""
    models: list[Any] = []
    for cell, name in zip(rows.stored("model"), rows["model"], strict=True):
        if isinstance(cell, Mapping):
            models.append({key: value for key, value in cell.items() if value is not None})
        else:
            models.append(cell if isinstance(cell, Model) else name or None)
    return models


def _date_lists(rows: Rows, name: str) -> list[Any]:
    """`sampling` may hold a word, such as weekly, in place of its dates."""
    lists: list[Any] = []
    for cell, days in zip(rows.items(name), rows.times(name), strict=True):
        if not cell:
            lists.append(None)
        else:
            lists.append(cell if name == "sampling" and is_word(cell) else days)
    return lists


def _dividends(rows: Rows) -> list[Any]:
    amounts = _number_lists(rows, "dividends", _dividend_amounts)
    dividends = []
    for position, (days, paid) in enumerate(zip(rows.times("dividends"), amounts, strict=True)):
        if len(days) != len(paid):
            raise rows.error("a dividend has no ex-date", "dividends", position)
        dividends.append(list(zip(days, paid, strict=True)) or None)
    return dividends


def _dividend_amounts(cell: Any) -> list[Any]:
    return [amount for _, amount in dividend_pairs(cell)]


def _listed_numbers(cell: Any) -> list[Any]:
    if isinstance(cell, str):
        return [item for item in re.split(r",?\s+|;\s*", cell.strip("[]")) if item]
    return items(cell)


def _number_lists(
    rows: Rows, name: str, split: Callable[[Any], Sequence[Any]]
) -> list[list[float]]:
    """All the items are read together, with the decimal mark of the rest of the book."""
    positions: list[int] = []
    texts: list[Any] = []
    for position, cell in enumerate(rows.items(name)):
        if cell:
            with locating(**rows.table.place(name, rows.label(position))):
                listed = split(cell)
            positions += [position] * len(listed)
            texts += listed
    lists: list[list[float]] = [[] for _ in range(len(rows))]
    if texts:
        numbers, _ = rows.table.number_reader.read(pd.Series(texts, dtype=object))
        for position, text, number in zip(positions, texts, numbers.tolist(), strict=True):
            if not np.isfinite(number):
                raise rows.error(rows.table.number_reader.fault(str(text)), name, position)
            lists[position].append(number)
    return lists
