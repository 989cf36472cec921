"""Warnings about inputs that are valid, but probably mistaken.

Following the advice in one must never make a right result wrong.
"""

import math
from bisect import bisect_left, bisect_right
from calendar import day_name
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from varswap.errors import Option
from varswap.models.catalog import MODELS
from varswap.models.jumps import split_jumps
from varswap.parameters.units import first_slip
from varswap.trades.closes import Closes
from varswap.trades.lists import some
from varswap.trades.notices import Notice, notice
from varswap.trades.position import Position, days_since_fixing
from varswap.trades.pricers import ByModel, ByQuote, Mark, PricingResult, Settled
from varswap.trades.schedule import Schedule
from varswap.trades.terms import RETURNS_A_YEAR, Trade

CLOCK_POINTS = 0.5  # A choice of day count that moves the strike by more gets a warning.
_NEARBY = timedelta(days=14)


def of_terms(trade: Trade) -> Iterator[Notice]:
    for key, points in (("strike", trade.strike), ("implied_volatility", trade.implied_volatility)):
        if not points or 1 <= points <= 200:
            continue
        if key == "strike" and trade.variance_strike:
            cause = f"variance_strike is {trade.variance_strike:g} variance points"
            yield notice("variance_strike", f"{cause}; a volatility of 20% is 400")
        else:
            meant = _likely_points(points)
            yield notice(key, f"{key} is {points:g} volatility points; did you mean {meant}?")
    if trade.cap and trade.cap > 10:
        yield notice(
            "cap", f"cap multiplies the strike; did you mean {trade.cap / trade.strike:g}?"
        )
    if trade.rate and (slip := first_slip("r", trade.rate)):
        yield notice("rate", f"rate: {slip[1]}")
    if trade.model and type(diffusion := split_jumps(trade.model).diffusion) in MODELS.values():
        for name, value in zip(diffusion.domains, diffusion.values, strict=True):
            if slip := first_slip(name, value):
                yield notice(name, f"model: {slip[1]}")


def _likely_points(number: float) -> str:
    """A large number may be in variance points, and a small one a decimal."""
    if number > 1:
        return f"{number**0.5:g}"
    if number < 0.1:
        return f"{100 * number:g}, or {100 * number**0.5:g} if it is a variance"
    return f"{100 * number:g}"


def of_schedule(trade: Trade, schedule: Schedule) -> Iterator[Notice]:
    calendar, returns = schedule.calendar, len(schedule.scheduled) - 1
    if trade.expected_n and abs(trade.expected_n - returns) > 3 + returns / 20:
        text = f"expected_n is {trade.expected_n}, but the calendar has {returns} returns"
        yield notice("expected_n", text)
    if trade.sampling == "daily" and not trade.expected_n:
        closures = calendar.unplanned_closures(trade.start, trade.end) - trade.disrupted
        if closures:
            cause = f"leaves out the special closures of {some(sorted(closures))}"
            cure = "give the term sheet's expected_n, which counts any announced after the trade"
            yield notice("closures", f"expected N = {returns} {cause}; {cure}")
    is_default = not trade.annualization and schedule.annualization == RETURNS_A_YEAR["daily"]
    if is_default and (days := calendar.days_a_week(trade.start)) > 5:
        cause = f"{calendar} trades {days} days a week, but variance is annualised at 252"
        yield notice("annualization", f"{cause}; give the term sheet's annualization")
    if trade.sampling in ("weekly", "monthly") and not trade.expected_n:
        usual = RETURNS_A_YEAR[str(trade.sampling)]
        if not usual / 2 < schedule.annualization < 2 * usual:
            cause = f"annualization is {schedule.annualization:g}, but {trade.sampling} sampling"
            yield notice("annualization", f"{cause} has {usual} returns a year")
        last = schedule.scheduled[-2]
        if (trade.end - last).days < 365 / usual / 3:
            cause = f"the short last return, from {last}, counts as a whole one"
            yield notice("sampling", f"{cause}; if the term sheet's dates differ, list them")
    if trade.holidays is not None:
        yield from _of_unrecorded_years(trade, schedule)


