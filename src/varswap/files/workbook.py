"""Grids in Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils.cell import column_index_from_string

from varswap.errors import InputError, Option
from varswap.files.cells import cell_text
from varswap.files.grid import (
    HEADER_WITHIN,
    Grid,
    Row,
    Score,
    as_blocks,
    best_row,
    check_size,
    check_unpacked,
)
from varswap.files.number_format import displayed

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell\s[^<>]*?ref=.([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)")
_CHUNK, _LONGEST_TAG = 1 << 20, 200  # Bytes.


class _Merge(NamedTuple):
    column: int  # From 0.
    last_row: int


def read_workbook(
    path: Path, data: bytes, score: Score, title: str | None, *, is_fallback: bool = False
) -> Grid:
    """The sheet of this title, or else the one visible sheet that holds a table.

    With `is_fallback`, the title only chooses among several sheets that each hold a table.
    """
    title, tie_break = (None, title) if is_fallback else (title, None)
    workbook = _Workbook(path, data)
    if title and title not in workbook.sheets:
        cause = f"no sheet {title!r}; its sheets are {', '.join(workbook.sheets)}"
        raise InputError(cause, source=str(path), options=[Option("sheet")], remedy="correct {}")
    visible = [name for name, sheet in workbook.sheets.items() if sheet.sheet_state == "visible"]
    heads = {
        name: list(islice(workbook.rows(name), HEADER_WITHIN))
        for name in ([title] if title else visible)
    }
    if not heads:
        raise InputError("it has no visible sheet", source=str(path))
    name = _sheet_with_table(path, heads, score, tie_break)
    place = f"{path}, sheet {name}"
    return Grid(
        place,
        heads[name],
        blocks=lambda first: as_blocks(place, islice(workbook.rows(name), first - 1, None)),
        size=workbook.sizes[name],
        epoch=workbook.epoch,
    )


def _sheet_with_table(
    path: Path, heads: dict[str, list[Row]], score: Score, tie_break: str | None
) -> str:
    """If none scores, the first: its headings are then shown in the refusal."""
    scores = {name: best_row(head, score)[0] for name, head in heads.items()}
    enough = 2 if max(scores.values()) > 1 else 1
    tables = [name for name, points in scores.items() if points >= enough]
    if tie_break in tables:
        return str(tie_break)
    if len(tables) > 1:
        cause = f"sheets {', '.join(tables)} each hold a table"
        raise InputError(cause, source=str(path), options=[Option("sheet")])
    return next(iter(tables or heads))


class _Workbook:
    def __init__(self, path: Path, data: bytes) -> None:
        self._path, self._data = path, data
        with _readable(path):
            members = zipfile.ZipFile(io.BytesIO(data)).infolist()
        check_unpacked(path, sum(member.file_size for member in members))
        self._books: dict[bool, Any] = {}
        self._merges: dict[str, dict[int, list[_Merge]]] = {}
        book = self._book(results=False)
        self.sheets = {sheet.title: sheet for sheet in book.worksheets}
        self.sizes = {name: sheet.max_row for name, sheet in self.sheets.items()}
        self.epoch: date = book.epoch.date()

    def rows(self, name: str) -> Iterator[Row]:
        """A cell that is merged down several rows is shown beside each, and so belongs to each."""
        reaching: dict[_Merge, str] = {}  # The merged cells from rows above, with their text.
        for row in self._stored_rows(name):
            reaching = {
                each: text for each, text in reaching.items() if each.last_row >= row.number
            }
            # A row with nothing of its own is only the lower part of a tall one.
            if reaching and any(row.cells):
                for merge, text in reaching.items():
                    row.cells.extend([""] * (merge.column + 1 - len(row.cells)))
                    row.cells[merge.column] = text
            for merge in self._merges_by_first_row(name).get(row.number, []):
                if merge.column < len(row.cells):
                    reaching[merge] = row.cells[merge.column]
            yield row

    def _stored_rows(self, name: str) -> Iterator[Row]:
        computed = self._cells(name, results=True)  # Not opened until a formula turns up.
        for number, row in self._cells(name, results=False):
            check_size(self._path, rows=number)
            if any(cell.data_type == "f" for cell in row):
                results = next(cells for at, cells in computed if at == number)
                row = list(map(_result_or_formula, results, row))
            yield Row(number, [_text(cell) for cell in row])

    def _cells(self, name: str, results: bool) -> Iterator[tuple[int, Any]]:
        sheet = self._book(results)[name]
        sheet.reset_dimensions()  # Some programs record too small a size.
        rows = enumerate(sheet.iter_rows(), start=1)
        while True:
            with _readable(self._path):  # Left before each yield, or it would mute the caller too.
                row = next(rows, None)
            if row is None:
                return
            yield row

    def _book(self, results: bool) -> Any:
        """With the results of its formulas, or with the formulas themselves."""
        if results not in self._books:
            with _readable(self._path):
                file = io.BytesIO(self._data)
                self._books[results] = openpyxl.load_workbook(
                    file, read_only=True, data_only=results
                )
        return self._books[results]

    def _merges_by_first_row(self, name: str) -> dict[int, list[_Merge]]:
        """openpyxl reads these only if it loads every cell, so they are sought in the XML."""
        if name not in self._merges:
            merges: dict[int, list[_Merge]] = {}
            with _readable(self._path), self.sheets[name]._get_source() as xml:
                tail = b""
                while chunk := xml.read(_CHUNK):
                    for letters, first, last in _MERGE.findall(tail + chunk):
                        column = column_index_from_string(letters.decode()) - 1
                        merges.setdefault(int(first), []).append(_Merge(column, int(last)))
                    tail = chunk[-_LONGEST_TAG:]
            self._merges[name] = merges
        return self._merges[name]


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    """openpyxl warns of what it would drop on saving the workbook, which is only read here."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except MemoryError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise InputError(f"not a readable xlsx workbook ({error})", source=str(path)) from None


def _result_or_formula(result: Any, formula: Any) -> Any:
    # A formula that was never calculated would otherwise pass for an empty cell.
    return formula if result.value is None and result.data_type == "n" else result


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float):
        return displayed(value, cell.number_format)
    return "" if value is None else cell_text(value)
