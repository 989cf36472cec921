"""A file's cells as text, with no header assumed, and the limits of every table."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import NamedTuple

import pandas as pd

from varswap.errors import InputError
from varswap.files.dates import SPREADSHEET_EPOCH

MAX_BYTES = 1_000_000_000  # Of the file, and of a workbook or Parquet file once unpacked.
MAX_ROWS = 10_000_000
MAX_COLUMNS = 1_000
HEADER_WITHIN = 100  # Rows.
BLOCK_ROWS = 30_000

Score = Callable[[list[str]], int]
"""How much a row's cells look like what the caller seeks; 0 for not at all."""


class Row(NamedTuple):
    number: int  # As an editor or a spreadsheet shows it.
    cells: list[str]


@dataclass(frozen=True)
class Grid:
    """`blocks(n)` streams the rows from number n on, indexed by number, in columns 0, 1, ...

    Blocks differ in width. `head` holds the first rows, each read as if the table began there.
    """

    place: str
    head: list[Row]
    blocks: Callable[[int], Iterator[pd.DataFrame]]
    size: int | None  # Roughly how many rows there are.
    usual_decimal: str | None = None  # The decimal mark where the numbers do not tell.
    epoch: date = SPREADSHEET_EPOCH  # The day from which a date that is a number counts.


def best_row(rows: list[Row], score: Score) -> tuple[int, Row]:
    """The highest score, and the first row that has it."""
    scored = ((score(row.cells[:MAX_COLUMNS]), row) for row in rows)
    return max(scored, key=lambda pair: pair[0], default=(0, Row(0, [])))


def check_size(place: object, *, rows: int = 0, columns: int = 0, row: int | None = None) -> None:
    if rows > MAX_ROWS + HEADER_WITHIN:
        raise InputError(f"more than the limit of {MAX_ROWS:,} rows", source=str(place))
    if columns > MAX_COLUMNS:
        cause = f"more than the limit of {MAX_COLUMNS:,} columns"
        raise InputError(cause, source=str(place), row=row)


def check_unpacked(place: object, size: int) -> None:
    if size > MAX_BYTES:
        cause = f"unzips to more than the limit of {MAX_BYTES / 1e6:,.0f} MB"
        raise InputError(cause, source=str(place))


def as_blocks(place: object, rows: Iterable[Row]) -> Iterator[pd.DataFrame]:
    """Rows of any lengths, padded with empty cells."""
    trimmed = (_trimmed(place, row) for row in rows)
    while block := list(islice(trimmed, BLOCK_ROWS)):
        numbers, cells = zip(*block, strict=True)
        width = max(map(len, cells))
        padded = [row + [""] * (width - len(row)) for row in cells]
        yield pd.DataFrame(padded, index=numbers, dtype=object)


def _trimmed(place: object, row: Row) -> Row:
    if len(row.cells) <= MAX_COLUMNS:
        return row
    if "".join(row.cells[MAX_COLUMNS:]).strip():
        check_size(place, columns=len(row.cells), row=row.number)
    return Row(row.number, row.cells[:MAX_COLUMNS])
