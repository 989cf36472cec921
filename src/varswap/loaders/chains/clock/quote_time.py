"""When a chain's quotes were taken."""

from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

from varswap.calendars.hours import US_HOURS, Hours
from varswap.errors import InputError, Option, Problem
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of, parse_timestamp
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.clock.cboe_download import download_time, last_quoted
from varswap.loaders.chains.clock.dates import listed
from varswap.loaders.chains.clock.doubts import Doubt
from varswap.loaders.chains.clock.snapshots import times_of_day
from varswap.loaders.chains.shape.layout import Layout

_AS_OF = [Option("as_of")]
_SNAPSHOT_TO_CLOSE = timedelta(minutes=30)  # From DataShop's 15:45 to the close of its options.
_QUIET_CLOSE = timedelta(minutes=30)  # A chain may stand still for so long before its close.


def quote_time(chain: Chain, when: date | None) -> datetime | None:
    """`when` is from `one_snapshot`. A table of maturities needs no time, and may get None."""
    layout, rows, hours, notes = chain.layout, chain.rows, chain.hours, chain.notes
    traded = _last_trade(rows, hours)
    last_trade = day_of(traded) if traded else None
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


def quote_doubts(chain: Chain, when: date | None, now: datetime | None) -> list[Doubt]:
    """The other likely readings of a bare date, which was taken to mean its close."""
    rows, hours = chain.rows, chain.hours
    if when is None or now is None or isinstance(when, datetime) or "maturity" in rows:
        return []
    if hours.code is None and (session := US_HOURS.last_session(when)) != when:
        message = (
            f"the quotes are taken to be of {when}, since the exchange is unknown; "
            f"US options were last quoted on {session}"
        )
        problem = Problem(message, options=[Option("calendar")], remedy="name the exchange with {}")
        return [Doubt(problem, now - US_HOURS.close(session))]
    stamps = {*times_of_day(rows, when, hours), _last_trade(rows, hours)}
    latest = max((at for at in stamps if isinstance(at, datetime)), default=now)
    if latest.date() != now.date() or now - latest <= _QUIET_CLOSE:
        return []
    message = (
        f"the quotes are taken to be of the close; they may be of {latest:%H:%M}, "
        "the latest time in the file"
    )
    option = Option("as_of", latest.isoformat(timespec="minutes"))
    return [
        Doubt(Problem(message, options=[option], remedy="give the time, as in {}"), now - latest)
    ]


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
            return hours.local(parse_timestamp(text, home=UTC))
    return None
