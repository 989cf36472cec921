"""Value plain variance swaps under closed-form models: many trades and their bumps in one array.

A closed form takes some hundreds of NumPy calls, whose overhead would outweigh one trade's work.
No trade's result depends on the trades that are priced with it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from varswap.models.base import Model
from varswap.models.closed_form import ClosedForm
from varswap.numerics.elementwise import COMPILE_FROM
from varswap.numerics.kernels import Real
from varswap.pricing.running_return import expected_return
from varswap.trades.position import Position
from varswap.trades.pricers.bumps import LINEAR_STEP, central_bumps
from varswap.trades.pricers.model import ByModel
from varswap.trades.pricers.result import Mark, PricingResult, certain

_BUNDLE = 16  # Periods. Longer bundles share more work, but need more padding.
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


class _Bundles(NamedTuple):
    """Periods of one trade and one length, which share most of a closed form. A column each."""

    owners: Real  # The trades, in order.
    starts: Real
    lengths: Real  # They are 0 where a bundle is padded.


def priced_together(positions: Sequence[Position], marks: Sequence[Mark]) -> list[Mark]:
    """The same marks, with `Priced` in place of each that a closed form serves."""
    by_kind: dict[type[ClosedForm], dict[int, Model]] = {}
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
    years = np.array([position.times[1] for position in positions])
    return np.where(running, running * (running + 2 * expected_return(bumped, years)), 0.0)


def _squared_returns(positions: list[Position], bumped: Model) -> Real:
    """The expected sum of the squared returns that remain."""
    owners, starts, lengths = _bundles([position.times for position in positions])
    sums = np.empty((bumped.shape[0], len(owners)))
    # In stretches, since a book is priced sooner than a compiler is loaded.
    step = (COMPILE_FROM - 1) // (_BUNDLE * len(sums))
    for first in range(0, len(owners), step):
        at = slice(first, first + step)
        model = bumped.with_values(value.take(owners[at], axis=1) for value in bumped.values)
        strikes = model.period_strikes(starts[:, None, at], lengths[0, at])
        sums[:, at] = (lengths[:, None, at] * strikes).sum(axis=0)
    return np.add.reduceat(sums, np.searchsorted(owners, range(len(positions))), axis=1)


def _bundles(times: list[Real]) -> _Bundles:
    owners = np.repeat(range(len(times)), [len(each) - 1 for each in times])
    starts = np.concatenate([each[:-1] for each in times])
    lengths = np.concatenate([each[1:] for each in times]) - starts
    sizes = np.rint(lengths / _SAME_LENGTH)
    order = np.lexsort((sizes, owners))
    # A run is all of one trade's periods of one length. Each is cut into bundles.
    begins_run = (np.diff(sizes[order], prepend=-1) != 0) | (np.diff(owners, prepend=-1) != 0)
    places = np.arange(len(order))
    rows = (places - np.maximum.accumulate(places * begins_run)) % _BUNDLE
    columns = np.cumsum(rows == 0) - 1
    padded = np.zeros((2, _BUNDLE, columns[-1] + 1))
    padded[:, rows, columns] = starts[order], lengths[order]
    return _Bundles(owners[rows == 0], *padded)
