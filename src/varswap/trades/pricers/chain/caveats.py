"""The caveats of a chain that bear on a trade's own dates, in points of its own strike."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from varswap.files.names import first_few
from varswap.market.excess import in_days
from varswap.market.records import with_effect
from varswap.market.sampling_allowance import EXTRAPOLATED, FAR_BIDS, NOTABLE_POINTS
from varswap.market.term_structure import DAYS_A_YEAR
from varswap.numerics.kernels import Real
from varswap.trades.notices import Notice, notice
from varswap.trades.pricers.chain.correction import Correction
from varswap.trades.pricers.chain.span import Span

_LEAST_POINTS = 0.05  # A caveat of the chain that moves the trade's strike less is not passed on.
_STEP = 1e-3  # In points, for a derivative.
_CHIEF_SHARE = 0.1  # Of the largest effect. An expiry with less is not named.
_SHOWN = 0.005  # Less would be printed as 0.00.
_SAME_DAY = 0.5  # Expiries fewer days apart than this stand for each other.


def correction_allowance(span: Span) -> float:
    """The most by which another reading of the excess moves `correction`."""
    position, schedule = span.position, span.position.schedule
    share = span.level * schedule.periods_after(position.origin) / schedule.expected_n
    remaining = span.expected_variance - position.accrued
    others = remaining + _added(span, span.other_readings.all(_lengths(span)))
    strikes = np.sqrt(np.maximum([remaining, *others], 0) / share)
    return float(abs(strikes - strikes[0]).max())


def of_curve(span: Span) -> Iterator[Notice]:
    for check in (_of_times, _of_unused, _of_falls, _of_borrowing, _of_wings):
        for topic, problem in check(span):
            yield Notice(topic, problem.at(source=span.chain.market.source))


def of_model(span: Span, named: Correction) -> Iterator[Notice]:
    """The expiries after the trade say nothing of its correction."""
    expiries = np.flatnonzero(span.own_weights)[-1] + 1
    if problem := span.chain.contradiction(named.model, expiries):
        gap = span.moves(named.variance(span) - span.correction())
        effect = f"the model's put this trade's strike {abs(gap):.2f} points"
        effect += " higher" if gap > 0 else " lower"
        yield Notice("model", replace(problem, message=f"{problem.message}; {effect}"))


def of_sampling(span: Span) -> Iterator[Notice]:
    """For a correction that is read from the quotes."""
    readings, lengths, source = span.other_readings, _lengths(span), span.chain.market.source
    shifts = span.moves(_added(span, readings.at_limits(lengths)))
    adds = -span.moves(-span.correction())
    low, high = adds + np.sort(shifts)
    if high - low > NOTABLE_POINTS:
        first = in_days(readings.sampling.maturities[0])
        yield notice(
            "sampling_extrapolated",
            f"{EXTRAPOLATED}, at {first}: "
            f"it adds {adds:z.2f} points to this trade's strike, but could add {low:z.2f} to "
            f"{high:z.2f}, depending on how much of that expiry's skew is due to jumps",
            source=source,
        )
    most = abs(span.moves(_added(span, readings.without_far_bids(lengths)))).max()
    if most > max(NOTABLE_POINTS, *abs(shifts)):
        yield notice(
            "far_bids",
            f"{FAR_BIDS}: it adds {adds:z.2f} points to this trade's strike, "
            f"give or take {most:.2f}",
            source=source,
        )


def _of_times(span: Span) -> Iterator[Notice]:
    """An hour or a day that the reader of the chain had to assume."""
    years = span.chain.curve["maturity"]
    for problem, by_maturity in span.chain.market.doubts:
        rises = np.where(span.own_weights != 0, [by_maturity.get(each, 0) for each in years], 0)
        if np.isinf(rises).any():
            effect = f"leave the options of {_names(span, np.isinf(rises))} expired"
            yield Notice(problem.message, with_effect(problem, effect))
        elif (points := abs(span.move_with(rises))) > NOTABLE_POINTS:
            effect = f"move this trade's strike by about {points:.2f} points"
            yield Notice(problem.message, with_effect(problem, effect))


def _of_unused(span: Span) -> Iterator[Notice]:
    """Expiries that the trade would rest on, but that are no points of the curve."""
    structure, whole = span.structure, span.chain.whole_curve
    days, knots = DAYS_A_YEAR * whole["maturity"].to_numpy(), structure.expiries[structure.points]
    is_unused = abs(days[:, None] - knots).min(axis=1) > _SAME_DAY
    if not is_unused.any():
        return
    every_knot = np.sort(np.r_[0, knots, days[is_unused]])
    for day, name, own in zip(
        days[is_unused],
        span.chain.names[is_unused],
        whole["replicated_mid"].to_numpy()[is_unused],
        strict=True,
    ):
        first, end = np.interp(span.times[[0, -1]], every_knot, every_knot == day)
        if first == end:
            continue
        years = day / DAYS_A_YEAR
        weight = span.level * span.position.schedule.points / 1e4 * (end - first) * years
        taken = 100 * np.sqrt(structure.log_contracts(np.array([0, day]))[0] / years)
        if np.isnan(own):
            if (slope := abs(span.moves(weight * 2 * taken * _STEP)) / _STEP) > _LEAST_POINTS:
                yield notice(
                    "no_strike",
                    f"no replicated strike for {name}, whose strikes are too few: "
                    f"other expiries put it at {taken:.2f}, and each point of error in that moves "
                    f"this trade's strike by {slope:.2f}",
                )
        elif abs(move := span.moves(weight * (own**2 - taken**2))) > _LEAST_POINTS:
            yield notice(
                "dropped",
                f"{name} is left out, since it makes total variance fall: its own {own:.2f}, in "
                f"place of its neighbours' {taken:.2f}, would move this trade's strike by "
                f"{move:+.2f} points",
            )


def _of_falls(span: Span) -> Iterator[Notice]:
    """Of two points between which total variance falls, either may be the wrong one."""
    points, curve = span.structure.points, span.chain.curve
    years, mid = curve["maturity"].to_numpy()[points], curve["replicated_mid"].to_numpy()[points]
    total = mid**2 * years
    moves, is_named = [0.0], np.zeros(len(curve), bool)
    for mended in (np.maximum.accumulate(total), np.minimum.accumulate(total[::-1])[::-1]):
        if (is_changed := mended != total).any():
            rises = np.zeros(len(curve))
            rises[points] = is_changed * (np.sqrt(mended / years) - mid)
            moves.append(abs(span.move_with(rises)))
            is_named |= rises != 0
    if max(moves) > _LEAST_POINTS:
        yield notice(
            "falls",
            f"total variance falls next to {_names(span, is_named & (span.own_weights != 0))}: an "
            "arbitrage, or stale or sparse quotes, which may put this trade's strike off by "
            f"{max(moves):.2f} points or more",
        )


def _of_borrowing(span: Span) -> Iterator[Notice]:
    curve = span.curve
    shares = curve["borrowed_share"].to_numpy()
    if not (shares * span.own_weights).any():
        return
    supplied = curve["replicated_mid"].to_numpy() * (1 - np.sqrt(1 - shares))
    if _largest_move(span, supplied) > NOTABLE_POINTS:
        doubt = _largest_move(span, curve["wing_allowance"].to_numpy() * (shares > 0))
        yield notice(
            "borrowed",
            f"this trade rests on {_chief(span, supplied)}, whose missing wings are taken from "
            f"other expiries: that may put its strike off by {doubt:.2f} points",
        )


def _of_wings(span: Span) -> Iterator[Notice]:
    """A forward start is short its near expiries, so what they lack would lower its strike."""
    if not (span.has_short_wings * span.own_weights).any():
        return
    allowances = span.curve["wing_allowance"].to_numpy()
    notable = allowances * span.has_short_wings
    if _largest_move(span, notable) > _LEAST_POINTS:
        up, down = _up_and_down(span, allowances)
        sizes = {"raise": up, "lower": -down}
        moves = [f"{verb} it by up to {size:.2f}" for verb, size in sizes.items() if size > _SHOWN]
        cause = f"this trade's strike rests on {_chief(span, notable)}, where unquoted strikes may"
        yield notice("wings", f"{cause} {' or '.join(moves)} points")


def _largest_move(span: Span, rises: Real) -> float:
    return max(map(abs, _up_and_down(span, rises)))


def _chief(span: Span, rises: Real) -> str:
    """The expiries whose rises move the trade the most."""
    effects = abs(span.own_weights * rises)
    return _names(span, effects > _CHIEF_SHARE * effects.max())


def _up_and_down(span: Span, rises: Real) -> tuple[float, float]:
    """The strike's move if the expiries that it is long rise, and if those that it is short do."""
    is_long = span.own_weights > 0
    return span.move_with(rises * is_long), span.move_with(rises * ~is_long)


def _names(span: Span, is_named: Real) -> str:
    return first_few(list(span.chain.curve.index[is_named]), 4)


def _lengths(span: Span) -> Real:
    return np.diff(span.times) / DAYS_A_YEAR


def _added(span: Span, changes: Real) -> Real:
    """The variance points that each row of changes to the periods' excesses adds."""
    return span.position.schedule.points * changes @ span.by_period()
