"""Read an option chain. docs/option-quotes.md has the layouts, and what is inferred."""

from collections.abc import Mapping
from datetime import date
from os import PathLike

import pandas as pd

from varswap.errors import InputError, locating
from varswap.files.numbers import parse_typed_number
from varswap.files.options import ReadOptions
from varswap.files.reader import TableSource
from varswap.loaders.chains.clock import (
    is_snapshot_time,
    needs_as_of,
    one_day,
    quote_time,
    read_as_of,
)
from varswap.loaders.chains.headings import open_layout
from varswap.loaders.chains.options import read_options
from varswap.loaders.chains.settlements import read_settlements
from varswap.loaders.chains.symbols import read_symbols
from varswap.loaders.chains.underlying import check_european, one_underlying
from varswap.market.assembly import assemble_market
from varswap.market.notes import Notes
from varswap.market.records import Market


def read_market(
    path_or_frame: str | PathLike[str] | pd.DataFrame,
    as_of: str | date | None = None,
    rate: float | str | None = None,
    *,
    underlying: str | None = None,
    fields: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
) -> Market:
    """Read an option chain: one day's quotes of European options on one underlying.

    Parameters
    ----------
    path_or_frame : str, path or DataFrame
        A CSV, xlsx or Parquet file, or a DataFrame. It is a plain table of prices or of implied
        volatilities, or comes from Cboe's download, yfinance, Cboe DataShop or OptionMetrics.
    as_of : str, date or datetime, optional
        The time of the quotes, in New York unless it has a zone. A date means that day's close.
        It also chooses among several days in one file.
    rate : float or str, optional
        The continuously compounded yearly rate, as 0.04 or "4%". It replaces the file's rates,
        and those that put-call parity implies.
    underlying : str, optional
        The ticker or `secid` to read, where the file holds several.
    fields : mapping of str to str, optional
        The heading of each field whose column is not recognised, as in `{"strike": "Ejercicio"}`.
    sheet : str, optional
        The sheet of a workbook.
    decimal : {".", ","}, optional
        The decimal mark, where the numbers do not show it.
    encoding : str, optional
        The encoding of a text file, such as "cp1251", where it is not detected.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order in dates such as 01/02/2024, where the other dates do not show it.

    Returns
    -------
    Market
        The usable quotes, with each expiry's forward and rate. Its `notes` say what was assumed,
        and what was dropped.

    Raises
    ------
    InputError
        If the table cannot be read, has no usable quote, or holds American options.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> table = pd.DataFrame({"maturity": 0.5, "strike": [90, 110], "vol": [0.22, 0.19]})
    >>> market = vs.read_market(table.assign(forward=100), fields={"implied_volatility": "vol"})
    >>> market.quotes
       maturity  strike  implied_volatility
    0       0.5    90.0                0.22
    1       0.5   110.0                0.19
    """
    options = ReadOptions(
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
        date_order=date_order,
        fields={} if fields is None else fields,
    )
    return read_chain(path_or_frame, options, as_of=as_of, rate=rate, underlying=underlying)


def read_chain(
    source: TableSource,
    reading: ReadOptions,
    *,
    as_of: str | date | None,
    rate: float | str | None,
    underlying: str | None,
) -> Market:
    """With `reading.is_fallback`, `as_of` serves only a chain that cannot do without it."""
    when, given_rate = read_as_of(as_of, reading.date_order), read_rate(rate)
    layout = open_layout(source, reading, at_1545=is_snapshot_time(when))
    rows, notes = layout.table.rows(), Notes(layout.table.raw.place)
    if reading.is_fallback and not needs_as_of(layout, rows):
        when = None

    rows, when = one_day(rows, when)
    symbols = read_symbols(rows)
    is_chosen, name = one_underlying(rows, symbols["root"], underlying, when)
    rows, symbols = rows.where(is_chosen), symbols[is_chosen].reset_index(drop=True)
    check_european(layout, rows, name, notes)

    now = quote_time(layout, rows, when, notes)
    times = read_settlements(layout, rows, symbols, name, now, notes)
    options = read_options(layout, rows, symbols, times, notes)
    try:
        return assemble_market(options, now, given_rate, notes)
    except InputError as error:  # It knows the field at fault, but not the field's heading.
        raise error.at(**layout.table.place(error.field)) from None


def read_rate(rate: object) -> float | None:
    if rate is None:
        return None
    with locating(argument="rate"):
        value = parse_typed_number(str(rate))
        if abs(value) >= 1:
            raise InputError(f"{rate} is too large for a yearly rate; write 4% or 0.04")
    return value
