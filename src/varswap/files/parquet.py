"""Tables in Parquet files."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from varswap.errors import InputError
from varswap.files.cells import as_frame
from varswap.files.grid import BLOCK_ROWS, check_size, check_unpacked

PARQUET = b"PAR1\x15"


class ParquetTable(NamedTuple):
    header: list[str]
    blocks: Callable[[], Iterator[pd.DataFrame]]
    size: int
    has_range_index: bool  # Then the last column is an index that pandas stored as a range.


def read_parquet(path: Path, data: bytes) -> ParquetTable:
    import pyarrow.parquet as pq

    with _readable(path):
        file = pq.ParquetFile(pa.BufferReader(data))
    size = file.metadata.num_rows
    groups = map(file.metadata.row_group, range(file.num_row_groups))
    check_unpacked(path, sum(group.total_byte_size for group in groups))
    check_size(path, rows=size)
    indexes = _evenly_spaced_indexes(file.schema_arrow, size)

    def blocks() -> Iterator[pd.DataFrame]:
        done = 0
        with _readable(path):
            # Each thread of pyarrow's pool, one for each core, would reserve memory of its own.
            file = pq.ParquetFile(pa.BufferReader(data), pre_buffer=False)
            for batch in file.iter_batches(BLOCK_ROWS, use_threads=False):
                parts = (index[done : done + len(batch)] for index in indexes.values())
                labels = [pa.array(np.arange(part.start, part.stop, part.step)) for part in parts]
                numbers = pd.RangeIndex(done + 1, done + 1 + len(batch))
                yield as_frame([*batch.columns, *labels], numbers)
                done += len(batch)

    return ParquetTable([*file.schema_arrow.names, *indexes], blocks, size, bool(indexes))


def _evenly_spaced_indexes(schema: pa.Schema, size: int) -> dict[str, range]:
    """pandas stores such an index as three numbers, where it stores any other as a column.

    One with no name only counts the rows.
    """
    try:
        indexes = {
            str(index["name"]): range(index["start"], index["stop"], index["step"])
            for index in (schema.pandas_metadata or {}).get("index_columns", [])
            if isinstance(index, dict) and index["name"] is not None
        }
    except (KeyError, TypeError, ValueError):  # Another program has written its own metadata.
        return {}
    return {
        name: index
        for name, index in indexes.items()
        if len(index) == size and name not in schema.names
    }


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"not a readable Parquet file ({error})", source=str(path)) from None
