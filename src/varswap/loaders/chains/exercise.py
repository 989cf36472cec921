"""Tell American options from European ones. Their prices hold the value of early exercise."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem
from varswap.files.rows import Rows
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.symbols import AMERICAN, EUROPEAN
from varswap.market.assembly import USUAL_RATES
from varswap.market.cleaning import usable
from varswap.market.notes import Notes
from varswap.market.parity import by_strike
from varswap.market.records import Market, as_sentence

_FEWEST_PAIRS = 9
_LEAST_BEND = 5e-4  # Of the strike. Rounding to cents can bend parity by less.
_MOST_BENT_BY_CHANCE = 0.1  # The share of the expiries.
_LOWEST_DOLLAR_RATE = -0.001  # Where the true rate is 0, parity's may be just below it.
_LOWEST_RATE = -0.01
_CONVERSION = [Option("american", True)]
_CONVERT = "to convert their prices to European ones, give {} and a rate"


def check_european(chain: Chain) -> None:
    """Refuse options that the table marks as American, and prices of well-known American ones."""
    rows = chain.rows
    styles = rows["exercise_style"].str.upper()
    try:
        rows.refuse("exercise_style", styles.str.match("A($|M)"), "marks an American option")
        rows.refuse("american", rows["american"].eq(True), "marks an American option")
    except InputError as error:
        remedy = "to read such options, give {} and a rate"
        raise InputError.of(replace(error.problem, options=_CONVERSION, remedy=remedy)) from None
    if _must_be_priced(rows):
        _refuse_well_known(rows, chain.underlying)


def check_early_exercise(chain: Chain, options: pd.DataFrame) -> None:
    """Judge prices on an underlying that is not a known index. Volatilities need no exercise style.

    US options on anything but an index are American. No list of indices is complete, so they are
    refused only if their prices show it too.
    """
    rows, symbols, underlying = chain.rows, chain.symbols, chain.underlying
    is_european = underlying in {"", *EUROPEAN} or _is_marked_european(rows)
    if "bid" not in options or is_european or chain.is_american:
        return
    _refuse_well_known(rows, underlying)
    is_us = symbols["is_us"].any()
    if is_us and _shows_early_exercise(options, chain.notes.source):
        cause = (
            f"options on {underlying} are American: it is not a known index, and its calls and "
            "puts stray from parity"
        )
        raise rows.table.error(_advising_conversion(cause))
    is_on_coin = not is_us and symbols["expiry"].notna().any()
    if is_us or ("bid" in rows and not is_on_coin):
        message = (
            f"the options are taken as European; if {underlying} is a stock or a fund, "
            "they are American, and the results are biased"
        )
        chain.notes.warn(_advising_conversion(message))


def as_american(chain: Chain) -> Chain:
    """The user says that the options are American. Converting European ones would bias them."""
    if chain.underlying in EUROPEAN or _is_marked_european(chain.rows):
        message = "these options are known to be European, so they are not converted"
        chain.notes.warn(Problem(message, options=_CONVERSION, remedy="leave out {}"))
        return chain
    return replace(chain, is_american=True)


def with_rate_checked(market: Market, chain: Chain) -> Market:
    """American prices that pass for European ones imply too low a rate, often a negative one."""
    is_in_dollars = chain.hours.is_us
    lowest = _LOWEST_DOLLAR_RATE if is_in_dollars else _LOWEST_RATE
    if not USUAL_RATES[0] <= market.rate < lowest:  # A still lower one has had its warning.
        return market
    doubt = "a negative dollar rate is" if is_in_dollars else "so negative a rate is"
    message = f"the rate is {market.rate:.2%}, and {doubt} unlikely"
    if chain.is_american or chain.underlying in EUROPEAN:
        remark = Problem(message, options=[Option("rate")], remedy="check {}")
    else:
        remedy = "if the options are American, give {} and the true rate"
        remark = Problem(message, options=_CONVERSION, remedy=remedy)
    chain.notes.warn(remark)
    notes = (*market.notes, as_sentence(remark))
    return replace(market, notes=notes, remarks=(*market.remarks, remark))


def _advising_conversion(message: str) -> Problem:
    return Problem(message, options=_CONVERSION, remedy=_CONVERT)


def _is_marked_european(rows: Rows) -> bool:
    is_european = rows["exercise_style"].str.upper().str.startswith("E")
    return bool((is_european | rows["american"].eq(False)).all())


def _must_be_priced(rows: Rows) -> bool:
    """Whether the headings alone show that prices will be read, and not volatilities."""
    if not any("volatility" in name for name in rows.table.columns):
        return True
    has_bids = "call_bid" in rows or ("bid" in rows and ("option_type" in rows or "symbol" in rows))
    return has_bids and not any("volatility" in name for name in rows.table.options.fields)


def _refuse_well_known(rows: Rows, underlying: str) -> None:
    if underlying in AMERICAN and not _is_marked_european(rows):
        raise rows.table.error(_advising_conversion(f"options on {underlying} are American"))


def _shows_early_exercise(options: pd.DataFrame, source: str) -> bool:
    """Stale quotes bend parity too. So the plain ones are dropped, and a rare bend is no proof."""
    with warnings.catch_warnings(action="ignore"):  # The chain's own cleaning will warn.
        live = usable(options, Notes(source))
    is_bent = [_is_parity_bent(expiry) for _, expiry in live.groupby("maturity")]
    return bool(np.mean(is_bent) > _MOST_BENT_BY_CHANCE)


def _is_parity_bent(expiry: pd.DataFrame) -> bool:
    """Whether call less put is so concave in the strike that no line fits within the spreads.

    For European options it is a line. An American put gains most from early exercise at the
    highest strikes, which bends the line down. Means over thirds of the strikes damp stale quotes.
    """
    pairs = by_strike(expiry).dropna()
    if len(pairs) < _FEWEST_PAIRS:
        return False
    bounds = pd.DataFrame(
        {
            "strike": pairs["strike"],
            "least": pairs["call_bid"] - pairs["put_ask"],
            "most": pairs["call_ask"] - pairs["put_bid"],
        }
    )
    thirds = bounds.groupby(3 * np.arange(len(bounds)) // len(bounds)).mean()
    middle, ends = thirds.iloc[1], thirds.iloc[[0, 2]]
    chord = np.interp(middle["strike"], ends["strike"], ends["most"])
    return bool(middle["least"] - chord > _LEAST_BEND * middle["strike"])
