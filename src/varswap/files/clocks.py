"""Times of day and time zones, as programs and browsers write them in many languages."""

import re
from contextlib import suppress
from datetime import UTC, datetime, time, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

_AFTERNOON = r"(?<![a-z])p\.? ?m\b\.?|下午|晚上|午後|오후|μ\.μ\.?"
_MORNING = r"(?<![a-z])a\.? ?m\b\.?|上午|凌晨|午前|오전|π\.μ\.?"
_HALF_DAY = re.compile(f"(?P<afternoon>{_AFTERNOON})|{_MORNING}", re.I)
_SECONDS = r"(?::(?P<second>\d\d)(?:[.,]\d+)?)?(?!\d)"
# In order: 16:00, which SAS joins to its date by a colon; 16h00 or 16.00; and the 4 of 4 pm.
_CLOCKS = (
    re.compile(
        rf"(?:(?<![\d.:+])|(?<=[a-z]\d{{4}}:))(?P<hour>\d\d?):(?P<minute>\d\d){_SECONDS}", re.I
    ),
    re.compile(rf"(?<=\s)(?P<hour>\d\d?)(?: ?h ?|\.(?=\d\d(?![.\d])))(?P<minute>\d\d){_SECONDS}"),
    re.compile(r"(?<=\s)(?P<hour>\d\d?)(?= ?[ap]\.? ?m\b)", re.I),
)
_OFFSET = r"(?P<sign>[+-])(?P<hours>\d\d?)(?:[:.]?(?P<minutes>\d\d))?\b"
_OFFSET_FROM_UTC = re.compile(f"(?:utc|gmt) ?{_OFFSET}", re.I)
_LEADING_OFFSET = re.compile(rf"^\s*{_OFFSET}")
_BEFORE_CLOCK = re.compile(r"(?<![a-z])t$|[:,]\s*$| at $", re.I)
_REGION = re.compile(r"\b[A-Z][A-Za-z]+(/[A-Z][A-Za-z_]+){1,2}\b")  # Europe/Berlin
_WORD = re.compile(r"(?<![^\W\d_])[A-Za-z]{1,5}(?![^\W\d_])")

# People write EST all year, and mean the time in New York.
_PLACES = {
    **dict.fromkeys(["ET", "EST", "HAE", "HNE"], "America/New_York"),
    **{"CT": "America/Chicago", "PT": "America/Los_Angeles"},
}
_HOURS_AHEAD = {
    **{"UTC": 0, "GMT": 0, "Z": 0, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2},
    **{"EDT": -4, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8},
    **{"EET": 2, "EEST": 3, "MSK": 3, "HKT": 8, "SGT": 8, "JST": 9, "AEST": 10, "AEDT": 11},
    **{"WET": 0, "WEST": 1, "OEZ": 2, "OESZ": 3, "SAST": 2, "WIB": 7, "AWST": 8, "KST": 9},
    **{"NZST": 12, "NZDT": 13, "BRT": -3, "ART": -3, "HAP": -7, "HNP": -8, "HST": -10},
}


class SplitText(NamedTuple):
    rest: str  # What is left of the text: its date, and any words around it.
    clock: time | None = None  # It has a zone only if an offset from UTC is written.
    zone_name: str = ""  # Such as CET or Europe/Berlin. It may be unknown.
    before_clock: str = ""
    is_impossible: bool = False  # As 25:00 is.


def split_clock(text: str) -> SplitText:
    """Take the time of day and its zone out of a text that also holds a date."""
    offset = _OFFSET_FROM_UTC.search(text)
    rest = _without(offset, text)
    match = _find_clock(rest)
    if not match:
        return SplitText(text)
    before, after = rest[: match.start()], rest[match.end() :]
    half_day = _HALF_DAY.search(f"{before[-3:]} {after}")
    before, after = _HALF_DAY.sub(" ", before), _HALF_DAY.sub(" ", after)
    if not offset:
        offset = _LEADING_OFFSET.search(after)
        after = _without(offset, after)
    zone_name = _zone_name(after)
    before = _BEFORE_CLOCK.sub("", before)
    rest = f"{before} {after.replace(zone_name, '', 1)}"
    try:
        clock = _time(match, half_day, _offset_zone(offset))
    except ValueError:
        return SplitText(rest, is_impossible=True)
    return SplitText(rest, clock, "" if offset else zone_name, before)


def named_zone(name: str, when: datetime, home: tzinfo | None) -> tzinfo | None:
    """None if the name is unknown. The home zone's own name comes first: CST is China's too."""
    if home and when.replace(tzinfo=home).tzname() == name.upper():
        return home
    if name.upper() in _HOURS_AHEAD:
        return timezone(timedelta(hours=_HOURS_AHEAD[name.upper()]))
    if name.upper() in _PLACES:
        return ZoneInfo(_PLACES[name.upper()])
    if _REGION.fullmatch(name):
        with suppress(KeyError, ValueError, OSError):
            return ZoneInfo(name)
    return None


def _find_clock(text: str) -> re.Match[str] | None:
    for pattern in _CLOCKS:
        if match := pattern.search(text):
            return match
    return None


def _time(clock: re.Match[str], half_day: re.Match[str] | None, zone: tzinfo | None) -> time:
    parts = clock.groupdict()
    hour = int(parts["hour"])
    if (hour, parts.get("minute")) == (24, "00"):  # The end of the day that is written.
        return time(23, 59, 59, tzinfo=zone)
    if half_day and hour <= 12:
        hour = hour % 12 + (12 if half_day["afternoon"] else 0)
    return time(hour, int(parts.get("minute") or 0), int(parts.get("second") or 0), tzinfo=zone)


def _offset_zone(offset: re.Match[str] | None) -> tzinfo | None:
    if not offset:
        return None
    ahead = timedelta(hours=int(offset["hours"]), minutes=int(offset["minutes"] or 0))
    return timezone(-ahead if offset["sign"] == "-" else ahead) if ahead else UTC


def _zone_name(after_clock: str) -> str:
    """A known name, or else capitals that end the text and so must be some zone's."""
    if region := _REGION.search(after_clock):
        return region[0]
    for word in _WORD.findall(after_clock):
        if word.upper() in _HOURS_AHEAD or word in _PLACES or word.upper() == "EST":
            return word
    last = re.search(r"\b([A-Z]{2,5})\W*$", after_clock)
    return last[1] if last else ""


def _without(match: re.Match[str] | None, text: str) -> str:
    return f"{text[: match.start()]} {text[match.end() :]}" if match else text
