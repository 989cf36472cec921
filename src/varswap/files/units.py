"""The unit that a heading states in brackets, as the number that its cells are divided by.

Brackets may also just describe a column, as in `kappa (mean reversion)`. So a unit is refused only
if it changes the scale in a way that is not understood.
"""

import re
from collections.abc import Callable

from varswap.errors import InputError, Problem

PERCENT = 100.0

_PERCENT = re.compile(r"%|\bper ?cent(age)?s?\b|\bpct\b")
_YEARLY = re.compile(
    r"\bannual(i[sz]ed)?\b|\bp\.? ?a\b\.?|(\bper |\b1? ?/ ?|\b)(years?|yrs?|annum)\b|^y$"
)
_FILLER = re.compile(r"\b(in|decimal)\b|,")
_OTHER_SCALE = re.compile(
    r"\bbps?\b|basis|\bper\b|annually|quarterly|monthly|weekly|daily|/ ?(\d|d|w|mo|m\b|mth|q)"
)
_OF_A_TERM = re.compile(r"\bto (expiry|expiration|maturity)\b|\bfrac(tions?)?\b|\bact/365f?\b")
_MULTIPLE = re.compile(r"000|thousand|[mb]illion|\b(k|m|mm|mn|mio|bn|bps?)\b")
_SURELY_A_UNIT = re.compile(
    rf"{_MULTIPLE.pattern}|basis|(per|/) (d|w|mo|q|y|annum)|(dai|week|month|quarter)ly"
    r"|(trading|business) day|\b(quarter|hour|minute)"
)
_IN_A_YEAR = {
    r"(calendar )?(d|days?)|dte": 365.0,
    r"w|wks?|weeks?": 365 / 7,
    r"m|mos?|mths?|months?": 12.0,
}


def of_fraction(unit: str) -> float:
    """A rate, a volatility or a ratio, which may be given in percent."""
    words = _words(unit)
    rest = _without_plain_words(words)
    is_percent = bool(_PERCENT.search(words))
    if _OTHER_SCALE.search(rest) or (is_percent and rest):
        raise not_understood(unit, "use years, decimals or %")
    return PERCENT if is_percent else 1.0


def of_strict_fraction(unit: str) -> float:
    """As `of_fraction`, for a number whose unit is easily confused: no description is allowed."""
    if _without_plain_words(_words(unit)):
        raise not_understood(unit, "use years, decimals or %")
    return of_fraction(unit)


def of_years(unit: str) -> float:
    """A length of time. A year has 365 days, and twelve months."""
    words = _FILLER.sub("", _OF_A_TERM.sub("", _words(unit))).strip()
    for pattern, count in _IN_A_YEAR.items():
        if re.fullmatch(pattern, words):
            return count
    if _without_plain_words(words):
        raise not_understood(unit, "use years, months, weeks or calendar days")
    return of_fraction(words)


def of_count(unit: str) -> float:
    words = _words(unit)
    if _OTHER_SCALE.search(words) or _PERCENT.search(words) or re.search("annual|/", words):
        raise not_understood(unit, "give the whole count")
    return 1.0


def of_money(unit: str) -> float:
    """The brackets may name a currency, but no multiple of it."""
    if _MULTIPLE.search(_words(unit)):
        raise not_understood(unit, "use whole units of currency")
    return 1.0


def check_label(
    number: str, label: str, divisor_of: Callable[[str], float], divisor: float
) -> Problem | None:
    """Refuse the words that a cell displays beside its number, if they are not its field's unit.

    `divisor` is that of the heading. Words that may or may not be a unit give a warning to issue.
    """
    cause = f"the cell displays {number} with {label!r}"
    try:
        shown = divisor_of(label)
    except InputError:
        # A count may say how often it is taken, as "126 daily" does.
        is_frequency = divisor_of is of_count and label.casefold().endswith("ly")
        if is_frequency or not _SURELY_A_UNIT.search(_words(label)):
            return Problem(f"{cause}, which is ignored; check that it is the unit of the field")
        remedy = "convert the number, and clear the cell's format"
    else:
        if shown == divisor or (shown, divisor) == (1, PERCENT):
            return None
        remedy = f"convert the number, or state the unit in the heading, as ({label})"
    raise InputError(f"{cause}, but is not read in that unit; {remedy}")


def not_understood(unit: str, remedy: str) -> InputError:
    return InputError(f"the unit {unit!r} is not understood; {remedy}")


def _words(unit: str) -> str:
    return " ".join(re.sub("[_-]", " ", unit.casefold()).split())


def _without_plain_words(words: str) -> str:
    for pattern in (_PERCENT, _YEARLY, _FILLER):
        words = pattern.sub("", words)
    return words.strip()
