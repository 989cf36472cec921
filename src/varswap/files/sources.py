"""Open a table: a DataFrame, or a file by what its bytes are, whatever its name says."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from varswap.errors import InputError
from varswap.files import cells
from varswap.files.dates import SPREADSHEET_EPOCH
from varswap.files.delimited import read_delimited
from varswap.files.grid import BLOCK_ROWS, MAX_BYTES, Grid, Row, Score, best_row
from varswap.files.json_records import read_json
from varswap.files.options import ReadOptions
from varswap.files.parquet import PARQUET, read_parquet
from varswap.files.text import LEGACY_ENCODING, detect_encoding, read_bytes

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class RawTable:
    """A header, and the cells below it as they were stored.

    `blocks` streams the rows. A block's index names its rows in errors, and its columns are
    positions in the header.
    """

    place: str
    header: list[str]
    blocks: Callable[[], Iterator[pd.DataFrame]]
    size: int | None  # Roughly how many rows there are.
    header_row: int | None = None
    titles: list[Row] = field(default_factory=list)  # The rows above the header.
    usual_decimal: str | None = "."  # The decimal mark where the numbers do not tell.
    epoch: date = SPREADSHEET_EPOCH  # The day from which a date that is a number counts.
    is_frame: bool = False
    range_index: int | None = None  # The column that pandas stored as an evenly spaced index.


def open_table(
    source: Path | pd.DataFrame, score: Score, options: ReadOptions, *, may_be_json: bool = False
) -> RawTable:
    """In a text file or a workbook, the header is the first row with the highest score."""
    if isinstance(source, pd.DataFrame):
        return _frame_table(source)
    data = read_bytes(source, MAX_BYTES)
    if data.startswith(PARQUET):
        stored = read_parquet(source, data)
        index = len(stored.header) - 1 if stored.has_range_index else None
        return RawTable(str(source), stored.header, stored.blocks, stored.size, range_index=index)
    encoding = None if options.is_fallback else options.encoding
    if may_be_json and (listed := read_json(source, data, score, encoding)):
        return RawTable(str(source), listed.header, listed.blocks, len(listed.records))
    grid = read_grid(source, data, score, options)
    points, header = best_row(grid.head, score)
    if not points:
        # No heading is known. The fullest row is the likeliest header to show in the refusal.
        _, header = best_row(grid.head, _filled_cells)
    return _table_below(grid, header)


def read_grid(
    path: Path, data: bytes, score: Score, options: ReadOptions, *, spaces: bool = False
) -> Grid:
    """The delimiter, or the sheet, is the one that gives the row of the highest score.

    With `spaces`, a space is the delimiter of last resort.
    """
    if data.startswith(_OLD_EXCEL):
        cause = "an .xls or encrypted workbook; save it as plain .xlsx or CSV"
        raise InputError(cause, source=str(path))
    if not data.startswith(_ZIP):
        is_evident = options.is_fallback and detect_encoding(data) != LEGACY_ENCODING
        return read_delimited(path, data, score, None if is_evident else options.encoding, spaces)
    from varswap.files.workbook import read_workbook  # openpyxl is slow to import.

    return read_workbook(path, data, score, options.sheet, is_fallback=options.is_fallback)


def _filled_cells(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _table_below(grid: Grid, header: Row) -> RawTable:
    """The rows under the header that hold data, each as wide as the header."""
    headings = [cell.strip() for cell in header.cells]
    if not any(headings):
        raise InputError("there is no table in it", source=grid.place)

    def blocks() -> Iterator[pd.DataFrame]:
        for block in grid.blocks(header.number):
            rows = _fitted(grid.place, block, len(headings))
            is_data = _is_data(rows, headings) & (rows.index > header.number)
            if is_data.any():
                yield rows if is_data.all() else rows[is_data]

    return RawTable(
        place=grid.place,
        header=headings,
        blocks=blocks,
        size=grid.size,
        header_row=header.number,
        titles=[row for row in grid.head if row.number < header.number],
        usual_decimal=grid.usual_decimal,
        epoch=grid.epoch,
    )


def _fitted(place: str, block: pd.DataFrame, width: int) -> pd.DataFrame:
    if block.shape[1] == width:
        return block
    is_filled = ~_empty_cells(block.iloc[:, width:])
    # A comment may hold any number of separators.
    is_comment = is_filled.any(axis=1) & cells.matching(cells.as_text(block[0]), r"^#+\s+\pL")
    block, is_filled = block[~is_comment], is_filled[~is_comment]
    too_wide = np.flatnonzero(is_filled.any(axis=1))
    if too_wide.size:
        count = width + np.flatnonzero(is_filled[too_wide[0]])[-1] + 1
        raise InputError(
            f"{count} cells under a header of {width}; quote any cell that holds the separator",
            source=place,
            row=int(block.index[too_wide[0]]),
        )
    return block.reindex(columns=range(width), fill_value="")


def _is_data(block: pd.DataFrame, header: list[str]) -> cells.Mask:
    """Which rows are not empty, nor a comment, nor the header again.

    The first cell clears most rows, and only the others are looked at whole.
    """
    first = cells.as_text(block[0])
    is_empty = cells.blank(first) | cells.starting(first, "#")
    is_header = cells.starting(first, header[0])
    if is_empty.any():
        is_empty[is_empty] = _empty_cells(block[is_empty].iloc[:, 1:]).all(axis=1)
    if is_header.any():
        is_header[is_header] = block[is_header].eq(header).all(axis=1).to_numpy(bool)
    return ~(is_empty | is_header)


def _empty_cells(block: pd.DataFrame) -> cells.Mask:
    columns = [cells.blank(cells.as_text(column)) for _, column in block.items()]
    return np.array(columns, bool).reshape(block.shape[::-1]).T


def _frame_table(frame: pd.DataFrame) -> RawTable:
    numbered = frame.set_axis(range(frame.shape[1]), axis="columns")

    def blocks() -> Iterator[pd.DataFrame]:
        return (numbered.iloc[at : at + BLOCK_ROWS] for at in range(0, len(frame), BLOCK_ROWS))

    header = list(map(str, frame.columns))
    return RawTable("the DataFrame", header, blocks, len(frame), is_frame=True)
