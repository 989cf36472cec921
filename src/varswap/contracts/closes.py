"""Read closing prices as they are downloaded."""

import re
import reprlib
import warnings
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

from varswap.files.dates import ORDERS, date_readings, parse_date
from varswap.files.numbers import NO_VALUE
from varswap.files.sheets import Row, Sheet, column_name
from varswap.files.tables import read_table
from varswap.validation import POSITIVE, checked_scalar

# In order of preference. Contracts fix on the official close, not on an adjusted one.
_DATES = ("date", "trade_date", "observation_date", "datum", "datetime", "timestamp", "time")
_CLOSES = (
    *("close", "close/last", "closing_price", "close_price", "px_last", "last", "last_price"),
    *("fixing", "price", "adj_close", "adjusted_close"),
)
_LABELS = {"ticker", "date"}  # Further header rows, as yfinance writes them.
_CURRENCY = re.compile(r"[$€£¥]")


def read_closes(
    path: Path, column: str | None, date_order: str | None, **reading: str | None
) -> dict[date, float]:
    """Closes by date. A day whose close is blank is left out."""
    if date_order not in (None, *ORDERS):
        raise ValueError(f"the date order must be one of {', '.join(ORDERS)}, not {date_order!r}")
    wanted = (column_name(column),) if column else _CLOSES
    sheet = read_table(path, (*_DATES, *wanted), **reading)
    dates = next((sheet.columns[name] for name in _DATES if name in sheet.columns), 0)
    prices = [sheet.columns[name] for name in wanted if sheet.columns.get(name, dates) != dates]
    if not (column or prices) and len(sheet.header) == 2:
        prices = [1 - dates]
        warnings.warn(
            f"{path}: the column {sheet.header[1 - dates]} is read as closes", stacklevel=3
        )
    if not prices:
        cause = f"no column {column or 'close'} among {', '.join(sheet.header)}; give --column"
        raise sheet.error(sheet.header_row, cause)
    sheet.columns = {"date": dates, "close": prices[0]}

    rows = [row for row in sheet.rows() if row[1][dates].strip().lower() not in _LABELS]
    closes: dict[date, float] = {}
    for (number, cells), day in zip(rows, _dates(sheet, rows, date_order), strict=True):
        if cells[prices[0]].strip().lower() in {*NO_VALUE, "."}:
            continue
        if _CURRENCY.search(cells[prices[0]]):
            cells[prices[0]] = _CURRENCY.sub("", cells[prices[0]])
        close = sheet.number((number, cells), "close")
        if close <= 0:
            raise sheet.error(number, f"a close must be above 0, not {close:g}", "close")
        if closes.setdefault(day, close) != close:
            raise sheet.error(number, f"{day} already has the close {closes[day]:g}", "close")
    if not closes:
        raise sheet.error(sheet.header_row, "there are no closes below the header")
    return closes


def checked_closes(fixings: Mapping[Any, float]) -> dict[date, float]:
    if not hasattr(fixings, "items") or hasattr(fixings, "columns"):
        raise ValueError("fixings must be a file, a dictionary of closes by date, or one Series")
    closes: dict[date, float] = {}
    for key, value in fixings.items():
        if str(value).lower().strip("<>") not in NO_VALUE:
            day, close = parse_date(key), checked_scalar(f"the close of {key}", value, POSITIVE)
            if closes.setdefault(day, close) != close:
                raise ValueError(f"fixings: {day} has two closes, {closes[day]:g} and {close:g}")
    return closes


def _dates(sheet: Sheet, rows: list[Row], date_order: str | None) -> list[date]:
    """The dates, in the one order of day and month that fits every row."""
    texts = [cells[sheet.columns["date"]] for _, cells in rows]
    found = [date_readings(text) for text in texts]
    orders = [date_order] if date_order else ["dmy", "mdy"]
    for (number, _), text, readings in zip(rows, texts, found, strict=True):
        if not readings.keys() & orders:
            detail = f" in the order {' or '.join(orders)}" if readings else ""
            raise sheet.error(number, f"{reprlib.repr(text)} is not a date{detail}", "date")
        orders = [order for order in orders if order in readings]
    for (number, _), text, readings in zip(rows, texts, found, strict=True):
        first, last = readings[orders[0]], readings[orders[-1]]
        if first != last:
            cause = (
                f"{text!r} could be {first} or {last}; give --date-order dmy or --date-order mdy"
            )
            raise sheet.error(number, cause, "date")
    return [readings[orders[0]] for readings in found]
