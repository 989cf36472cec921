"""A chain of any shape as one long frame, with a row for each option."""

import math

import pandas as pd

from varswap.files.cells import Column, Floats
from varswap.files.rows import Rows
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.quotes.values import read_quotes
from varswap.loaders.chains.shape.layout import Layout
from varswap.loaders.chains.shape.sides import stated_sides
from varswap.loaders.chains.shape.vocabulary import PLAIN
from varswap.loaders.chains.symbols import EXOTIC_ROOTS
from varswap.market.parity import parity_slope

_HIGHEST_STRIKE = 500  # As a multiple of the dearest options' price.
_DISCOUNT_RANGE = 0.3  # The farthest that a discount factor may seem to be from 1.
_HIGHEST_MONEYNESS = 100  # Of the median strike.


def read_options(chain: Chain, times: pd.DataFrame, forward: float | None) -> pd.DataFrame:
    """The frame that `assemble_market` takes. `times` is aligned with the chain's rows."""
    layout, rows, symbols, notes = chain.layout, chain.rows, chain.symbols, chain.notes
    terms = times.assign(
        row=rows.cells.index,
        root=symbols["root"],
        venue=symbols["venue"],
        is_special=_is_special(rows, symbols["root"]),
        strike=_strikes(rows, symbols),
        forward=_forwards(rows) if "forward" in rows else math.nan,
        rate=_rates(rows) if "rate" in rows else math.nan,
    )
    if layout.prefixes != PLAIN:
        halves = [terms.assign(kind=prefix.removesuffix("_")) for prefix in layout.prefixes]
        return read_quotes(rows, layout.prefixes, pd.concat(halves, ignore_index=True), notes)

    options = read_quotes(rows, PLAIN, terms.assign(kind=stated_sides(rows, symbols)), notes)
    if _has_strikes_in_thousandths(layout, options, forward):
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


def _has_strikes_in_thousandths(
    layout: Layout, options: pd.DataFrame, given_forward: float | None
) -> bool:
    """OptionMetrics writes 4000 as 4000000, but some users have divided already."""
    if not (layout.is_headed("bid", "bestbid") or layout.is_headed("strike", "strikeprice")):
        return False
    forward = given_forward or options["forward"].dropna().median()
    if forward > 0:  # With one side a strike, all the prices may be small.
        return bool(options["strike"].median() > _HIGHEST_MONEYNESS * forward)
    if "ask" not in options:
        return False
    dearest = options.loc[options["ask"] > 0, "ask"].quantile(0.98)
    if not options["strike"].max() > _HIGHEST_STRIKE * dearest:
        return False
    # Premiums in coin are small too, but they would not then obey parity.
    discount = 1000 * parity_slope(options, fewest_strikes=2)
    if math.isnan(discount):
        return layout.is_headed("option_type", "cpflag")
    return abs(discount - 1) < _DISCOUNT_RANGE


def _forwards(rows: Rows) -> Floats:
    forwards = rows.numbers("forward").values
    rows.refuse("forward", forwards <= 0, "is not a positive number")
    return forwards


def _rates(rows: Rows) -> Floats:
    rates = rows.numbers("rate").values
    rows.refuse("rate", abs(rates) >= 1, "is too large for a yearly rate; write 4% or 0.04")
    return rates
