"""Whether a chain can speak for a trade: what is refused, and what gets a warning."""

import math
from collections.abc import Iterator

from varswap.errors import InputError, Option
from varswap.market.records import Market
from varswap.trades.checks import CLOCK_POINTS
from varswap.trades.notices import Notice, notice
from varswap.trades.position import Position
from varswap.trades.pricers.chain.span import Span
from varswap.trades.pricers.chain.underlyings import are_different

_MOST_DAYS_APART = 3  # Trading days, between the quotes and the valuation.
_MOST_BEYOND = 0.25  # Of the last maturity.
_SPOT_RATIO = 1.1


def of_terms(position: Position) -> Iterator[Notice]:
    trade = position.trade
    if trade.type == "gamma" and trade.cap:
        cause = "a chain gives only a gamma swap's mean, and no model values its cap"
        raise InputError(f"{cause}; without it, the long's value is an upper bound", key="cap")
    if trade.type == "corridor":
        cause = (
            "a chain's curve does not price a corridor swap: the contract counts a jump "
            "by where it starts, and the options by what it crosses"
        )
        remedy = "value it on a model, without {}"
        raise InputError(cause, key="type", options=[Option("market")], remedy=remedy)
    if not trade.is_linear:
        what = "the cap" if trade.cap else "a volatility swap"
        cause = f"the chain gives the expected variance, but the convexity of {what}"
        spread = "2 to 7" if trade.type == "volatility" else "1 to 3"  # See docs/chain-marks.md.
        size = f"on SPX, fitted models gave strikes {spread} volatility points apart"
        yield notice(
            "convexity",
            f"{cause} rests on the model ({size})",
            options=[Option("model")],
            remedy="compare others with {}",
        )


def of_underlying(symbol: str | None, market: Market) -> Iterator[Notice]:
    if are_different(symbol or "", market.underlying or ""):
        cause = f"the trade is on {symbol}, but {market.source} has options on {market.underlying}"
        yield notice("symbol", f"{cause}; unless those are the same, give a chain on {symbol}")


def of_date(span: Span) -> Iterator[Notice]:
    position, day = span.position, span.chain.day
    if day is None or day == position.as_of:
        return
    earlier, later = sorted((day, position.as_of))
    apart = sum(each > earlier for each in position.schedule.calendar.open_days(earlier, later))
    cause = f"{span.chain.market.source} is of {day}, but the valuation is as of {position.as_of}"
    if apart > _MOST_DAYS_APART:
        remedy = "give that day's chain, or leave out {}"
        raise InputError(cause, options=[Option("as_of")], remedy=remedy)
    if apart:
        yield notice("chain_date", f"{cause}; its curve is taken not to have moved")


def of_reach(span: Span) -> Iterator[Notice]:
    names, expiries = span.chain.curve.index, span.structure.expiries
    days, end = span.times[-1], span.position.trade.end
    usable = f"expiry of {span.chain.market.source} that has a strike"
    beyond = days - expiries[-1]
    cause = f"{end} is {beyond:.0f} days after the last {usable}, {names[-1]}"
    if beyond > max(_MOST_BEYOND * expiries[-1], 1):
        raise InputError(f"{cause}; that is too far to extrapolate", key="end")
    if beyond > 1:
        yield notice("after_curve", f"{cause}, whose strike is extrapolated flat")
    if days < expiries[0] - 1:
        cause = f"{end} is before the first {usable}, {names[0]}"
        yield notice("before_curve", f"{cause}, whose strike is extrapolated flat")


def of_inputs(span: Span) -> Iterator[Notice]:
    position, market = span.position, span.chain.market
    for key in ("implied_volatility", "rate"):
        if getattr(position.trade, key) is not None:
            yield notice(key, f"{key} is not used: {market.source} takes its place")
    nearest = market.expiries.iloc[0]
    spot = nearest["forward"] * math.exp(-market.carry * nearest["maturity"])
    close = position.closes.by_date.get(position.origin)
    if close and not 1 / _SPOT_RATIO < close / spot < _SPOT_RATIO:
        cause = f"{market.source} implies a spot of {spot:.6g}, but the close is {close:g}"
        yield notice("chain_spot", f"{cause}; is it of another underlying, or another day?")


def of_clock(span: Span) -> Iterator[Notice]:
    position = span.position
    if "day_count" in position.trade.model_fields_set:
        return
    squares = span.chain.curve["replicated_mid"].to_numpy() ** 2
    actual, business = (
        math.sqrt(max(position.accrued + span.weights(day_count) @ squares, 0))
        for day_count in ("ACT/365F", "BUS/252")
    )
    if abs(actual - business) > CLOCK_POINTS:
        cause = (
            f"the day count between expiries moves the strike: {actual:.2f} by the default ACT/365F"
        )
        yield notice("day_count", f"{cause}, and {business:.2f} by BUS/252; give day_count")
