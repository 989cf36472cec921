"""Price the parts of a sweep, and join them. No step holds more than one part in memory."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from pyarrow import parquet

import varswap as vs
from varswap.files.output import replacing, write_text
from varswap.pipeline.left_out import Omissions, Price
from varswap.pipeline.results import read_columns
from varswap.pipeline.specs import SweepPart

_COLUMNS: dict[str, tuple[str, Price]] = {
    "discrete_strike": ("Kd", lambda model, at: vs.discrete_strike(model, at["maturity"], at["n"])),
    "continuous_strike": ("Kc", lambda model, at: vs.continuous_strike(model, at["maturity"])),
    "gap": ("The gap", lambda model, at: vs.discretization_gap(model, at["maturity"], at["n"])),
}


def price_part(spec: SweepPart) -> pd.DataFrame:
    """The fixed values are repeated on every row, so that the file says what it holds."""
    axes = {axis.name: np.array(axis.points()) for axis in spec.grid}
    if "n" in axes and axes["n"].max() < 2**63:
        axes["n"] = axes["n"].astype(np.int64)
    indices = np.unravel_index(np.arange(*spec.rows), [len(axis) for axis in axes.values()])
    varied = {name: axis[index] for (name, axis), index in zip(axes.items(), indices, strict=True)}
    numbers, omissions = spec.setting.numbers | varied, Omissions()
    strikes = {
        column: omissions.priced(quantity, price, spec.setting, varied)
        for column, (quantity, price) in _COLUMNS.items()
    }
    for note in omissions.notes:
        warnings.warn(note, stacklevel=1)
    return pd.DataFrame({"model": spec.setting.model, **numbers, **strikes})


def write_csv_part(spec: SweepPart, result: Path) -> None:
    """Formatting takes longer than pricing, so each part's job does its own."""
    frame, fixed = price_part(spec), [spec.setting.model, *map(str, spec.setting.numbers.values())]
    varied = frame.iloc[:, len(fixed) :].to_numpy()
    template = ",".join(fixed + ["%.15g"] * varied.shape[1]) + "\n"
    rows = "".join(template % tuple(row) for row in varied.tolist())
    write_text(result, f"{','.join(frame.columns)}\n{rows}")


def join_parts(parts: list[Path], sweep: Path) -> None:
    join = _join_csv if sweep.suffix == ".csv" else _join_parquet
    with replacing(sweep) as partial:
        join(parts, partial)


def _join_csv(parts: list[Path], target: Path) -> None:
    with target.open("wb") as joined:
        for index, path in enumerate(parts):
            with path.open("rb") as part:
                if index:
                    part.readline()
                shutil.copyfileobj(part, joined)


def _join_parquet(parts: list[Path], target: Path) -> None:
    with parquet.ParquetWriter(target, parquet.read_schema(parts[0]).remove_metadata()) as joined:
        for path in parts:
            joined.write_table(read_columns(path))
