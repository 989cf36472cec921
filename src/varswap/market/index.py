"""Cboe's volatility index: its sum over the strikes of two expiries, and its interpolation."""

import math
from dataclasses import replace
from numbers import Real as Number

import numpy as np
import pandas as pd

from varswap.errors import InputError
from varswap.market.black import black
from varswap.market.index_expiries import index_terms
from varswap.market.records import PRICES, Market, checked_market
from varswap.market.replication import replicate
from varswap.market.smiles import smiles
from varswap.market.stand_ins import with_stand_ins

_NEAR_THE_MONEY = 12  # Strikes. Further out, a call that equals its put is a stale quote.
_MOST_MISSED = 0.1


def volatility_index(market: Market, days: float = 30) -> float:
    """A volatility index, by the method of Cboe's VIX.

    Parameters
    ----------
    market : Market
        From `read_market`. A table of volatilities is turned into Black's prices first.
    days : float, default 30
        The index's term, in calendar days.

    Returns
    -------
    float
        The index in volatility points, so 20 means 20%.

    Raises
    ------
    InputError
        If no expiries are near the term, or if their strikes miss over a tenth of the variance.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> flat = pd.DataFrame({"maturity (days)": 30, "strike": range(700, 1400, 5), "iv": 0.2})
    >>> round(vs.volatility_index(vs.read_market(flat.assign(forward=1000))), 1)
    20.0
    """
    checked_market(market)
    if isinstance(days, bool) or not isinstance(days, Number) or not 0 < float(days) < math.inf:
        raise InputError(f"days must be a positive number, not {days!r}", field="days")
    target = float(days) / 365
    terms = index_terms(market, float(days))
    years = terms["maturity"].to_numpy()
    totals = [_total_variance(market, terms.iloc[[at]]) for at in range(len(terms))]
    share = (target - years[0]) / (years[1] - years[0]) if len(terms) > 1 else 0
    total = totals[0] + share * (totals[-1] - totals[0])
    if not total > 0:
        cause = f"no index: the variance at {days:g} days is negative"
        raise InputError(cause, source=market.source)
    return 100 * math.sqrt(total / target)


def _total_variance(market: Market, term: pd.DataFrame) -> float:
    """σ²T = 2 e^{rT} Σ Q(K) ΔK/K² − (F/K₀ − 1)²."""
    years, rate, parity_forward = term[["maturity", "rate", "forward"]].to_numpy(float)[0]
    growth = math.exp(rate * years)
    listed = market.quotes[market.quotes["maturity"] == years]
    if market.has_prices:
        quotes = with_stand_ins(listed.assign(forward=parity_forward, rate=rate))
    else:
        quotes = _priced(listed, parity_forward, growth)
    quotes = quotes.set_index("strike")
    call, put = ((quotes[f"{kind}_bid"] + quotes[f"{kind}_ask"]) / 2 for kind in ("call", "put"))

    def uncovered(cause: str) -> InputError:
        what = f"the strikes at {365 * years:.1f} days do not cover the distribution"
        return InputError(f"no index: {what} ({cause})", source=market.source)

    gaps = (call - put).dropna()
    nearest_first = np.argsort(abs(gaps.index.to_numpy() - parity_forward))
    near = gaps.iloc[np.sort(nearest_first[:_NEAR_THE_MONEY])]
    # F = K + e^{rT} (call − put), at the strike where the two differ least.
    at = int(near.abs().to_numpy().round(10).argmin())
    forward = near.index[at] + growth * near.iloc[at]
    if not (is_below := gaps.index <= forward * (1 + 1e-12)).any():
        raise uncovered("none below the forward has both a call and a put")
    pivot = gaps.index[is_below][-1]

    puts = put[_with_bids(quotes.loc[quotes.index < pivot, "put_bid"].iloc[::-1])]
    calls = call[_with_bids(quotes.loc[quotes.index > pivot, "call_bid"])]
    middle = pd.Series({pivot: (call[pivot] + put[pivot]) / 2})
    prices = pd.concat([puts.iloc[::-1], middle, calls])
    used = replace(market, expiries=term, quotes=listed[listed["strike"].isin(prices.index)])
    if message := _shortfall(smiles(used), years):
        raise uncovered(message)
    strikes = prices.index.to_numpy(float)
    total = 2 * growth * (np.gradient(strikes) / strikes**2) @ prices.to_numpy()
    return float(total - (forward / pivot - 1) ** 2)


def _shortfall(smile: pd.DataFrame, years: float) -> str:
    """The index leaves the wings out by design, so it is held only to flat ones."""
    k = smile["k"].to_numpy()
    if min((k < 0).sum(), (k >= 0).sum()) < 2:
        return "fewer than two have a bid on one side of the forward"
    share = replicate(k, smile["mid"].to_numpy() ** 2 * years, flat_wings=True).unquoted_share
    reach = f"those from {smile['strike'].min():g} to {smile['strike'].max():g}"
    return f"{reach} miss {share:.0%} of the variance" if share > _MOST_MISSED else ""


def _with_bids(bids: "pd.Series[float]") -> "pd.Index[float]":
    """Going outwards, the strikes that have a bid, until two in a row are bid at zero."""
    is_zero = bids.dropna() == 0
    has_stopped = (is_zero & is_zero.shift(fill_value=False)).cummax()
    return is_zero.index[~is_zero & ~has_stopped]


def _priced(quotes: pd.DataFrame, forward: float, growth: float) -> pd.DataFrame:
    strike = quotes["strike"]
    spread = quotes["implied_volatility"] * np.sqrt(quotes["maturity"])
    time_value = black(np.log(strike / forward), spread) * np.sqrt(forward * strike)
    call, put = ((time_value + (sign * (forward - strike)).clip(0)) / growth for sign in (1, -1))
    return quotes.assign(**dict(zip(PRICES, (call, call, put, put), strict=True)))
