"""The other likely reading of an expiry whose hour or day was assumed."""

from collections.abc import Mapping
from datetime import datetime, time

from varswap.calendars.hours import ALWAYS_OPEN, US_HOURS
from varswap.calendars.new_york import is_monthly
from varswap.errors import Option, Problem
from varswap.files.timestamps import day_of
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.clock.doubts import Doubt
from varswap.loaders.chains.clock.series import Series, is_timed, next_morning, settlement
from varswap.loaders.chains.symbols import AFTERNOON_ROOTS, AMERICAN

_NOON = time(12)
_FIRST_YEAR_OF_TWO_ROOTS = 2017  # Since then SPXW has had third Fridays too.
_KNOWN_HOURS = AFTERNOON_ROOTS | AMERICAN | {"VIX"}
_WRITE_THE_TIME = "to settle it, write each expiry with its time, as in 2025-03-21 09:30"

# What may have been assumed of an expiry, with its other likely reading.
_UNKNOWN_EXCHANGE = Problem(
    "since the exchange is unknown, each expiry is taken to settle at the close of its date; US "
    "index options settle in the morning of a third Friday, and never on a weekend or a holiday",
    options=[Option("calendar")],
    remedy="write each expiry with its time, or name the exchange (XNYS for the US) with {}",
)
_UNKNOWN_ROOT = Problem(
    "the monthly options are taken to settle at the close; those on most indices settle in the "
    "morning",
    remedy="to settle it, add a column headed am_settlement that holds AM or PM",
)
_NO_ROOT = Problem(
    "the options of a third Friday are taken to settle in the morning; weeklies of that date "
    "settle at the close",
    remedy="to settle it, add a column headed root, or am_settlement",
)
_AT_THE_CLOSE = Problem(
    "the monthly options are taken to settle at the close; those on many indices settle in the "
    "morning or at noon",
    remedy=_WRITE_THE_TIME,
)
_ON_THE_EVE = Problem(
    "an expiry on the eve of a third Friday is taken to settle at that day's close; a broker may "
    "date a monthly so, though it settles the next morning",
    remedy=_WRITE_THE_TIME,
)
_AFTER_THE_EVE = Problem(
    "a monthly root that is dated on its last day of trading is taken to settle the next morning; "
    "a weekly would settle at that day's close",
    remedy=_WRITE_THE_TIME,
)


def doubt_about(series: Series, settled: Mapping[Series, datetime], chain: Chain) -> Doubt | None:
    """None if the file leaves nothing open. `settled` has every series' time, as it was read."""
    hours, underlying, when = chain.hours, chain.underlying, settled[series]
    day = when.date()

    def doubt(problem: Problem, other: datetime) -> Doubt | None:
        return Doubt(problem, other - when, when) if other != when else None

    if is_timed(series, hours):
        return None
    if hours.code is None:
        is_from_a_broker = chain.layout.is_headed("root", "tradingclass")
        if is_from_a_broker and (morning := next_morning(series, US_HOURS)):
            return doubt(_ON_THE_EVE, morning)
        return doubt(_UNKNOWN_EXCHANGE, settlement(series, "", US_HOURS))
    if series.is_morning is not None or {series.root, underlying} & _KNOWN_HOURS:
        return None
    if day > day_of(hours.local(series.written)):
        return doubt(_AFTER_THE_EVE, settlement(series, underlying, hours))
    if not hours.is_us:
        has_noon = is_monthly(day) and hours.code not in ALWAYS_OPEN
        return doubt(_AT_THE_CLOSE, datetime.combine(day, _NOON, hours.zone)) if has_noon else None
    if morning := next_morning(series, hours):
        # Symbols give the true day. And beside the monthly itself, this can only be a weekly.
        has_monthly = morning.date() in {other.date() for other in settled.values()}
        is_dated = chain.symbols["expiry"].notna().all()
        return None if has_monthly or is_dated else doubt(_ON_THE_EVE, morning)
    if not is_monthly(day):
        return None
    if when.time() > _NOON:
        return doubt(_UNKNOWN_ROOT, hours.settlement(day, in_the_morning=True))
    has_weeklies = not all(is_monthly(other.date()) for other in settled.values())
    if underlying and not series.root and has_weeklies and day.year >= _FIRST_YEAR_OF_TWO_ROOTS:
        return doubt(_NO_ROOT, hours.settlement(day, in_the_morning=False))
    return None
