"""Where two columns give one fact, the more exact one wins, unless the user has named the other."""

from collections.abc import Mapping
from datetime import date, datetime, time

from varswap.calendars.new_york import NEW_YORK
from varswap.files.timestamps import read_timestamp
from varswap.loaders.chains.shape.contents import Cells
from varswap.loaders.chains.shape.vocabulary import Meaning

_CLOSE = time(16)


def with_exact_columns(
    cells: Cells, meanings: Mapping[int, Meaning], columns: Mapping[str, int]
) -> dict[str, int]:
    """The quotes' times are read beside their date, since only the clock can tell if they fit."""

    def rivals(name: str) -> list[int]:
        unread = [at for at in meanings if meanings[at].field == name and at != columns.get(name)]
        return sorted(unread, key=lambda at: meanings[at].rank)

    def is_named(name: str) -> bool:
        return name in columns and meanings[columns[name]].is_named

    exact = dict(columns)
    for name, refines in (("root", _extends_roots), ("expiry", _adds_hours)):
        for rival in rivals(name) if name in columns and not is_named(name) else ():
            if refines(cells.sample(rival), cells.sample(exact[name])):
                exact[name] = rival
    timed = [at for at in rivals("date") if any(map(_has_clock, cells.sample(at)))]
    if timed and not (is_named("date") or is_named("time")):
        exact["time"] = timed[0]
    return exact


def _extends_roots(roots: list[str], stems: list[str]) -> bool:
    return not set(roots) <= set(stems) and all(root.startswith(tuple(stems)) for root in roots)


def _adds_hours(times: list[str], days: list[str]) -> bool:
    """Vendors stamp every expiry with the close or with midnight, which adds nothing to its day."""
    if any(map(_has_clock, days)) or _days(times) != _days(days):
        return False
    return any(time(0) < _new_york_clock(text) < _CLOSE for text in times)


def _has_clock(text: str) -> bool:
    stamp = read_timestamp(text)
    return stamp.clock not in (None, time(0)) if stamp.readings else ":" in text


def _days(texts: list[str]) -> set[date]:
    return {day for text in texts for day in read_timestamp(text).readings.values()}


def _new_york_clock(text: str) -> time:
    """Midnight, if the text has no time."""
    stamp = read_timestamp(text)
    for order, day in stamp.readings.items():
        zone = stamp.zone(order, NEW_YORK) or NEW_YORK
        return datetime.combine(day, stamp.clock or time(0), zone).astimezone(NEW_YORK).time()
    return time(0)
