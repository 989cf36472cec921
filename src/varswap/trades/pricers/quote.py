"""Mark the remaining returns on a quoted strike."""

from dataclasses import dataclass

from varswap.errors import InputError
from varswap.trades.position import Position
from varswap.trades.pricers.result import PricingResult, certain


@dataclass(frozen=True)
class ByQuote:
    """The remaining returns realise the strike that is quoted for them, in volatility points.

    The quote is for a new swap of the trade's own type.
    """

    volatility: float
    rate: float

    def price(self, position: Position) -> PricingResult:
        trade, schedule = position.trade, position.schedule
        if trade.type == "corridor":
            cause = "a quote does not tell how long the price will stay in a corridor"
            raise InputError(f"{cause}; give model", key="implied_volatility")
        share = schedule.periods_after(position.origin) / schedule.expected_n
        share *= position.level if trade.type == "gamma" else 1
        variance = position.accrued + share * self.volatility * self.volatility
        result = certain(position, variance, self.rate)
        slope = 2 * self.volatility * share * (variance < trade.cap_level)
        if trade.type == "volatility":
            slope /= 2 * result.fair_strike or 1
        result.sensitivities["implied_volatility"] = (
            result.discount_factor * trade.signed_notional * slope
        )
        result.sensitivities["rate"] = -position.years_to_payment * result.value
        return result
