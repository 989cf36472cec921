"""Forwards and rates from put-call parity: call − put = e^{−rT} (F − K)."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.market.records import PRICES
from varswap.numerics.kernels import Real

_LONG_ENOUGH = 0.24  # Years. Before three months, a tick is worth too much of the rate.
_WORST_ERROR = 0.005  # The standard error of a rate that is used.
_ODD_RATE = 0.01  # From the median of five expiries.
_PLAUSIBLE = -0.05, 0.6
_MOST_PAIRS = 60
_MOST_SINGLE_PRICES = 20  # Deeper in the money, an option seldom trades.
_SINGLE_PRICE_WIDTH = 0.01  # Of the price at the money. It stands in for a spread.
_TOKEN_BID = 0.1  # Of the ask.
_PARITY_ROOM = 0.02  # Of the discount factor, and a twentieth of that of the forward.


class Pairs(NamedTuple):
    strike: Real
    gap: Real  # Call less put, at the mid.
    width: Real  # Of the gap, from the mid to the touch.


def by_strike(options: pd.DataFrame) -> pd.DataFrame:
    """`maturity`, `strike` and `PRICES`, from a row for each option. A repeat is passed over."""
    options = options.drop_duplicates(["maturity", "kind", "strike"])
    wide = options.pivot(index=["maturity", "strike"], columns="kind", values=["bid", "ask"])
    names = [f"{pair[1]}_{pair[0]}" for pair in wide.columns]  # From ("bid", "call").
    wide = wide.set_axis(names, axis="columns").reindex(columns=PRICES)
    return wide.sort_index().reset_index()


def pairs_by_maturity(options: pd.DataFrame) -> dict[float, Pairs]:
    """For each live expiry in turn, from a row for each option. Volatilities give none."""
    if "bid" not in options:
        return {}
    is_live = (options["maturity"] > 0) & ~options["is_special"]
    is_quoted = (options["ask"] > 0) & ~(options["bid"] > options["ask"])
    quotes = by_strike(options[is_live & is_quoted])
    years, strikes = quotes[["maturity", "strike"]].to_numpy(float).T
    prices, has_band = quotes[PRICES].to_numpy(float), "price" not in options
    return {
        maturity: _pairs_of(strikes[years == maturity], prices[years == maturity], has_band)
        for maturity in np.unique(years).tolist()
    }


def _pairs_of(strike: Real, prices: Real, has_band: bool) -> Pairs:
    """The strikes nearest the money at which both the call and the put are bid."""
    call_bid, call_ask, put_bid, put_ask = prices.T
    cheaper = np.minimum(call_bid, put_bid)
    nearest_first = np.argsort(-cheaper, kind="stable")  # The cheaper one peaks at the money.
    kept = nearest_first[: min((cheaper > 0).sum(), _MOST_PAIRS)]
    # The mid of a token bid and a real ask is no price, and such mids must not outvote true ones.
    is_token = ((call_bid < _TOKEN_BID * call_ask) | (put_bid < _TOKEN_BID * put_ask))[kept]
    if 2 * is_token.sum() >= len(kept) and not is_token.all():
        kept = kept[~is_token]
    gap = (call_bid + call_ask - put_bid - put_ask) / 2
    width = (call_ask - call_bid + put_ask - put_bid) / 2 + 1e-7 * strike
    if not has_band:
        kept = kept[:_MOST_SINGLE_PRICES]
        width = width + _SINGLE_PRICE_WIDTH * cheaper[kept].max(initial=0)
    return Pairs(strike[kept], gap[kept], width[kept])


def parity_slope(options: pd.DataFrame, fewest_strikes: int) -> float:
    """How fast put less call rises with the strike: a discount factor, or NaN if none is shown."""
    slopes = [
        -_median_slope(pairs.strike, pairs.gap)
        for pairs in pairs_by_maturity(options).values()
        if len(pairs.strike) >= fewest_strikes
    ]
    return float(np.median(slopes)) if slopes else math.nan


def implied_forward(pairs: Pairs, discount: float) -> float:
    """The mean over the strikes that agree with the most others, to within their spreads."""
    if not len(pairs.strike):
        return math.nan
    forwards, width = pairs.strike + pairs.gap / discount, pairs.width / discount
    agrees = abs(forwards[:, None] - forwards) <= np.minimum(width, np.median(width))
    supporters, from_median = agrees.sum(axis=1), abs(forwards - np.median(forwards))
    leader = np.lexsort((from_median, -supporters))[0]  # The median breaks a tie.
    best = agrees[leader]
    return float(np.average(forwards[best], weights=width[best] ** -2.0))


def breaks_parity(pairs: Pairs, forward: float, discount: float) -> bool:
    """Whether most strikes miss it by more than their spreads and a rounded rate explain."""
    misses = abs(pairs.gap - discount * (forward - pairs.strike)) - pairs.width
    room = _PARITY_ROOM * (abs(pairs.gap) + forward / 20)
    return bool(2 * (misses > room).sum() > len(misses))


def implied_rates(years: Real, pairs: list[Pairs]) -> Real | None:
    """A rate for each expiry, from those that imply it precisely. None if none does."""
    rates = np.array([_rate(each, maturity) for each, maturity in zip(pairs, years, strict=True)])
    is_implied = np.isfinite(rates)
    if not is_implied.any():
        return None
    is_implied &= years >= min(_LONG_ENOUGH, years[is_implied].max())
    implied = pd.Series(rates[is_implied], years[is_implied])
    usual = implied.rolling(5, center=True, min_periods=1).quantile(0.5, interpolation="nearest")
    implied = implied[abs(implied - usual) <= _ODD_RATE]
    return np.interp(years, implied.index, implied) if len(implied) else None


def _rate(pairs: Pairs, years: float) -> float:
    """By least squares, over the strikes that agree with the repeated median's line."""
    if len(pairs.strike) < 3:
        return math.nan
    misses = pairs.gap - _median_slope(pairs.strike, pairs.gap) * pairs.strike
    misses = abs(misses - np.median(misses))
    is_live = misses <= np.maximum(pairs.width, 3 * np.median(misses))
    strike, gap, width = (column[is_live] for column in pairs)
    if len(strike) < 3:
        return math.nan
    (slope, _), covariance = np.polyfit(strike - strike.mean(), gap, 1, w=1 / width, cov=True)
    discount, discount_error = -slope, math.sqrt(covariance[0, 0])
    if discount <= 0 or discount_error > discount * years * _WORST_ERROR:
        return math.nan
    rate = -math.log(discount) / years
    return rate if _PLAUSIBLE[0] < rate < _PLAUSIBLE[1] else math.nan


def _median_slope(x: Real, y: Real) -> float:
    """Siegel's estimate, which scipy.stats would take half a second to import."""
    others = ~np.eye(len(x), dtype=bool)
    slopes = (y[:, None] - y)[others] / (x[:, None] - x)[others]
    return float(np.median(np.median(slopes.reshape(len(x), -1), axis=1)))
