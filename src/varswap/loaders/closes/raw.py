"""A file, a DataFrame, a Series or a mapping as cells, before anything is known of them."""

from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from varswap.files.grid import HEADER_WITHIN, MAX_BYTES, check_size
from varswap.files.names import Columns
from varswap.files.readers import PARQUET, parquet_table, read_grid
from varswap.files.stamps import read_stamp
from varswap.files.text import read_bytes
from varswap.loaders.closes import words
from varswap.trades.closes import Reading


@dataclass(frozen=True)
class RawCloses:
    place: str
    above: list[list[str]]  # Rows that are surely heading.
    rows: pd.DataFrame  # The rest, which may begin with more heading, in columns 0, 1, ...
    usual_decimal: str | None = "."
    is_comma_separated: bool = False
    is_frame: bool = False
    index_levels: int = 0  # Columns that a position does not count.


def open_closes(source: Any, reading: Reading) -> RawCloses:
    if isinstance(source, str | PathLike):
        return _file_cells(Path(source), reading)
    if isinstance(source, pd.DataFrame):
        return _frame_cells(source)
    if not hasattr(source, "items"):
        raise ValueError(
            "fixings must be a file, a DataFrame, a Series or a dictionary of closes by date"
        )
    if not isinstance(source, pd.Series):
        pairs = pd.DataFrame(list(source.items()), columns=["date", "close"], dtype=object)
        return _frame_cells(pairs)
    cells = _frame_cells(source.to_frame("close"))
    name = [""] * cells.index_levels + [_heading(source.name)]
    return replace(cells, above=[name, *cells.above])


def _frame_cells(frame: pd.DataFrame) -> RawCloses:
    index = frame.index.to_frame(index=False)
    if isinstance(frame.index, pd.RangeIndex) and not frame.index.name and frame.index.start == 0:
        index = index.iloc[:, :0]
    levels = index.shape[1]
    above = [
        [""] * levels + list(map(_heading, frame.columns.get_level_values(level)))
        for level in range(frame.columns.nlevels)
    ]
    above[-1][:levels] = map(_heading, frame.index.names[:levels])
    rows = pd.concat([index, frame.reset_index(drop=True)], axis="columns", ignore_index=True)
    rows.index += 1
    return RawCloses("fixings", above, rows, is_frame=True, index_levels=levels)


def _heading(label: object) -> str:
    return "" if label is None or str(label).startswith("Unnamed: ") else str(label)


def _file_cells(path: Path, reading: Reading) -> RawCloses:
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(PARQUET):
        table = parquet_table(path, data, Columns(()))
        return RawCloses(table.place, [table.header], _joined(list(table.blocks())))
    score = partial(_score, wanted=reading.column)
    grid = read_grid(path, data, score, reading.encoding, reading.sheet, spaces=True)
    dated = (row.number for row in grid.head if any(read_stamp(c).readings for c in row.cells))
    first = next(dated, HEADER_WITHIN + 1)
    above = [row.cells for row in grid.head if row.number < first]
    check_size(grid.place, columns=max(map(len, map(_trimmed, above)), default=0))
    rows = _joined(list(grid.blocks(first)))
    return RawCloses(grid.place, above, rows, grid.usual_decimal, grid.usual_decimal == ".")


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((at + 1 for at, cell in enumerate(row) if cell.strip()), default=0)]


def _joined(blocks: list[pd.DataFrame]) -> pd.DataFrame:
    if len({(block.shape[1], *map(str, block.dtypes)) for block in blocks}) > 1:
        blocks = [block.astype(object) for block in blocks]
    return pd.concat(blocks) if blocks else pd.DataFrame()


def _score(row: list[str], wanted: str | int | None) -> int:
    """2 for a heading of dates and closes, and 1 for a date with a value."""
    row = [cell for cell in map(str.strip, row) if cell and {";", "\t", "|"}.isdisjoint(cell)]
    values = {at for at, cell in enumerate(row) if words.is_number(cell) or words.is_missing(cell)}
    texts = [cell for at, cell in enumerate(row) if at not in values or cell == str(wanted)]
    names = set(map(words.name_of, texts))
    is_named = any(words.close_rank(cell) is not None for cell in texts)
    if names.intersection(words.DATES) and (is_named or words.name_of(str(wanted)) in names):
        return min(len(row), 2)
    return int(any(values - {at} and read_stamp(cell).readings for at, cell in enumerate(row)))
