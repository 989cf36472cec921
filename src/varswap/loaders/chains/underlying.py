"""One day and one underlying out of a file, and the time of its quotes."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta

import pandas as pd

from varswap.calendars.new_york import NEW_YORK, close
from varswap.files.cells import Column
from varswap.loaders.chains.cells import Cells, day_of
from varswap.loaders.chains.clock import download_time, last_quoted
from varswap.loaders.chains.headings import Layout
from varswap.loaders.chains.symbols import AMERICAN, EUROPEAN, underlying_of
from varswap.market.notes import Notes

_ONE_ROOT_SINCE = date(2010, 6, 1)  # Until then an index had a root for each range of strikes.


def one_day(cells: Cells, as_of: date | None) -> tuple[Cells, date | None]:
    """The rows of the chosen day, and the date or time that they or `as_of` give."""
    if "time" not in cells:
        return cells, as_of
    times = cells.moments("time")
    held = sorted(set(times), key=str)
    chosen = [when for when in held if as_of is None or day_of(when) == day_of(as_of)]
    if not chosen:
        raise cells.table.error(None, f"no quotes of {as_of:%Y-%m-%d}, only of {_some(held)}")
    chosen = [when for when in chosen if when == as_of] or chosen
    if len(chosen) > 1:
        what = "days" if len(set(map(day_of, chosen))) > 1 else "times"
        cause = f"quotes of {len(chosen)} {what} ({_some(chosen)}); choose one with --as-of"
        raise cells.table.error(None, cause)
    return cells.where(times == chosen[0]), as_of if isinstance(as_of, datetime) else chosen[0]


def one_underlying(
    cells: Cells, roots: Column, wanted: object, when: date | None
) -> tuple["pd.Series[bool]", str]:
    """Which rows are on the chosen underlying, and its name if the file has one."""
    labels = [cells.text(name) for name in ("underlying", "secid") if name in cells]
    if labels and "underlying" in cells and labels[0].str.fullmatch(r"[\d.,]+[.,]\d+").all():
        del labels[0]  # Its price, not its name.
    if not labels:
        is_old = when is not None and day_of(when) < _ONE_ROOT_SINCE
        labels = [_known(roots) if is_old else roots]
    labels = [each.map({text: underlying_of(text) for text in each.unique()}) for each in labels]
    held = sorted(set(labels[0]) - {""}) if labels else []
    if wanted is None or not held:
        if len(held) > 1:
            cause = f"quotes on {len(held)} underlyings ({_some(held)})"
            raise cells.table.error(None, f"{cause}; choose one with --underlying")
        return pd.Series(True, roots.index), "".join(held)
    for each in labels:
        if (is_wanted := each == underlying_of(str(wanted))).any():
            return is_wanted, labels[0][is_wanted].iloc[0]
    raise cells.table.error(None, f"no quotes on {wanted}, only on {_some(held)}")


def check_european(cells: Cells, name: str, notes: Notes, *, is_listed: bool) -> None:
    why = "early exercise breaks parity and replication, so give European options, such as SPX's"
    styles = cells.text("style").str.upper()
    if "style" in cells:
        cells.refuse("style", styles.str.match("A($|M)"), f"marks an American option: {why}")
    if "american" in cells:
        is_marked = cells.text("american").str.match("[1ty]", case=False)
        cells.refuse("american", is_marked, f"marks an American option: {why}")
    if styles.str.startswith("E").all():
        return
    if name in AMERICAN and "implied_volatility" not in cells:
        raise cells.table.error(None, f"options on {name} are American: {why}")
    if is_listed and name and name not in EUROPEAN:
        doubt = f"if {name} is a stock or a fund, its options are American"
        notes.doubt(f"The options are taken as European, but {doubt}, and the results are biased.")


def quote_time(layout: Layout, cells: Cells, when: date | None, notes: Notes) -> datetime | None:
    """None if the table gives maturities, and so needs no time."""
    traded = _last_trade(cells)
    if isinstance(when, datetime):
        now, reason = when, "as given"
    elif when:
        now = last_quoted(when) if layout.is_listed else close(when)
        reason = "the close" if now.date() == when else f"the last close before {when}"
        if "bid" in cells and layout.heading("bid") == "bid1545":
            now, reason = now - timedelta(minutes=30), "the snapshot before the close"
    elif stamp := download_time(layout.titles, cells.date_order):
        now = last_quoted(stamp)
        reason = "the time of the download"
        if now != stamp:
            reason = f"the last close at the download of {_some([stamp])}; --as-of gives another"
    elif "maturity" in cells:
        return None
    else:
        hint = f" (the last trade was on {traded})" if traded else ""
        cause = f"the time of the quotes cannot be told from the file{hint}"
        raise cells.table.error(None, f"{cause}; give --as-of YYYY-MM-DD (as_of in Python)")
    notes.add(f"The quotes are of {now:%Y-%m-%d %H:%M} in New York: {reason}.")
    if traded and traded != now.date():
        notes.doubt(f"The last trade was on {traded}, not on {now.date()}: check --as-of.")
    return now


def _known(roots: Column) -> Column:
    """Old roots that name an underlying. The others go with it, if there is only one."""
    known = {root for root in roots.unique() if underlying_of(root) in EUROPEAN | AMERICAN}
    names = set(map(underlying_of, known))
    return roots.where(roots.isin(known), names.pop() if len(names) == 1 else "")


def _last_trade(cells: Cells) -> date | None:
    if "last_trade" not in cells:
        return None
    times = pd.to_datetime(cells.text("last_trade"), errors="coerce", utc=True, format="ISO8601")
    if pd.isna(last := times.max()):
        return None
    return last.date() if last == last.normalize() else last.tz_convert(NEW_YORK).date()


def _some(values: Iterable[object]) -> str:
    names = [f"{v:%Y-%m-%d %H:%M}" if isinstance(v, datetime) else str(v)[:20] for v in values]
    return ", ".join(names if len(names) < 6 else [*names[:3], "...", names[-1]])
