"""Whether the forward variance of a trade that has yet to start is plausible."""

import math
from collections.abc import Iterator
from datetime import date, timedelta

from varswap.market.term_structure import TRADING_DAYS_A_YEAR
from varswap.trades.notices import Notice, notice
from varswap.trades.pricers.chain.span import Span

_NEIGHBOUR = timedelta(30)  # The least length of the stretches before and after the trade,
_LEAST_RETURNS = 5  # and what must be left of one that the curve's ends cut short.
# The most by which its volatility may differ, by how many of the two stretches there are.
# One alone cannot tell a steep curve from a kink, so it gets more room.
_MOST_FACTOR = {1: 2.0, 2: 1.5}


def of_forward_variance(span: Span) -> Iterator[Notice]:
    start, end = span.first, span.position.trade.end
    if start <= max(span.structure.day, span.position.origin):
        return
    (_, at_bid, _), _ = span.replicated()
    own, neighbours = _volatility(span, start, end), _neighbours(span)
    factor = _MOST_FACTOR.get(len(neighbours))
    if factor and not min(neighbours.values()) / factor <= own <= factor * max(neighbours.values()):
        around = " and ".join(f"{level:.1f} {when}" for when, level in neighbours.items())
        cause = f"is implausible: a volatility of {own:.1f}, against {around}"
    elif at_bid <= 0:
        cause = "is uncertain: within the bids and asks it could be 0"
    else:
        return
    what = f"the forward variance of {span.chain.market.source} from {start} to {end}"
    yield notice(
        "forward_variance", f"{what} {cause}; check the quotes of the expiries near those days"
    )


def _neighbours(span: Span) -> dict[str, float]:
    """The forward volatility just before the trade and just after it, where the curve has one."""
    start, end, today = span.first, span.position.trade.end, span.structure.day
    length = max(end - start, _NEIGHBOUR)
    last_expiry = today + timedelta(round(span.structure.expiries[-1]))
    stretches = {
        "just before": (max(start - length, today), start),
        "just after": (end, min(end + length, last_expiry)),
    }
    return {
        when: _volatility(span, first, last)
        for when, (first, last) in stretches.items()
        if _returns(span, first, last) >= _LEAST_RETURNS
    }


def _volatility(span: Span, first: date, last: date) -> float:
    """In points, and annualised by trading days, so that weekends do not look calm."""
    clock = span.clock(span.position.trade.day_count)
    before, after = span.structure.weights(span.structure.closes([first, last]), clock)
    variance = (after - before) @ span.chain.curve["replicated_mid"].to_numpy() ** 2
    return math.sqrt(max(variance, 0) * TRADING_DAYS_A_YEAR / max(_returns(span, first, last), 1))


def _returns(span: Span, first: date, last: date) -> int:
    return sum(day > first for day in span.position.schedule.calendar.open_days(first, last))
