"""What a workbook's number format makes of a number: a cell means what it displays."""

import operator
import re
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from varswap.files.numbers import StoredNumber

# Quoted text, a [colour, condition or locale], an \escaped, _padding or *filling sign, or one sign.
_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|.', re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*([+-]?(?:\d+\.?\d*|\.\d+))\s*\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


class LabelledNumber(StoredNumber):
    """A number that its cell displays beside words, which may be a unit: 6 as "6 months"."""

    label: str

    def strip(self, chars: str | None = None, /) -> str:
        """It has no spaces to lose, and keeps its label in a header too."""
        return self if chars is None else super().strip(chars)


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    shows_number: bool
    scales: bool  # A bare % multiplies by 100,
    has_sign: bool  # while one in quotes is merely shown.
    label: str


def displayed(value: float, number_format: str) -> StoredNumber:
    """With all its digits, and with a percent sign or a label if the cell shows one."""
    if number_format == "General":
        return StoredNumber(repr(value))
    section = _section_for(value, _sections(number_format))
    if section.scales:
        text = f"{Decimal(repr(value)).scaleb(2):f}%"
    else:
        text = f"{value!r}%" if section.has_sign else repr(value)
    if not section.label:
        return StoredNumber(text)
    number = LabelledNumber(text)
    number.label = section.label
    return number


def _section_for(value: float, sections: list[_Section]) -> _Section:
    """Without conditions, they are for positive numbers, negative ones and zero."""
    usual = [(">" if len(sections) > 2 else ">=", 0.0), ("<", 0.0)]
    chosen = sections[-1]
    for section, default in zip(sections[:-1], usual, strict=False):
        sign, bound = section.condition or default
        if _COMPARISONS[sign](value, bound):
            chosen = section
            break
    return chosen if chosen.shows_number else sections[0]


@cache
def _sections(number_format: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts[:3] if "@" not in tokens] or [_section([])]


def _section(tokens: list[str]) -> _Section:
    conditions = [(match[1], float(match[2])) for t in tokens if (match := _CONDITION.match(t))]
    signs = "".join(token for token in tokens if len(token) == 1)
    text = " ".join(token for token in tokens if token.startswith(('"', "\\", "[$")))
    return _Section(
        condition=conditions[0] if conditions else None,
        shows_number=bool(re.search(r"[0#?]|general", signs, re.I)),
        scales="%" in signs,
        has_sign=bool(re.search(r"(?<!\d)%", text)),  # Not that of a note, such as "at 95%".
        # Commas after the digits divide by 1,000, so 5000 is rightly displayed as "5k".
        label="" if re.search(r"[0#?],+(?![0#?,])", signs) else _label(tokens),
    )


def _label(tokens: list[str]) -> str:
    """The words that are displayed, without a name for the number such as "T ="."""
    text = ""
    for token in tokens:
        is_shown = token.startswith(('"', "\\")) or token.isalpha() or token == "/"
        text += token.strip('"\\') if is_shown else " "
    text = re.sub(r"(?i)general|\(s\)|^.*[=:]|\be\b", "", text)  # E is that of 0.0E+00.
    return " ".join(re.findall(r"[^\W_]+|/", text)) if re.search(r"\w", text) else ""
