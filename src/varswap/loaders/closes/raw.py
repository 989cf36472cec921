"""A file, a DataFrame, a Series or a mapping as cells, before anything is known of them."""

from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from varswap.errors import InputError
from varswap.files.blanks import is_blank
from varswap.files.dates import SPREADSHEET_EPOCH
from varswap.files.grid import HEADER_WITHIN, MAX_BYTES, check_size
from varswap.files.parquet import PARQUET, read_parquet
from varswap.files.sources import read_grid
from varswap.files.text import read_bytes
from varswap.loaders.closes import words
from varswap.loaders.closes.options import Reading

_DELIMITERS = {";", "\t", "|"}
_HEADING_SCORE, _DATED_ROW_SCORE = 2, 1


@dataclass(frozen=True)
class RawCloses:
    place: str
    above: list[list[str]]  # Rows that are surely heading.
    rows: pd.DataFrame  # The rest, which may begin with more heading, in columns 0, 1, ...
    usual_decimal: str | None = "."
    epoch: date = SPREADSHEET_EPOCH
    is_comma_separated: bool = False
    is_frame: bool = False
    index_levels: int = 0  # Columns that a position does not count.


def open_closes(source: Any, reading: Reading) -> RawCloses:
    if isinstance(source, str | PathLike):
        return _from_file(Path(source), reading)
    if isinstance(source, pd.DataFrame):
        return _from_frame(source)
    if isinstance(source, pd.Series):
        raw = _from_frame(source.to_frame("close"))
        name = [""] * raw.index_levels + [_heading(source.name)]
        return replace(raw, above=[name, *raw.above])
    if not hasattr(source, "items"):
        raise InputError(
            "fixings must be a file, a DataFrame, a Series or a dictionary of closes by date"
        )
    return _from_frame(pd.DataFrame(list(source.items()), columns=["date", "close"], dtype=object))


def _from_frame(frame: pd.DataFrame) -> RawCloses:
    index = frame.index.to_frame(index=False)
    if isinstance(frame.index, pd.RangeIndex) and not frame.index.name and frame.index.start == 0:
        index = index.iloc[:, :0]  # It only counts the rows.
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


def _from_file(path: Path, reading: Reading) -> RawCloses:
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(PARQUET):
        return _from_parquet(path, data)
    grid = read_grid(path, data, partial(_score, wanted=reading.column), reading, spaces=True)
    dated = (row.number for row in grid.head if any(map(words.is_date, row.cells)))
    first = next(dated, HEADER_WITHIN + 1)
    above = [row.cells for row in grid.head if row.number < first]
    check_size(grid.place, columns=max(map(_width, above), default=0))
    return RawCloses(
        place=grid.place,
        above=above,
        rows=_joined(list(grid.blocks(first))),
        usual_decimal=grid.usual_decimal,
        epoch=grid.epoch,
        is_comma_separated=grid.usual_decimal == ".",
    )


def _from_parquet(path: Path, data: bytes) -> RawCloses:
    table = read_parquet(path, data)
    check_size(path, columns=len(table.header))
    header, rows = table.header, _joined(list(table.blocks()))
    # An evenly spaced index that holds no dates counts the rows, and could pass for the closes.
    if table.has_range_index and len(rows) and not words.is_date(str(rows.iloc[0, -1])):
        header, rows = header[:-1], rows.iloc[:, :-1]
    return RawCloses(str(path), [header], rows)


def _width(row: list[str]) -> int:
    """The width of a row, counted to its last filled cell."""
    return max((at + 1 for at, cell in enumerate(row) if cell.strip()), default=0)


def _joined(blocks: list[pd.DataFrame]) -> pd.DataFrame:
    shapes = {(block.shape[1], *map(str, block.dtypes)) for block in blocks}
    if len(shapes) > 1:
        blocks = [block.astype(object) for block in blocks]
    return pd.concat(blocks) if blocks else pd.DataFrame()


def _score(row: list[str], wanted: str | int | None) -> int:
    """How much a row looks like part of a table of closes. `wanted` is the column asked for."""
    # A cell that still holds a delimiter was split at the wrong one.
    cells = [cell for cell in map(str.strip, row) if cell and _DELIMITERS.isdisjoint(cell)]
    values = {at for at, cell in enumerate(cells) if words.is_number(cell) or is_blank(cell)}
    texts = [cell for at, cell in enumerate(cells) if at not in values or cell == str(wanted)]
    names = set(map(words.name_of, texts))
    names_closes = any(map(words.is_close_name, texts)) or words.name_of(str(wanted)) in names
    if names_closes and names.intersection(words.DATES):
        return _HEADING_SCORE if len(cells) > 1 else _DATED_ROW_SCORE
    for at, cell in enumerate(cells):
        has_value_beside = bool(values - {at})
        if has_value_beside and words.is_date(cell):
            return _DATED_ROW_SCORE
    return 0
