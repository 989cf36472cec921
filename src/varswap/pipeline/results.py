"""A cached result: a DataFrame in a Parquet file, with its spec and its warnings."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import pyarrow as pa
from pyarrow import parquet

from varswap.files.output import replacing
from varswap.pipeline import warned
from varswap.pipeline.specs import Spec

if TYPE_CHECKING:
    import pandas as pd

SpecType = TypeVar("SpecType", bound=Spec)


def save_result(frame: "pd.DataFrame", spec: Spec, path: Path) -> None:
    table = pa.Table.from_pandas(frame, nthreads=1)
    about = {b"spec": spec.model_dump_json(), b"warnings": json.dumps(warned.notes())}
    with replacing(path) as partial:
        parquet.write_table(table.replace_schema_metadata(table.schema.metadata | about), partial)


def read_columns(path: Path) -> pa.Table:
    """The result without pandas, which takes longer to import than a small job takes to run."""
    warned.inherit(read_warnings(path))
    with parquet.ParquetFile(path) as file:
        return file.read(use_threads=False)


def read_frame(path: Path) -> "pd.DataFrame":
    return read_columns(path).to_pandas(use_threads=False)


def read_spec(kind: type[SpecType], path: Path) -> SpecType:
    return kind.model_validate_json(parquet.read_schema(path).metadata[b"spec"])


def read_warnings(path: Path) -> list[str]:
    return json.loads(parquet.read_schema(path).metadata.get(b"warnings", "[]"))
