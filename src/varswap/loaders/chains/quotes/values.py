"""Read a chain's quotes, as prices or as volatilities."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem
from varswap.files.cells import Floats
from varswap.files.fields import FRACTION
from varswap.files.names import folded
from varswap.files.reader import Table
from varswap.files.rows import Rows
from varswap.loaders.chains.quotes.kinds import (
    PRICE,
    VOLATILITY,
    VOLATILITY_BAND,
    QuoteKind,
    best_kind,
    has_kind,
    is_kind_named,
)
from varswap.market.notes import Notes
from varswap.market.recognition import Reading, reading_of, unstated_kind

_ROUNDING = 1e-6  # Of the dearest option. A computed price may fall that far below 0.
_NO_QUOTE = (-1, -9, -99, -99.99, -999, -999.99, -9999, -99999)
_HIGHEST_MEDIAN_VOLATILITY = 3  # Above it they are percents.
_HIGHEST_VOLATILITY = 10
_MOST_FAILED = 0.2  # The share of impossible volatilities that are dropped rather than refused.

_LAST_TRADE = ("last", "ltp")  # In a heading.


def read_quotes(
    rows: Rows, prefixes: Sequence[str], options: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    """`options`, with the columns of quotes that `assemble_market` takes.

    It holds `rows` once for each prefix, in order, and has each option's `maturity`, `strike`,
    `forward` and `kind`. The kind is "call" or "put", or "" where the table does not tell.
    """
    kind = best_kind(rows, prefixes, options["maturity"].nunique())
    columns = [[prefix + name for prefix in prefixes] for name in kind]
    if kind in (VOLATILITY, VOLATILITY_BAND):
        return _with_volatilities(rows, columns, options, notes)

    prices = [np.concatenate([_prices(rows, name, notes) for name in names]) for names in columns]
    priced = options.assign(bid=prices[0], ask=prices[-1])
    match reading_of(priced):
        case Reading.IN_THE_UNDERLYING:
            raise _premiums_in_the_underlying(rows.table, prefixes, columns[0][0])
        case Reading.EITHER if not is_kind_named(rows.table, prefixes, kind):
            raise _prices_or_volatilities(rows.table, prefixes, kind)
        case Reading.VOLATILITIES:
            what = f"the quotes under {_headings(rows.table, columns)} are read as volatilities"
            notes.add(f"{what}, since they do not change with the strike as prices must")
            return _with_volatilities(rows, columns, options, notes)

    if (priced["kind"] == "").any():
        priced["kind"] = _kind_from_prices(rows, priced, notes)
    if kind == PRICE:
        _note_one_price(_headings(rows.table, columns), notes)
        priced["price"] = priced["ask"]
    return priced


def _headings(table: Table, columns: list[list[str]]) -> str:
    return " and ".join(table.heading(name) for names in columns for name in names)


def _quotes(rows: Rows, name: str, notes: Notes) -> Floats:
    """NaN where a cell is blank, or holds a vendor's mark for no quote."""
    numbers = rows.numbers(name)
    is_marked = np.isin(numbers.shown, _NO_QUOTE)
    if is_marked.any():
        mark = numbers.shown[is_marked][0]
        notes.add(f"{mark:g} under {rows.table.heading(name)} is read as no quote")
    return np.where(is_marked, np.nan, numbers.values)


def _prices(rows: Rows, name: str, notes: Notes) -> Floats:
    prices = _quotes(rows, name, notes)
    rounding = _ROUNDING * np.nanmax(prices, initial=0)
    rows.refuse(name, prices < -rounding, "is a negative price")
    return np.maximum(prices, 0)


def _kind_from_prices(rows: Rows, options: pd.DataFrame, notes: Notes) -> str:
    """For a table that nowhere says which options are calls."""
    if "option_type" in rows or (options["kind"] != "").any():
        name = "option_type" if "option_type" in rows else "symbol"
        rows.refuse(name, options["kind"] == "", "is neither a call nor a put")
    kind = unstated_kind(options)
    if kind is None:
        raise rows.table.missing("option_type", "no column says which options are calls")
    taken = f"{kind}s" if kind else "puts below the forward and calls above it"
    notes.add(f"no column says which options are calls; by their prices they are {taken}")
    return kind


