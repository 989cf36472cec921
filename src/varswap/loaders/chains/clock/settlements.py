"""When each option settles, and so its maturity."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.calendars.hours import US_HOURS, Hours
from varswap.calendars.new_york import is_monthly
from varswap.files.cells import Column, Floats
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.clock.dates import tenor_years
from varswap.loaders.chains.symbols import AFTERNOON_ROOTS, MORNING_ROOTS
from varswap.market.notes import Notes

_SATURDAY = 5
_LAST_YEAR_OF_SATURDAYS = 2015
_YEAR = np.timedelta64(365, "D")
_LONGEST = 50  # Years.
_LONGEST_LISTED = 12


class _Series(NamedTuple):
    """Options that settle together."""

    written: date  # The expiry as the file gives it.
    root: str
    is_morning: bool | None  # None where the file does not say.


def read_settlements(chain: Chain, expiries: Column, now: datetime | None) -> pd.DataFrame:
    """Each row's `expiry`, the time at which it settles, and its `maturity` in years."""
    times = pd.DataFrame(index=expiries.index)
    times["expiry"] = pd.NaT if expiries.isna().all() else _settlement_times(chain, expiries)
    if "maturity" in chain.rows:
        return times.assign(maturity=_given_maturities(chain.rows, chain.notes))
    return times.assign(maturity=years_until(times["expiry"], now))


def years_until(expiries: Column, now: datetime | None) -> Floats:
    time_left = expiries - pd.Series(now, expiries.index)
    return np.asarray(time_left.to_numpy() / _YEAR)


def _given_maturities(rows: Rows, notes: Notes) -> Floats:
    texts = rows.text("maturity")
    tenors = {text: tenor_years(text) for text in texts.unique()}
    if None not in tenors.values():
        return texts.map(tenors).to_numpy(float)
    years = rows.numbers("maturity").values
    remedy = "head a column of days `maturity (days)`, and a column of dates `expiry`"
    rows.refuse("maturity", ~(years <= _LONGEST), f"is not a maturity in years; {remedy}")
    looks_like_days = years.max() > _LONGEST_LISTED and (years % 1 == 0).all()
    if looks_like_days and not rows.table.unit("maturity"):
        notes.warn(f"maturities up to {years.max():g} are read as years; {remedy}")
    return years


def _settlement_times(chain: Chain, expiries: Column) -> Column:
    hours = chain.hours
    series = list(map(_Series, expiries, chain.symbols["root"], _morning_flags(chain)))
    # With the latest first, an exchange's calendar is built once for all the years.
    latest_first = sorted(set(series), key=lambda each: day_of(each.written), reverse=True)
    settled = {each: _settlement(each, chain.underlying, hours) for each in latest_first}
    _describe({(each.written, when) for each, when in settled.items()}, hours, chain.notes)
    times = pd.to_datetime(list(settled.values()), utc=True).tz_convert(hours.zone)
    positions = {each: position for position, each in enumerate(settled)}
    return pd.Series(times[np.array([positions[each] for each in series])])


def _morning_flags(chain: Chain) -> Column:
    rows, roots = chain.rows, chain.symbols["root"]
    flags = rows["am_settlement"]
    if chain.layout.is_headed("am_settlement", "amsetflag"):
        # This flag may describe the whole index, so a root that settles at the close outranks it.
        flags = flags.mask(roots.isin(AFTERNOON_ROOTS - {chain.underlying}), False)
    # OptionMetrics marks daily, weekly and end-of-month options, which settle at the close.
    is_off_cycle = rows["expiry_indicator"].str.lower().isin(["d", "w", "m"])
    return flags.mask(flags.isna() & is_off_cycle, False)


def _settlement(series: _Series, underlying: str, hours: Hours) -> datetime:
    written = hours.local(series.written)
    # Some US vendors write a bare date as New York's midnight, in UTC.
    if isinstance(written, datetime) and not (hours.is_us and written.time() == time(0)):
        return written
    day = day_of(written)
    is_old_monthly = _is_old_monthly(day) and (hours.is_us or hours.code is None)
    day = (US_HOURS if is_old_monthly else hours).last_session(day)
    is_morning = series.is_morning
    if is_morning is None:
        is_morning = _is_us_morning(day, series.root, underlying) if hours.is_us else False
        is_morning |= is_old_monthly and series.root not in AFTERNOON_ROOTS
    return hours.settlement(day, in_the_morning=is_morning or (hours.is_us and underlying == "VIX"))


def _is_old_monthly(day: date) -> bool:
    """US monthly options used to be dated on the Saturday after their third Friday."""
    is_old_saturday = day.weekday() == _SATURDAY and day.year <= _LAST_YEAR_OF_SATURDAYS
    return is_old_saturday and is_monthly(day - timedelta(1))


def _is_us_morning(day: date, root: str, underlying: str) -> bool:
    """A file of US options that names no underlying is most likely of SPX."""
    has_morning_monthlies = not underlying or underlying in MORNING_ROOTS
    return has_morning_monthlies and is_monthly(day) and root not in AFTERNOON_ROOTS


def _describe(settled: set[tuple[date, datetime]], hours: Hours, notes: Notes) -> None:
    """`settled` pairs each expiry, as it is written, with its settlement."""
    clocks = pd.Series([f"{when:%H:%M}" for _, when in settled]).value_counts().sort_index()
    counts = ", ".join(f"{count} at {clock}" for clock, count in clocks.items())
    notes.add(f"expiries settle in {hours.place} time: {counts}")
    if moved := sum(day_of(hours.local(written)) != when.date() for written, when in settled):
        notes.add(f"{moved} dated on a weekend or a holiday settle on the trading day before")
