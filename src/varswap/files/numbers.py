"""Read numbers as people write them: 3.19%, 1/12, 0,04, 1 234.5, −0.7."""

import math
import re
import reprlib
import unicodedata
from typing import NamedTuple

from varswap.errors import InputError
from varswap.numerics.types import Floats


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+"
    lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(
        rf"([+-]?)(?=[{mark}]?\d)(\d*|{thousands}|{lakhs})(?:[{mark}](\d*))?(?:[eE]([+-]?\d{{1,4}}))?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "⁄": "/", "\u200b": None})
_LONGEST = 400
INFINITY = r"(?i)^\s*\+?(inf|infinity|∞)\s*$"
_LITERAL = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity)", re.ASCII | re.I)


class Numbers(NamedTuple):
    """Each is NaN where the cell is blank."""

    values: Floats
    shown: Floats  # In the unit of the heading.
    literals: Floats  # What a plainer program would read in the same cells, or NaN.


class StoredNumber(str):
    """A cell that a workbook holds as a number, so that its decimal mark is not in doubt."""


def parse_number(text: str, decimal: str | None = None) -> float:
    """The value of the text. `decimal` settles only what could be read in two ways."""
    values = readings(text)
    if not values:
        raise InputError(f"{reprlib.repr(text)} is not a number")
    if len(set(values.values())) == 1:
        return next(iter(values.values()))
    if decimal is None:
        raise InputError(f"{text!r} could be {values['.']:g} or {values[',']:g}")
    return values[decimal]


def parse_typed_number(text: str) -> float:
    """A number in YAML or on the command line, where a full stop is always the decimal mark."""
    return parse_number(text, None if "," in text else ".")


def literal(text: str) -> float:
    """The number that any program would read in the text, or NaN."""
    return float(text) if _LITERAL.fullmatch(text) else math.nan


def readings(text: str) -> dict[str, float]:
    """The finite value of the text under each decimal mark that gives it one."""
    if len(text) > _LONGEST:
        return {}
    text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES).strip().removeprefix("'")
    if text.startswith("(") and text.endswith(")"):  # An accountant's minus.
        text = "-" + text[1:-1].strip()
    top, slash, bottom = text.partition("/")
    values = {}
    for mark, pattern in _PATTERNS.items():
        numerator, denominator = _value(top, pattern), _value(bottom, pattern) if slash else 1.0
        if numerator is not None and denominator and math.isfinite(numerator / denominator):
            values[mark] = numerator / denominator
    return values


def _value(text: str, pattern: re.Pattern[str]) -> float | None:
    text = text.strip()
    match = pattern.fullmatch(text.removesuffix("%").rstrip())
    if not match:
        return None
    sign, whole, fraction, exponent = match.groups("")
    # Moving the exponent, unlike dividing by 100, makes 3.19% the very same double as 0.0319.
    shift = int(exponent or 0) - 2 * text.endswith("%")
    digits = re.sub(r"\D", "", whole)
    return float(f"{sign}0{digits}.{fraction}e{shift}")
