"""When each option settles, and so its maturity."""

from datetime import date, datetime, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.calendars.new_york import NEW_YORK, is_monthly, last_session, settlement
from varswap.files.cells import Column, Floats
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of
from varswap.loaders.chains.clock import read_times
from varswap.loaders.chains.headings import Layout
from varswap.loaders.chains.symbols import AFTERNOON_ROOTS, MORNING_ROOTS
from varswap.market.notes import Notes

_SATURDAY = 5
_YEAR = np.timedelta64(365, "D")
_LONGEST = 50  # Years.
_LONGEST_LISTED = 12


class _Series(NamedTuple):
    """Options that settle together."""

    written: date  # The expiry as the file gives it.
    root: str
    is_morning: bool | None  # None where the file does not say.


def read_settlements(
    layout: Layout,
    rows: Rows,
    symbols: pd.DataFrame,
    underlying: str,
    now: datetime | None,
    notes: Notes,
) -> pd.DataFrame:
    """Each row's `expiry`, the time at which it settles, and its `maturity` in years."""
    times = pd.DataFrame(index=symbols.index)
    has_expiries = "expiry" in rows or symbols["expiry"].notna().all()
    if "maturity" in rows and not has_expiries:
        times["expiry"] = pd.NaT
    else:
        times["expiry"] = _settlement_times(layout, rows, symbols, underlying, notes)
    if "maturity" in rows:
        return times.assign(maturity=_given_maturities(rows, notes))
    time_left = times["expiry"] - pd.Series(now, times.index)
    return times.assign(maturity=time_left.to_numpy() / _YEAR)


def _given_maturities(rows: Rows, notes: Notes) -> Floats:
    years = rows.numbers("maturity").values
    remedy = "head a column of days `maturity (days)`, and a column of dates `expiry`"
    rows.refuse("maturity", ~(years <= _LONGEST), f"is not a maturity in years; {remedy}")
    looks_like_days = years.max() > _LONGEST_LISTED and (years % 1 == 0).all()
    if looks_like_days and not rows.table.unit("maturity"):
        notes.warn(f"maturities up to {years.max():g} are read as years; {remedy}")
    return years


def _settlement_times(
    layout: Layout, rows: Rows, symbols: pd.DataFrame, underlying: str, notes: Notes
) -> Column:
    mornings = _morning_flags(layout, rows, symbols["root"], underlying)
    series = list(map(_Series, _written_expiries(rows, symbols), symbols["root"], mornings))
    settled = {each: _settlement(each, underlying, layout.is_us_listing) for each in set(series)}
    _describe({(each.written, when) for each, when in settled.items()}, notes)
    times = pd.to_datetime(list(settled.values()), utc=True).tz_convert(NEW_YORK)
    positions = {each: position for position, each in enumerate(settled)}
    return pd.Series(times[np.array([positions[each] for each in series])])


def _written_expiries(rows: Rows, symbols: pd.DataFrame) -> Column:
    """Unless the user names a column, symbols come first: they cannot confuse day and month."""
    is_undated = symbols["expiry"].isna()
    is_named = "expiry" in rows.table.options.fields
    if is_named or (is_undated.any() and "expiry" in rows):
        return read_times(rows, "expiry")
    if is_undated.all():
        raise rows.table.missing("expiry", "no column holds expiry, and the symbols give none")
    rows.refuse("symbol", is_undated, "is not an option's symbol, and no column holds expiry")
    return symbols["expiry"]


def _morning_flags(layout: Layout, rows: Rows, roots: Column, underlying: str) -> Column:
    flags = rows["am_settlement"]
    if layout.is_headed("am_settlement", "amsetflag"):
        # This flag may describe the whole index, so a root that settles at the close outranks it.
        flags = flags.mask(roots.isin(AFTERNOON_ROOTS - {underlying}), False)
    # OptionMetrics marks daily, weekly and end-of-month options, which settle at the close.
    is_off_cycle = rows["expiry_indicator"].str.lower().isin(["d", "w", "m"])
    return flags.mask(flags.isna() & is_off_cycle, False)


def _settlement(series: _Series, underlying: str, is_us_listing: bool) -> datetime:
    if isinstance(series.written, datetime) and not is_us_listing:
        return series.written
    day = day_of(series.written)
    # Monthly options used to be dated on the Saturday after their third Friday.
    is_old_monthly = day.weekday() == _SATURDAY and is_monthly(day - timedelta(1))
    if is_us_listing or is_old_monthly:
        day = last_session(day)
    if series.is_morning is not None:
        return settlement(day, in_the_morning=series.is_morning)

    if is_us_listing and not underlying:
        underlying = "SPX"  # The likeliest, where a vendor's file names none.
    has_morning_monthlies = is_old_monthly or underlying in MORNING_ROOTS
    is_morning = has_morning_monthlies and is_monthly(day) and series.root not in AFTERNOON_ROOTS
    return settlement(day, in_the_morning=is_morning)


def _describe(settled: set[tuple[date, datetime]], notes: Notes) -> None:
    """`settled` pairs each expiry, as it is written, with its settlement."""
    clocks = pd.Series([f"{when:%H:%M}" for _, when in settled]).value_counts().sort_index()
    counts = ", ".join(f"{count} at {clock}" for clock, count in clocks.items())
    notes.add(f"expiries settle in New York time: {counts}")
    if moved := sum(day_of(written) != when.date() for written, when in settled):
        notes.add(f"{moved} dated on a Saturday or a holiday settle on the trading day before")
