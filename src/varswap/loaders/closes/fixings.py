"""A source of closes, read once for any number of trades."""

import math
import re
import reprlib
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import cache
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from varswap.errors import InputError, Problem, warn
from varswap.files.blanks import is_blank
from varswap.files.options import ReadOptions
from varswap.loaders.closes.columns import adjusted_column, close_column
from varswap.loaders.closes.dating import date_column
from varswap.loaders.closes.days import Days
from varswap.loaders.closes.layout import Layout, find_layout
from varswap.loaders.closes.options import Reading, resolved
from varswap.loaders.closes.prices import prices_or_nan, read_prices
from varswap.loaders.closes.raw import RawCloses, open_closes
from varswap.loaders.closes.securities import Positions, Securities
from varswap.trades.closes import Closes

Source: TypeAlias = "str | PathLike[str] | Mapping[Any, float] | pd.Series[Any] | pd.DataFrame"

_MEANT_AS_DATE = re.compile(r"^\W*\d|\d{4}")  # Unlike a label, such as Average.


class Fixings:
    def __init__(self, layout: Layout | None, reading: Reading) -> None:
        self._closes = cache(_Reader(layout, reading).closes) if layout else None

    def closes(self, symbol: str | None = None, zones: tuple[str, ...] = ()) -> Closes:
        """One security's closes. `zones` are those of its exchanges, such as Europe/Berlin."""
        if not self._closes:
            return Closes("fixings")
        name = "" if symbol is None else str(symbol).strip()
        return self._closes(name, tuple(zones))


def read_fixings(source: "Source | None", options: ReadOptions) -> Fixings:
    if source is None:
        return Fixings(None, Reading())
    reading = resolved(options)
    raw = open_closes(source, reading)
    if raw.is_frame and raw.rows.empty:
        return Fixings(None, reading)
    if not isinstance(source, str | PathLike | pd.DataFrame):  # It has no columns to choose from.
        if raw.rows.iloc[:, -1].isna().all():
            return Fixings(None, reading)
        reading = replace(reading, column=None)
    if raw.rows.empty:
        raise _no_dated_row(raw)
    return Fixings(find_layout(raw), reading)


def _no_dated_row(raw: RawCloses) -> InputError:
    cause = "there are no closes, since no row has a date and a number"
    lines = [" ".join(row).strip() for row in raw.above if "".join(row).strip()]
    if lines:
        cause += f"; it begins {reprlib.repr(lines[:3])}"
    return InputError(cause, source=raw.place)


class _Reader:
    def __init__(self, layout: Layout, reading: Reading) -> None:
        self._layout, self._reading = layout, reading
        self._securities = Securities(layout, reading.fields.get("symbol"))
        self._days = cache(lambda column: Days(layout, column, reading.date_order))
        self._prices = cache(lambda column: read_prices(layout, column, reading.decimal))
        self._numbers = cache(lambda column: prices_or_nan(layout, column, reading.decimal))

    def closes(self, symbol: str, zones: tuple[str, ...]) -> Closes:
        """A security has rows of its own in a long table, and columns in a wide one."""
        layout, reading = self._layout, self._reading
        own_rows = self._securities.rows_of(symbol) if symbol else None
        own_columns = self._securities.columns_of(symbol) if symbol and own_rows is None else []
        rows = np.arange(len(layout.rows)) if own_rows is None else own_rows
        close = close_column(
            layout, reading.column, own_columns, lambda column: self._numbers(column)[rows]
        )
        dates = date_column(layout, close, reading.date_column)
        if own_rows is None:
            self._securities.check_single(dates, close)
        closes = self._paired(rows, dates, close, zones)
        adjusted = adjusted_column(layout, close, own_columns)
        if adjusted is None:
            return closes
        day_column = self._days(dates)
        days = day_column.in_zones(zones)
        pairs = zip(day_column.codes[rows], self._numbers(adjusted)[rows].tolist(), strict=True)
        return replace(closes, adjusted={day: price for at, price in pairs if (day := days[at])})

    def _paired(self, rows: Positions, dates: int, close: int, zones: tuple[str, ...]) -> Closes:
        layout, prices, day_column = self._layout, self._prices(close), self._days(dates)
        days = day_column.in_zones(zones)
        codes, numbers = day_column.codes[rows], prices.numbers[rows].tolist()
        closes: dict[date, float] = {}
        faults: dict[date, Problem] = {}
        undated = []
        for position, code, price in zip(rows.tolist(), codes, numbers, strict=True):
            day, fault = days[code], prices.faults.get(position)
            has_price = not math.isnan(price)
            if day is None:
                if has_price:
                    undated.append(position)
                continue
            if fault:
                fault = replace(fault, message=f"{fault.message} (the close of {day})")
            elif has_price and closes.setdefault(day, price) != price:
                fault = Problem(f"{day} has two closes, {closes[day]:g} and {price:g}")
            if fault and day not in faults:
                faults[day] = layout.cell_problem(fault, close, position, "close")

        closes = {day: price for day, price in closes.items() if day not in faults}
        bad_date = self._first_bad_date(undated, dates)
        if not closes:
            nothing = layout.cell_problem(Problem("there are no closes"), close, None, "close")
            raise InputError.of(next(iter(faults.values()), bad_date or nothing))
        if bad_date:
            warn(replace(bad_date, message=f"{bad_date.message}, so the row is left out"))
        return Closes(layout.raw.place, closes, faults)

    def _first_bad_date(self, undated: list[int], column: int) -> Problem | None:
        for position in undated:
            text = self._layout.texts[column][position].as_py()
            if is_blank(text) or _MEANT_AS_DATE.search(text):
                problem = Problem(f"{reprlib.repr(text)} is not a date")
                return self._layout.cell_problem(problem, column, position, "date")
        return None
