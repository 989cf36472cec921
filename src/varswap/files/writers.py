"""Write DataFrames as CSV, JSON, Parquet or xlsx. The index is left out, and text stays text."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path
from typing import IO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from varswap.files.cells import TEXT, Arrow, as_arrow, as_text, is_numeric, joined, matching
from varswap.files.output import csv_text, inert, writing
from varswap.files.records import Record, write_json_list

Blocks = Iterable[pd.DataFrame]
"""The rows of one table, in one or more frames that have the same columns."""
Writer = Callable[[Blocks, IO[bytes]], None]

_QUOTED = ',"\r\n'


def write_table(path: Path, table: pd.DataFrame | Blocks, writer: Writer | None = None) -> None:
    """By default in the format that the suffix names, or else CSV. A failure changes nothing."""
    writer = writer or WRITERS.get(path.suffix.lower().removeprefix("."), write_csv)
    with writing(path) as file:
        writer([table] if isinstance(table, pd.DataFrame) else table, file)


def write_csv(blocks: Blocks, file: IO[bytes]) -> None:
    with ThreadPoolExecutor(1) as pool:  # Spells one block while the caller makes the next.
        lines = None
        for block in blocks:
            file.write(lines.result() if lines else csv_text([list(block.columns)]).encode())
            lines = pool.submit(_csv_lines, block)
        file.write(lines.result() if lines else b"")


def write_json(blocks: Blocks, file: IO[bytes]) -> None:
    """A list of records, in which a number that is not finite is null."""
    write_json_list(chain.from_iterable(map(_json_records, blocks)), file)


def write_parquet(blocks: Blocks, file: IO[bytes]) -> None:
    import pyarrow.parquet as pq

    tables = map(_arrow_table, blocks)
    first = next(tables)
    with pq.ParquetWriter(file, first.schema) as writer:
        for table in chain([first], tables):
            writer.write_table(table.cast(first.schema))


def write_xlsx(blocks: Blocks, file: IO[bytes]) -> None:
    from varswap.files.workbook_writer import write_workbook  # openpyxl is slow to import.

    write_workbook(blocks, file)


WRITERS: dict[str, Writer] = {
    "csv": write_csv,
    "json": write_json,
    "parquet": write_parquet,
    "xlsx": write_xlsx,
}


def as_block(record: Record) -> pd.DataFrame:
    arrays = {name: pa.array(np.array([cell]), from_pandas=True) for name, cell in record.items()}
    return pa.table(arrays).to_pandas(types_mapper=pd.ArrowDtype)


def _json_records(block: pd.DataFrame) -> list[dict[str, object]]:
    table = _arrow_table(block)
    columns = [
        pc.if_else(pc.less(pc.abs(c), math.inf), c, None) if pa.types.is_floating(c.type) else c
        for c in table.columns
    ]
    return pa.table(columns, table.column_names).to_pylist()


def _arrow_table(block: pd.DataFrame) -> pa.Table:
    return pa.table(
        [as_arrow(column) for _, column in block.items()], list(map(str, block.columns))
    )


def _csv_lines(block: pd.DataFrame) -> pa.Buffer:
    # pyarrow's own writer would put every text cell in quotes.
    *cells, last = (
        as_text(column) if is_numeric(as_arrow(column)) else _csv_cells(as_text(column))
        for _, column in block.items()
    )
    return _bytes(joined(*cells, joined(last, "\n"), separator=","))


def _csv_cells(text: Arrow) -> Arrow:
    """Quote what must be quoted, and disarm formulas."""
    # A search of all the bytes is far quicker than a look at each cell.
    data = bytes(_bytes(text))
    if not any(mark in data for mark in (_QUOTED + "=+-@").encode()):
        return text
    needs_care = matching(text, f"[{_QUOTED}=+@-]") & ~matching(text, r"^-?[\d.]+(e[+-]?\d+)?$")
    cells = [inert(cell) for cell in text.filter(needs_care).to_pylist()]
    cells = ['"' + c.replace('"', '""') + '"' if set(c) & set(_QUOTED) else c for c in cells]
    return pc.replace_with_mask(text, needs_care, pa.array(cells, TEXT)) if cells else text


def _bytes(text: Arrow) -> pa.Buffer:
    """All the cells, end to end."""
    if not len(text):
        return pa.py_buffer(b"")
    _, offsets, data = text.buffers()
    start, end = np.frombuffer(offsets, np.int64)[[text.offset, text.offset + len(text)]]
    return data[start:end]
