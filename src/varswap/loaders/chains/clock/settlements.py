"""When each option settles, and so its maturity."""

from datetime import date, datetime

import numpy as np
import pandas as pd

from varswap.calendars.hours import Hours
from varswap.files.cells import Column, Floats
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.clock.dates import tenor_years
from varswap.loaders.chains.clock.doubts import Doubt
from varswap.loaders.chains.clock.series import Series, next_morning, settlement
from varswap.loaders.chains.clock.series_doubts import doubt_about
from varswap.loaders.chains.symbols import AFTERNOON_ROOTS, MORNING_ROOTS
from varswap.market.notes import Notes

_YEAR = np.timedelta64(365, "D")
_LONGEST = 50  # Years.
_LONGEST_LISTED = 12


def read_settlements(
    chain: Chain, expiries: Column, now: datetime | None
) -> tuple[pd.DataFrame, list[Doubt]]:
    """Each row's `expiry`, the time at which it settles, and its `maturity` in years."""
    times = pd.DataFrame({"expiry": pd.NaT}, index=expiries.index)
    doubts: list[Doubt] = []
    if expiries.notna().any():
        times["expiry"], doubts = _settlement_times(chain, expiries)
    if "maturity" in chain.rows:
        return times.assign(maturity=_given_maturities(chain.rows, chain.notes)), []
    return times.assign(maturity=years_until(times["expiry"], now)), doubts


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


def _settlement_times(chain: Chain, expiries: Column) -> tuple[Column, list[Doubt]]:
    hours = chain.hours
    series = list(map(Series, expiries, chain.symbols["root"], _morning_flags(chain)))
    # With the latest first, an exchange's calendar is built once for all the years.
    latest_first = sorted(set(series), key=lambda each: day_of(each.written), reverse=True)
    settled = {each: settlement(each, chain.underlying, hours) for each in latest_first}
    if _dates_by_last_trade(chain, {each.root for each in settled}):
        for each in settled:
            if each.root in MORNING_ROOTS and (morning := next_morning(each, hours)):
                settled[each] = morning
    doubts = [doubt for each in settled if (doubt := doubt_about(each, settled, chain))]
    _describe({(each.written, when) for each, when in settled.items()}, hours, chain.notes)
    times = pd.to_datetime(list(settled.values()), utc=True).tz_convert(hours.zone)
    positions = {each: position for position, each in enumerate(settled)}
    return pd.Series(times[np.array([positions[each] for each in series])]), doubts


def _dates_by_last_trade(chain: Chain, roots: set[str]) -> bool:
    """Whether a root such as SPX stands for the monthlies alone, and no symbol gives their day."""
    are_roots_exact = chain.layout.is_headed("root", "tradingclass") or roots & AFTERNOON_ROOTS
    return bool(are_roots_exact and chain.symbols["expiry"].isna().all())


def _morning_flags(chain: Chain) -> Column:
    rows, roots = chain.rows, chain.symbols["root"]
    flags = rows["am_settlement"]
    if chain.layout.is_headed("am_settlement", "amsetflag"):
        # This flag may describe the whole index, so the options' own roots outrank it.
        is_morning_root = roots.isin(MORNING_ROOTS) & chain.symbols["expiry"].notna()
        flags = flags.mask(is_morning_root & flags.eq(False), None)
        flags = flags.mask(roots.isin(AFTERNOON_ROOTS - {chain.underlying}), False)
    # OptionMetrics marks daily, weekly and end-of-month options, which settle at the close.
    is_off_cycle = rows["expiry_indicator"].str.lower().isin(["d", "w", "m"])
    # So do options on stocks and funds.
    return flags.mask(flags.isna() & (is_off_cycle | chain.is_american), False)


def _describe(settled: set[tuple[date, datetime]], hours: Hours, notes: Notes) -> None:
    """`settled` pairs each expiry, as it is written, with its settlement."""
    clocks = pd.Series([f"{when:%H:%M}" for _, when in settled]).value_counts().sort_index()
    counts = ", ".join(f"{count} at {clock}" for clock, count in clocks.items())
    notes.add(f"expiries settle in {hours.place} time: {counts}")
    if moved := sum(day_of(hours.local(written)) > when.date() for written, when in settled):
        notes.add(f"{moved} dated on a weekend or a holiday settle on the trading day before")
    if moved := sum(day_of(hours.local(written)) < when.date() for written, when in settled):
        notes.add(f"{moved} dated on their last day of trading settle the next morning")
