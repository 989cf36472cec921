"""Resolve analysis.yaml, and its own sweep, for each parameter set."""

import math
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError
from varswap.files.yaml import read_yaml, validate
from varswap.pipeline.config import schema
from varswap.pipeline.config.figures import Figure, FittedFigure, resolve_figure
from varswap.pipeline.config.markets import STAND_INS
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import ParameterSets, safe_name
from varswap.pipeline.figures.captions import Layout
from varswap.pipeline.market.specs import Chain, fitted_label
from varswap.pipeline.settings import model_of, whole_periods
from varswap.pipeline.specs import Axis, Setting, Summary, SweepPart

MAX_SWEEP_ROWS = 1_000_000_000
MAX_SWEEP_JOBS = 10_000
_OWN_STRIKES = "These are the fitted model's own strikes, not the market's, which are in curve.csv."
_SECOND_FIT = "The paper's analysis has no jumps: this is a second fit, without them."


class Sweep(NamedTuple):
    parts: list[SweepPart]
    format: schema.SweepFormat


class Analysis(NamedTuple):
    summary: Summary
    figures: dict[str, Figure]
    sweep: Sweep | None


class PlannedFigure(NamedTuple):
    curves: FittedFigure
    layout: Layout


class MarketAnalysis(NamedTuple):
    """Its settings lack the model's parameters, which its jobs take from the chain's study."""

    chain: Chain
    summary: Summary
    figures: dict[str, PlannedFigure]
    sweep: Sweep | None


def read_analyses(path: Path, sets: ParameterSets) -> dict[str, Analysis | MarketAnalysis]:
    plan = validate(schema.Analysis, read_yaml(path), path)

    def analysis(name: str, setting: Setting, label: str, grid: schema.Sweep | None) -> Analysis:
        samplings = {
            sampling: whole_periods(setting.maturity, frequency)
            for sampling, frequency in plan.periods_per_year.items()
        }
        if "n" in setting.numbers:
            samplings["as given"] = int(setting.numbers["n"])
        figures = {}
        for key, figure in plan.figures.items():
            with located(f"{path}, for the set {name}", f"figures.{key}"):
                figures[safe_name(key)] = resolve_figure(figure, setting, label)
        with located(sets.entries[name].place, "sweep"):
            sweep = _sweep(grid, setting) if grid else None
        return Analysis(Summary(label=label, setting=setting, samplings=samplings), figures, sweep)

    analyses: dict[str, Analysis | MarketAnalysis] = {
        name: analysis(name, sets.setting(name), sets.label(name), terms.sweep)
        for name, terms in sets.terms.items()
    }
    for name, market in sets.markets.items():
        setting = market.stand_in()
        label = fitted_label(setting.model, market.label or name)
        checked = analysis(name, setting, label, market.sweep)
        entry = sets.entries[name]
        with located(entry.place, "market"):
            analyses[name] = _awaiting(market.chain(entry.folder, entry.place), checked, plan)
    return analyses


def _awaiting(chain: Chain, checked: Analysis, plan: schema.Analysis) -> MarketAnalysis:
    """Take the stand-ins out again, and say whose strikes these will be."""
    setting = checked.summary.setting.without(*STAND_INS)
    notes = (_OWN_STRIKES,) if chain.model == setting.model else (_OWN_STRIKES, _SECOND_FIT)
    figures = {
        key: PlannedFigure(
            FittedFigure(terms=plan.figures[key], setting=setting),
            figure.layout.model_copy(update={"notes": notes}),
        )
        for key, figure in checked.figures.items()
    }
    if sweep := checked.sweep:
        parts = [part.model_copy(update={"setting": setting}) for part in sweep.parts]
        sweep = Sweep(parts, sweep.format)
    summary = checked.summary.model_copy(update={"setting": setting, "notes": notes})
    return MarketAnalysis(chain, summary, figures, sweep)


def _sweep(sweep: schema.Sweep, setting: Setting) -> Sweep:
    points = {name: values.points() for name, values in sweep.grid.items()}
    for name, values in points.items():
        with located(key=f"grid.{name}"):
            if name == "model":
                raise InputError("only numbers can be swept")
            model_of(setting, **{name: values})
    if "n" not in points and "n" not in setting.numbers:
        raise InputError("give n, in the set or in the grid")
    rows, size = math.prod(map(len, points.values())), sweep.rows_per_job
    if rows > MAX_SWEEP_ROWS or rows > size * MAX_SWEEP_JOBS:
        raise InputError(
            f"{rows:,} rows in jobs of {size:,} exceed the limit of {MAX_SWEEP_ROWS:,} rows "
            f"or {MAX_SWEEP_JOBS:,} jobs"
        )
    grid = [Axis(name=name, values=values.compact()) for name, values in sweep.grid.items()]
    parts = [
        SweepPart(setting=setting.without(*points), grid=grid, rows=(row, min(row + size, rows)))
        for row in range(0, rows, size)
    ]
    return Sweep(parts, sweep.format)
