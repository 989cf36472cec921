"""Find a matrix in a file or a DataFrame: its labels, its cells, and the lines beside them."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from varswap.errors import InputError, locating
from varswap.files.blanks import is_blank
from varswap.files.cells import Floats, cell_text
from varswap.files.grid import HEADER_WITHIN, MAX_BYTES, MAX_COLUMNS, Row
from varswap.files.names import folded, without_unit
from varswap.files.number_columns import NumberReader
from varswap.files.number_format import LabelledNumber
from varswap.files.numbers import StoredNumber, readings
from varswap.files.options import ReadOptions
from varswap.files.parquet import PARQUET
from varswap.files.sources import RawTable, open_table, read_grid
from varswap.files.text import read_bytes
from varswap.loaders.chains.shape.matrix.axes import (
    Axis,
    Label,
    corner_titles,
    is_at_the_money,
    is_axis_title,
    label_of,
)

CARRY_FIELDS = {"forward": r"^f$|forward|fwd", "rate": r"^r$|rate(?![a-z])"}
_NO_CARRY = r"vol|div|borrow|repo"  # As in `Fwd Vol` and `Dividend rate`.
_MOST_UNLIKE = 2  # The ratio between the volatilities of neighbouring lines.


@dataclass(frozen=True)
class Lines:
    """The matrix's rows, or its columns. Most have a label, and the others may have a name."""

    axis: Axis
    labelled: list[int]  # The position of each of the axis's labels.
    others: dict[int, str]


@dataclass(frozen=True)
class Matrix:
    sheet: RawTable
    rows: Lines
    columns: Lines
    cells: NDArray[np.object_]  # As text.
    places: NDArray[np.object_]  # Each cell's row, as errors name it.
    reader: NumberReader

    def turned(self) -> "Matrix":
        return Matrix(self.sheet, self.columns, self.rows, self.cells.T, self.places.T, self.reader)

    def column(self, position: int) -> list[str]:
        """Its cells in the rows that have a label."""
        return list(self.cells[self.rows.labelled, position])

    def numbers(self, cells: Iterable[str]) -> Floats:
        return _numbers(cells, self.reader)


def find_matrix(source: Path | pd.DataFrame, options: ReadOptions) -> Matrix | None:
    """None if the source holds no matrix."""
    try:
        if (sheet := _open_sheet(source, options)) is None:
            return None
        header, names, body = _split(sheet)
    except InputError:  # The reader of ordinary tables has said what is wrong with the file.
        return None
    with locating(source=sheet.place):
        return _matrix_in(sheet, header, names, body, options)


def carry_field(name: str) -> str | None:
    """The field of a row or column that is named for forwards or for rates."""
    bare = folded(without_unit(name)[0])
    if re.search(_NO_CARRY, bare):
        return None
    return next((field for field, words in CARRY_FIELDS.items() if re.search(words, bare)), None)


def are_alike(line: Floats, neighbour: Floats) -> bool:
    """Whether a line holds volatilities, as its neighbour does, rather than strikes or spreads."""
    size, usual_size = (pd.Series(each[each > 0]).median() for each in (line, neighbour))
    return bool(1 / _MOST_UNLIKE < size / usual_size < _MOST_UNLIKE)


def is_row_count(cells: list[str]) -> bool:
    return cells == [str(number) for number in range(len(cells))]


def _open_sheet(source: Path | pd.DataFrame, options: ReadOptions) -> RawTable | None:
    """The header of labels. In a text file or a workbook, the rows include those above it."""
    if isinstance(source, Path):
        if not source.is_file():  # A pipe cannot be read again.
            return None
        data = read_bytes(source, MAX_BYTES)
        if not data.startswith(PARQUET):
            grid = read_grid(source, data, _labels_across, options)
            if (header := _find_header(grid.head)) is None:
                return None
            return RawTable(
                place=grid.place,
                header=header.cells,
                blocks=lambda: grid.blocks(1),
                size=grid.size,
                header_row=header.number,
                usual_decimal=grid.usual_decimal,
                epoch=grid.epoch,
            )
    elif not source.index.equals(pd.RangeIndex(len(source))):
        keys = source.index.to_frame().set_axis([n or "" for n in source.index.names], axis=1)
        source = pd.concat([keys, source], axis=1)
    stored = open_table(source, _labels_across, options)
    return stored if _labels_across(["", *stored.header]) else None


def _labels_across(cells: list[str]) -> int:
    """How many labels follow the row's first cell, if they could head a matrix."""
    return len(_heading_positions(cells))


def _heading_positions(cells: list[str], first: int = 1) -> list[int]:
    """Of two or more labels, if all are of one kind. Numbers must be in order."""
    kinds = {at: label_of(cell) for at, cell in enumerate(cells[:MAX_COLUMNS]) if at >= first}
    positions = [at for at, kind in kinds.items() if kind]
    if len(positions) < 2 or len({kinds[at] for at in positions}) > 1:
        return []
    if kinds[positions[0]] is Label.NUMBER and not _are_in_order([cells[at] for at in positions]):
        return []
    return positions


def _are_in_order(labels: list[str]) -> bool:
    """Whether the numbers rise or fall, with either decimal mark."""
    for mark in ".,":
        steps = np.diff([readings(label).get(mark, np.nan) for label in labels])
        if (steps > 0).all() or (steps < 0).all():
            return True
    return False


def _find_header(head: list[Row]) -> Row | None:
    """The first row of labels that is half as wide as any, unless a row of words precedes it."""
    widest = max((sum(not is_blank(cell) for cell in row.cells) for row in head), default=0)
    for row in head:
        words = [cell for cell in row.cells if not is_blank(cell) and not label_of(cell)]
        if 2 * _labels_across(row.cells) >= max(widest - 1, 1):
            return row
        if len(words) > max(2, 0.75 * widest):
            return None
    return None


