"""Read an option chain. docs/option-quotes.md has the layouts, and what is inferred."""

import os
from datetime import date, datetime, time
from pathlib import Path

import numpy as np
import pandas as pd

from varswap.files.dates import ORDERS
from varswap.files.numbers import check_decimal, parse_typed_number
from varswap.loaders.chains.cells import Cells, read_cells
from varswap.loaders.chains.clock import read_as_of
from varswap.loaders.chains.headings import Layout, open_layout
from varswap.loaders.chains.options import read_maturities, read_options
from varswap.loaders.chains.settlements import settlement_times
from varswap.loaders.chains.symbols import EXOTIC_ROOTS, read_symbols
from varswap.loaders.chains.underlying import check_european, one_day, one_underlying, quote_time
from varswap.market.assembly import read_expiries
from varswap.market.cleaning import usable
from varswap.market.notes import Notes
from varswap.market.records import PRICES, Market

_YEAR = np.timedelta64(365, "D")


def read_market(
    path_or_frame: str | os.PathLike[str] | pd.DataFrame,
    as_of: str | date | None = None,
    rate: float | None = None,
    *,
    underlying: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
) -> Market:
    """One day's European options on one underlying, from a plain table, Cboe's download, yfinance,
    Cboe DataShop or OptionMetrics. The market's `notes` say what was assumed and dropped.

    `as_of` is the time of the quotes, in New York unless it has a zone; a date means its close. It
    also chooses among several days, as `underlying` does among several tickers. `rate` is
    continuously compounded, and replaces the file's rates or those of put-call parity.
    """
    check_decimal(decimal)
    if date_order not in (None, *ORDERS):
        raise ValueError(f"date_order must be one of {', '.join(ORDERS)}, not {date_order!r}")
    when, rate = read_as_of(as_of, date_order), _checked_rate(rate)
    at_1545 = isinstance(when, datetime) and when.time() == time(15, 45)
    layout = open_layout(_checked_source(path_or_frame), sheet, encoding, at_1545=at_1545)
    table, notes = layout.table, Notes(layout.table.place)
    table.decimal = decimal

    cells, when = one_day(read_cells(table, date_order), when)
    symbols = read_symbols(cells.text("symbol"))
    symbols["root"] = symbols["root"].mask(symbols["root"] == "", cells.text("root").str.upper())
    is_chosen, name = one_underlying(cells, symbols["root"], underlying, when)
    cells, symbols = cells.where(is_chosen), symbols[is_chosen].reset_index(drop=True)
    check_european(cells, name, notes, is_listed=layout.is_listed)
    now = quote_time(layout, cells, when, notes)

    terms = _terms(layout, cells, symbols, name, now, notes)
    options = usable(read_options(layout, cells, terms, notes), table, notes)
    quotes = _by_strike(options)
    expiries = read_expiries(options, quotes, rate, table, notes).dropna(subset="forward")
    why = "at expiries with no forward (no strike has both a call and a put bid)"
    options = notes.drop(options, ~options["maturity"].isin(expiries["maturity"]), why)
    quotes = quotes[quotes["maturity"].isin(expiries["maturity"])]
    expiries, quotes = expiries.reset_index(drop=True), quotes.reset_index(drop=True)
    return Market(table.place, now, expiries, quotes, notes.finished(len(options)))


def _terms(
    layout: Layout,
    cells: Cells,
    symbols: pd.DataFrame,
    name: str,
    now: datetime | None,
    notes: Notes,
) -> pd.DataFrame:
    """The symbols, with each row's settlement as its `expiry`, its `maturity` and `is_special`."""
    is_adjusted = symbols["root"].str.fullmatch(r"[A-Z]+\d")
    is_special = (is_adjusted & (not is_adjusted.all())) | cells.text("special").isin(["1", "E"])
    terms = symbols.assign(is_special=is_special | symbols["root"].isin(EXOTIC_ROOTS))
    if "maturity" in cells and "expiry" not in cells and symbols["expiry"].isna().any():
        terms["expiry"] = pd.NaT
    else:
        terms["expiry"] = settlement_times(layout, cells, symbols, name, notes)
    if "maturity" in cells:
        return terms.assign(maturity=read_maturities(cells, notes))
    left = terms["expiry"] - pd.Series(now, terms.index)
    return terms.assign(maturity=left.to_numpy() / _YEAR)


def _by_strike(options: pd.DataFrame) -> pd.DataFrame:
    if "implied_volatility" in options:
        return options[["maturity", "strike", "implied_volatility"]]
    wide = options.pivot(index=["maturity", "strike"], columns="kind", values=["bid", "ask"])
    names = [f"{pair[1]}_{pair[0]}" for pair in wide.columns]
    return wide.set_axis(names, axis="columns").reindex(columns=PRICES).sort_index().reset_index()


def _checked_source(source: object) -> Path | pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, str | os.PathLike):
        return Path(source)
    raise ValueError(f"read_market takes a path or a DataFrame, not a {type(source).__name__}")


def _checked_rate(rate: object) -> float | None:
    if rate is None:
        return None
    try:
        if abs(value := parse_typed_number(str(rate))) < 1:
            return value
    except ValueError:
        pass
    raise ValueError(f"rate must be a yearly fraction, such as 0.04 for 4%, not {rate!r}")
