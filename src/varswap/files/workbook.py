"""Tables in Excel workbooks."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from varswap.files.sheets import (
    HEADER_WITHIN,
    MAX_BYTES,
    MAX_ROWS,
    Row,
    Sheet,
    StoredNumber,
    header_score,
    no_header,
)


def read_workbook(path: Path, data: bytes, known: Collection[str], title: str | None) -> Sheet:
    with _readable(path), zipfile.ZipFile(io.BytesIO(data)) as archive:
        unzipped = sum(member.file_size for member in archive.infolist())
    if unzipped > MAX_BYTES:
        raise ValueError(f"{path}: unzips to more than the limit of {MAX_BYTES / 1e6:,.0f} MB")

    @cache
    def book(results: bool) -> Any:
        with _readable(path), warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)

    def cells(name: str, results: bool) -> Iterator[tuple[int, Any]]:
        sheet = book(results)[name]
        sheet.reset_dimensions()  # Some programs record too small a size.
        with _readable(path):
            yield from enumerate(sheet.iter_rows(), start=1)

    def rows(name: str, after: int = 0) -> Iterator[Row]:
        computed = cells(name, results=True)  # Not opened until a formula turns up.
        for number, row in islice(cells(name, results=False), after, None):
            if number > MAX_ROWS:
                raise ValueError(f"{path}: more than the limit of {MAX_ROWS:,} rows")
            if any(cell.data_type == "f" for cell in row):
                results = next(found for at, found in computed if at == number)
                row = list(map(_result_or_formula, results, row))
            yield number, [_text(cell) for cell in row]

    sheets = {sheet.title: sheet for sheet in book(False).worksheets}
    if title and title not in sheets:
        raise ValueError(f"{path}: no sheet {title!r}; its sheets are {', '.join(sheets)}")
    sizes = {name: sheet.max_row for name, sheet in sheets.items()}
    visible = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
    headers = {
        name: max(
            islice(rows(name), HEADER_WITHIN),
            key=lambda row: header_score(row[1], known),
            default=(0, []),
        )
        for name in ([title] if title else visible)
    }
    scores = {name: header_score(header, known) for name, (_, header) in headers.items()}
    enough = 2 if max(scores.values(), default=0) > 1 else 1
    tables = [name for name, score in scores.items() if score >= enough]
    if not tables:
        raise no_header(path, known)
    if len(tables) > 1:
        raise ValueError(f"{path}: sheets {', '.join(tables)} each hold a table; give --sheet")
    (name,) = tables
    number, header = headers[name]
    body = partial(rows, name, number)
    return Sheet(f"{path}, sheet {name}", number, header, body, known, sizes[name])


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise ValueError(f"{path}: not a readable xlsx workbook ({error})") from None


def _result_or_formula(result: Any, formula: Any) -> Any:
    # A formula that was never calculated would otherwise pass for an empty cell.
    return formula if result.value is None and result.data_type == "n" else result


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float):
        if cell.number_format.endswith("%"):
            return StoredNumber(f"{Decimal(repr(value)).scaleb(2):f}%")
        return StoredNumber(repr(value))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value)
