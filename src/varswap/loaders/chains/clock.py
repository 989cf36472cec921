"""When the quotes were taken."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone, tzinfo

from varswap.calendars.new_york import NEW_YORK, OPEN, close, is_session, last_session
from varswap.files.dates import date_readings
from varswap.files.grid import Row
from varswap.files.months import month_number, words_in
from varswap.loaders.chains.cells import day_of, moment

_CLOCK = re.compile(
    r"(?<![\d.:+])(\d\d?)(?::| ?h ?|\.(?=\d\d(?![.\d])))(\d\d)(?::(\d\d)(?:\.\d+)?)?(?!\d)"
)
_OFFSET = re.compile(r"(?:(?:utc|gmt) ?|(?<=:\d\d) ?|(?<=\.\d{6}))([+-])(\d\d?)(?:[:.]?(\d\d))?\b")
_AFTERNOON = re.compile(r"(?<![a-z])p\.? ?m\b|下午|晚上|午後|오후|μ\.μ")
_MORNING = re.compile(r"(?<![a-z])a\.? ?m\b|上午|凌晨|午前|오전|π\.μ")
_HOURS_AHEAD = {
    **{"utc": 0, "gmt": 0, "z": 0, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2},
    **{"edt": -4, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8},
    **{"eet": 2, "eest": 3, "msk": 3, "hkt": 8, "sgt": 8, "jst": 9, "aest": 10, "aedt": 11},
    **{"wet": 0, "west": 1, "oez": 2, "oesz": 3, "sast": 2, "wib": 7, "awst": 8, "kst": 9},
    **{"nzst": 12, "nzdt": 13, "brt": -3, "art": -3, "hap": -7, "hnp": -8, "hst": -10},
}
_IN_NEW_YORK = {"ET", "EST", "HAE", "HNE", "AM", "PM"}  # People write EST all year.
_ENGLISH_MONTH = re.compile(
    r"(jan|febr?)(uary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|oct(ober)?"
    r"|(sept?|nov|dec)(ember)?"
)


def read_as_of(as_of: object, date_order: str | None) -> date | None:
    """A date, or a time in New York."""
    if as_of is None:
        return None
    if isinstance(as_of, date) and as_of == as_of:  # A missing date in pandas equals nothing.
        return moment(day_of(as_of), as_of.timetz() if isinstance(as_of, datetime) else None)
    with suppress(ValueError):
        return read_as_of(datetime.fromisoformat(str(as_of).strip()), date_order)
    if found := read_moment(str(as_of), date_order):
        return found
    forms = "2026-01-30 for the close, or 2026-01-30 10:45 in New York"
    raise ValueError(f"--as-of {str(as_of)[:60]!r} is not a clear date: write {forms}")


def download_time(titles: list[Row], date_order: str | None) -> date | None:
    """The stamp in the title rows of Cboe's download."""
    for row in titles:
        text = re.split(r"\b(?:Bid|Last)\b", " ".join(row.cells))[0]
        if found := read_moment(text, date_order):
            return found
    return None


def last_quoted(when: date) -> datetime:
    """The time itself while the market is open, and otherwise the last close."""
    day = day_of(when)
    if isinstance(when, datetime) and is_session(day):
        if when.time() >= OPEN:
            return min(when, close(day))
        day -= timedelta(1)
    return close(last_session(day))


def read_moment(text: str, date_order: str | None) -> date | None:
    """A date and perhaps a time, as a browser writes them in its language. None if in doubt."""
    written = unicodedata.normalize("NFKC", text[:200]).replace("−", "-")
    plain = written.lower()
    offset = _OFFSET.search(plain)
    rest = _OFFSET.sub(" ", plain)
    clocks = list(_CLOCK.finditer(rest))
    if not clocks:
        return _day(rest, date_order)
    hour, minute, second = map(int, clocks[-1].groups("0"))
    if _AFTERNOON.search(rest) or (_MORNING.search(rest) and hour == 12):
        hour = hour % 12 + 12 * bool(_AFTERNOON.search(rest))
    day = _day(f"{rest[: clocks[-1].start()]} {rest[clocks[-1].end() :]}", date_order)
    with suppress(ValueError):
        if day and (zone := _zone(written, offset)):
            clock = time(hour, minute, second)
            return datetime.combine(day, clock, zone).astimezone(NEW_YORK)
    return None


def _zone(written: str, offset: re.Match[str] | None) -> tzinfo | None:
    if offset:
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(-ahead if offset[1] == "-" else ahead)
    for word in words_in(written):
        if word in _HOURS_AHEAD:
            return timezone(timedelta(hours=_HOURS_AHEAD[word]))
    last = re.search(r"\b([A-Z]{2,5})\W*$", written)
    return None if last and last[1] not in _IN_NEW_YORK else NEW_YORK


def _day(text: str, date_order: str | None) -> date | None:
    parts = re.findall(r"\d+", text)
    if len(parts) == 2:
        words = words_in(text)
        months = [*filter(_ENGLISH_MONTH.fullmatch, words)] or [*filter(month_number, words)]
        day, year = sorted(parts, key=lambda part: len(part) == 4)
        parts = [day, *months[-1:], year]
    readings = date_readings(" ".join(parts)) if len(parts) == 3 else {}
    orders = [date_order] if date_order else ["dmy", "mdy"]
    days = {readings[order] for order in orders if order in readings}
    return days.pop() if len(days) == 1 else None
