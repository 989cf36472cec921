"""The time of the quotes in Cboe's download, whose title gives only the time of the download."""

import re
from datetime import date, datetime, time, timedelta

import pandas as pd

from varswap.calendars.new_york import NEW_YORK, OPEN, close, is_session, last_session
from varswap.errors import Option, Problem
from varswap.files.timestamps import day_of, find_timestamp
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.clock.settlements import years_until
from varswap.loaders.chains.shape.layout import Layout
from varswap.market.parity import implied_forward, pairs_by_maturity

_AS_OF = [Option("as_of")]
_OVERNIGHT_SINCE = {
    **dict.fromkeys(["SPX", "XSP", "VIX"], date(2015, 1, 1)),
    **dict.fromkeys(["RUT", "MRUT"], date(2026, 2, 8)),
}
_EARLY_OPEN = time(3)
_EVENINGS_SINCE, _EVENING_OPEN = date(2021, 11, 21), time(20, 15)
_SPOT = re.compile(r"(?:Last:)?\s*(\d+(?:[.,]\d+)?)")
# Options trade on after the index closes. That moved real closing forwards by up to 0.25%.
_MOVE_AT_THE_CLOSE = 0.003
_HIGHEST_CARRY = 0.06


def download_time(layout: Layout) -> date | None:
    if not layout.is_cboe_download:
        return None
    for row in layout.table.raw.titles:
        before_prices = re.split(r"\b(?:Bid|Last)\b", " ".join(row.cells))[0]
        if when := time_in_title(before_prices, layout.table.options.date_order):
            return when
    return None


def time_in_title(title: str, date_order: str | None) -> date | None:
    """The timestamp in a title row. None if it has none, or if its day or its zone is unclear."""
    stamp = find_timestamp(title)
    allowed = [date_order] if date_order else ["dmy", "mdy"]
    orders = [order for order in allowed if order in stamp.readings]
    if len({stamp.readings[order] for order in orders}) != 1:
        return None
    day, zone = stamp.readings[orders[0]], stamp.zone(orders[0], NEW_YORK)
    if stamp.clock is None:
        return day
    if stamp.zone_name and not zone:
        return None
    # A download at midnight is not a bare date: that day's session is still to come.
    return datetime.combine(day, stamp.clock, zone or NEW_YORK).astimezone(NEW_YORK)


def last_quoted(when: date) -> datetime:
    """The time itself during the regular session, and otherwise the last close."""
    day = day_of(when)
    if isinstance(when, datetime) and is_session(day):
        if when.time() >= OPEN:
            return min(when, close(day))
        day -= timedelta(1)
    return close(last_session(day))


def redate_overnight(
    chain: Chain, last_close: datetime, options: pd.DataFrame
) -> tuple[datetime, pd.DataFrame]:
    """The quotes' time and the options' maturities, mended if the quotes are live overnight ones.

    The title's spot stands still overnight, while live quotes follow the futures.
    """
    layout, underlying, notes = chain.layout, chain.underlying, chain.notes
    downloaded = download_time(layout)
    if not (isinstance(downloaded, datetime) and _is_overnight(downloaded, underlying)):
        return last_close, options
    spot, nearest = title_spot(layout), _nearest_forward(options, downloaded)
    if spot and nearest and underlying != "VIX":  # VIX's forward is never tied to its spot.
        years, forward = nearest
        if abs(forward / spot - 1) > _MOVE_AT_THE_CLOSE + _HIGHEST_CARRY * years:
            now = downloaded.astimezone(last_close.tzinfo)
            message = (
                f"the quotes are taken as live at {now:%Y-%m-%d %H:%M %Z}, in the overnight "
                f"session: the nearest forward, {forward:.1f}, has left the close, {spot:.1f}"
            )
            # This replaces the note that dated the quotes at the last close.
            notes.remarks[:] = [remark for remark in notes.remarks if remark.options != _AS_OF]
            notes.warn(Problem(message, options=_AS_OF, remedy="for another time, give {}"))
            return now, options.assign(maturity=years_until(options["expiry"], now))
    message = "the download is from the overnight session, and its quotes may be live"
    option = Option("as_of", downloaded.isoformat(timespec="minutes"))
    notes.warn(Problem(message, options=[option], remedy="if they are, give {}"))
    return last_close, options


def _is_overnight(when: datetime, underlying: str) -> bool:
    """Whether these options were trading in Cboe's overnight session."""
    day, clock = when.date(), when.time()
    if day < _OVERNIGHT_SINCE.get(underlying, date.max):
        return False
    if day < _EVENINGS_SINCE:
        return is_session(day) and _EARLY_OPEN <= clock < OPEN
    if clock >= _EVENING_OPEN:
        return (day + timedelta(1)).weekday() < 5
    return clock < OPEN and day.weekday() < 5


def title_spot(layout: Layout) -> float | None:
    """In Cboe's download, it follows the underlying's name."""
    if not layout.is_cboe_download:
        return None
    for row in layout.table.raw.titles:
        if len(row.cells) > 1 and (match := _SPOT.fullmatch(row.cells[1].strip())):
            return float(match[1].replace(",", "."))
    return None


def _nearest_forward(options: pd.DataFrame, after: datetime) -> tuple[float, float] | None:
    """The first live expiry's maturity and forward. It is too near for discounting to matter."""
    for years, pairs in pairs_by_maturity(options[options["expiry"] > after]).items():
        if len(pairs.strike):
            return years, implied_forward(pairs, discount=1)
    return None
