"""Value a cap or a volatility swap from the law of realised variance, with no Monte Carlo error."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from varswap.errors import locating
from varswap.models.base import Model
from varswap.models.capabilities import HasCoefficients
from varswap.models.support import require
from varswap.numerics.kernels import Real
from varswap.pricing.realised_variance import RealisedVariance
from varswap.pricing.running_return import expected_return
from varswap.pricing.variance_law import VarianceLaw
from varswap.trades.position import Position
from varswap.trades.pricers.bumps import ONE_SIDED, stencils
from varswap.trades.pricers.expected_variance import accrued_variance
from varswap.trades.pricers.result import PricingResult, discount
from varswap.trades.terms import Trade

_STEP = 2e-4  # Relative. On one grid, values are smooth enough for so short a step.
# Two levels agree to a share of the whole leg, and to a share of what is still to come of it.
# Without the second, a trade near its end would have rough sensitivities.
_OF_WHOLE, _OF_REST = 4e-5, 3e-4


class Legs(NamedTuple):
    """The expected points that are paid, and the fair strike, for each scale."""

    paid: list[float]
    fair_strikes: list[float]
    variance: RealisedVariance  # It keeps the grid on which they converged.


def concave_term(trade: Trade) -> tuple[str, str]:
    """The key that makes the trade need the law of realised variance, and the payoff's name."""
    return ("type", "a volatility swap") if trade.type == "volatility" else ("cap", "a cap")


def require_transform(trade: Trade, model: Model, where: str = "") -> None:
    """Refuse a model that the transform method does not take, in the trade's own words."""
    key, payoff = concave_term(trade)
    with locating(key=key):
        require(model, HasCoefficients, payoff + where)


def by_transform(position: Position, model: Model, at_mean: PricingResult) -> PricingResult:
    """`at_mean` is the result if the expected variance were certain."""
    legs = expected_legs(position, model, at_mean.expected_variance, [1.0])
    return replace(
        at_mean,
        fair_strike=legs.fair_strikes[0],
        value=at_mean.discount_factor * position.trade.payoff(legs.paid[0]),
        sensitivities=_sensitivities(position, model, legs.variance),
    )


def expected_legs(position: Position, model: Model, mean: float, scales: list[float]) -> Legs:
    """If the variance to come were the model's times each scale. `mean` is the model's whole."""
    trade = position.trade
    accrued = accrued_variance(position, model)

    def if_certain(variances: Real) -> Real:
        variances = np.maximum(variances, 0)
        return np.concatenate([trade.leg(variances), variances**trade.power])

    known = if_certain(np.full(len(scales), position.realized))

    def to_come(law: VarianceLaw) -> list[float]:
        laws = [(_resumed(position, model, law, scale), scale) for scale in scales]
        legs = [_leg(position, *each) for each in laws]
        fair = [_fair_leg(position, *each) for each in laws] if trade.cap else legs
        return list(np.array(legs + fair) - known)

    bounds = if_certain(mean + (np.array(scales) - 1) * (mean - accrued))  # Jensen's.
    floor = np.minimum(_OF_WHOLE * known, _OF_REST * (bounds - known))
    variance = RealisedVariance.between(model, position.times)
    rest = variance.converged(to_come, floor)
    paid, fair = np.minimum(known + rest, bounds).reshape(2, -1)
    return Legs(paid.tolist(), (fair ** (0.5 / trade.power)).tolist(), variance)


def _sensitivities(
    position: Position, model: Model, variance: RealisedVariance
) -> dict[str, float]:
    moves = {name: moved for name, (_, moved) in stencils(model, _STEP, ONE_SIDED).items()}
    # The rates move the returns only through r − q, so the bump in r serves for q too.
    bumped = {name: each for name, (_, each) in moves.items() if name != "q"}
    laws = variance.on_one_grid(
        [RealisedVariance.between(each, position.times) for each in bumped.values()]
    )
    with np.errstate(all="ignore"):
        base, *payoffs = (
            position.trade.payoff(_leg(position, _resumed(position, each, law)))
            for each, law in zip([model, *bumped.values()], laws, strict=True)
        )
    by_name, factor = dict(zip(bumped, payoffs, strict=True)), discount(position, model.r)

    def slope(name: str) -> float:
        if name == "q":
            return -moves["r"][0] * factor * (by_name["r"] - base)
        weight, each = moves[name]
        return weight * (discount(position, each.r) * by_name[name] - factor * base)

    return {name: slope(name) for name in moves}


def _resumed(position: Position, model: Model, law: VarianceLaw, scale: float = 1.0) -> VarianceLaw:
    """The law of the remaining squared returns over `scale`, with the move so far in the first."""
    if not position.running:
        return law
    # The scale c widens the move to come, R, about its mean μ, and leaves the move so far, x:
    # (x + μ + √c (R − μ))² = c ((x + μ)/√c − μ + R)².
    drift = float(expected_return(model, float(position.times[1])))
    shrink = 1 / math.sqrt(scale)
    return law.resumed(position.running * shrink + drift * (shrink - 1), drift)


def _leg(position: Position, law: VarianceLaw, scale: float = 1.0) -> float:
    """The expected points that are paid."""
    trade, points = position.trade, scale * position.schedule.points
    accrued, limit = position.realized / points, trade.cap_level / points
    if accrued >= limit:
        return float(trade.leg(math.inf))
    if trade.type == "volatility":
        return math.sqrt(points) * law.root(accrued, limit)
    return float(points * (accrued + law.limited(limit - accrued)))


def _fair_leg(position: Position, law: VarianceLaw, scale: float) -> float:
    """The same at the fair strike, with which the cap moves."""
    trade, points = position.trade, scale * position.schedule.points
    accrued, cap = position.realized / points, trade.cap or math.inf
    if trade.type == "volatility":
        return math.sqrt(points) * law.capped_root(cap, accrued)
    return points * law.capped_mean(cap, accrued)
