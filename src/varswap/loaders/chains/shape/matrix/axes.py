"""What the labels along a matrix's two sides mean: expiries, strikes or moneyness."""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from varswap.errors import InputError, Option, warn
from varswap.files import units
from varswap.files.cells import Floats
from varswap.files.names import without_unit
from varswap.files.number_format import LabelledNumber
from varswap.files.numbers import readings
from varswap.files.timestamps import read_timestamp
from varswap.loaders.chains.clock.dates import tenor_years

_COMPACT_DATE = re.compile(r"(19|20)\d{6}")
_OF_TIME = re.compile(r"(?i)^(t|ttm|tau|dte)\b|matur|expir|^exp\b|tenor|term|year|day|month")
_OF_STRIKES = re.compile(r"(?i)^k\b|strike")
_OF_MONEYNESS = re.compile(r"(?i)money|\bk ?/ ?[fs]|%|\brel")
_AT_THE_MONEY = re.compile(r"(?i)(atm[fs]?|at.the.money)(.?(vol\w*|iv))?")
_LONGEST = 50  # Years.
_LEAST_STRIKE = 0.3  # Where both sides are small numbers, the side that starts lower is of years.
_HIGHEST_MONEYNESS = 5


class Label(IntEnum):
    """What a cell could label. Of two columns that label the same rows, the later kind is read."""

    NONE = 0
    NUMBER = 1
    TENOR = 2
    DATE = 3


def label_of(cell: str) -> Label:
    text = cell.strip()
    if not re.search(r"\d", text):
        return Label.NONE
    if tenor_years(text) is not None:
        return Label.TENOR
    if readings(text) and not _COMPACT_DATE.fullmatch(text):
        return Label.NUMBER
    return Label.DATE if read_timestamp(text).readings else Label.NONE


@dataclass(frozen=True)
class Axis:
    """The labels down the matrix, or across it."""

    direction: str  # "down" or "across".
    title: str  # Its part of the corner cell.
    labels: list[str]
    numbers: Floats  # NaN for dates and tenors.

    @property
    def kind(self) -> Label:
        return max(map(label_of, self.labels))

    @property
    def has_percents(self) -> bool:
        return any("%" in label for label in self.labels)

    @property
    def money_level(self) -> float:
        """The label at the money, if the labels are moneyness."""
        return 1.0 if self.numbers.max() <= _HIGHEST_MONEYNESS else 100.0

    def spans(self, level: float) -> bool:
        return bool(self.numbers.min() <= level <= self.numbers.max())

    def is_centred_on(self, level: float) -> bool:
        return bool(np.isclose(self.numbers.min() + self.numbers.max(), 2 * level))

    def years(self) -> Floats:
        """Of tenors, or of numbers in the unit that the title gives."""
        if self.kind is Label.TENOR:
            return np.array([tenor_years(label) for label in self.labels], float)
        unit = re.search(r"(?i)\b(day|week|month|dte)", self.title)
        divisor = units.of_years(unit[1] if unit else without_unit(self.title)[1])
        labelled = {cell.label: cell for cell in self.labels if isinstance(cell, LabelledNumber)}
        for label, cell in labelled.items():
            if doubt := units.check_label(cell, label, units.of_years, divisor):
                warn(doubt)
        return self.numbers / divisor

    def as_option(self, field: str) -> Option:
        return Option("fields", {field: self.direction})


class _Way(NamedTuple):
    """One of the two ways round that a matrix may be."""

    strikes: Axis
    times: Axis


def corner_titles(corner: str) -> tuple[str, str]:
    r"""The titles down and across. `K\T` gives both, and `Strike` or `K/F` only the first."""
    parts = [part.strip() for part in re.split(r"[\\/|]", corner, maxsplit=1)]
    if len(parts) == 2 and any(map(_OF_TIME.search, parts)):
        return parts[0], parts[1]
    return corner.strip(), ""


