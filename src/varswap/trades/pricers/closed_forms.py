"""Value plain variance swaps under closed-form models: many trades and their bumps in one array.

A closed form takes some hundreds of NumPy calls, whose overhead would outweigh one trade's work.
No trade's result depends on the trades that are priced with it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from varswap.models.base import Model
from varswap.models.closed_form import ClosedForm
from varswap.numerics.kernels import Real
from varswap.pricing.running_return import expected_return
from varswap.trades.position import Position
from varswap.trades.pricers.bumps import LINEAR_STEP, central_bumps
from varswap.trades.pricers.model import ByModel
from varswap.trades.pricers.result import Mark, PricingResult, certain

_GROUPS_AT_ONCE = 48  # Their periods stay in the cache.
_SAME_LENGTH = 1e-9  # Years. Lengths are whole days, but for rounding.


class Priced(NamedTuple):
    """A mark whose work is done. What is wrong with its trade is still refused by `price`."""

    variance: float
    rate: float
    sensitivities: dict[str, float]

    def price(self, position: Position) -> PricingResult:
        result = certain(position, self.variance, self.rate)
        result.sensitivities.update(self.sensitivities)
        return result


class _Groups(NamedTuple):
    """The remaining periods, grouped by trade and then by length."""

    owners: Real  # Each group's trade.
    lengths: Real  # Each group's mean length.
    edges: Real  # Where each group begins in `starts`, and where the last ends.
    starts: Real


def priced_together(positions: Sequence[Position], marks: Sequence[Mark]) -> list[Mark]:
    """The same marks, with `Priced` in place of each that a closed form serves."""
    by_kind: dict[type[ClosedForm], dict[int, ClosedForm]] = {}
    for index, (position, mark) in enumerate(zip(positions, marks, strict=True)):
        is_plain = position.trade.type == "variance" and position.trade.is_linear
        if is_plain and isinstance(mark, ByModel) and isinstance(mark.model, ClosedForm):
            by_kind.setdefault(type(mark.model), {})[index] = mark.model
    priced: dict[int, Mark] = {}
    for models in by_kind.values():
        with np.errstate(over="ignore", invalid="ignore"):
            results = _priced([positions[index] for index in models], list(models.values()))
        priced.update(zip(models, results, strict=True))
    return [priced.get(index, mark) for index, mark in enumerate(marks)]


def _priced(positions: list[Position], models: list[ClosedForm]) -> list[Priced]:
    """The models are of one class. Arrays have a row for each bump, and a column for each trade."""
    values, weights = central_bumps(models, LINEAR_STEP)
    bumped = models[0].with_values(values)
    realized, points, years, notional, strike = np.array(
        [
            (
                position.realized,
                position.schedule.points,
                position.years_to_payment,
                position.trade.signed_notional,
                position.trade.strike,
            )
            for position in positions
        ]
    ).T
    rest = _carried(positions, bumped) + _squared_returns(positions, bumped)
    variances = realized + points * rest
    worth = np.exp(-bumped.r * years) * (notional * (variances - strike**2))
    # Each parameter's difference takes the model itself, and its own two bumps.
    slopes = weights[0] * worth[0] + weights[1] * worth[1::2] + weights[2] * worth[2::2]
    return [
        Priced(variance, model.r, dict(zip(model.domains, own, strict=True)))
        for model, variance, own in zip(
            models, variances[0].tolist(), slopes.T.tolist(), strict=True
        )
    ]


def _carried(positions: list[Position], bumped: Model) -> Real:
    """What the move since the last fixing adds, as in `added_by_running`."""
    running = np.array([position.running for position in positions])
    if not running.any():
        return 0.0
    years: Real = np.array([position.times[1] for position in positions])
    return np.where(running, running * (running + 2 * expected_return(bumped, years)), 0.0)


def _squared_returns(positions: list[Position], bumped: ClosedForm) -> Real:
    """The expected sum of the squared returns that remain."""
    groups = _grouped([position.times for position in positions])
    values = [value.take(groups.owners, axis=1) for value in bumped.values]
    moments = _mean_moments(type(bumped), values, groups)
    variance, gap = type(bumped).period_from_moments(*values, groups.lengths, moments)
    sums = np.diff(groups.edges) * groups.lengths * (variance + gap)
    return np.add.reduceat(sums, np.searchsorted(groups.owners, range(len(positions))), axis=1)


def _mean_moments(kind: type[ClosedForm], values: list[Real], groups: _Groups) -> Real:
    """Over the starts of each group's periods. The result is by moment, bump and group."""
    # Only the parameters before rho move the state. Later bumps have the moments of bump 0.
    moving = list(kind.domains).index("rho")
    bumps, distinct = np.arange(len(values[0])), 1 + 2 * moving
    parameters, counts = np.array(values[:moving])[:, :distinct], np.diff(groups.edges)
    sums = []
    for first in range(0, len(counts), _GROUPS_AT_ONCE):
        at = slice(first, first + _GROUPS_AT_ONCE)
        begins, end = groups.edges[:-1][at], groups.edges[1:][at][-1]
        by_period = parameters[..., at].repeat(counts[at], axis=2)
        moments = kind.start_moments(*by_period, groups.starts[begins[0] : end])
        sums.append([np.add.reduceat(moment, begins - begins[0], axis=1) for moment in moments])
    return np.concatenate(sums, axis=2).take(np.where(bumps < distinct, bumps, 0), axis=1) / counts


def _grouped(times: list[Real]) -> _Groups:
    owners = np.repeat(range(len(times)), [len(each) - 1 for each in times])
    starts = np.concatenate([each[:-1] for each in times])
    lengths = np.concatenate([each[1:] for each in times]) - starts
    sizes = np.rint(lengths / _SAME_LENGTH)
    order = np.lexsort((sizes, owners))
    begins = np.flatnonzero(np.diff([sizes[order], owners], prepend=-1).any(axis=0))
    edges = np.append(begins, len(order))
    mean_lengths = np.add.reduceat(lengths[order], begins) / np.diff(edges)
    return _Groups(owners[begins], mean_lengths, edges, starts[order])