def _matrix_in(
    sheet: RawTable, header: list[str], names: list[str], body: pd.DataFrame, options: ReadOptions
) -> Matrix | None:
    columns_at = _heading_positions(header, first=int(bool(sheet.header_row)))
    label_at = _label_column(body, [at for at in range(len(header)) if at not in columns_at], names)
    if label_at is None or not columns_at:
        return None
    kinds = body[label_at].map(label_of).to_numpy(int)
    commonest_kind = np.bincount(kinds[kinds > 0]).argmax()
    rows_at = np.flatnonzero(kinds == commonest_kind).tolist()

    reader = NumberReader(
        evidence=lambda: iter([body]),
        given_mark=None if options.is_fallback else options.decimal,
        fallback_mark=options.decimal,
        usual_mark=sheet.usual_decimal,
        is_frame=sheet.is_frame,
    )
    # The first cell is no corner if it continues the labels, above cells like theirs.
    if _heading_positions(header, first=0) == [0, *columns_at]:
        first, second = (_numbers(body[at].iloc[rows_at], reader) for at in (0, columns_at[0]))
        if are_alike(first, second) and label_at:
            columns_at = [0, *columns_at]
        elif are_alike(first, second) and "%" in header[0]:
            raise InputError("no column of the matrix holds its expiries; add one, headed expiry")
    title_down, title_across = corner_titles(names[label_at])
    down = _axis("down", title_down, body[label_at].iloc[rows_at].tolist(), reader)
    across = _axis("across", title_across, [header[at] for at in columns_at], reader)
    beside = {at: name for at, name in enumerate(names) if at not in (*columns_at, label_at)}
    return Matrix(
        sheet=sheet,
        rows=Lines(down, rows_at, _unlabelled_rows(body, rows_at, columns_at, label_at)),
        columns=Lines(across, columns_at, beside),
        cells=body.to_numpy(object),
        places=np.broadcast_to(body.index.to_numpy(object)[:, None], body.shape),
        reader=reader,
    )


def _axis(direction: str, title: str, labels: list[str], reader: NumberReader) -> Axis:
    numbers = _numbers(labels, reader)
    if label_of(labels[0]) is Label.NUMBER and np.isnan(numbers).any():
        raise InputError.of(reader.fault(labels[int(np.isnan(numbers).argmax())]))
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        cause = f"{label} stands twice {direction} the matrix"
        raise InputError(f"{cause}; give one day's volatilities, in one matrix")
    return Axis(direction, title, labels, numbers)


def _numbers(cells: Iterable[str], reader: NumberReader) -> Floats:
    return reader.read(pd.Series(list(cells), dtype=object))[0]


def _split(sheet: RawTable) -> tuple[list[str], list[str], pd.DataFrame]:
    """The header, each column's name, and the cells below as text. A name may be a row higher."""
    blocks = [block.astype(object) for block in sheet.blocks()]
    cells = pd.concat(blocks) if blocks else pd.DataFrame()
    width = max(cells.shape[1], len(sheet.header))
    stored = cells.reindex(columns=range(width))
    is_labelled = stored.map(lambda cell: isinstance(cell, LabelledNumber)).to_numpy(bool)
    cells = stored.map(_as_cell).astype(object).mask(is_labelled, stored)  # `map` drops labels.
    header = [*sheet.header, *[""] * (width - len(sheet.header))]
    if sheet.header_row is None:
        return header, header, cells
    above = cells[cells.index == sheet.header_row - 1].to_numpy(object).ravel().tolist()
    labelled = _heading_positions(header)
    names = [
        above[at] if above and at > labelled[-1] and is_blank(cell) else cell
        for at, cell in enumerate(header)
    ]
    # A row of cash strikes may stand above the header, and has no label.
    is_kept = cells.index > sheet.header_row
    if above and all(label_of(above[at]) for at in labelled):
        is_above = cells.index == sheet.header_row - 1
        cells.loc[is_above, ~cells.columns.isin(labelled)] = ""
        is_kept |= is_above
    return header, names, cells[is_kept]


def _as_cell(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    return StoredNumber(value) if isinstance(value, int | float | np.number) else cell_text(value)


def _label_column(body: pd.DataFrame, candidates: list[int], names: list[str]) -> int | None:
    """Dates are preferred to tenors, and tenors to numbers. Repeats and row counts come last."""
    ranks = {}
    for at in candidates:
        cells = [cell for cell in body[at].head(HEADER_WITHIN) if not is_blank(cell)]
        kinds = sorted(map(label_of, cells))
        usual_kind = kinds[len(kinds) // 2] if kinds else Label.NONE
        if usual_kind and not carry_field(names[at]):
            is_varied = len(set(cells)) == len(cells) and not is_row_count(cells)
            is_atm = is_at_the_money(names[at])
            ranks[at] = (is_varied, usual_kind, not is_atm, is_axis_title(names[at]))
    return max(ranks, key=ranks.__getitem__, default=None)


def _unlabelled_rows(
    body: pd.DataFrame, rows_at: list[int], columns_at: list[int], label_at: int
) -> dict[int, str]:
    """The names of the other rows that hold numbers. A mistyped label is refused."""
    names = {}
    for at in sorted(set(range(len(body))) - set(rows_at)):
        name = body[label_at].iloc[at].strip()
        if not any(map(readings, body.iloc[at, columns_at])):
            continue
        if re.search(r"\d", name):
            cause = f"{name[:40]!r} is not a label like those of the other rows"
            raise InputError(cause, row=body.index[[at]].tolist()[0])
        names[at] = name
    return names
