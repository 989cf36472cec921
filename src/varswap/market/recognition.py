"""What a table's quotes are, judged by how they change with the strike.

Each function takes options with bids and asks, in the frame that `assemble_market` takes.
"""

from enum import Enum, auto

import numpy as np
import pandas as pd

_FEWEST_STRIKES = 5  # Of one expiry and kind. Fewer show nothing.
_WIDEST_SMILE = 5  # The ratio of high to low volatilities. Prices span far more.
_PRICE_SLOPES = 0.1, 1.1  # Near the money, a price moves by about half as much as the strike.
_STEEPEST_IN_COINS = 0.05
_MOST_AGAINST = 0.2  # The share of steps between strikes at which a price may go the wrong way.


class Reading(Enum):
    PRICES = auto()
    VOLATILITIES = auto()
    EITHER = auto()
    IN_THE_UNDERLYING = auto()  # Prices, as fractions of the underlying.


def reading_of(options: pd.DataFrame) -> Reading:
    """They are prices, unless there is evidence against it."""
    quotes = _with_slopes(options)
    if quotes.empty:
        return Reading.PRICES
    groups = quotes.groupby(["maturity", "kind"])
    spans = groups["mid"].quantile(0.9) / groups["mid"].quantile(0.1)
    if spans.median() < _WIDEST_SMILE and (reading := _of_level_quotes(quotes)) != Reading.PRICES:
        return reading

    # In units of the underlying, no call is worth more than 1, and no slope is steeper than 1/F.
    steepest = quotes["slope"].abs().groupby([quotes["maturity"], quotes["kind"]]).max().median()
    is_cheap = quotes["mid"].median() < 1 and not (quotes.query("kind == 'call'")["bid"] > 1).any()
    if is_cheap and _PRICE_SLOPES[0] / quotes["strike"].median() < steepest < _STEEPEST_IN_COINS:
        return Reading.IN_THE_UNDERLYING
    return Reading.PRICES


def unstated_kind(options: pd.DataFrame) -> str | None:
    """Calls if prices fall with the strike, puts if they rise, "" if they peak; or else None."""
    quotes = _with_slopes(options)
    if quotes.empty or options.duplicated(["maturity", "strike"]).mean() > _MOST_AGAINST:
        return None
    peaks = quotes.loc[quotes.groupby("maturity")["mid"].transform("idxmax"), "strike"].to_numpy()
    is_past_peak = quotes["strike"] > peaks
    is_against = np.where(is_past_peak, quotes["slope"] > 0, quotes["slope"] < 0)
    if is_against.mean() > _MOST_AGAINST:
        return None
    past_peak = is_past_peak[quotes["slope"].notna()].mean()
    if past_peak > 0.95:
        return "call"
    return "put" if past_peak < 0.05 else ""


def _with_slopes(options: pd.DataFrame) -> pd.DataFrame:
    """The options that are bid, with their `mid`, and its `slope` from the strike below."""
    is_live = (options["bid"] > 0) & (options["ask"] > 0) & (options["maturity"] > 0)
    is_live &= ~options["is_special"]
    order = ["maturity", "kind", "strike"]
    quotes = options[is_live].drop_duplicates(order).sort_values(order, ignore_index=True)
    quotes = quotes.assign(mid=(quotes["bid"] + quotes["ask"]) / 2)
    groups = quotes.groupby(["maturity", "kind"])
    quotes["slope"] = groups["mid"].diff() / groups["strike"].diff()
    return quotes[groups["strike"].transform("size") >= _FEWEST_STRIKES]


def _of_level_quotes(quotes: pd.DataFrame) -> Reading:
    """Quotes of much the same size are volatilities, or prices over a short range of strikes."""
    low, high = _PRICE_SLOPES
    if (quotes["kind"] == "").all():
        is_like_prices = low < quotes["slope"].abs().median() < high
        return Reading.EITHER if is_like_prices else Reading.VOLATILITIES

    # A put gains as its strike rises, and a call as its strike falls.
    sign = np.where(quotes["kind"] == "call", -1, 1)
    gains = (sign * quotes["slope"]).groupby(quotes["kind"]).median()
    if (gains <= 0).any():
        return Reading.VOLATILITIES
    if len(gains) > 1:
        return Reading.PRICES
    intrinsic = sign * (quotes["strike"] - quotes["forward"])
    if (quotes["ask"] < intrinsic / 2).mean() > _MOST_AGAINST:
        return Reading.VOLATILITIES
    return Reading.PRICES if low < gains.iloc[0] < high else Reading.EITHER
