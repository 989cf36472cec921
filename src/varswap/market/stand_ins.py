"""Where a chain has one side a strike, an option stands in for the other side by parity.

Each function takes quotes as in `Market.quotes`, with each row's `forward` and `rate`.
"""

import numpy as np
import pandas as pd

from varswap.errors import Option, Problem
from varswap.market.notes import Notes
from varswap.market.records import PRICES

_MOST_LEFT_OVER = 1e-3  # Of the greatest time value at an expiry.


def with_stand_ins(quotes: pd.DataFrame) -> pd.DataFrame:
    """At an expiry where no strike has both a call and a put, parity gives each from the other."""
    is_one_sided = _is_one_sided(quotes)
    if not is_one_sided.any():
        return quotes
    gap = _call_less_put(quotes).where(is_one_sided)
    others = {f"call_{side}": quotes[f"put_{side}"] + gap for side in ("bid", "ask")}
    others |= {f"put_{side}": quotes[f"call_{side}"] - gap for side in ("bid", "ask")}
    return quotes.fillna(pd.DataFrame(others).clip(lower=0))


def with_both_wings(quotes: pd.DataFrame) -> pd.DataFrame:
    """Options in the money are quoted loosely, so they stand in only for a whole missing wing."""
    stands_in = _stands_in(quotes)
    if not stands_in.any():
        return quotes
    return quotes.fillna(with_stand_ins(quotes).loc[stands_in, PRICES])


def note_stand_ins(quotes: pd.DataFrame, notes: Notes) -> None:
    if count := _stands_in(quotes).sum():
        notes.add(
            f"{count:,} options in the money stand in for their other side by put-call "
            "parity, so the result rests on the forward and the rate"
        )
    for kind, other in (("call", "put"), ("put", "call")):
        if quotes[f"{other}_ask"].isna().all() and not _confirms_the_forward(quotes, kind):
            message = (
                "the options deepest in the money do not confirm the forward and the rate, and "
                "with one side alone a small error in either can move the result by volatility "
                "points"
            )
            options = [Option("forward"), Option("rate")]
            notes.warn(Problem(message, options=options, remedy="check {}"))


def _call_less_put(quotes: pd.DataFrame) -> "pd.Series[float]":
    """call − put = e^{−rT} (F − K)."""
    discount = np.exp(-quotes["rate"] * quotes["maturity"])
    return (quotes["forward"] - quotes["strike"]) * discount


def _is_one_sided(quotes: pd.DataFrame) -> "pd.Series[bool]":
    return ~quotes[PRICES].notna().all(axis=1).groupby(quotes["maturity"]).transform("any")


def _stands_in(quotes: pd.DataFrame) -> "pd.Series[bool]":
    """The strikes of each wing that has no option out of the money."""
    is_call_wing = quotes["strike"] >= quotes["forward"]
    has_own = quotes["call_ask"].where(is_call_wing, quotes["put_ask"]).notna()
    wing_has_own = has_own.groupby([quotes["maturity"], is_call_wing]).transform("any")
    return ~wing_has_own & _is_one_sided(quotes)


def _confirms_the_forward(quotes: pd.DataFrame, kind: str) -> bool:
    """With only calls or only puts, the deepest must be worth its discounted intrinsic value.

    Whatever is left over may be an error in the forward, and is added to every option of that wing.
    """
    sign = 1 if kind == "call" else -1
    intrinsic = (sign * _call_less_put(quotes)).clip(lower=0)
    time_value = (quotes[f"{kind}_bid"] + quotes[f"{kind}_ask"]) / 2 - intrinsic
    deepest = intrinsic[intrinsic > 0].groupby(quotes["maturity"]).idxmax()
    greatest = time_value.groupby(quotes["maturity"]).transform("max")
    return not (abs(time_value) > _MOST_LEFT_OVER * greatest)[deepest].any()
