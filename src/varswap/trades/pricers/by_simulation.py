"""Value a cap or a volatility swap by simulation, where the transform method cannot."""

import math
from dataclasses import replace

from varswap.models.base import Model
from varswap.numerics.kernels import Real
from varswap.simulation.estimates import Estimate
from varswap.simulation.paths import Options
from varswap.simulation.payoffs import Payoffs, expectations, fair_capped_strike, weighted_sum
from varswap.trades.position import Position
from varswap.trades.pricers.bumps import Stencil, stencils
from varswap.trades.pricers.result import PricingResult, discount

_STEP = 0.05  # Relative. Monte Carlo error calls for a long step.


def by_simulation(
    position: Position, model: Model, at_mean: PricingResult, options: Options
) -> PricingResult:
    """`at_mean` is the result if the expected variance were certain."""
    trade, times, points = position.trade, position.times, position.schedule.points
    realized, running = position.realized, position.running

    def payoff(total: Real) -> Real:
        return trade.payoff(trade.leg(realized + points * total))

    def value(stencil: Stencil) -> Estimate:
        weighted = [(weight * discount(position, each.r), each) for weight, each in stencil]
        return weighted_sum(weighted, times, payoff, options, running)

    def means(payoffs: Payoffs) -> list[Estimate]:
        def of_total(total: Real) -> Real:
            return payoffs((realized + points * total) ** trade.power)

        return expectations(model, times, of_total, options, running)

    if trade.cap:
        uncapped = at_mean.expected_variance**trade.power
        fair, error = fair_capped_strike(means, uncapped, trade.cap**trade.power)
    else:
        fair, error = means(lambda leg: [leg])[0]
    if trade.type != "volatility":
        fair, error = math.sqrt(fair), error / (2 * math.sqrt(fair) or 1)
    estimate = value([(1.0, model)])
    moves = {name: value(stencil) for name, stencil in stencils(model, _STEP).items()}
    return replace(
        at_mean,
        fair_strike=fair,
        fair_strike_standard_error=error,
        value=estimate.value,
        value_standard_error=estimate.standard_error,
        sensitivities={name: move.value for name, move in moves.items()},
        sensitivity_standard_errors={name: move.standard_error for name, move in moves.items()},
    )
