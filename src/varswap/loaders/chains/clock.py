"""When the quotes were taken. Every time is given in New York."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta

import pandas as pd

from varswap.calendars.new_york import NEW_YORK, OPEN, close, is_session, last_session
from varswap.errors import InputError, Option, Problem, locating
from varswap.files.cells import Column
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of, find_timestamp, parse_timestamp
from varswap.loaders.chains.headings import Layout
from varswap.market.notes import Notes

_AS_OF = [Option("as_of")]
_SNAPSHOT = time(15, 45)  # Of DataShop's earlier quotes.
_SNAPSHOT_TO_CLOSE = timedelta(minutes=30)


def read_as_of(as_of: object, date_order: str | None) -> date | None:
    """A date, or a datetime."""
    if as_of is None:
        return None
    with locating(argument="as_of"):
        return _in_new_york(parse_timestamp(as_of, date_order, NEW_YORK))


def is_snapshot_time(when: date | None) -> bool:
    return isinstance(when, datetime) and when.time() == _SNAPSHOT


def read_times(rows: Rows, name: str) -> Column:
    """A field's dates, or its datetimes where a cell has a time of day. None may be blank."""
    written = rows.times(name, NEW_YORK)
    rows.refuse(name, written.isna(), "is not a date")
    converted = {when: _in_new_york(when) for when in set(written)}
    return pd.Series([converted[when] for when in written], dtype=object)


def needs_as_of(layout: Layout, rows: Rows) -> bool:
    """Whether the table has several times to choose from, or lacks the one that it needs."""
    if "date" in rows:
        return read_times(rows, "date").nunique() > 1
    return "maturity" not in rows and _download_time(layout) is None


def one_day(rows: Rows, as_of: date | None) -> tuple[Rows, date | None]:
    """The rows of the chosen day, and the date or time that they or `as_of` give."""
    if "date" not in rows:
        return rows, as_of
    times = read_times(rows, "date")
    chosen = held = sorted(set(times), key=str)
    if as_of is not None:
        chosen = [when for when in held if day_of(when) == day_of(as_of)]
        if not chosen:
            cause = f"there are no quotes of {as_of:%Y-%m-%d}, only of {_listed(held)}"
            raise rows.table.error(cause)
        if as_of in chosen:
            chosen = [when for when in chosen if when == as_of]
    if len(chosen) > 1:
        what = "days" if len(set(map(day_of, chosen))) > 1 else "times"
        cause = f"there are quotes of {len(chosen)} {what} ({_listed(chosen)})"
        raise rows.table.error(Problem(cause, options=_AS_OF, remedy="choose one with {}"))
    return rows.where(times == chosen[0]), as_of if isinstance(as_of, datetime) else chosen[0]


def quote_time(layout: Layout, rows: Rows, when: date | None, notes: Notes) -> datetime | None:
    """`when` is from `one_day`. None means that the table gives maturities, and needs no time."""
    last_trade = _last_trade(rows)
    alternatives = []
    if isinstance(when, datetime):
        now, reason = when, "as given"
    elif when:
        now, reason = _time_of_day(layout, when)
    elif downloaded := _download_time(layout):
        now, reason = last_quoted(downloaded), "the time of the download"
        if now != downloaded:
            reason = f"the last close at the download of {_listed([downloaded])}"
            alternatives = _AS_OF
    elif "maturity" in rows:
        return None
    else:
        cause = "the file does not say when its quotes were taken"
        if last_trade:
            cause += f" (its last trade was on {last_trade})"
        raise rows.table.error(Problem(cause, options=[Option("as_of", "YYYY-MM-DD")]))

    message = f"the quotes are of {now:%Y-%m-%d %H:%M} in New York: {reason}"
    notes.add(Problem(message, options=alternatives, remedy="for another time, give {}"))
    if last_trade and last_trade != now.date():
        message = f"the last trade was on {last_trade}, not on {now.date()}"
        notes.warn(Problem(message, options=_AS_OF, remedy="check {}"))
    return now


def last_quoted(when: date) -> datetime:
    """The time itself while the market is open, and otherwise the last close."""
    day = day_of(when)
    if isinstance(when, datetime) and is_session(day):
        if when.time() >= OPEN:
            return min(when, close(day))
        day -= timedelta(1)
    return close(last_session(day))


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
    return _in_new_york(datetime.combine(day, stamp.clock, zone or NEW_YORK))


def _time_of_day(layout: Layout, day: date) -> tuple[datetime, str]:
    """The time that a bare date stands for, and the reason."""
    now = last_quoted(day) if layout.is_us_listing else close(day)
    if layout.is_headed("bid", "bid1545"):
        return now - _SNAPSHOT_TO_CLOSE, "the snapshot before the close"
    return now, "the close" if now.date() == day else f"the last close before {day}"


def _download_time(layout: Layout) -> date | None:
    if not layout.is_cboe_download:
        return None
    for row in layout.table.raw.titles:
        before_prices = re.split(r"\b(?:Bid|Last)\b", " ".join(row.cells))[0]
        if when := time_in_title(before_prices, layout.table.options.date_order):
            return when
    return None


def _last_trade(rows: Rows) -> date | None:
    """yfinance gives these times in UTC, and year first. So the latest is the last in order."""
    texts = rows["last_trade_date"]
    for text in sorted(texts[texts.str.match(r"\d{4}")], reverse=True):
        with suppress(InputError):
            return day_of(_in_new_york(parse_timestamp(text, home=UTC)))
    return None


def _in_new_york(when: date) -> date:
    return when.astimezone(NEW_YORK) if isinstance(when, datetime) else when


def _listed(times: Sequence[date]) -> str:
    names = [f"{t:%Y-%m-%d %H:%M}" if isinstance(t, datetime) else str(t) for t in times]
    return ", ".join(names if len(names) < 6 else [*names[:3], "...", names[-1]])
