"""Open a table by what its bytes are, whatever its name says."""

from collections.abc import Collection
from pathlib import Path

from varswap.files.delimited import read_delimited
from varswap.files.sheets import MAX_BYTES, Sheet
from varswap.files.text import read_bytes

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_table(
    path: Path,
    known: Collection[str],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Sheet:
    """The table under the row that holds most of the `known` column names."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be a full stop or a comma, not {decimal!r}")
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(_OLD_EXCEL):
        raise ValueError(f"{path}: an .xls or encrypted workbook; save it as plain .xlsx or CSV")
    if data.startswith(_ZIP):
        from varswap.files.workbook import read_workbook  # openpyxl is slow to import.

        table = read_workbook(path, data, known, sheet)
    else:
        table = read_delimited(path, data, known, encoding)
    table.decimal = decimal
    return table
