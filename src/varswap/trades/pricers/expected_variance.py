"""The variance, in points, that a model expects a trade to have realised by its end."""

import math

import numpy as np

from varswap.errors import InputError, locating
from varswap.models.base import Model
from varswap.models.capabilities import HasCoefficients, HasGenerator, HasTiltedReturns
from varswap.models.support import require
from varswap.numerics.elementwise import COMPILE_FROM
from varswap.numerics.kernels import Real
from varswap.pricing.corridors import corridor_squared_returns
from varswap.pricing.gamma_stages import forward_weighted_returns, resumed_weighted_returns
from varswap.pricing.running_return import added_by_running, expected_return
from varswap.pricing.strikes import expected_squared_returns
from varswap.trades.lists import some
from varswap.trades.position import Position
from varswap.trades.pricers.bumps import at_once


def expected_variances(position: Position, model: Model, bumped: list[Model]) -> list[float]:
    """Under the model, and then under each bumped one. No cap is applied."""
    if position.trade.type not in ("gamma", "corridor"):
        return list(at_once(lambda each: _plain(position, each), model, bumped).tolist())
    _check_weighted(position, model)
    rest = _gamma if position.trade.type == "gamma" else _corridor
    points = position.schedule.points
    return [position.realized + points * rest(position, each) for each in (model, *bumped)]


def accrued_variance(position: Position, model: Model) -> Real:
    """The part of an expected, unweighted variance that does not scale with the variance to come.

    It is what is realised, and the square of the mean of a return that is under way.
    """
    if not position.running:
        return position.realized
    mean = position.running + expected_return(model, float(position.times[1]))
    return position.realized + position.schedule.points * mean**2


def _plain(position: Position, model: Model) -> Real:
    # In stretches, since one trade is priced sooner than a compiler is loaded.
    times, step = position.times, max(1, (COMPILE_FROM - 1) // math.prod(model.shape))
    stretches = (times[first : first + step + 1] for first in range(0, len(times) - 1, step))
    rest = sum(expected_squared_returns(model, stretch) for stretch in stretches)
    points = position.schedule.points
    return position.realized + points * _carried(position, model) + points * rest


def _gamma(position: Position, model: Model) -> float:
    if not position.has_begun:
        return forward_weighted_returns(model, position.times)
    return position.level * resumed_weighted_returns(model, position.times, position.running)


def _corridor(position: Position, model: Model) -> float:
    trade, times, spot, first = position.trade, position.times, position.spot, 0.0
    if position.has_begun:  # The last fixing has settled whether the next return counts.
        whole = _carried(position, model) + expected_squared_returns(model, times[:2])
        first, times = position.running_weight * whole, times[1:]
    if len(times) < 2:
        return float(first)
    barriers = np.array([trade.lower, trade.upper]) / spot
    return float(first + corridor_squared_returns(model, times, *barriers))


def _carried(position: Position, model: Model) -> Real:
    return added_by_running(model, float(position.times[1]), position.running)


def _check_weighted(position: Position, model: Model) -> None:
    trade = position.trade
    with locating(key="type"):
        require(model, HasGenerator if trade.type == "gamma" else HasTiltedReturns, trade.type)
        if trade.type == "gamma" and not position.has_begun:
            require(model, HasCoefficients, "gamma, before its start,")
    since = max(position.origin, trade.start)
    if due := sorted(day for day, amount in trade.dividends if amount and since < day <= trade.end):
        cause = f"the fall in price on {some(due)} would change the weights of a {trade.type} swap"
        cure = "list only past ones, and give the rest as the model's q"
        raise InputError(f"{cause}; {cure}", key="dividends")
