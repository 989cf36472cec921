"""Grids in text files: CSV, TSV and their regional kin.

pyarrow reads each stretch that has one record a line and equally many cells in each. It can neither
number rows nor pad them, so any other stretch is left to the csv module.
"""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray

from varswap.errors import InputError, Option, Problem, warn
from varswap.files.cells import TEXT, as_frame, matching
from varswap.files.grid import (
    BLOCK_ROWS,
    HEADER_WITHIN,
    MAX_COLUMNS,
    Grid,
    Row,
    Score,
    as_blocks,
    best_row,
    check_size,
)
from varswap.files.text import LEGACY_ENCODING, decode, detect_encoding

MAX_LINE = 1_000_000  # Characters.
_DELIMITERS = ",;\t|"
_GREEK_ENCODING = "cp1253"
_HEADER_LINES = 8  # A quoted heading may hold line breaks.
_STRETCH = 1 << 21  # Bytes.


def read_delimited(
    path: Path, data: bytes, score: Score, encoding: str | None, spaces: bool = False
) -> Grid:
    chosen = encoding or detect_encoding(data)
    if not encoding and chosen == LEGACY_ENCODING:
        chosen = _guess_code_page(path, data, score)
    if chosen != "utf-8" or not data.isascii() or b"\0" in data or data.endswith(b"\x1a"):
        data = decode(data, chosen, path).encode()
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    size = sum(len(_line_ends(data, start)) for start in range(0, len(data), _STRETCH))
    check_size(path, rows=size)
    lines = list(islice(_Reader(path, data).lines(), HEADER_WITHIN))
    delimiter = _find_delimiter(lines, score, _DELIMITERS)
    if spaces and not best_row(_head(lines, delimiter), score)[0]:
        delimiter = _find_delimiter(lines, score, delimiter + " ")
    if not best_row(_head(lines, delimiter), score)[0]:  # A refusal will list the headings.
        delimiter = _find_delimiter(lines, len, _DELIMITERS)

    def blocks(first: int) -> Iterator[pd.DataFrame]:
        return _Reader(path, data, delimiter).blocks(first)

    return Grid(str(path), _head(lines, delimiter), blocks, size, "." if delimiter == "," else None)


@dataclass
class _Reader:
    path: Path
    data: bytes  # UTF-8, with \n between lines.
    delimiter: str = ","
    offset: int = 0
    number: int = 1  # Of the line that starts at the offset.

    def lines(self) -> Iterator[str]:
        file = io.BytesIO(self.data)
        file.seek(self.offset)
        while raw := file.readline(4 * MAX_LINE + 4):
            if len(line := raw.decode(errors="ignore")) > MAX_LINE:
                cause = f"longer than the limit of {MAX_LINE:,} characters"
                raise InputError(cause, source=str(self.path), row=self.number)
            self.offset, self.number = self.offset + len(raw), self.number + 1
            yield line

    def blocks(self, first: int) -> Iterator[pd.DataFrame]:
        list(islice(self.lines(), first - 1))
        while self.offset < len(self.data):
            ends = _line_ends(self.data, self.offset)[:BLOCK_ROWS]
            stretch = self.data[self.offset : self.offset + ends.max(initial=0)]
            has_short_lines = stretch and np.diff(ends, prepend=0).max() < csv.field_size_limit()
            table = _read_regular(stretch, self.delimiter) if has_short_lines else None
            if table is None or len(table) != len(ends):
                yield from as_blocks(self.path, self._records(self.offset + len(stretch)))
                continue
            block = as_frame(table.columns, pd.RangeIndex(self.number, self.number + len(ends)))
            self.offset, self.number = self.offset + len(stretch), self.number + len(ends)
            yield block

    def _records(self, until: int) -> Iterator[Row]:
        number, lines = self.number, self.lines()
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                yield Row(number, cells)
                if self.offset >= until:
                    return
                number = self.number
        except csv.Error as error:
            cause = f"{error}; check its quotes"
            raise InputError(cause, source=str(self.path), row=number) from None


def _line_ends(data: bytes, start: int) -> NDArray[np.intp]:
    return np.flatnonzero(np.frombuffer(data, np.uint8)[start : start + _STRETCH] == ord("\n")) + 1


def _read_regular(stretch: bytes, delimiter: str) -> pa.Table | None:
    """The cells, provided that the csv module would read the same ones."""
    width = stretch.count(delimiter.encode(), 0, stretch.index(b"\n")) + 1
    cell = f'"((""|[^" \n])(""|[^"\n])*)?"|[^"{delimiter}\n]*'
    if b'"' in stretch and not matching(pa.array([stretch]), f"^(({cell})[{delimiter}\n])*$")[0]:
        return None
    if width > MAX_COLUMNS or delimiter == " ":  # A run of spaces is one delimiter.
        return None
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(stretch),
            pyarrow.csv.ReadOptions(
                autogenerate_column_names=True, block_size=_STRETCH, use_threads=False
            ),
            pyarrow.csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types={f"f{i}": TEXT for i in range(width)}),
        )
    except pa.ArrowInvalid:
        return None
    if b" " not in stretch:
        return table
    return pa.table([pc.ascii_ltrim(column, " ") for column in table.columns], table.column_names)


def _head(lines: list[str], delimiter: str) -> list[Row]:
    rows = []
    for index in range(len(lines)):
        record = lines[index : index + _HEADER_LINES]
        with suppress(csv.Error):
            cells = next(csv.reader(record, delimiter=delimiter, skipinitialspace=True))
            rows.append(Row(index + 1, cells))
    return rows


def _find_delimiter(lines: list[str], score: Score, delimiters: str) -> str:
    def rank(delimiter: str) -> tuple[int, int]:
        points, row = best_row(_head(lines, delimiter), score)
        return points, -row.number

    return max(delimiters, key=rank)


def _guess_code_page(path: Path, data: bytes, score: Score) -> str:
    def points(encoding: str) -> int:
        lines = data[:MAX_LINE].decode(encoding, "replace").splitlines()[:HEADER_WITHIN]
        return max(best_row(_head(lines, delimiter), score)[0] for delimiter in _DELIMITERS)

    guess = max(LEGACY_ENCODING, _GREEK_ENCODING, key=points)
    cause = f"it is not UTF-8, so it is read as {guess}"
    warn(Problem(cause, source=str(path), options=[Option("encoding")], remedy="{} names another"))
    return guess
