"""What each column of a chain holds, by its heading, the user's word and its cells."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option
from varswap.files import cells
from varswap.files.blanks import are_blank
from varswap.files.cells import Floats, Mask
from varswap.files.fields import Matcher, headed
from varswap.files.names import without_unit
from varswap.files.number_columns import NumberReader
from varswap.files.sources import RawTable
from varswap.files.timestamps import read_timestamp
from varswap.loaders.chains.clock.expiries import month_of
from varswap.loaders.chains.quotes.values import PAIRED
from varswap.loaders.chains.shape.vocabulary import (
    FIELDS,
    LOWEST_RANK,
    QUOTES,
    SIDE_WORDS,
    Meaning,
    lone_side,
    meaning_of,
)

_NAMED = -1  # The rank of a column that the user has named.
_SAMPLE = 200  # Distinct cells, from which a column's content is judged.
_LONGEST_MATURITY = 50  # Years.
_LEAST_DAY_NUMBER = 20_000  # Of a date that is written as a number.
_REPEAT_MARK = re.compile(r"(\.1|_[xy])$")  # pandas adds these to a heading that it meets twice.


@dataclass(frozen=True)
class Cells:
    """A table's cells, to be looked at before any field is settled. Nothing here refuses one."""

    raw: RawTable
    frame: pd.DataFrame
    number_reader: NumberReader

    def text(self, position: int) -> "pd.Series[str]":
        return cells.as_text(self.frame[position]).to_pandas().str.strip()

    def numbers(self, position: int) -> Floats:
        """NaN where a cell holds no plain number."""
        return self.number_reader.read(self.frame[position])[0]

    def look_numeric(self, position: int) -> Mask:
        """Which cells have a digit and no word, though perhaps a currency."""
        text = cells.as_text(self.frame[position])
        return cells.matching(text, r"\d") & ~cells.matching(text, r"\pL{4}")

    def sample(self, position: int) -> list[str]:
        """Some of the column's distinct cells, none of them blank."""
        distinct = self._head[position].pipe(cells.as_text).unique()
        texts = np.array(distinct.to_pylist(), object)[~are_blank(distinct)]
        return [text.strip() for text in texts[:_SAMPLE]]

    def holds_dates(self, position: int) -> bool:
        def is_date(text: str) -> bool:
            if re.fullmatch(r"-?\d+([.,]\d*)?(e-?\d+)?", text):
                return float(text.replace(",", ".")) >= _LEAST_DAY_NUMBER
            return bool(read_timestamp(text, self.raw.epoch).readings)

        return _mostly([is_date(text) for text in self.sample(position)])

    def holds_sides(self, position: int) -> bool:
        sample = self.sample(position)
        sides = [text for text in sample if text.lower() in SIDE_WORDS]
        return len(sides) >= max(1, len(sample) - 2)  # Futures and a footer may add a word each.

    def holds_numbers(self, position: int) -> bool:
        return _mostly([not re.search(r"[A-Za-z]{2}", text) for text in self.sample(position)])

    @cached_property
    def _head(self) -> pd.DataFrame:
        return self.frame.iloc[:: max(1, len(self.frame) // 5000)]


def _mostly(answers: Sequence[bool]) -> bool:
    return 2 * sum(answers) > len(answers)


def read_meanings(table: Cells, named: Mapping[str, str]) -> dict[int, Meaning]:
    """The meaning of each column that has one, by position."""
    header = [_as_first_written(heading, named) for heading in table.raw.header]
    meanings = {}
    for position, heading in enumerate(header):
        if side := lone_side(heading):
            meaning = _under_a_side(table, position, side)
        else:
            meaning = meaning_of(heading)
        if meaning and position == table.raw.range_index:
            meaning = meaning._replace(rank=LOWEST_RANK)  # It may only count the rows.
        if meaning:
            meanings[position] = meaning

    chosen = _named_meanings(header, named)
    taken = {(meaning.field, meaning.side) for meaning in chosen.values()}
    meanings = {at: each for at, each in meanings.items() if (each.field, each.side) not in taken}
    meanings = dict(sorted((meanings | chosen).items()))
    meanings = {at: each for at, each in meanings.items() if not _is_unfilled(table, at, each)}
    meanings = {at: _as_time_or_date(table, at, each) for at, each in meanings.items()}
    return _with_side_column(table, meanings)


def is_named(meaning: Meaning) -> bool:
    return meaning.rank == _NAMED


def _is_unfilled(table: Cells, position: int, meaning: Meaning) -> bool:
    """A column of prices that is blank, zero or the same throughout yields to the next best."""
    if meaning.field != "price" or is_named(meaning):
        return False
    return sum(bool(re.search("[1-9]", text)) for text in table.sample(position)) < 2


def _as_first_written(heading: str, named: Mapping[str, str]) -> str:
    return heading if heading in named.values() else _REPEAT_MARK.sub("", heading)


def _under_a_side(table: Cells, position: int, side: str) -> Meaning | None:
    """A column headed `Calls` or `Put` holds prices or symbols."""
    if table.holds_numbers(position):
        return Meaning("price", LOWEST_RANK, side=side)
    return meaning_of(table.raw.header[position])


def _named_meanings(header: list[str], named: Mapping[str, str]) -> dict[int, Meaning]:
    """A heading that stands in both halves of a table is named in both."""
    is_mirrored = any(name in QUOTES and len(headed(header, named[name])) == 2 for name in named)
    meanings = {}
    for name, heading in named.items():
        positions = headed(header, heading)
        is_in_both_halves = is_mirrored or name in ("strike", "expiry")
        if not (len(positions) == 2 and is_in_both_halves and not name.startswith(PAIRED)):
            positions = [Matcher(FIELDS, named).named_column(header, name)]
        side, field = name.split("_", 1) if name.startswith(PAIRED) else ("", name)
        for position in positions:
            as_headed = meaning_of(header[position])
            is_in_days = bool(as_headed and as_headed.is_in_days)
            meanings[position] = Meaning(field, _NAMED, side=side, is_in_days=is_in_days)
    return meanings


def _as_time_or_date(table: Cells, position: int, meaning: Meaning) -> Meaning:
    """`Maturity` may head dates, and `Expiry` may head years."""
    heading = table.raw.header[position]
    if meaning.field == "maturity" and not meaning.is_in_days and table.holds_dates(position):
        return Meaning("expiry", LOWEST_RANK, is_guess=True)
    if meaning.field != "expiry" or table.holds_dates(position):
        return meaning
    if all(map(month_of, table.sample(position))):  # 07/2024 is no fraction of a year.
        return meaning
    numbers = table.numbers(position)
    numbers = numbers[np.isfinite(numbers)]
    if 2 * len(numbers) <= len(table.frame):
        return meaning
    is_in_years = numbers.max() <= _LONGEST_MATURITY and (numbers % 1 != 0).any()
    if is_in_years or without_unit(heading)[1]:
        return Meaning("maturity", LOWEST_RANK, is_guess=True)
    return meaning


def check_expiries(table: Cells, position: int) -> None:
    """Small whole numbers could be days, months or years."""
    sample = table.sample(position)
    if sample and all(re.fullmatch(r"\d{1,4}(\.0*)?", text) for text in sample):
        heading = table.raw.header[position]
        raise InputError(
            f"it holds numbers such as {sample[0]}, not dates",
            field="expiry",
            heading=heading,
            options=[Option("fields", {"maturity": heading})],
            remedy=f"if they are days, head it `{heading} (days)`; if years, give {{}}",
        )


def _with_side_column(table: Cells, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """A column of the words call and put gives the side, whatever its heading."""
    headed_so = [at for at, each in meanings.items() if each.field == "option_type"]
    if any(is_named(meanings[at]) or table.holds_sides(at) for at in headed_so):
        return meanings
    for position in range(len(table.raw.header)):
        is_unclaimed = position not in meanings
        if is_unclaimed and table.holds_sides(position):
            sides = {SIDE_WORDS.get(text.lower()) for text in table.sample(position)}
            if sides >= {"call", "put"}:  # A lone `C` or `P` could be any code.
                others = {at: each for at, each in meanings.items() if at not in headed_so}
                return others | {position: Meaning("option_type", LOWEST_RANK, is_guess=True)}
    return meanings


def best_columns(meanings: Mapping[int, Meaning], field: str, side: str = "") -> list[int]:
    """The columns with the best claim to a field. There are several if they tie."""
    # Among quotes the kind matters most: a guessed settlement price is better than a last price.
    ranks = {
        position: (meaning.is_guess and field != "price", meaning.rank, meaning.is_guess)
        for position, meaning in meanings.items()
        if (meaning.field, meaning.side) == (field, side)
    }
    return [position for position, rank in ranks.items() if rank == min(ranks.values())]