def is_axis_title(name: str) -> bool:
    return any(words.search(name) for words in (_OF_TIME, _OF_STRIKES, _OF_MONEYNESS))


def is_at_the_money(name: str) -> bool:
    return bool(_AT_THE_MONEY.fullmatch(without_unit(name)[0]))


def strike_axis(down: Axis, across: Axis, stated: str | None) -> Axis:
    """The side that holds strikes or moneyness. `stated` is its direction, if the user gave it."""
    has_numbers = Label.NUMBER in (down.kind, across.kind)
    if "delta" in (down.title + across.title).lower() or not has_numbers:
        raise InputError("a matrix needs strikes or moneyness along one side; deltas are not read")
    ways = [_Way(down, across), _Way(across, down)]
    ways = [way for way in ways if way.strikes.kind is Label.NUMBER]
    if stated:
        for way in ways:
            if way.strikes.direction == stated:
                return way.strikes
        raise InputError(f"the labels {stated} the matrix are expiries", argument="fields")

    ways = [way for way in ways if _could_be_times(way.times)]
    if not ways:
        raise InputError(
            "neither side of the matrix holds dates, tenors or years; "
            "write 30 days as 30D, or name the unit in the corner cell, as in `Days\\Strike`"
        )
    titled = [way for way in ways if _is_titled(way)]
    if len(titled) == 1:
        return titled[0].strikes
    if len(ways) == 2 and not titled:
        ways = [way for way in ways if way.strikes.numbers.min() >= _LEAST_STRIKE]
    if len(ways) == 1 and _is_evident(ways[0]):
        return ways[0].strikes
    options = [axis.as_option(name) for name in ("strike", "moneyness") for axis in (down, across)]
    raise InputError("either side of the matrix could be its maturities", options=options)


def at_the_money(axis: Axis, forward: float | None, stated: str | None) -> float | None:
    """The moneyness of the forward, 1 or 100, or None for strikes. `stated` is the user's field."""
    level = axis.money_level
    if stated:
        return level if stated == "moneyness" else None
    if axis.has_percents:
        return level
    if not axis.spans(level):
        if _OF_MONEYNESS.search(axis.title):
            raise InputError("moneyness is strike over forward, so it must span 1 or 100")
        return None
    if _OF_MONEYNESS.search(axis.title):
        return level
    is_titled_strike = bool(_OF_STRIKES.search(axis.title))
    if forward is None:
        if level == 1 or (axis.is_centred_on(level) and not is_titled_strike):
            return level
        cause = "the matrix's labels could be moneyness, or strikes that need a forward"
        raise InputError(cause, options=[Option("forward"), axis.as_option("moneyness")])
    if not axis.spans(forward):
        return level
    if is_titled_strike or forward == level or not axis.is_centred_on(level):
        return None
    options = [axis.as_option("strike"), axis.as_option("moneyness")]
    raise InputError("the matrix's labels could be strikes or moneyness", options=options)


def _could_be_times(axis: Axis) -> bool:
    if axis.kind is not Label.NUMBER:
        return True
    if axis.has_percents:
        return False
    years = axis.years() if _OF_TIME.search(axis.title) else axis.numbers
    return bool(years.max() <= _LONGEST)


def _is_titled(way: _Way) -> bool:
    strikes, times = way
    is_of_strikes = _OF_STRIKES.search(strikes.title) or _OF_MONEYNESS.search(strikes.title)
    return bool(is_of_strikes or _OF_TIME.search(times.title))


def _is_evident(way: _Way) -> bool:
    """Days against moneyness, as 30, 60, 90 by 0.9, 1, 1.1, may pass for strikes against years."""
    strikes, times = way
    if times.kind is not Label.NUMBER or strikes.has_percents:
        return True
    could_be_moneyness = times.spans(1) and 0.5 <= times.numbers.min() < times.numbers.max() < 2
    return not (could_be_moneyness and (strikes.numbers % 1 == 0).all())
