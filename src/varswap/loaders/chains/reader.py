"""Read an option chain. docs/option-quotes.md has the layouts, and what is inferred.

A chain is a shape, a kind of quote and a clock, and each has its folder here.
"""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from os import PathLike

import pandas as pd

from varswap.calendars.hours import hours_of
from varswap.errors import InputError
from varswap.files.options import ReadOptions
from varswap.files.reader import TableSource
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.clock.cboe_download import redate_overnight, title_spot
from varswap.loaders.chains.clock.dates import read_given_time, with_day_numbers_read
from varswap.loaders.chains.clock.doubts import with_doubts_weighed
from varswap.loaders.chains.clock.exchange import (
    check_bare_dates,
    named_by_its_roots,
    on_its_exchange,
)
from varswap.loaders.chains.clock.expiries import read_expiries
from varswap.loaders.chains.clock.quote_time import quote_doubts, quote_time
from varswap.loaders.chains.clock.settlements import read_settlements
from varswap.loaders.chains.clock.snapshots import needs_as_of, one_snapshot
from varswap.loaders.chains.exercise import (
    as_american,
    check_early_exercise,
    check_european,
    with_rate_checked,
)
from varswap.loaders.chains.quotes.options import read_options
from varswap.loaders.chains.shape.layout import open_layout
from varswap.loaders.chains.symbols import read_symbols
from varswap.loaders.chains.underlying import one_underlying
from varswap.market.american import Conversion
from varswap.market.assembly import assemble_market
from varswap.market.records import Market
from varswap.parameters.chain_options import Given, read_forward, read_rate


def read_market(
    path_or_frame: str | PathLike[str] | pd.DataFrame,
    as_of: str | date | None = None,
    rate: float | str | None = None,
    *,
    american: bool = False,
    calendar: str | None = None,
    expiry: str | date | None = None,
    forward: float | str | None = None,
    underlying: str | None = None,
    fields: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
) -> Market:
    """Read an option chain: one day's quotes of options on one underlying.

    Parameters
    ----------
    path_or_frame : str, path or DataFrame
        A CSV, xlsx, Parquet or JSON file, or a DataFrame, of prices or of implied volatilities. It
        has a row for each option, or a call and a put in each row, or is a matrix of volatilities.
    as_of : str, date or datetime, optional
        The time of the quotes, in the calendar's zone unless it has its own. A date means that
        day's close, unless the file gives its time. It also chooses among several days in one file.
    rate : float or str, optional
        The continuously compounded yearly rate, as 0.04 or "4%". It replaces the file's rates,
        and those that put-call parity implies.
    american : bool, optional
        Whether the options are American, as on US stocks and funds. Their prices are then converted
        to European ones. That needs a rate, from `rate` or from the file.
    calendar : str, optional
        The options' exchange, such as "XETR", "XBOM" or "24/7". It gives the time zone, the closing
        time and the holidays. Without it, times are New York's.
    expiry : str, date or datetime, optional
        The expiry, where the file gives none. It also chooses among several in one file.
    forward : float or str, optional
        The forward price, where the file neither gives nor implies one.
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
        If the table cannot be read, has no usable quote, or holds American options without
        `american`.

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
    given = Given.among(locals())
    return read_chain(path_or_frame, given.read_options, given)


def read_chain(source: TableSource, reading: ReadOptions, given: Given) -> Market:
    """With `reading.is_fallback`, `as_of` serves only a chain that cannot do without it."""
    rate, forward = read_rate(given.rate), read_forward(given.forward)
    hours = hours_of(given.calendar)
    when = read_given_time("as_of", given.as_of, reading.date_order, hours)
    expiry = read_given_time("expiry", given.expiry, reading.date_order, hours)

    # The shape: a table of fields, and its rows of one day and one underlying.
    layout, notes = open_layout(source, reading, when, forward, has_expiry=expiry is not None)
    rows = with_day_numbers_read(layout.table.rows(), notes)
    if reading.is_fallback and not needs_as_of(layout, rows, hours):
        when = None
    rows, when = one_snapshot(rows, when, hours)
    chain = Chain(layout, rows, read_symbols(rows), hours, notes)
    chain = one_underlying(chain, given.underlying, when)
    if not given.american:
        check_european(chain)
    chain = named_by_its_roots(chain)
    if given.american:
        chain = as_american(chain)

    # The clock: the time of the quotes, and that of each settlement.
    chain = on_its_exchange(chain)
    chain, expiries = read_expiries(chain, expiry)
    now = quote_time(chain, when)
    check_bare_dates(chain, when, expiries)
    times, doubts = read_settlements(chain, expiries, now)
    doubts += quote_doubts(chain, when, now)

    # The quotes: a row for each option.
    options = read_options(chain, times, forward)
    check_early_exercise(chain, options)
    if now and not when:
        now, options = redate_overnight(chain, now, options)
    conversion = Conversion(spot=title_spot(layout)) if chain.is_american else None
    try:
        market = assemble_market(options, now, rate, forward, notes, conversion)
    except InputError as error:  # It knows the field at fault, but not the field's heading.
        raise error.at(**layout.table.place(error.field)) from None
    market = with_rate_checked(market, chain)
    market = replace(market, underlying=chain.underlying or str(given.underlying or "") or None)
    # A valuation warns of a doubt only for the trades that it would move.
    market = with_doubts_weighed(market, doubts, notes, warns=not reading.is_fallback)
    return replace(market, calendar=chain.hours.code)
