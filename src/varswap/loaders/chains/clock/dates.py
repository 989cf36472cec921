"""A chain's columns of dates and times."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from varswap.calendars.hours import Hours
from varswap.files.cells import Column
from varswap.files.rows import Rows
from varswap.loaders.chains.symbols import read_symbols
from varswap.market.notes import Notes

# As a spreadsheet's serial number it would be a day before March 1982, which no chain is of.
_DAY_NUMBER = r"[12]\d{4}(?:\.0*)?"
_SAS_EPOCH, _UNIX_EPOCH = date(1960, 1, 1), date(1970, 1, 1)


def read_times(rows: Rows, name: str, hours: Hours) -> Column:
    """A field's dates, or its datetimes, each in the zone that is written. None may be blank."""
    written = rows.times(name, hours.zone)
    rows.refuse(name, written.isna(), "is not a date")
    return written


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


def listed(times: Sequence[date]) -> str:
    names = [f"{t:%Y-%m-%d %H:%M}" if isinstance(t, datetime) else str(t) for t in times]
    return ", ".join(names if len(names) < 6 else [*names[:3], "...", names[-1]])


def _holds_day_numbers(rows: Rows, name: str) -> bool:
    return all(re.fullmatch(_DAY_NUMBER, text) for text in rows.text(name).unique())
