"""When a chain's quotes were taken."""

from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

from varswap.calendars.hours import Hours
from varswap.errors import InputError, Option, Problem
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of, parse_timestamp
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.clock.cboe_download import download_time, last_quoted
from varswap.loaders.chains.clock.dates import listed, read_times
from varswap.loaders.chains.shape.layout import Layout

_AS_OF = [Option("as_of")]
_SNAPSHOT_TO_CLOSE = timedelta(minutes=30)  # From DataShop's 15:45 to the close of its options.


def needs_as_of(layout: Layout, rows: Rows, hours: Hours) -> bool:
    """Whether the table has several times to choose from, or lacks the one that it needs."""
    if "date" in rows:
        return read_times(rows, "date", hours).nunique() > 1
    return "maturity" not in rows and download_time(layout) is None


def one_day(rows: Rows, as_of: date | None, hours: Hours) -> tuple[Rows, date | None]:
    """The rows of the chosen day, and the date or time that they or `as_of` give."""
    if "date" not in rows:
        return rows, as_of
    times = read_times(rows, "date", hours)
    chosen = held = sorted(set(times), key=lambda when: str(hours.local(when)))
    if as_of is not None:
        day = day_of(hours.local(as_of))
        chosen = [when for when in held if day_of(hours.local(when)) == day]
        if not chosen:
            others = listed([hours.local(when) for when in held])
            raise rows.table.error(f"there are no quotes of {day}, only of {others}")
        if as_of in chosen:
            chosen = [when for when in chosen if when == as_of]
    if len(chosen) > 1:
        shown = [hours.local(when) for when in chosen]
        what = "days" if len(set(map(day_of, shown))) > 1 else "times"
        cause = f"there are quotes of {len(shown)} {what} ({listed(shown)})"
        raise rows.table.error(Problem(cause, options=_AS_OF, remedy="choose one with {}"))
    return rows.where(times == chosen[0]), as_of if isinstance(as_of, datetime) else chosen[0]


def quote_time(chain: Chain, when: date | None) -> datetime | None:
    """`when` is from `one_day`. None means that the table gives maturities, and needs no time."""
    layout, rows, hours, notes = chain.layout, chain.rows, chain.hours, chain.notes
    last_trade = _last_trade(rows, hours)
    alternatives = []
    if isinstance(when, datetime):
        now, reason = when, "as given"
    elif when:
        now, reason = _time_of_day(layout, when, hours)
    elif downloaded := download_time(layout):
        now, reason = last_quoted(downloaded), "the time of the download"
        if now != downloaded:
            reason = f"the last close at the download of {listed([hours.local(downloaded)])}"
            alternatives = _AS_OF
    elif "maturity" in rows:
        return None
    else:
        cause = "the file does not say when its quotes were taken"
        if last_trade:
            cause += f" (its last trade was on {last_trade})"
        raise rows.table.error(Problem(cause, options=[Option("as_of", "YYYY-MM-DD")]))

    now = now.astimezone(hours.zone)
    message = f"the quotes are of {now:%Y-%m-%d %H:%M} in {hours.place}: {reason}"
    notes.add(Problem(message, options=alternatives, remedy="for another time, give {}"))
    if last_trade and last_trade != now.date():
        message = f"the last trade was on {last_trade}, not on {now.date()}"
        notes.warn(Problem(message, options=_AS_OF, remedy="check {}"))
    return now


def _time_of_day(layout: Layout, day: date, hours: Hours) -> tuple[datetime, str]:
    """The time that a bare date stands for, and the reason."""
    session = hours.last_session(day)
    now = hours.close(session)
    if layout.is_headed("bid", "bid1545"):
        return now - _SNAPSHOT_TO_CLOSE, "the snapshot before the close"
    return now, "the close" if session == day else f"the last close before {day}"


def _last_trade(rows: Rows, hours: Hours) -> date | None:
    """yfinance gives these times in UTC, and year first. So the latest is the last in order."""
    texts = rows.text("last_trade_date")
    for text in sorted(texts[texts.str.match(r"\d{4}")], reverse=True):
        with suppress(InputError):
            return day_of(hours.local(parse_timestamp(text, home=UTC)))
    return None
