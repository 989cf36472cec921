"""A trade with no return left to mark."""

from dataclasses import dataclass

from varswap.trades.position import Position
from varswap.trades.pricers.result import PricingResult, certain


@dataclass(frozen=True)
class Settled:
    """Every return is fixed, but the payment may be still to come."""

    rate: float
    rate_name: str

    def price(self, position: Position) -> PricingResult:
        result = certain(position, position.realized, self.rate)
        if position.years_to_payment:
            result.sensitivities[self.rate_name] = -position.years_to_payment * result.value
        return result
