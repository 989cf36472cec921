"""A chain of any shape as one long frame, with a row for each option."""

import numpy as np
import pandas as pd

from varswap.files.cells import Column, Floats
from varswap.files.rows import Rows
from varswap.loaders.chains.headings import Layout, Shape
from varswap.loaders.chains.symbols import EXOTIC_ROOTS
from varswap.market.notes import Notes

_KINDS = {"C": "call", "CALL": "call", "CALLS": "call", "P": "put", "PUT": "put", "PUTS": "put"}
_ROUNDING = 1e-6  # Of the dearest option. A computed price may fall that far below 0.
_HIGHEST_VOLATILITY = 3  # Of a table's median. Above it they are percents.
_HIGHEST_STRIKE = 500  # As a multiple of the dearest options' price.


def read_options(
    layout: Layout, rows: Rows, symbols: pd.DataFrame, times: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    """The frame that `assemble_market` takes. `symbols` and `times` are aligned with `rows`."""
    terms = times.assign(
        row=rows.cells.index,
        root=symbols["root"],
        venue=symbols["venue"],
        is_special=_is_special(rows, symbols["root"]),
        strike=_strikes(rows, symbols),
        forward=_forwards(rows),
        rate=_rates(rows),
    )
    match layout.shape:
        case Shape.VOLATILITIES:
            return terms.assign(kind="", implied_volatility=_volatilities(rows, notes))
        case Shape.ROW_PER_STRIKE:
            halves = []
            for kind in ("call", "put"):
                bid, ask = _prices(rows, f"{kind}_bid"), _prices(rows, f"{kind}_ask")
                halves.append(terms.assign(kind=kind, bid=bid, ask=ask))
            return pd.concat(halves, ignore_index=True)
        case Shape.ROW_PER_OPTION:
            kinds, bid, ask = _kinds(rows, symbols), _prices(rows, "bid"), _prices(rows, "ask")
            options = terms.assign(kind=kinds, bid=bid, ask=ask)
            if _has_strikes_in_thousandths(layout, options):
                notes.add("strikes are divided by 1,000, as OptionMetrics multiplies them")
                options["strike"] /= 1000
            return options


def _is_special(rows: Rows, roots: Column) -> "pd.Series[bool]":
    """Adjusted and exotic contracts. A digit that ends a root marks an adjustment."""
    ends_in_digit = roots.str.fullmatch(r"[A-Z]+\d").astype(bool)
    is_special = roots.isin(EXOTIC_ROOTS) | rows["ss_flag"].eq(True)
    if ends_in_digit.all():  # Then the digit is part of the underlying's name.
        return is_special
    return is_special | ends_in_digit


def _strikes(rows: Rows, symbols: pd.DataFrame) -> Floats:
    if "strike" in rows:
        strikes = rows.numbers("strike").values
        rows.refuse("strike", ~(strikes > 0), "is not a positive number")
    else:
        strikes = symbols["strike"].to_numpy(float)
        rows.refuse("symbol", ~(strikes > 0), "is not an option's symbol with a strike")
    return strikes


def _has_strikes_in_thousandths(layout: Layout, options: pd.DataFrame) -> bool:
    """OptionMetrics writes 4000 as 4000000, but some users have divided already."""
    if not (layout.is_headed("bid", "bestbid") or layout.is_headed("strike", "strikeprice")):
        return False
    dearest = options.loc[options["ask"] > 0, "ask"].quantile(0.98)
    return bool(options["strike"].max() > _HIGHEST_STRIKE * dearest)


def _kinds(rows: Rows, symbols: pd.DataFrame) -> Column:
    kinds = rows["option_type"].str.upper().map(_KINDS)
    kinds = kinds.where(kinds.notna(), symbols["kind"].map(_KINDS))
    name = "option_type" if "option_type" in rows else "symbol"
    rows.refuse(name, kinds.isna(), "is neither a call nor a put")
    return kinds


def _forwards(rows: Rows) -> Floats:
    forwards = rows.numbers("forward").values
    rows.refuse("forward", forwards <= 0, "is not a positive number")
    return forwards


def _rates(rows: Rows) -> Floats:
    rates = rows.numbers("rate").values
    rows.refuse("rate", abs(rates) >= 1, "is too large for a yearly rate; write 4% or 0.04")
    return rates


def _prices(rows: Rows, name: str) -> Floats:
    prices = rows.numbers(name).values
    rounding = _ROUNDING * np.nanmax(prices, initial=0)
    rows.refuse(name, prices < -rounding, "is a negative price")
    return np.maximum(prices, 0)


def _volatilities(rows: Rows, notes: Notes) -> Floats:
    name = "implied_volatility"
    volatilities = rows.numbers(name).values
    rows.refuse(name, volatilities < 0, "is a negative volatility")
    has_unit = rows.table.unit(name) or rows.text(name).str.contains("%").any()
    if not has_unit and pd.Series(volatilities[volatilities > 0]).median() > _HIGHEST_VOLATILITY:
        notes.add("the volatilities are too high for fractions, and are read as percents")
        volatilities = volatilities / 100
    rows.refuse(name, volatilities > 10, "is above 1,000%; write 25% or 0.25")
    return volatilities
