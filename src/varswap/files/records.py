"""Write a table of one row as `writers` would, without the time that it takes to load pandas."""

import json
import math
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import IO, TypeAlias

from varswap.files.output import csv_text

Record: TypeAlias = Mapping[str, str | float]
"""The cell under each heading. NaN is a blank."""


def write_csv_record(record: Record, file: IO[bytes]) -> None:
    file.write(csv_text([list(record), list(map(cell_text, record.values()))]).encode())


def write_json_record(record: Record, file: IO[bytes]) -> None:
    def or_null(cell: str | float) -> str | float | None:
        return None if isinstance(cell, float) and not math.isfinite(cell) else cell

    write_json_list([{name: or_null(cell) for name, cell in record.items()}], file)


RECORD_WRITERS: dict[str, Callable[[Record, IO[bytes]], None]] = {
    "csv": write_csv_record,
    "json": write_json_record,
}


def write_json_list(records: Iterable[Mapping[str, object]], file: IO[bytes]) -> None:
    """With one record on each line."""
    encode, separator = json.JSONEncoder(ensure_ascii=False, default=str).encode, "\n"
    file.write(b"[")
    for record in records:
        file.write((separator + encode(record)).encode())
        separator = ",\n"
    file.write(b"\n]\n")


def cell_text(cell: str | float) -> str:
    """A float has the fewest digits that give it back, and is laid out as pyarrow does it."""
    if not isinstance(cell, float) or math.isinf(cell):
        return str(cell)
    if math.isnan(cell):
        return ""
    number = Decimal(repr(cell)).normalize()
    return format(number, "f" if -6 <= number.adjusted() < 10 else "e")
