"""Mark the remaining returns on a model."""

from dataclasses import dataclass
from itertools import islice

from varswap.errors import InputError
from varswap.models.base import Model
from varswap.models.capabilities import HasCoefficients, HasScheme
from varswap.pricing.realised_variance import NoConvergenceError
from varswap.simulation.paths import Options
from varswap.trades.position import Position
from varswap.trades.pricers.bumps import LINEAR_STEP, stencils
from varswap.trades.pricers.by_simulation import by_simulation
from varswap.trades.pricers.by_transform import by_transform, concave_term, require_transform
from varswap.trades.pricers.expected_variance import expected_variances
from varswap.trades.pricers.result import PricingResult, certain, discount


@dataclass(frozen=True)
class ByModel:
    model: Model
    options: Options  # For a simulation, should one be needed.

    def price(self, position: Position) -> PricingResult:
        return self._linear(position) if position.trade.is_linear else self._concave(position)

    def _linear(self, position: Position) -> PricingResult:
        moves = stencils(self.model, LINEAR_STEP)
        bumped = [model for stencil in moves.values() for _, model in stencil]
        variances = expected_variances(position, self.model, bumped)
        result = certain(position, variances[0], self.model.r)
        values = (
            discount(position, model.r) * position.trade.payoff(variance)
            for model, variance in zip(bumped, variances[1:], strict=True)
        )
        for name, stencil in moves.items():
            terms = zip(stencil, islice(values, len(stencil)), strict=True)
            result.sensitivities[name] = sum(weight * value for (weight, _), value in terms)
        return result

    def _concave(self, position: Position) -> PricingResult:
        """A cap, or a volatility swap: these need the whole law of realised variance."""
        trade, model = position.trade, self.model
        if trade.type in ("gamma", "corridor"):
            cause = f"a model cannot value the cap of a {trade.type} swap until it has finished"
            raise InputError(f"{cause}; without it, the long's value is an upper bound", key="cap")
        can_simulate = model.offers(HasScheme)
        if not can_simulate:
            require_transform(trade, model)
        at_mean = certain(position, expected_variances(position, model, [])[0], model.r)
        if model.offers(HasCoefficients):
            try:
                return by_transform(position, model, at_mean)
            except NoConvergenceError as error:
                if not can_simulate:
                    key, payoff = concave_term(trade)
                    cause = f"{payoff} cannot be valued accurately under {model.description}"
                    raise InputError(f"{cause}: {error}", key=key) from None
        return by_simulation(position, model, at_mean, self.options)