def _of_unrecorded_years(trade: Trade, schedule: Schedule) -> Iterator[Notice]:
    listed = {day.year for day in schedule.calendar.holidays}
    for exchange in schedule.exchanges:
        first, last = exchange.recorded
        unknown = [day.year for day in schedule.trading_days if not first <= day <= last]
        if years := sorted(year for year in set(unknown) - listed if unknown.count(year) > 20):
            cause = f"neither {exchange.code} nor holidays has any holiday in {years[0]}"
            yield notice("holidays", f"{cause}, so every working day of that year is a fixing")


def of_dates(trade: Trade, schedule: Schedule, closes: Closes) -> Iterator[Notice]:
    """Closes on Sundays and none on Fridays, say, were dated in another time zone."""
    first, last = trade.start - _NEARBY, trade.start + _NEARBY
    held = set(map(date.weekday, closes.between(first, last)))
    week: set[int] = set()
    for exchange in schedule.exchanges:
        week.update(map(date.weekday, exchange.open_days(first, last)))
    if held == week:
        return
    for shift, slip in ((1, "early"), (-1, "late")):
        shifted = {(weekday + shift) % 7 for weekday in held}
        if shifted == week:
            cause = f"there are closes on {day_name[min(held - week)]}s, but none on"
            effect = f"so they may be dated a day {slip}; check their time zone"
            text = f"{cause} {day_name[min(week - held)]}s, {effect}"
            yield notice("shifted", text, source=closes.source)


def of_last_close(trade: Trade, schedule: Schedule, closes: Closes, last: date) -> Iterator[Notice]:
    """A bad cell after the last close has moved the default valuation date back."""
    later = sorted(day for day in closes.faults if day > last and day not in trade.disrupted)
    if lost := [day for day in later if day < trade.start or day in schedule.trading_days]:
        fault = closes.faults[lost[0]]
        problem = replace(
            fault,
            message=f"{fault.message}, so the trade is valued as of {last}",
            options=[*fault.options, Option("as_of")],
            remedy="mend the cell, or give {}",
        )
        yield Notice("last_close", problem)


def of_closes(position: Position, closes: Closes) -> Iterator[Notice]:
    trade, schedule, source = position.trade, position.schedule, closes.source
    leap = math.log(2) - 1e-12
    leaps = [schedule.fixing_days[at + 1] for at in (abs(position.returns) >= leap).nonzero()[0]]
    if abs(position.running) >= leap:
        leaps.append(position.origin)
    if leaps:
        cause = f"the close halves or doubles on {some(leaps)}"
        yield notice("leaps", f"{cause}; is that a typo, or a split?", source=source)
    yield from _of_splits(position, leaps)
    if trade.sampling == "daily" and (unused := _moves_while_shut(position, closes)):
        cause = f"{schedule.calendar} is shut on {some(unused)}; those closes are unused"
        yield notice("unused", f"{cause}, unless listed under extra_days", source=source)
    yield from _of_barriers(position)
    since = days_since_fixing(trade, schedule, position.as_of)
    if since and since[-1] != position.origin:
        cause = f"no close for {since[-1]}, so the return under way is marked from"
        yield notice("stale", f"{cause} {position.origin}", source=source)


def of_mark(position: Position, mark: Mark, result: PricingResult) -> Iterator[Notice]:
    trade = position.trade
    # Some term sheets give this name to a strike that they quote as a volatility.
    if (
        (points := trade.variance_strike)
        and points > 4
        and 2 / 3 < result.fair_strike / points < 1.5
    ):
        cause = f"variance_strike is {points:g} variance points, a volatility of {trade.strike:.4g}"
        yield notice("variance_strike", f"{cause}; if it is a volatility itself, call it strike")
    if isinstance(mark, ByModel):
        yield from _of_clock(position, result)
        return
    if isinstance(mark, ByQuote) and position.realized < trade.cap_level:
        cause = "implied_volatility gives no distribution"
        if trade.cap:
            effect = "the cap only limits expected variance; a model values it as an option"
            yield notice("implied_cap", f"{cause}, so {effect}")
        if trade.type == "volatility" and position.running:
            effect = "between two fixings a volatility swap's fair strike may err either way"
            yield notice("implied_running", f"{cause}, so {effect}; a model values it")
        elif trade.type == "volatility" and position.accrued:
            effect = "a seasoned volatility swap's fair strike is a lower bound; a model values it"
            yield notice("implied_root", f"{cause}, so {effect}")
    has_model_rate = isinstance(mark, Settled) and mark.rate_name == "r"
    if trade.payment and position.years_to_payment and trade.rate is None and not has_model_rate:
        yield notice("payment", f"the payment on {trade.payment} is not discounted; give rate")


