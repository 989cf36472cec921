"""A source of closes, read once for any number of trades."""

import math
import re
import reprlib
import warnings
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import cache
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from varswap.files.dates import ORDERS
from varswap.files.numbers import check_decimal
from varswap.loaders.closes import words
from varswap.loaders.closes.columns import close_column, date_column
from varswap.loaders.closes.days import Days
from varswap.loaders.closes.layout import Layout, find_layout
from varswap.loaders.closes.prices import read_prices
from varswap.loaders.closes.raw import open_closes
from varswap.loaders.closes.securities import Positions, Securities
from varswap.trades.closes import Closes, Reading

Source: TypeAlias = "str | PathLike[str] | Mapping[Any, float] | pd.Series[Any] | pd.DataFrame"


class Fixings:
    def __init__(self, layout: Layout | None, reading: Reading) -> None:
        self._closes = cache(_Reader(layout, reading).closes) if layout else None

    def closes(self, symbol: str | None = None, zones: tuple[str, ...] = ()) -> Closes:
        """Of one security. `zones` are those of the trade's exchanges, such as Europe/Berlin."""
        name = None if symbol is None else str(symbol).strip()
        return self._closes(name or None, tuple(zones)) if self._closes else Closes("fixings")


def read_fixings(source: "Source | None", reading: Reading) -> Fixings:
    check_decimal(reading.decimal)
    if (order := reading.date_order) not in (None, *ORDERS):
        raise ValueError(f"the date order must be one of {', '.join(ORDERS)}, not {order!r}")
    if source is None:
        return Fixings(None, reading)
    cells = open_closes(source, reading)
    if cells.is_frame and cells.rows.empty:
        return Fixings(None, reading)
    if not isinstance(source, str | PathLike | pd.DataFrame):  # It has no columns to choose from.
        if cells.rows.iloc[:, -1].isna().all():
            return Fixings(None, reading)
        reading = replace(reading, column=None)
    if cells.rows.empty:
        lines = [" ".join(row).strip() for row in cells.above if "".join(row).strip()]
        held = f"; it begins {reprlib.repr(lines[:3])}" if lines else ""
        raise ValueError(f"{cells.place}: no closes, since no row has a date and a number{held}")
    return Fixings(find_layout(cells), reading)


class _Reader:
    def __init__(self, layout: Layout, reading: Reading) -> None:
        self._layout, self._reading, self._securities = layout, reading, Securities(layout)
        self._days = cache(lambda column: Days(layout, column, reading.date_order))
        self._values = cache(lambda column: read_prices(layout, column, reading.decimal))

    def closes(self, symbol: str | None, zones: tuple[str, ...]) -> Closes:
        layout, reading = self._layout, self._reading
        rows = self._securities.rows_of(symbol) if symbol else None
        columns = self._securities.columns_of(symbol) if symbol and rows is None else []
        close = close_column(layout, reading.column, columns)
        dates = date_column(layout, close, reading.date_column)
        if rows is None:
            self._securities.check_single(dates, close)
            rows = np.arange(len(layout.rows))
        return self._paired(rows, dates, close, zones)

    def _paired(self, rows: Positions, dates: int, close: int, zones: tuple[str, ...]) -> Closes:
        layout, values, column = self._layout, self._values(close), self._days(dates)
        days, labels = column.in_zones(zones), layout.rows.index
        closes: dict[date, float] = {}
        faults: dict[date, str] = {}
        undated = []
        found = zip(rows.tolist(), column.codes[rows], values.numbers[rows].tolist(), strict=True)
        for at, code, value in found:
            day, cause = days[code], values.causes.get(at)
            if day is None:
                undated += [] if math.isnan(value) else [at]
                continue
            if not math.isnan(value) and closes.setdefault(day, value) != value:
                cause = f"{day} has two closes, {closes[day]:g} and {value:g}"
            elif cause:
                cause = f"{cause} (the close of {day})"
            if cause and day not in faults:
                faults[day] = str(layout.table.error(labels[at], cause, close))
        closes = {day: value for day, value in closes.items() if day not in faults}
        slip = self._bad_date(undated, dates)
        if not closes:
            nothing = layout.table.error(None, "there are no closes", close)
            raise ValueError(next(iter(faults.values()), slip or str(nothing)))
        if slip:
            warnings.warn(f"{slip}, so the row is left out", stacklevel=2)
        return Closes(layout.raw.place, closes, faults)

    def _bad_date(self, undated: list[int], column: int) -> str | None:
        """The first beside a close. A label, such as Average, is none."""
        layout = self._layout
        for at in undated:
            text = layout.texts[column][at].as_py()
            if words.is_missing(text) or re.search(r"^\W*\d|\d{4}", text):
                cause = f"{reprlib.repr(text)} is not a date"
                return str(layout.table.error(layout.rows.index[at], cause, column))
        return None
