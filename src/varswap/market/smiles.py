"""Implied volatilities of the options that are out of the money."""

import numpy as np
import pandas as pd

from varswap.market.black import implied_spread
from varswap.market.records import Market
from varswap.market.stand_ins import with_both_wings

SIDES = ["bid", "mid", "ask"]
_STALE = 1.3  # A volatility this many times above or below its neighbours' is no live quote.
_LONGEST_FLAT = 2.0  # Standard deviations over which a true price can stay within one tick.


def smiles(market: Market) -> pd.DataFrame:
    """`maturity`, `strike`, `k` = ln(K/F), and the volatilities at `SIDES`, as fractions.

    From prices, it keeps the options that have a bid, and are in line with their neighbours.
    """
    quotes = market.quotes.merge(market.expiries[["maturity", "forward", "rate"]], on="maturity")
    table = quotes[["maturity", "strike"]].assign(k=np.log(quotes["strike"] / quotes["forward"]))
    if not market.has_prices:
        mid = quotes["implied_volatility"]
        bid, ask = quotes.get("bid_volatility", mid), quotes.get("ask_volatility", mid)
        return table.assign(bid=bid, mid=mid, ask=ask)

    quotes = with_both_wings(quotes)
    k, years = table["k"].to_numpy(), table["maturity"].to_numpy()
    unit = np.sqrt(quotes["forward"] * quotes["strike"]) * np.exp(-quotes["rate"] * years)
    bid, ask = (quotes[f"call_{s}"].where(k >= 0, quotes[f"put_{s}"]) for s in ("bid", "ask"))
    for side, price in zip(SIDES, (bid, (bid + ask) / 2, ask), strict=True):
        table[side] = implied_spread(k, (price / unit).to_numpy(float)) / np.sqrt(years)
    table = table.dropna()
    table = table[~_on_a_floor(table, bid, ask)]
    by_expiry = table.groupby("maturity")["mid"]
    local_median = by_expiry.transform(lambda mids: mids.rolling(5, center=True).median())
    is_outlier = abs(np.log(table["mid"] / local_median)) > np.log(_STALE)
    return table[~is_outlier].reset_index(drop=True)


def _on_a_floor(table: pd.DataFrame, *prices: "pd.Series[float]") -> "pd.Series[bool]":
    """A long run of strikes with one quote is at the exchange's minimum price, not at its value."""
    runs = [table["maturity"], table["k"] >= 0, *(price[table.index] for price in prices)]
    k, deviation = table["k"].groupby(runs), table["mid"] * np.sqrt(table["maturity"])
    span = k.transform("max") - k.transform("min")
    return span > _LONGEST_FLAT * deviation.groupby(runs).transform("min")
