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
from varswap.market.records import Market, as_sentence
from varswap.market.replication import replicate
from varswap.market.stand_ins import with_both_wings

_NOTABLE_POINTS = 0.1
_NEGLIGIBLE_SHARE = 1e-3  # Of a maturity. It moves even a strike of 200 by only 0.1 points.
_YEAR = timedelta(365)


class Doubt(NamedTuple):
    problem: Problem  # What was assumed. Its remedy may need no option.
    extra_time: timedelta  # What the other reading would add to the maturity.
    expiry: datetime | None = None  # As it was read. None if every expiry is in doubt.


def with_doubts_weighed(market: Market, doubts: Sequence[Doubt], notes: Notes) -> Market:
    """One warning for each assumption, which names the strike that it would move the most."""
    if not doubts:
        return market
    quotes = market.quotes.merge(market.expiries[["maturity", "expiry", "forward", "rate"]])
    moves = [
        (_move(smile, doubt.extra_time), expiry, doubt.problem)
        for expiry, smile in quotes.groupby("expiry")
        for doubt in doubts
        if doubt.expiry in (None, expiry)
    ]
    said = set()
    for points, expiry, problem in sorted(moves, key=lambda move: move[0], reverse=True):
        if points > _NOTABLE_POINTS and problem.message not in said:
            said.add(problem.message)
            effect = f"move the strike of {expiry:%Y-%m-%d} by about {points:.2f} points"
            if math.isinf(points):
                effect = f"leave the options of {expiry:%Y-%m-%d} expired"
            message = f"{problem.message}, which would {effect}"
            if not problem.options:
                message += f"; {problem.remedy}"
            notes.warn(replace(problem, message=message))
    remarks = tuple(notes.remarks)
    return replace(market, notes=tuple(map(as_sentence, remarks)), remarks=remarks)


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
    return 100 * abs(math.sqrt(other) - math.sqrt(assumed))


def _rough_total_variance(quotes: pd.DataFrame) -> float:
    """2 e^{rT} ∫ option(K)/K² dK, at the mid, over the strikes that have a bid."""
    quotes = with_both_wings(quotes)
    is_call = quotes["strike"] >= quotes["forward"]
    bid, ask = (quotes[f"call_{s}"].where(is_call, quotes[f"put_{s}"]) for s in ("bid", "ask"))
    density = (bid + ask) * np.exp(quotes["rate"] * quotes["maturity"]) / quotes["strike"] ** 2
    return float(np.trapezoid(density[bid > 0], quotes["strike"][bid > 0]))
