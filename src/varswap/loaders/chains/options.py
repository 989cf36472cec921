"""Every layout as one table, with a row for each option."""

import numpy as np
import pandas as pd

from varswap.files.cells import Floats
from varswap.loaders.chains.cells import Cells
from varswap.loaders.chains.headings import Layout
from varswap.market.notes import Notes

_KINDS = {"C": "call", "CALL": "call", "CALLS": "call", "P": "put", "PUT": "put", "PUTS": "put"}
_IN_A_YEAR = {"": 1, "y": 1, "m": 12, "w": 365 / 7, "d": 365}
_LONGEST = 50  # Years.
_LONGEST_LISTED = 12
_ROUNDING = 1e-6  # Of the dearest option. A computed price may fall that far below 0.
_HIGHEST_VOLATILITY = 3  # Of a table's median. Above it they are percents.


def read_options(layout: Layout, cells: Cells, terms: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """`terms`, which has the rows of `cells`, with `row`, `strike`, `rate`, `forward` and `kind`,
    and either `bid` and `ask` or `implied_volatility`."""
    table = terms.assign(row=cells.rows.index, rate=np.nan, forward=np.nan)
    if "strike" in cells:
        table["strike"] = _positive(cells, "strike", is_needed=True)
    else:
        table["strike"] = table["strike"].astype(float)
        cells.refuse("symbol", ~(table["strike"] > 0), "is not an option's symbol with a strike")
    if "forward" in cells:
        table["forward"] = _positive(cells, "forward")
    if "rate" in cells:
        table["rate"] = cells.fractions("rate")
        cells.refuse("rate", abs(table["rate"]) >= 1, "is no yearly rate: write 4% or 0.04")

    if "implied_volatility" in cells:
        return table.assign(kind="", implied_volatility=_volatilities(cells, notes))
    if "call_bid" in cells:
        halves = [
            table.assign(kind=kind, **{s: _price(cells, f"{kind}_{s}") for s in ("bid", "ask")})
            for kind in ("call", "put")
        ]
        return pd.concat(halves, ignore_index=True)

    kinds = (cells.text("kind").str.upper() if "kind" in cells else table["kind"]).map(_KINDS)
    kinds = kinds.fillna(table["kind"].map(_KINDS))
    cells.refuse("kind" if "kind" in cells else "symbol", kinds.isna(), "is neither call nor put")
    table = table.assign(kind=kinds, bid=_price(cells, "bid"), ask=_price(cells, "ask"))
    # Some users have divided already: no true strike is 500 times the dearest options.
    is_scaled = table["strike"].max() > 500 * table["ask"][table["ask"] > 0].quantile(0.98)
    if is_scaled and (layout.heading("bid") == "bestbid" or _is_strike_price(layout)):
        notes.add("Strikes are divided by 1,000, as OptionMetrics multiplies them.")
        table["strike"] /= 1000
    return table


def read_maturities(cells: Cells, notes: Notes) -> Floats:
    unit = cells.unit("maturity").removeprefix("in ")
    if unit[:1] not in _IN_A_YEAR or unit.startswith("min"):
        raise cells.table.error(None, "give years or days", cells.table.columns["maturity"])
    years = cells.numbers("maturity") / _IN_A_YEAR[unit[:1]]
    cure = "head days `maturity (days)`, and dates `expiry`"
    cells.refuse("maturity", ~(years <= _LONGEST), f"is no maturity in years: {cure}")
    if not unit and years.max() > _LONGEST_LISTED and (years % 1 == 0).all():
        notes.doubt(f"Maturities up to {years.max():g} are read as years: {cure}.")
    return years


def _is_strike_price(layout: Layout) -> bool:
    return "strike" in layout.table.columns and layout.heading("strike") == "strikeprice"


def _positive(cells: Cells, name: str, *, is_needed: bool = False) -> Floats:
    values = cells.numbers(name)
    cells.refuse(name, ~(values > 0) if is_needed else values <= 0, "is not a positive number")
    return values


def _price(cells: Cells, name: str) -> Floats:
    values = cells.numbers(name)
    dust = _ROUNDING * np.nanmax(values, initial=0)
    cells.refuse(name, values < -dust, "is a negative price")
    return np.maximum(values, 0)


def _volatilities(cells: Cells, notes: Notes) -> Floats:
    name = "implied_volatility"
    values = cells.fractions(name)
    cells.refuse(name, values < 0, "is a negative volatility")
    is_bare = not cells.unit(name) and not cells.text(name).str.contains("%").any()
    if is_bare and pd.Series(values[values > 0]).median() > _HIGHEST_VOLATILITY:
        notes.add("The volatilities are too high for fractions, and are read as percents.")
        values = values / 100
    cells.refuse(name, values > 10, "is above 1,000%: write 25% or 0.25")
    return values
