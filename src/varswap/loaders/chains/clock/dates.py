"""A chain's dates and times, as its columns or its user write them."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

import pandas as pd

from varswap.calendars.hours import Hours
from varswap.errors import locating
from varswap.files import units
from varswap.files.cells import Column
from varswap.files.numbers import parse_typed_number
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of, parse_timestamp, read_timestamp
from varswap.loaders.chains.symbols import read_symbols
from varswap.market.notes import Notes

# As a spreadsheet's serial number it would be a day before March 1982, which no chain is of.
_DAY_NUMBER = r"[12]\d{4}(?:\.0*)?"
_TENOR = re.compile(r"(?i)(\d+(?:[.,]\d+)?) ?(d|days?|w|wks?|weeks?|m|mos?|months?|y|yrs?|years?)")
_YEAR_OR_NAME = re.compile(r"(19|20)\d\d|[^\W\d_]{3}")
_SAS_EPOCH, _UNIX_EPOCH = date(1960, 1, 1), date(1970, 1, 1)


def read_given_time(
    argument: str, value: object, date_order: str | None, hours: Hours
) -> date | None:
    """A date, or a datetime in the zone that it is written in."""
    if value is None:
        return None
    with locating(argument=argument):
        return parse_timestamp(value, date_order, hours.zone)


def read_times(rows: Rows, name: str, hours: Hours) -> Column:
    """A field's dates, or its datetimes, each in the zone that is written. None may be blank."""
    written = rows.times(name, hours.zone)
    rows.refuse(name, written.isna(), "is not a date")
    return written


def local_days(times: Column, hours: Hours) -> Column:
    days = {when: day_of(hours.local(when)) for when in set(times)}
    return pd.Series([days[when] for when in times], dtype=object)


def with_day_numbers_read(rows: Rows, notes: Notes) -> Rows:
    """The rows, with dates in place of the counts of days that statistical programs export."""
    counts = {
        name: rows.text(name).astype(float).astype(int)
        for name in ("date", "expiry")
        if _holds_day_numbers(rows, name)
    }
    if not counts:
        return rows
    name, first = next((name, int(days.min())) for name, days in counts.items())
    expiries = read_symbols(rows)["expiry"].dropna()
    if len(expiries):
        distances = {
            epoch: abs(epoch + timedelta(first) - expiries.min())
            for epoch in (_SAS_EPOCH, _UNIX_EPOCH)
        }
        epoch = min(distances, key=distances.__getitem__)
        notes.add(f"dates are counts of days from {epoch}, as the options' symbols show")
    else:
        epoch = _SAS_EPOCH
        notes.warn(
            f"{first} under {rows.table.heading(name)} is read as {epoch + timedelta(first)}, "
            "since SAS and Stata count days from 1960; if that is wrong, write dates as YYYY-MM-DD"
        )
    cells = rows.cells.copy()
    for name, days in counts.items():
        dates = {count: str(epoch + timedelta(int(count))) for count in days.unique()}
        cells[rows.table.columns[name]] = days.map(dates).to_numpy()
    return Rows(rows.table, cells)


def month_of(text: str) -> date | None:
    """The first day of the month that a text names, if it names no day."""
    if re.fullmatch(r"\d[.,]\d+", text):  # 1.2019 is a number of years.
        return None
    if read_timestamp(text).readings or not _YEAR_OR_NAME.search(text):
        return None
    for completed in (f"{text}01", f"{text}-01") if text[0].isdigit() else ():
        if (day := read_timestamp(completed).readings.get("ymd")) and day.day == 1:
            return day
    return read_timestamp(f"1 {text}").readings.get("dmy")


def tenor_years(text: str) -> float | None:
    """The length of a tenor such as 3M, or None if the text is no tenor."""
    tenor = _TENOR.fullmatch(text.strip())
    return parse_typed_number(tenor[1]) / units.of_years(tenor[2]) if tenor else None


def listed(times: Sequence[date]) -> str:
    names = [f"{t:%Y-%m-%d %H:%M}" if isinstance(t, datetime) else str(t) for t in times]
    return ", ".join(names if len(names) < 6 else [*names[:3], "...", names[-1]])


def _holds_day_numbers(rows: Rows, name: str) -> bool:
    return all(re.fullmatch(_DAY_NUMBER, text) for text in rows.text(name).unique())
