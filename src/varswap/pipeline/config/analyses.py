"""Resolve analysis.yaml, and its own sweep, for a parameter set."""

import math
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError
from varswap.files.yaml import read_yaml, validate
from varswap.pipeline.config import schema
from varswap.pipeline.config.figures import resolve_figure
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import ParameterSets, safe_name
from varswap.pipeline.settings import model_of, whole_periods
from varswap.pipeline.specs import Axis, Figure, Setting, Summary, SweepPart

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
            figures[key] = resolve_figure(figure, setting, label, notes)
    summary = Summary(label=label, setting=setting, samplings=samplings, notes=notes)
    return Analysis(summary, figures)


def sweep_rows(sweep: schema.Sweep, has_n: bool) -> list[tuple[int, int]]:
    """The range of rows that each job prices. `has_n` says whether the set gives n."""
    if "n" not in sweep.grid and not has_n:
        raise InputError("give n, in the set or in the grid")
    rows = math.prod(len(values.points()) for values in sweep.grid.values())
    size = sweep.rows_per_job
    if rows > MAX_SWEEP_ROWS or rows > size * MAX_SWEEP_JOBS:
        raise InputError(
            f"{rows:,} rows in jobs of {size:,} exceed the limit of {MAX_SWEEP_ROWS:,} rows "
            f"or {MAX_SWEEP_JOBS:,} jobs"
        )
    return [(row, min(row + size, rows)) for row in range(0, rows, size)]


def sweep_parts(sweep: schema.Sweep, setting: Setting) -> list[SweepPart]:
    for name, values in sweep.grid.items():
        with located(key=f"grid.{name}"):
            if name == "model":
                raise InputError("only numbers can be swept")
            model_of(setting, **{name: values.points()})
    grid = [Axis(name=name, values=values.compact()) for name, values in sweep.grid.items()]
    return [
        SweepPart(setting=setting.without(*sweep.grid), grid=grid, rows=rows)
        for rows in sweep_rows(sweep, has_n="n" in setting.numbers)
    ]