def _of_splits(position: Position, leaps: list[date]) -> Iterator[Notice]:
    """`leaps` are the ends of the returns that have had a warning already."""
    if not position.closes.splits:
        return
    ends = [*position.schedule.fixing_days[1 : position.observed + 1], position.origin]
    returns = [*position.returns, position.running]
    for day, move, evidence in position.closes.splits:
        if not position.trade.start < day <= position.origin:
            continue
        at = bisect_left(ends, day)
        # A move does no harm if it is undone before the next fixing, or is a listed dividend.
        if ends[at] not in leaps and returns[at] / move > 1 / 3:
            cause = f"the close moves by {math.expm1(move):+.1%} on {day}, {evidence}"
            cure = "if that is a split, adjust the earlier closes for it"
            yield notice(f"split {day}", f"{cause}; {cure}", source=position.closes.source)


def _of_barriers(position: Position) -> Iterator[Notice]:
    trade, prices = position.trade, position.closes.by_date
    if trade.type != "corridor":
        return
    close = prices.get(trade.start) or prices.get(max(prices, default=trade.start))
    for key, barrier in (("lower", trade.lower), ("upper", trade.upper)):
        if close and 0 < barrier < math.inf and not close / 10 < barrier < close * 10:
            cause = f"{key} is {barrier:g}, far from the close of {close:g}"
            yield notice(key, f"{cause}; a barrier is a price, not a share of one")
    begun = position.observed + bool(position.remaining and position.has_begun)
    starts = position.schedule.fixing_days[:begun]
    if touches := [day for day in starts if prices.get(day) == trade.lower]:
        cause = f"the close equals lower, {trade.lower:g}, on {some(touches)}"
        effect = "so the return from that close is left out"
        cure = "if the term sheet counts it, as FpML does, give a lower just below that price"
        yield notice("on_barrier", f"{cause}, {effect}; {cure}")


def _moves_while_shut(position: Position, closes: Closes) -> list[date]:
    trade, schedule = position.trade, position.schedule
    days = closes.between(trade.start, min(position.as_of, trade.end))
    if not days:
        return []
    first, *others = schedule.exchanges
    moves = closes.moves_while_shut(first)
    moves = moves[bisect_right(moves, days[0]) : bisect_right(moves, days[-1])]
    for exchange in others:
        moves = [day for day in moves if not exchange.is_open(day)]
    listed = schedule.calendar.holidays | trade.extra_days | trade.disrupted
    return [day for day in moves if day not in listed]


def _of_clock(position: Position, result: PricingResult) -> Iterator[Notice]:
    """The model's variance accrues by the day count, and the contract's by the return."""
    trade, schedule = position.trade, position.schedule
    if "day_count" in trade.model_fields_set or not (expected := result.expected_variance):
        return
    actual = float(position.times[-1] - position.times[0])
    business = schedule.calendar.years_between(position.first_day, trade.end, "BUS/252")
    contract = schedule.periods_after(position.origin) / schedule.annualization
    accrued, strike = position.accrued, result.fair_strike
    # The variance still to come is in proportion to the time that is left.
    on_business_days = accrued + (expected - accrued) * business / actual
    other = strike * math.sqrt(max(on_business_days, 0) / expected)
    is_nearer = abs(business - contract) < abs(actual - contract)
    is_large = abs(other - strike) > CLOCK_POINTS
    if is_large and is_nearer and schedule.calendar.days_a_week(trade.start) <= 5:
        cause = f"the day count alone moves the strike: {strike:.2f} by the default ACT/365F"
        cure = f"about {other:.2f} by BUS/252; give the day_count that the model was fitted on"
        yield notice("day_count", f"{cause}, and {cure}")
