"""Which mark serves a trade."""

from varswap.errors import InputError, Option
from varswap.models.base import Model, checked_model
from varswap.simulation.paths import Options
from varswap.trades.position import Position
from varswap.trades.pricers.model import ByModel
from varswap.trades.pricers.quote import ByQuote
from varswap.trades.pricers.result import Mark
from varswap.trades.pricers.settled import Settled


def mark_of(position: Position, model: Model | None, options: Options) -> Mark:
    """`model` replaces whatever the trade is marked on."""
    trade = position.trade
    model = model or trade.model
    if model and (position.remaining or position.years_to_payment):
        check_model(model)
        return ByModel(model, options) if position.remaining else Settled(model.r, "r")
    if not position.remaining:
        return Settled(trade.rate or 0.0, "rate")
    if trade.implied_volatility:
        return ByQuote(trade.implied_volatility, trade.rate or 0.0)
    cause = f"missing from the trade, which runs until {trade.end}"
    remedy = "give it, or implied_volatility, or a chain as {}"
    raise InputError(cause, key="model", options=[Option("market")], remedy=remedy)


def check_model(model: Model) -> None:
    checked_model(model, "valuation")
    if model.shape:
        raise InputError(
            "valuation is not supported for arrays of parameters: give one set", field="model"
        )
