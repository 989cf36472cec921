"""Read dates as people write them: 2012-09-21, 9/21/12, Sep 21, 2012, 21. März 2012."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, timedelta

from varswap.files.months import is_filler, month_number, words_in
from varswap.files.names import unaccented
from varswap.files.options import ORDERS

_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for length in (3, 4, None)
}
_FILLER = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|of")
_TIME = re.compile(r"([t,\s]+|(?<=\d{4}):)\d{1,2}:\d\d.*")  # SAS writes 12FEB2024:16:00.
SPREADSHEET_EPOCH = date(1899, 12, 30)
_ENGLISH_MONTH = re.compile(
    r"(jan|febr?)(uary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|oct(ober)?"
    r"|(sept?|nov|dec)(ember)?"
)


def date_readings(text: str) -> dict[str, date]:
    """The date under each order of day, month and year that gives one. A time of day is ignored."""
    cleaned = _TIME.sub("", unicodedata.normalize("NFKC", text[:100]).strip().lower())
    if re.fullmatch(r"[2-7]\d{4}(\.0+)?", cleaned):
        return dict.fromkeys(ORDERS, SPREADSHEET_EPOCH + timedelta(float(cleaned)))
    cleaned = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", cleaned)
    parts = [part for part in re.findall(r"[a-z]+|\d+", cleaned) if not _FILLER.fullmatch(part)]
    return _readings(parts) or _readings(_in_english(cleaned))


def date_readings_among_words(text: str) -> dict[str, date]:
    """As `date_readings`, for a text whose only numbers are those of the date."""
    parts = re.findall(r"\d+", text)
    if len(parts) == 2:
        words = words_in(text)
        months = [*filter(_ENGLISH_MONTH.fullmatch, words)] or [*filter(month_number, words)]
        day, year = sorted(parts, key=lambda part: len(part) == 4)
        parts = [day, *months[-1:], year]
    return date_readings(" ".join(parts)) if len(parts) == 3 else {}


def _in_english(text: str) -> list[str]:
    """The parts of a date in another language, or none."""
    numbers, words = re.findall(r"\d+", text), words_in(text)
    if len(numbers) not in (2, 3) or max(map(len, words), default=0) + len(numbers) < 4:
        return []
    # The last, since mar. may be a Tuesday too.
    months = [word for word in words if month_number(word)][-1:] if len(numbers) == 2 else []
    if not all(word in months or is_filler(word) for word in words):
        return []
    names = {word: _MONTH_NAMES.split()[(month_number(word) or 0) - 1] for word in months}
    parts = re.findall(r"[^\W\d_]+|\d+", unaccented(text))
    return [names.get(part, part) for part in parts if part in names or part.isdigit()][-3:]


def _readings(parts: list[str]) -> dict[str, date]:
    if len(parts) != 3:
        return {}
    readings = {}
    for order in ORDERS:
        day, month, year = (parts[order.index(letter)] for letter in "dmy")
        is_month = len(month) <= 2 or month in _MONTHS  # The 012 of the price 1,012.24 is none.
        if is_month and len(day) <= 2 and len(year) in (2, 4):
            with suppress(ValueError, OverflowError):
                full_year = datetime.strptime(year, "%y" if len(year) == 2 else "%Y").year
                readings[order] = date(full_year, _MONTHS.get(month) or int(month), int(day))
    is_plain = len(parts[0]) == 4 and parts[0].isdigit()
    if readings and (is_plain or any(part in _MONTHS for part in parts)):
        # A full year in front or a month's name tells day from month, whatever other rows do.
        return dict.fromkeys(ORDERS, next(iter(readings.values()))) | readings
    return readings
