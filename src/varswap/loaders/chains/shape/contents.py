"""What a chain's columns seem to hold, judged from a sample of their cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from varswap.files import cells
from varswap.files.blanks import are_blank
from varswap.files.cells import Floats, Mask
from varswap.files.number_columns import NumberReader
from varswap.files.numbers import readings
from varswap.files.sources import RawTable
from varswap.files.timestamps import read_timestamp
from varswap.loaders.chains.shape.vocabulary import SIDE_WORDS, lone_side
from varswap.loaders.chains.symbols import is_option_symbol

_ROWS_SAMPLED = 5000
_SAMPLE = 200  # Distinct cells, from which a column's content is judged.
_SYMBOLS_SAMPLED = 50
_LEAST_DAY_NUMBER = 20_000  # Of a date that is written as a number.


@dataclass(frozen=True)
class Cells:
    """A table's cells, to be looked at before any field is settled. Nothing here refuses one."""

    raw: RawTable
    frame: pd.DataFrame
    number_reader: NumberReader

    @property
    def positions(self) -> range:
        return range(len(self.raw.header))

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
        distinct = self._sampled_rows[position].pipe(cells.as_text).unique()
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

    def holds_symbols(self, position: int) -> bool:
        texts = cells.as_text(self.frame[position].head(_SYMBOLS_SAMPLED)).to_pylist()
        return _mostly([is_option_symbol(text) for text in texts if text.strip()])

    def holds_numbers(self, position: int) -> bool:
        return _mostly([not re.search(r"[A-Za-z]{2}", text) for text in self.sample(position)])

    @cached_property
    def _sampled_rows(self) -> pd.DataFrame:
        return self.frame.iloc[:: max(1, len(self.frame) // _ROWS_SAMPLED)]


def side_of(cell: str) -> str:
    """The side that a cell names, by a word or by 1 or -1; "" if it names neither."""
    values = readings(cell).values()
    return "call" if 1 in values else "put" if -1 in values else lone_side(cell)


def _mostly(answers: Sequence[bool]) -> bool:
    return 2 * sum(answers) > len(answers)
