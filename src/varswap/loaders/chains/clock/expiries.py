"""Each option's expiry, as the file or the user writes it."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime, time

import pandas as pd

from varswap.calendars.hours import Hours
from varswap.errors import InputError, Option, Problem
from varswap.files.cells import Column
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.clock.dates import listed, local_days, month_of, read_times
from varswap.loaders.chains.symbols import MORNING_ROOTS
from varswap.market.notes import Notes

_EXPIRY = Option("expiry", "YYYY-MM-DD")
_COINS_SETTLE = time(8, tzinfo=UTC)


def read_expiries(chain: Chain, wanted: date | None) -> tuple[Chain, Column]:
    """The rows of the wanted expiry, and their expiries. These are None beside maturities alone."""
    rows, symbols, hours, notes = chain.rows, chain.symbols, chain.hours, chain.notes
    is_dated = symbols["expiry"].notna()
    has_dated_symbols = is_dated.all() if "maturity" in rows else is_dated.any()
    if "expiry" not in rows and not has_dated_symbols:
        _check_supplied(rows, wanted)
        return chain, pd.Series([wanted] * len(rows), dtype=object)

    if not is_dated.all() and (months := _months(rows)) is not None:
        written = _days_in(months, wanted, rows)
    else:
        written = _written_expiries(rows, symbols, hours)
    if is_dated.all() and not symbols["is_us"].any() and not isinstance(wanted, datetime):
        written = _with_coins_time(written, notes)
    if wanted is None:
        return chain, written

    days = local_days(written, hours)
    is_chosen = days == day_of(hours.local(wanted))
    if not is_chosen.any():
        held = listed(sorted(set(days)))
        raise rows.table.error(f"no option expires on {wanted:%Y-%m-%d}, only on {held}")
    if not is_chosen.all():
        notes.add(f"only the expiry of {wanted:%Y-%m-%d} is read, of {days.nunique()}")
    # The user's time of day serves where the file has none.
    chosen = [when if isinstance(when, datetime) else wanted for when in written[is_chosen]]
    return chain.where(is_chosen), pd.Series(chosen, dtype=object)


def _check_supplied(rows: Rows, wanted: date | None) -> None:
    """The table has no expiries, so it needs maturities or the user's one expiry."""
    if wanted is None and "maturity" not in rows:
        missing = rows.table.missing("expiry", "no column holds expiry or maturity").problem
        options = [*missing.options, Option("fields", {"maturity": "HEADING"}), _EXPIRY]
        raise InputError.of(replace(missing, options=options, remedy="give {}"))
    if wanted is not None and rows.text("maturity").nunique() > 1:
        cause = "the file gives several maturities, and no dates to choose from"
        raise rows.table.error(Problem(cause, options=[Option("expiry")], remedy="leave out {}"))


def _written_expiries(rows: Rows, symbols: pd.DataFrame, hours: Hours) -> Column:
    """Unless the user names a column, symbols come first: they cannot confuse day and month."""
    is_undated = symbols["expiry"].isna()
    is_named = "expiry" in rows.table.options.fields
    if is_named or (is_undated.any() and "expiry" in rows):
        return read_times(rows, "expiry", hours)
    rows.refuse("symbol", is_undated, "is not an option's symbol, and no column holds expiry")
    if "expiry" in rows:
        with suppress(InputError):  # The symbols are enough, so the column may hold anything.
            return _with_times(symbols, read_times(rows, "expiry", hours), hours)
    return symbols["expiry"]


def _with_times(symbols: pd.DataFrame, column: Column, hours: Hours) -> Column:
    """The symbols' expiries, with the times of day that the column adds to them."""
    is_same_day = local_days(column, hours) == symbols["expiry"]
    # Vendors stamp every expiry with the close, even where the root settles in the morning.
    is_morning = symbols["root"].isin({*MORNING_ROOTS, "VIX", "VIXW"})
    return symbols["expiry"].mask(is_same_day & ~is_morning, column)


def _with_coins_time(written: Column, notes: Notes) -> Column:
    """A coin's symbol, such as BTC-29MAR24-60000-C, gives only the day."""
    times = {
        day: datetime.combine(day, _COINS_SETTLE)
        for day in set(written)
        if not isinstance(day, datetime)
    }
    if times:
        message = "options on coins are taken to settle at 08:00 UTC, as Deribit's do"
        option = Option("expiry", "YYYY-MM-DDTHH:MMZ")
        notes.add(Problem(message, options=[option], remedy="for another time, give {}"))
    return pd.Series([times.get(when, when) for when in written], dtype=object)


def _months(rows: Rows) -> "Column | None":
    """The first day of each row's month, if the expiries are months such as 202411 or Nov-2024."""
    texts = rows.text("expiry")
    months = {text: month_of(text) for text in texts.unique()}
    return texts.map(months) if all(months.values()) else None


def _days_in(months: Column, wanted: date | None, rows: Rows) -> Column:
    """The wanted day stands for its own month. Exchanges differ in the day, so none is guessed."""
    if wanted is None:
        cause = f"{rows.text('expiry')[0]!r} is a month, and the day of expiry is needed"
        remedy = "write whole dates, or read one month with {}"
        raise rows.error(Problem(cause, options=[_EXPIRY], remedy=remedy), "expiry", 0)
    is_wanted = months == date(wanted.year, wanted.month, 1)
    if not is_wanted.any():
        raise rows.table.error(f"no option expires in {wanted:%B %Y}", "expiry")
    return pd.Series(
        [wanted if is_it else month for is_it, month in zip(is_wanted, months, strict=True)],
        dtype=object,
    )
