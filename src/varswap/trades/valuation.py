"""Value a new, seasoned or finished swap, once its terms and its closes have been read."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from varswap.errors import Option
from varswap.models.base import Model
from varswap.simulation.paths import Options
from varswap.trades import checks
from varswap.trades.closes import Closes
from varswap.trades.notices import Notify, notice
from varswap.trades.position import Position, position_of
from varswap.trades.pricers import ByModel, Mark, PricingResult, mark_of
from varswap.trades.pricers.chain.checks import of_underlying
from varswap.trades.pricers.chain.mark import ByChain, ChainPricingResult
from varswap.trades.pricers.chain.quotes import Chain
from varswap.trades.pricers.closed_forms import priced_together
from varswap.trades.results import ChainValuation, Valuation
from varswap.trades.schedule import Schedule, schedule_of
from varswap.trades.terms import Trade

ClosesOf = Callable[[str | None, tuple[str, ...]], Closes]
"""The closes of a symbol, dated in the time zones of a trade's exchanges."""

_TRADES_AT_ONCE = 500


class Order(NamedTuple):
    """A trade to value, the symbol of its closes, and where its warnings go."""

    trade: Trade
    symbol: str | None
    notify: Notify


@dataclass(frozen=True, kw_only=True)
class Valuer:
    """What the trades of one run have in common."""

    closes_of: ClosesOf
    as_of: date | None
    model: Model | None  # It replaces whatever each trade is marked on.
    chain: Chain | None
    simulation: Options

    def valuations(self, orders: Sequence[Order]) -> Iterator[Valuation]:
        """In order. An error comes in its own trade's turn, after every earlier valuation."""
        for first in range(0, len(orders), _TRADES_AT_ONCE):
            yield from self._together(orders[first : first + _TRADES_AT_ONCE])

    def _together(self, orders: Sequence[Order]) -> Iterator[Valuation]:
        positions, marks, refusal = [], [], None
        for order in orders:
            try:
                position, mark = self._marked(*order)
            except ValueError as error:
                refusal = error
                break
            positions.append(position)
            marks.append(mark)
        pricers = priced_together(positions, marks)
        for order, position, mark, pricer in zip(orders, positions, marks, pricers, strict=False):
            result = pricer.price(position)
            if not self.chain:
                order.notify(checks.of_mark(position, mark, result))
            yield _valuation(position, result)
        if refusal:
            raise refusal

    def _marked(self, trade: Trade, symbol: str | None, notify: Notify) -> tuple[Position, Mark]:
        schedule = schedule_of(trade)
        notify([*checks.of_terms(trade), *checks.of_schedule(trade, schedule)])
        closes = self.closes_of(symbol, schedule.zones)
        notify(checks.of_dates(trade, schedule, closes))
        position = self._position(trade, schedule, closes, notify)
        notify(checks.of_closes(position, closes))
        if self.chain:
            if position.remaining:
                notify(of_underlying(symbol or trade.symbol, self.chain.market))
            return position, self._chain_mark(self.chain, position, notify)
        mark = mark_of(position, self.model, self.simulation)
        if isinstance(mark, ByModel):
            position.check_clock()
        return position, mark

    def _position(
        self, trade: Trade, schedule: Schedule, closes: Closes, notify: Notify
    ) -> Position:
        """On the day that was given, or else the chain's, the last close's, or the start."""
        if self.as_of:
            return position_of(trade, schedule, closes, self.as_of)
        if self.chain and self.chain.day:
            return position_of(trade, schedule, closes, self.chain.day, is_chain_day=True)
        day = closes.days[-1] if closes.days else trade.start
        if day < trade.start:
            text = f"{closes.source} ends on {day}, so the trade is valued then, as a forward start"
            notify([notice("forward", text)])
        notify(checks.of_last_close(trade, schedule, closes, day))
        return position_of(trade, schedule, closes, day)

    def _chain_mark(self, chain: Chain, position: Position, notify: Notify) -> Mark:
        if position.remaining and not (self.as_of or chain.day):
            text = f"{chain.market.source} has no date, so it is taken as of {position.as_of}"
            notify([notice("undated", text, options=[Option("as_of")])])
        mark = ByChain(chain, self.model)
        notify(mark.notices(position))
        return mark


def _valuation(position: Position, result: PricingResult) -> Valuation:
    trade, schedule = position.trade, position.schedule
    share = position.observed / schedule.expected_n if position.remaining else 1
    errors = dict.fromkeys(result.sensitivities, 0.0) | result.sensitivity_standard_errors
    kind = ChainValuation if isinstance(result, ChainPricingResult) else Valuation
    return kind(
        as_of=position.as_of,
        status=_status(position),
        type=trade.type,
        side=trade.side,
        day_count=trade.day_count,
        annualization=float(schedule.annualization),
        expected_n=schedule.expected_n,
        returns_observed=position.observed,
        returns_remaining=position.remaining,
        realized_variance=position.realized,
        realized_volatility=math.sqrt(position.realized),
        realized_volatility_to_date=math.sqrt(position.realized / share) if share else None,
        variance_notional=None if trade.type == "volatility" else trade.amount_per_point,
        **vars(replace(result, sensitivity_standard_errors=errors)),
    )


def _status(position: Position) -> str:
    if not position.remaining:
        return "finished"
    return "seasoned" if position.observed else "new"
