"""A column of a LaTeX table: its cells as a reader wants them, and the widths that suit it."""

import re
from dataclasses import dataclass

from varswap.pipeline.headings import Heading
from varswap.pipeline.latex.text import escaped, width, word_width

# Widths are in ems.
_NEVER_WRAPPED = 7.5
_PROSE_FROM = 18.0
_NARROWEST_PROSE = 14.0
_HEADING_LINES = 2.5  # A heading gets enough room to take about three lines at most.

_NUMBER = re.compile(r"(?P<whole>[-+]?\d+)(?P<fraction>\.\d+)?(e(?P<power>[-+]?\d+))?(?P<unit>%?)")
_KEY = re.compile(r"[a-z][a-z\d]*(_[a-z\d]+)+")
_NAMES = {"heston": "Heston", "hull_white": "Hull-White", "schobel_zhu": "Schöbel-Zhu", "inf": "∞"}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Column:
    heading: Heading
    cells: list[str]  # In LaTeX.
    cell_widths: list[float]
    narrowest: float  # With its heading and any text wrapped.
    is_numeric: bool

    @property
    def widest(self) -> float:
        """The width at which nothing wraps."""
        return max([self.narrowest, width(self.heading.text), *self.cell_widths])

    @property
    def is_prose(self) -> bool:
        return not self.is_numeric and max(self.cell_widths, default=0) > _PROSE_FROM

    @property
    def repeats_one_text(self) -> bool:
        return not self.is_numeric and len(self.cells) > 1 and len(set(self.cells)) == 1


def column_of(heading: Heading, cells: list[str]) -> Column:
    texts = [_readable(cell) for cell in cells]
    for_heading = max(word_width(heading.text), width(heading.text) / _HEADING_LINES)
    for_heading = min(for_heading, _NARROWEST_PROSE)
    numbers = sum(bool(_NUMBER.fullmatch(text)) for text in texts)
    words = [text for text in texts if text and not _NUMBER.fullmatch(text)]
    if numbers > len(words) and all(width(word) <= _NEVER_WRAPPED for word in words):
        aligned, widths = _on_the_decimal_point(texts)
        return Column(heading, aligned, widths, max(for_heading, *widths), is_numeric=True)

    widths = [width(text) for text in texts]
    longest = max(widths, default=0)
    comfortable = _NARROWEST_PROSE if longest > _PROSE_FROM else min(longest, _NEVER_WRAPPED)
    narrowest = max([for_heading, comfortable, *map(word_width, texts)])
    return Column(heading, list(map(escaped, texts)), widths, narrowest, is_numeric=False)


def _readable(cell: str) -> str:
    """A key such as `not_checked` in words, and a model under its proper name."""
    for key, name in _NAMES.items():
        if cell == key or cell.startswith(f"{key}_"):
            return name + cell.removeprefix(key).replace("_", " ")
    return cell.replace("_", " ") if _KEY.fullmatch(cell) else cell


def _on_the_decimal_point(texts: list[str]) -> tuple[list[str], list[float]]:
    """Cells padded to one width, so that their decimal points align; and their widths."""
    parts = [_split_at_the_point(text) for text in texts]
    before = max(width(whole) for whole, _ in parts)
    after = max(width(tail) for _, tail in parts)
    cells = [
        _space(before - width(whole)) + escaped(whole + tail) + _space(after - width(tail))
        if whole
        else ""
        for whole, tail in parts
    ]
    return cells, [before + after] * len(cells)


def _space(ems: float) -> str:
    return rf"\kern{ems:.2f}em " if ems > 0.01 else ""


def _split_at_the_point(text: str) -> tuple[str, str]:
    number = _NUMBER.fullmatch(text)
    if not number:
        return text, ""
    tail = number["fraction"] or ""
    if number["power"] and float(number["whole"] + tail):
        tail += "×10" + str(int(number["power"])).translate(_SUPERSCRIPTS)
    return number["whole"], tail + number["unit"]
