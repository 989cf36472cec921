"""Drop the quotes that cannot be used."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from varswap.errors import InputError, Option, Problem
from varswap.market.notes import Notes
from varswap.numerics.kernels import Real

Mask = NDArray[np.bool_]

_OPTION = ["maturity", "kind", "strike"]
_WEEK = 7 / 365
_ROUNDING = 1e-7  # Of the strike.
_HIGHEST_DISCOUNT_FACTOR = 1.2  # Negative rates take it above 1.
_STALE = "stale (an arbitrage against other strikes)"
_MOST_STALE = 0.05  # The share of single prices that may be stale without a warning.


def usable(options: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """A row for each maturity, kind and strike, in that order."""
    if options["maturity"].min() < -_WEEK and options["maturity"].max() > 0:
        message = "some options expired over a week before the quotes"
        notes.warn(Problem(message, options=[Option("as_of")], remedy="check {}"))
    options = notes.drop(options, options["maturity"] <= 0, "expired")
    options = notes.drop(options, options["is_special"], "of adjusted or exotic contracts")

    if "implied_volatility" in options:
        has_volatility = options["implied_volatility"] > 0
        options = notes.drop(options, ~has_volatility, "with no volatility")
        if "bid_volatility" in options:
            is_crossed = options["bid_volatility"] > options["ask_volatility"]
            options = notes.drop(options, is_crossed, "crossed")
        return _once_each(options, ["implied_volatility"], notes)
    if "price" in options:
        return _usable_prices(options, notes)

    has_ask = options["ask"] > 0
    options = notes.drop(options, ~has_ask, "with no ask")
    options = options.fillna({"bid": 0})
    options = notes.drop(options, options["bid"] > options["ask"], "crossed")
    options = _once_each(options, ["bid", "ask"], notes)
    return notes.drop(options, _is_stale(options), _STALE)


def _usable_prices(options: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """With one price an option, no bid of 0 marks the worthless, and no spread the doubtful."""
    options = notes.drop(options, ~(options["price"] > 0), "with no price")
    options = _once_each(options, ["price"], notes)
    is_stale = _is_stale(options)
    if is_stale.mean() > _MOST_STALE:
        share = f"{is_stale.mean():.0%} of the prices are arbitrages against other strikes"
        notes.warn(f"{share}, and are dropped; the rest may be stale too")
    options = notes.drop(options, is_stale, _STALE)

    # An exchange's minimum price shows as a lowest price that several options share.
    lowest = options.groupby(["maturity", "kind"])["price"].transform("min")
    at_lowest = options["price"].where(options["price"] == lowest)
    is_minimum = at_lowest.notna() & at_lowest.duplicated(keep=False)
    return notes.drop(options, is_minimum, "at the minimum price")


def _once_each(options: pd.DataFrame, quoted: list[str], notes: Notes) -> pd.DataFrame:
    """Of two roots or exchanges, the composite quote is kept, or else the tighter."""
    options = notes.drop(options, options.duplicated([*_OPTION, *quoted]), "repeated")
    _refuse_contradictions(options, notes.source)
    spread = options["ask"] - options["bid"] if "bid" in options else 0
    # The composite quote has no venue, and so sorts first.
    best_first = options.assign(spread=spread).sort_values([*_OPTION, "venue", "spread"]).index
    options = options.loc[best_first]
    return notes.drop(options, options.duplicated(_OPTION), "of a second root or exchange")


def _refuse_contradictions(options: pd.DataFrame, source: str) -> None:
    """Two different quotes of one option, where nothing tells which to keep."""
    identity = [*_OPTION, "root", "venue"]
    repeats = options[options.duplicated(identity)]
    if repeats.empty:
        return
    second = repeats.iloc[0]
    is_same_option = (options[identity] == second[identity]).all(axis=1)
    first = options[is_same_option].iloc[0]
    raise InputError(
        f"row {first['row']} has another quote for this expiry and strike; keep one, "
        "or add the column that tells them apart: root, symbol, am_settlement or date",
        source=source,
        row=second["row"],
    )


def _is_stale(options: pd.DataFrame) -> "pd.Series[bool]":
    is_stale = np.zeros(len(options), bool)
    strike, bid, ask = options[["strike", "bid", "ask"]].to_numpy(float).T
    kind = options["kind"].to_numpy()
    for series in options.groupby(["maturity", "kind"]).indices.values():
        at = np.asarray(series)[bid[series] > 0]
        if kind[series[0]] == "put":
            is_stale[at] = _stale_puts(strike[at], bid[at], ask[at])
        elif kind[series[0]] == "call":
            # A call gains as its strike falls, so it obeys a put's rule in minus the strike.
            at = at[::-1]
            is_stale[at] = _stale_puts(-strike[at], bid[at], ask[at])
    return pd.Series(is_stale, options.index, dtype=bool)


def _stale_puts(strike: Real, bid: Real, ask: Real) -> Mask:
    """The quotes to drop, so that no spread between two strikes is an arbitrage.

    For K₁ < K₂ and a discount factor D:  P(K₁) ≤ P(K₂)  and  D K₁ − P(K₁) ≤ D K₂ − P(K₂).
    The second is the price of a bond less the put. So both prices must rise with the strike.
    """
    bid = bid - _ROUNDING * abs(strike)
    bond = _HIGHEST_DISCOUNT_FACTOR * strike
    covered_bid, covered_ask = bond - ask, bond - bid

    # Comparing every pair is slow, so first find the few quotes that are in any conflict.
    is_suspect = _in_conflict(bid, ask) | _in_conflict(covered_bid, covered_ask)
    suspects = np.flatnonzero(is_suspect)
    conflicts = _conflicts(bid[suspects], ask[suspects])
    conflicts |= _conflicts(covered_bid[suspects], covered_ask[suspects])

    is_stale = np.zeros(len(strike), bool)
    is_stale[suspects] = _worst_offenders(conflicts)
    return is_stale


def _in_conflict(bid: Real, ask: Real) -> Mask:
    """Where prices should rise: which are bid above a later ask, or asked below an earlier bid."""
    lowest_later_ask = np.minimum.accumulate(ask[::-1])[::-1]
    highest_earlier_bid = np.maximum.accumulate(bid)
    return (bid > lowest_later_ask) | (ask < highest_earlier_bid)


def _conflicts(bid: Real, ask: Real) -> Mask:
    """Where prices should rise: for each pair, whether the earlier is bid above the later's ask."""
    earlier_above_later = np.triu(bid[:, None] > ask, 1)
    return earlier_above_later | earlier_above_later.T


def _worst_offenders(conflicts: Mask) -> Mask:
    """Drop the quotes that conflict with the most others, until no conflict is left."""
    is_dropped = np.zeros(len(conflicts), bool)
    counts = conflicts.sum(axis=1)
    while counts.max(initial=0) > 0:
        is_worst = counts == counts.max()
        is_dropped |= is_worst
        counts -= conflicts[is_worst].sum(axis=0)
        counts[is_worst] = 0
    return is_dropped