def _note_one_price(headings: str, notes: Notes) -> None:
    notes.add(f"each option has one price ({headings}), so there is no band: bid and ask are equal")
    if any(word in headings.casefold() for word in _LAST_TRADE):
        notes.warn("the prices are last trades, which may be stale; prefer quotes or settlements")


def _with_volatilities(
    rows: Rows, columns: list[list[str]], options: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    """`columns` holds the fields of one volatility, or those of a bid and then those of an ask."""
    read = {name: _quotes(rows, name, notes) for names in columns for name in names}
    without_unit = [name for name in read if not _has_unit(rows, name)]
    stated = pd.Series([value for name in without_unit for value in read[name]], dtype=float)
    if stated[stated > 0].median() > _HIGHEST_MEDIAN_VOLATILITY:
        notes.add("the volatilities are too high for fractions, and are read as percents")
        read |= {name: read[name] / 100 for name in without_unit}
    has_sides = (options["kind"] != "").all()
    for name, values in read.items():
        # A vendor's solver fails for a few listed options, mostly deep in the money.
        has_failed = (values < 0) | (values > _HIGHEST_VOLATILITY)
        if has_sides and has_failed.mean() < _MOST_FAILED:
            read[name] = np.where(has_failed, np.nan, values)
            continue
        rows.refuse(name, values < 0, "is a negative volatility")
        rows.refuse(name, values > _HIGHEST_VOLATILITY, "is above 1,000%; write 25% or 0.25")

    sides = [np.concatenate([read[name] for name in names]) for names in columns]
    if len(sides) == 1:
        return options.assign(implied_volatility=sides[0])
    bid, ask = sides
    mid = np.where((bid > 0) & (ask > 0), (bid + ask) / 2, np.nan)
    return options.assign(implied_volatility=mid, bid_volatility=bid, ask_volatility=ask)


def _has_unit(rows: Rows, name: str) -> bool:
    """Whether its volatilities have been turned into fractions already."""
    is_in_heading = rows.table.fields[name].kind == FRACTION and bool(rows.table.unit(name))
    return is_in_heading or bool(rows.text(name).str.contains("%").any())


def _naming(
    table: Table, prefixes: Sequence[str], kind: QuoteKind, held_by: QuoteKind
) -> dict[str, str]:
    """The `fields` that read the columns of the kind `held_by` as this kind."""
    return {
        prefix + name: table.heading(prefix + holder)
        for prefix in prefixes
        for name, holder in zip(kind, held_by, strict=True)
    }


def _prices_or_volatilities(table: Table, prefixes: Sequence[str], kind: QuoteKind) -> InputError:
    volatilities = VOLATILITY if kind == PRICE else VOLATILITY_BAND
    options = [
        Option("fields", _naming(table, prefixes, as_, kind)) for as_ in (kind, volatilities)
    ]
    return table.error(Problem("the quotes may be prices or volatilities", options=options))


def _premiums_in_the_underlying(table: Table, prefixes: Sequence[str], name: str) -> InputError:
    cause = "the premiums are quoted in the underlying, as for coins, not in the strikes' currency"
    for kind in (VOLATILITY, VOLATILITY_BAND):
        if has_kind(table, prefixes, kind):
            fields = _naming(table, prefixes, kind, kind)
            # Exchanges of coins give each expiry's future as its underlying.
            futures = [text for text in table.raw.header if folded(text) == "underlying_price"]
            if futures and "forward" not in table:
                fields["forward"] = futures[0]
            remedy = "to read the volatilities instead, give {}"
            problem = Problem(cause, options=[Option("fields", fields)], remedy=remedy)
            return table.error(problem, name)
    return table.error(f"{cause}; multiply each by the underlying's price", name)
