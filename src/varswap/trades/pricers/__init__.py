"""What a trade is worth: `settled`, `quote` and `model` each mark the remaining returns one way."""

from varswap.trades.pricers.dispatch import mark_of
from varswap.trades.pricers.model import ByModel
from varswap.trades.pricers.quote import ByQuote
from varswap.trades.pricers.result import Mark, PricingResult
from varswap.trades.pricers.settled import Settled

__all__ = ["ByModel", "ByQuote", "Mark", "PricingResult", "Settled", "mark_of"]
