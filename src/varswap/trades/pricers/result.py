"""What every mark gives."""

import math
from dataclasses import dataclass, field
from typing import Protocol

from varswap.errors import InputError
from varswap.trades.position import Position


@dataclass(frozen=True, kw_only=True)
class PricingResult:
    """The fields of a `Valuation` that depend on the mark."""

    expected_variance: float
    fair_strike: float
    discount_factor: float
    value: float
    sensitivities: dict[str, float]
    fair_strike_standard_error: float = 0.0
    value_standard_error: float = 0.0
    sensitivity_standard_errors: dict[str, float] = field(default_factory=dict)


class Mark(Protocol):
    def price(self, position: Position) -> PricingResult: ...


def certain(position: Position, variance: float, rate: float) -> PricingResult:
    """As if this variance were sure to be realised. Sensitivities are left to the caller."""
    if not math.isfinite(variance):
        raise InputError("the expected variance overflows")
    trade, factor = position.trade, discount(position, rate)
    return PricingResult(
        expected_variance=variance,
        fair_strike=math.sqrt(variance),
        discount_factor=factor,
        value=factor * trade.payoff(float(trade.leg(variance))),
        sensitivities={},
    )


def discount(position: Position, rate: float) -> float:
    try:
        return math.exp(-rate * position.years_to_payment)
    except OverflowError:
        raise InputError(f"a rate of {rate:g} makes the discount overflow") from None
