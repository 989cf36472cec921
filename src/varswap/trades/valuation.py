"""Value a new, seasoned or finished swap."""

import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from typing import Unpack

import pandas as pd

from varswap.files.dates import parse_date
from varswap.loaders.closes import Fixings, Reading, Source, read_fixings
from varswap.loaders.trades.single_trade import TradeSource, place_of, read_trade
from varswap.models.base import Model
from varswap.simulation.paths import Options
from varswap.trades import checks
from varswap.trades.checks import Notice
from varswap.trades.position import Position, position_of
from varswap.trades.pricers import PricingResult, mark_of
from varswap.trades.pricers.chain.mark import ByChain, ChainPricingResult
from varswap.trades.pricers.chain.quotes import Chain, ChainSource, chain_of
from varswap.trades.results import ChainValuation, Valuation
from varswap.trades.schedule import schedule_of
from varswap.trades.terms import Trade


def value_trade(
    trade: TradeSource,
    fixings: "Source | None" = None,
    *,
    as_of: date | str | None = None,
    model: Model | str | None = None,
    market: "ChainSource | None" = None,
    rate: float | None = None,
    underlying: str | None = None,
    symbol: str | None = None,
    column: str | int | None = None,
    date_column: str | int | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    **options: Unpack[Options],
) -> Valuation:
    """Value a trade at the close of `as_of`: by default the last close given, or else the start.

    `trade` is a trade file, a mapping with its keys, or a row of a DataFrame. `fixings` is a file
    of closes, a DataFrame, a Series or a mapping by date. `model` replaces the trade's own model or
    implied volatility. `symbol` to `sheet` settle how the closes are read; the rest are those
    of `simulate_strikes`, for a cap or a volatility swap that has to be simulated.

    `market` is an option chain: a file, a DataFrame or what `read_market` gave. A variance swap is
    then marked on its curve, by default on its day, and `rate` and `underlying` are those of
    `read_market`. `model` gives only the correction, and may be the name of one to fit.
    """
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"value_trade() got an unexpected keyword argument {min(unknown)!r}")
    terms, place = read_trade(trade), place_of(trade)
    reading = Reading(
        column=column,
        date_column=date_column,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )

    def warn(notices: Iterable[Notice]) -> None:
        for doubt in notices:
            warnings.warn(f"{place}: {doubt.text}", stacklevel=4)

    day = None if as_of is None else parse_date(as_of)
    family, model = (model, None) if isinstance(model, str) else (None, model)
    chain = chain_of(market, reading, as_of=as_of, family=family, rate=rate, underlying=underlying)
    valuer = Valuer(read_fixings(fixings, reading), day, model, options, chain)
    is_series = isinstance(fixings, pd.Series) and fixings.index.nlevels == 1
    if not (is_series or isinstance(fixings, Mapping)):  # These hold one security, already chosen.
        symbol = symbol or terms.symbol
    with _naming(place):
        return valuer.value(terms, symbol, warn)


@dataclass(frozen=True)
class Valuer:
    """What the trades of one run have in common."""

    fixings: Fixings
    as_of: date | None
    model: Model | None
    options: Options
    chain: Chain | None = None

    def value(
        self, trade: Trade, symbol: str | None, warn: Callable[[Iterable[Notice]], None]
    ) -> Valuation:
        schedule = schedule_of(trade)
        warn([*checks.of_terms(trade), *checks.of_schedule(trade, schedule)])
        closes = self.fixings.closes(symbol, schedule.zones)
        warn(checks.of_dates(trade, schedule, closes))
        given = self.as_of or (self.chain.day if self.chain else None)
        day = given or max(closes.by_date, default=trade.start)
        if not given and day < trade.start:
            text = f"{closes.source} ends on {day}, so the trade is valued then, as a forward start"
            warn([Notice("forward", text)])
        if not given:
            warn(checks.of_last_close(trade, schedule, closes, day))
        try:
            position = position_of(trade, schedule, closes, day)
        except ValueError as error:
            if self.as_of or not given:
                raise
            raise ValueError(f"{error} (without --as-of, the day is the chain's: {day})") from None
        warn(checks.of_closes(position, closes))
        if self.chain:
            if not given and position.remaining:
                cause = f"{self.chain.market.source} has no date, so it is taken as of {day}"
                warn([Notice("undated", f"{cause}; give --as-of")])
            on_chain = ByChain(self.chain, self.model)
            warn(on_chain.notices(position))
            return _valuation(position, on_chain.price(position))
        mark = mark_of(position, self.model, self.options)
        result = mark.price(position)
        warn(checks.of_mark(position, mark, result))
        return _valuation(position, result)


def _valuation(position: Position, result: PricingResult) -> Valuation:
    trade, schedule = position.trade, position.schedule
    share = position.observed / schedule.expected_n if position.remaining else 1
    errors = dict.fromkeys(result.sensitivities, 0.0) | result.sensitivity_standard_errors
    kind = ChainValuation if isinstance(result, ChainPricingResult) else Valuation
    return kind(
        as_of=position.as_of,
        status=("seasoned" if position.observed else "new") if position.remaining else "finished",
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


@contextmanager
def _naming(place: str) -> Iterator[None]:
    """An error that begins with a key of the trade gets the trade's place."""
    try:
        yield
    except ValueError as error:
        if str(error).partition(":")[0] in Trade.model_fields:
            raise ValueError(f"{place}: {error}") from None
        raise
