"""When each option settles."""

from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd

from varswap.calendars.new_york import NEW_YORK, is_monthly, last_session, settlement
from varswap.files.cells import Column
from varswap.loaders.chains.cells import Cells, day_of
from varswap.loaders.chains.headings import Layout
from varswap.loaders.chains.symbols import AFTERNOON_ROOTS, MORNING_ROOTS
from varswap.market.notes import Notes

_SATURDAY = 5
_FLAGS = {"": None} | dict.fromkeys(["1", "1.0", "true", "y", "yes", "am"], True)
_FLAGS |= dict.fromkeys(["0", "0.0", "false", "n", "no", "pm"], False)


def settlement_times(
    layout: Layout, cells: Cells, symbols: pd.DataFrame, name: str, notes: Notes
) -> Column:
    """For each row. `name` is the underlying's."""
    days, is_listed = symbols["expiry"], layout.is_listed
    if days.isna().any() and "expiry" in cells:
        days = cells.moments("expiry")
    elif days.isna().any():
        cells.refuse("symbol", days.isna(), "is not an option's symbol, and no expiry is given")
    flags = cells.text("morning").str.lower()
    if "morning" in cells:
        cells.refuse("morning", ~flags.isin(_FLAGS), "is neither 0 nor 1")
        if layout.heading("morning") == "amsetflag":  # It may be the index's, and not the option's.
            flags = flags.mask(symbols["root"].isin(AFTERNOON_ROOTS - {name}), "0")
    flags = flags.mask((flags == "") & cells.text("cycle").str.match("[dwm]$", case=False), "0")

    keys = list(zip(days, symbols["root"], flags, strict=True))
    found = {}
    for written, root, flag in set(keys):
        if isinstance(written, datetime) and not is_listed:
            found[written, root, flag] = written
            continue
        day = day_of(written)
        is_old_monthly = day.weekday() == _SATURDAY and is_monthly(day - timedelta(1))
        day = last_session(day) if is_listed or is_old_monthly else day
        if (is_morning := _FLAGS[flag]) is None:
            is_index = is_old_monthly or (name or "SPX" * is_listed) in MORNING_ROOTS
            is_morning = is_index and is_monthly(day) and root not in AFTERNOON_ROOTS
        found[written, root, flag] = settlement(day, in_the_morning=is_morning)

    _describe({(key[0], when) for key, when in found.items()}, notes)
    places = {key: at for at, key in enumerate(found)}
    times = pd.to_datetime(list(found.values()), utc=True).tz_convert(NEW_YORK)
    return pd.Series(times[np.array([places[key] for key in keys])])


def _describe(settled: set[tuple[date, datetime]], notes: Notes) -> None:
    clocks = pd.Series([f"{when:%H:%M}" for _, when in settled]).value_counts().sort_index()
    counts = ", ".join(f"{count} at {clock}" for clock, count in clocks.items())
    notes.add(f"Expiries settle in New York time: {counts}.")
    if moved := sum(day_of(written) != when.date() for written, when in settled):
        notes.add(f"{moved} dated on a Saturday or a holiday settle on the trading day before.")
