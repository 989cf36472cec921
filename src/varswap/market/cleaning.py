"""Drop the quotes that cannot be used."""

import numpy as np
import pandas as pd

from varswap.files.cells import Floats, Mask
from varswap.files.table import Table
from varswap.market.notes import Notes

_OPTION = ["maturity", "kind", "strike"]
_SLACK = 1e-7  # Of the strike, for rounding.


def usable(options: pd.DataFrame, table: Table, notes: Notes) -> pd.DataFrame:
    """A row for each maturity, kind and strike, in that order."""
    if options["maturity"].min() < -7 / 365 and options["maturity"].max() > 0:
        notes.doubt("Some options expired over a week before the quotes: check --as-of.")
    options = notes.drop(options, options["maturity"] <= 0, "expired")
    options = notes.drop(options, options["is_special"], "of adjusted or exotic contracts")
    if "implied_volatility" in options:
        options = notes.drop(options, ~(options["implied_volatility"] > 0), "with no volatility")
        return _once_each(options, ["implied_volatility"], table, notes)
    options = notes.drop(options, ~(options["ask"] > 0), "with no ask")
    options = options.fillna({"bid": 0})
    options = notes.drop(options, options["bid"] > options["ask"], "crossed")
    options = _once_each(options, ["bid", "ask"], table, notes)
    is_stale = pd.Series(False, options.index)
    for (_, kind), live in options[options["bid"] > 0].groupby(["maturity", "kind"]):
        strike, bid, ask = live[["strike", "bid", "ask"]].to_numpy(float).T
        way = 1 if kind == "put" else -1  # A call is a put on the mirrored strikes.
        is_stale[live.index[::way][_stale(way * strike[::way], bid[::way], ask[::way])]] = True
    return notes.drop(options, is_stale, "stale (an arbitrage against other strikes)")


def _once_each(
    options: pd.DataFrame, values: list[str], table: Table, notes: Notes
) -> pd.DataFrame:
    """Of two roots or exchanges, the composite quote is kept, or else the tighter."""
    options = notes.drop(options, options.duplicated([*_OPTION, *values]), "repeated")
    series = [*_OPTION, "root", "venue"]
    if (is_twice := options.duplicated(series)).any():
        second = options[is_twice].iloc[0]
        first = options[(options[series] == second[series]).all(axis=1)].iloc[0]
        cause = f"row {first['row']} has another quote for this expiry and strike"
        cure = (
            "keep one, or add the column that tells them apart: root, symbol, am_settlement or date"
        )
        raise table.error(second["row"], f"{cause}; {cure}")
    ranked = options.assign(width=options[values[-1]] - options[values[0]])
    options = options.loc[ranked.sort_values([*_OPTION, "venue", "width"]).index]
    return notes.drop(options, options.duplicated(_OPTION), "of a second root or exchange")


def _stale(strike: Floats, bid: Floats, ask: Floats) -> Mask:
    """A put gains with its strike, and by no more than the strike does. Until that holds between
    all bids and asks, the quotes that break it against the most others go."""
    bid = bid - _SLACK * abs(strike)
    reach = 1.2 * strike  # Negative rates discount by more than 1.
    is_stale = np.zeros(len(strike), bool)
    is_suspect = _in_conflict(bid, ask) | _in_conflict(
        bid[::-1] - reach[::-1], ask[::-1] - reach[::-1]
    )
    bid, ask, reach = bid[is_suspect], ask[is_suspect], reach[is_suspect]
    breaks = np.triu((bid[:, None] > ask) | (bid - reach > (ask - reach)[:, None]), 1)
    breaks |= breaks.T
    counts, places = breaks.sum(axis=1), np.flatnonzero(is_suspect)
    while counts.max(initial=0) > 0:
        is_worst = counts == counts.max()
        is_stale[places[is_worst]] = True
        counts = np.where(is_worst, 0, counts - breaks[is_worst].sum(axis=0))
    return is_stale


def _in_conflict(bid: Floats, ask: Floats) -> Mask:
    """Where prices should rise: which are bid above a later ask, or asked below an earlier bid."""
    return (bid > np.minimum.accumulate(ask[::-1])[::-1]) | (ask < np.maximum.accumulate(bid))
