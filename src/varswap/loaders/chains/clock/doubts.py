"""Warn where an hour or a day was assumed, and its other likely reading would move a strike."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.errors import Problem
from varswap.market.notes import Notes
from varswap.market.records import ClockDoubt, Market, as_sentence, with_effect
from varswap.market.replication import replicate
from varswap.market.stand_ins import with_both_wings

_NOTABLE_POINTS = 0.1
_NEGLIGIBLE_SHARE = 1e-3  # Of a maturity. It moves even a strike of 200 by only 0.1 points.
_YEAR = timedelta(365)


class Doubt(NamedTuple):
    problem: Problem  # What was assumed. Its remedy may need no option.
    extra_time: timedelta  # What the other reading would add to the maturity.
    expiry: datetime | None = None  # As it was read. None if every expiry is in doubt.


def with_doubts_weighed(
    market: Market, doubts: Sequence[Doubt], notes: Notes, *, warns: bool
) -> Market:
    """One note for each assumption, which names the strike that it would move the most."""
    if not doubts:
        return market
    quotes = market.quotes.merge(market.expiries[["maturity", "expiry", "forward", "rate"]])
    weighed: dict[str, ClockDoubt] = {}
    for expiry, smile in quotes.groupby("expiry"):
        for problem, extra_time, own_expiry in doubts:
            if own_expiry in (None, expiry):
                moves = weighed.setdefault(problem.message, ClockDoubt(problem, {})).moves
                moves[smile["maturity"].iloc[0]] = _move(smile, extra_time)
    expiries = market.expiries.set_index("maturity")["expiry"]
    for problem, moves in weighed.values():
        points, years = max((abs(move), years) for years, move in moves.items())
        if points > _NOTABLE_POINTS:
            day = f"{expiries[years]:%Y-%m-%d}"
            effect = f"move the strike of {day} by about {points:.2f} points"
            if math.isinf(points):
                effect = f"leave the options of {day} expired"
            (notes.warn if warns else notes.add)(with_effect(problem, effect))
    remarks = tuple(notes.remarks)
    sentences = tuple(map(as_sentence, remarks))
    return replace(market, notes=sentences, remarks=remarks, doubts=tuple(weighed.values()))


def _move(quotes: pd.DataFrame, extra_time: timedelta) -> float:
    """How far one expiry's strike would move, in points."""
    years = quotes["maturity"].iloc[0]
    other_years = years + extra_time / _YEAR
    if other_years <= 0:
        return math.inf
    if abs(other_years / years - 1) < _NEGLIGIBLE_SHARE or len(quotes) < 2:
        return 0
    if "implied_volatility" in quotes:  # They stay as they are, so only a smile moves the strike.
        k = np.log(quotes["strike"] / quotes["forward"]).to_numpy()
        variance = quotes["implied_volatility"].to_numpy() ** 2
        assumed, other = (
            replicate(k, variance * t).total_variance / t for t in (years, other_years)
        )
    else:
        total = _rough_total_variance(quotes)
        assumed, other = total / years, total / other_years
    return 100 * (math.sqrt(other) - math.sqrt(assumed))


def _rough_total_variance(quotes: pd.DataFrame) -> float:
    """2 e^{rT} ∫ option(K)/K² dK, at the mid, over the strikes that have a bid."""
    quotes = with_both_wings(quotes)
    is_call = quotes["strike"] >= quotes["forward"]
    bid, ask = (quotes[f"call_{s}"].where(is_call, quotes[f"put_{s}"]) for s in ("bid", "ask"))
    density = (bid + ask) * np.exp(quotes["rate"] * quotes["maturity"]) / quotes["strike"] ** 2
    return float(np.trapezoid(density[bid > 0], quotes["strike"][bid > 0]))
