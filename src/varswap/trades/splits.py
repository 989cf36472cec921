"""Moves of a close that look like a split of the shares, rather than a return."""

import math
from collections.abc import Iterator, Mapping
from datetime import date
from typing import NamedTuple

import numpy as np

from varswap.numerics.kernels import Real

# Larger ratios halve the close, which has its own warning. Smaller ones are the size of a crash:
# on 19 October 1987 the S&P 500 fell as if by 5 for 4, and the Dow nearly as if by 4 for 3.
_RATIOS = ((2, 1), (3, 2))
_NEIGHBOURS = 20  # Moves on each side.
_NEAR, _FAR = 3.0, 7.0  # In standard deviations of those moves.
_LEAST_SLACK = 0.15  # As a share of the split's own move.
_LEAST_ADJUSTMENT = 0.09  # An 11-for-10 split has more, and an ordinary dividend has less.
_MEDIAN_SIZE = 0.6745  # Of a standard normal variable.


class Split(NamedTuple):
    day: date
    move: float  # The logarithm of the close over the one before.
    evidence: str


def likely_splits(
    days: list[date], prices: Real, adjusted: Mapping[date, float]
) -> Iterator[Split]:
    """In order. Where there are adjusted closes, they alone decide."""
    moves = np.diff(np.log(prices))
    adjusted_moves = np.diff(np.log([adjusted.get(day, math.nan) for day in days]))
    for at in np.flatnonzero(abs(moves) > _LEAST_ADJUSTMENT / 2).tolist():
        move, adjusted_move = float(moves[at]), float(adjusted_moves[at])
        if math.isnan(adjusted_move):
            evidence = _by_ratio(moves, at)
        else:
            evidence = _by_adjusted_close(move, adjusted_move)
        if evidence:
            yield Split(days[at + 1], move, evidence)


def _by_adjusted_close(move: float, adjusted_move: float) -> str | None:
    if abs(move - adjusted_move) > _LEAST_ADJUSTMENT and abs(move) > abs(adjusted_move):
        return f"but the adjusted close by {math.expm1(adjusted_move):+.1%}"
    return None


def _by_ratio(moves: Real, at: int) -> str | None:
    """On the day of a split, the price also makes an ordinary move."""
    size = abs(moves[at])
    more, fewer = min(_RATIOS, key=lambda ratio: abs(size - math.log(ratio[0] / ratio[1])))
    split = math.log(more / fewer)
    others = np.r_[moves[max(at - _NEIGHBOURS, 0) : at], moves[at + 1 : at + 1 + _NEIGHBOURS]]
    others = others[others != 0]  # Many files repeat the last close on weekends and holidays.
    deviation = np.median(abs(others)) / _MEDIAN_SIZE if len(others) else 0.0
    is_near = abs(size - split) < max(_NEAR * deviation, _LEAST_SLACK * split)
    if not is_near or size < _FAR * deviation:
        return None
    new, old = (more, fewer) if moves[at] < 0 else (fewer, more)
    return f"which is near the ratio of {new} for {old} and far outside its other moves"
