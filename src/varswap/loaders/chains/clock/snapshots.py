"""Which rows of a chain were quoted together, and when."""

from contextlib import suppress
from datetime import date, datetime, time, timedelta

import pandas as pd

from varswap.calendars.hours import Hours
from varswap.errors import InputError, Option, Problem
from varswap.files.cells import Column
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of, read_timestamp
from varswap.loaders.chains.clock.cboe_download import download_time
from varswap.loaders.chains.clock.dates import listed, local_days, read_times
from varswap.loaders.chains.shape.layout import Layout

_AS_OF = [Option("as_of")]
_LONGEST_SNAPSHOT = timedelta(minutes=15)
_MANY = 0.25  # A share of the rows.
_SERIES = "underlying", "secid", "root", "expiry", "maturity", "am_settlement", "expiry_indicator"


def needs_as_of(layout: Layout, rows: Rows, hours: Hours) -> bool:
    """Whether the table has several times to choose from, or lacks the one that it needs."""
    if "date" not in rows:
        return "maturity" not in rows and download_time(layout) is None
    times = read_times(rows, "date", hours)
    return local_days(times, hours).nunique() > 1 or _snapshots(rows, times, hours).nunique() > 1


def one_snapshot(rows: Rows, as_of: date | None, hours: Hours) -> tuple[Rows, date | None]:
    """The rows of the chosen day and time, and the date or time that they or `as_of` give."""
    if "date" in rows:
        rows = _one_day(rows, as_of, hours)
        written = read_times(rows, "date", hours)
    elif as_of is None or isinstance(as_of, datetime):
        return rows, as_of
    else:
        written = pd.Series([as_of] * len(rows), dtype=object)
    times = _snapshots(rows, written, hours)
    chosen = sorted(set(times), key=lambda when: str(hours.local(when)))
    if as_of in chosen:
        chosen = [when for when in chosen if when == as_of]
    if len(chosen) > 1:
        shown = [hours.local(when) for when in chosen]
        if as_of is None and not _options_recur(rows):
            cause = f"the rows' own times are too far apart for one snapshot ({listed(shown)})"
            raise rows.table.error(Problem(cause, options=_AS_OF, remedy="give the time with {}"))
        raise _choice(rows, "times", shown)
    return rows.where(times == chosen[0]), as_of if isinstance(as_of, datetime) else chosen[0]


def times_of_day(rows: Rows, day: date, hours: Hours) -> Column:
    """Each row's time in the `time` column. It is None where the cell is no time of this day."""
    texts = rows.text("time")
    times = {text: _time_on(day, text, hours) for text in texts.unique()}
    return pd.Series([times[text] for text in texts], dtype=object)


def _one_day(rows: Rows, as_of: date | None, hours: Hours) -> Rows:
    days = local_days(read_times(rows, "date", hours), hours)
    held = sorted(set(days))
    if as_of is None and len(held) > 1:
        raise _choice(rows, "days", held)
    day = held[0] if as_of is None else day_of(hours.local(as_of))
    if day not in held:
        raise rows.table.error(f"there are no quotes of {day}, only of {listed(held)}")
    return rows.where(days == day)


def _choice(rows: Rows, what: str, times: list[date]) -> InputError:
    cause = f"there are quotes of {len(times)} {what} ({listed(times)})"
    return rows.table.error(Problem(cause, options=_AS_OF, remedy="choose one with {}"))


def _snapshots(rows: Rows, written: Column, hours: Hours) -> Column:
    """The time of each row's snapshot. A bare date yields to the more exact `time` column."""
    if all(isinstance(when, datetime) for when in set(written)):
        return _merged(rows, written)
    if "time" not in rows or written.nunique() > 1:
        return written
    day = written[0]
    exact = times_of_day(rows, day, hours)
    if exact.isna().any() or hours.last_session(day) != day:
        return written
    # A time outside the session is more likely that of a download, or of a daily record.
    if min(exact) > hours.close(day) or max(exact) < hours.settlement(day, in_the_morning=True):
        return written
    exact = _merged(rows, exact)
    # Times that are far apart, where no option recurs, are those of each option's last change.
    return exact if exact.nunique() == 1 or _options_recur(rows) else written


def _merged(rows: Rows, times: Column) -> Column:
    """Different options that were quoted within minutes of each other take the latest time."""
    distinct = sorted(set(times))
    runs = [[distinct[0]]]
    for when in distinct[1:]:
        if when - runs[-1][-1] > _LONGEST_SNAPSHOT:
            runs.append([])
        runs[-1].append(when)
    latest = {when: when for when in distinct}
    for run in runs:
        is_brief = len(run) > 1 and run[-1] - run[0] <= _LONGEST_SNAPSHOT
        if is_brief and not _options_recur(rows.where(times.isin(run))):
            latest |= dict.fromkeys(run, run[-1])
    return pd.Series([latest[when] for when in times], dtype=object)


def _options_recur(rows: Rows) -> bool:
    terms = (*_SERIES, "strike", "option_type", "symbol")
    contracts = pd.DataFrame({name: rows.text(name) for name in terms})
    return bool(contracts.duplicated().mean() > _MANY)


def _time_on(day: date, text: str, hours: Hours) -> datetime | None:
    """The text is a timestamp, or a time alone."""
    stamp = read_timestamp(text)
    if not stamp.readings and ":" in text:
        stamp = read_timestamp(f"{day} {text}")
    for order in stamp.readings:
        with suppress(InputError):
            when = hours.local(stamp.moment(order, hours.zone))
            if isinstance(when, datetime) and when.date() == day and when.time() != time(0):
                return when
    return None
