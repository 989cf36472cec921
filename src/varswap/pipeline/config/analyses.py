"""Resolve analysis.yaml, and its own sweep, for a parameter set."""

import math
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError
from varswap.files.yaml import read_yaml, validate
from varswap.models.base import Diffusion
from varswap.pipeline.config import schema
from varswap.pipeline.config.figures import resolve_figure
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import ParameterSets, safe_name
from varswap.pipeline.settings import CONTRACT, by_parameter, kind_of, model_of, whole_periods
from varswap.pipeline.specs import JUMPS, Axis, Figure, Setting, Summary, SweepPart

MAX_SWEEP_ROWS = 1_000_000_000
MAX_SWEEP_JOBS = 10_000


class Analysis(NamedTuple):
    summary: Summary
    figures: dict[str, Figure]


def read_plan(path: Path) -> schema.Analysis:
    plan = validate(schema.Analysis, read_yaml(path), path)
    for key in plan.figures:
        with located(path, f"figures.{key}"):
            safe_name(key)
    return plan


def read_analysis(
    path: Path, sets: ParameterSets, name: str, notes: tuple[str, ...] = ()
) -> Analysis:
    """`path` is analysis.yaml. The notes stand under each figure and table."""
    plan, setting, label = read_plan(path), sets.setting(name), sets.label(name)
    samplings = {
        sampling: whole_periods(setting.maturity, frequency)
        for sampling, frequency in plan.periods_per_year.items()
    }
    if "n" in setting.numbers:
        samplings["as given"] = int(setting.numbers["n"])
    figures = {}
    for key, figure in plan.figures.items():
        with located(f"{path}, for the set {name}", f"figures.{key}"):
            figures[key] = resolve_figure(figure, setting, label, sets, for_any_set=True).noting(
                *notes
            )
    summary = Summary(label=label, setting=setting, samplings=samplings, notes=notes)
    return Analysis(summary, figures)


def sweep_rows(sweep: schema.Sweep) -> list[tuple[int, int]]:
    """The range of rows that each job prices."""
    rows = math.prod(len(values.points()) for values in sweep.grid.values())
    size = sweep.rows_per_job
    if rows > MAX_SWEEP_ROWS or rows > size * MAX_SWEEP_JOBS:
        raise InputError(
            f"{rows:,} rows in jobs of {size:,} exceed the limit of {MAX_SWEEP_ROWS:,} rows "
            f"or {MAX_SWEEP_JOBS:,} jobs"
        )
    return [(row, min(row + size, rows)) for row in range(0, rows, size)]


def swept(sweep: schema.Sweep, kind: type[Diffusion]) -> dict[str, schema.Values]:
    """The grid, by the model's names for its parameters."""
    with located(key="grid"):
        grid = by_parameter(kind, sweep.grid)
    for name in grid:
        if name == "model":
            raise InputError("only numbers can be swept", key="grid.model")
        if name not in {*kind.domains, *CONTRACT} and not name.startswith(JUMPS):
            known = ", ".join(kind.domains)
            message = f"{name} is not a parameter of the model, which has {known}"
            raise InputError(message, key=f"grid.{name}")
    return grid


def sweep_parts(sweep: schema.Sweep, setting: Setting) -> list[SweepPart]:
    grid = swept(sweep, kind_of(setting.model, setting.file))
    for name, values in grid.items():
        with located(key=f"grid.{name}"):
            # Equations may rule out some points only, and the pricing leaves those out.
            if not setting.file or name in CONTRACT:
                model_of(setting, **{name: values.points()})
    axes = [Axis(name=name, values=values.compact()) for name, values in grid.items()]
    return [
        SweepPart(setting=setting.without(*grid), grid=axes, rows=rows)
        for rows in sweep_rows(sweep)
    ]
