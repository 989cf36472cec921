"""Refuse American options, whose prices hold the value of early exercise."""

import numpy as np
import pandas as pd

from varswap.files.rows import Rows
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.symbols import AMERICAN, EUROPEAN
from varswap.market.parity import by_strike

_FEWEST_PAIRS = 9
_LEAST_BEND = 5e-4  # Of the strike. Rounding to cents can bend parity by less.
_WHY_EUROPEAN = "early exercise breaks parity and replication, so give European options, as on SPX"


def check_european(chain: Chain) -> None:
    """Refuse options that the table marks as American, and prices of well-known American ones."""
    rows = chain.rows
    styles = rows["exercise_style"].str.upper()
    cause = f"marks an American option; {_WHY_EUROPEAN}"
    rows.refuse("exercise_style", styles.str.match("A($|M)"), cause)
    rows.refuse("american", rows["american"].eq(True), cause)
    if _must_be_priced(rows):
        _refuse_well_known(rows, chain.underlying)


def check_early_exercise(chain: Chain, options: pd.DataFrame) -> None:
    """Judge prices on an underlying that is not a known index. Volatilities need no exercise style.

    US options on anything but an index are American. No list of indices is complete, so they are
    refused only if their prices show it too.
    """
    rows, symbols, underlying = chain.rows, chain.symbols, chain.underlying
    if "bid" not in options or underlying in {"", *EUROPEAN} or _is_marked_european(rows):
        return
    _refuse_well_known(rows, underlying)
    is_us = symbols["is_us"].any()
    if is_us and any(_is_parity_bent(expiry) for _, expiry in options.groupby("maturity")):
        raise rows.table.error(
            f"options on {underlying} are American: it is not a known index, and its calls and "
            f"puts stray from parity; {_WHY_EUROPEAN}"
        )
    is_on_coin = not is_us and symbols["expiry"].notna().any()
    if is_us or ("bid" in rows and not is_on_coin):
        chain.notes.warn(
            f"the options are taken as European; if {underlying} is a stock or a fund, "
            "they are American, and the results are biased"
        )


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
        raise rows.table.error(f"options on {underlying} are American; {_WHY_EUROPEAN}")


def _is_parity_bent(expiry: pd.DataFrame) -> bool:
    """Whether call less put is so concave in the strike that no line fits within the spreads.

    For European options it is a line. An American put gains most from early exercise at the
    highest strikes, which bends the line down. Means over thirds of the strikes damp stale quotes.
    """
    quotes = by_strike(expiry[expiry["ask"] > 0]).fillna({"call_bid": 0, "put_bid": 0})
    pairs = quotes.dropna()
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
