"""The paper's analysis of a fitted model, whose numbers only a job can know."""

from pathlib import Path

from varswap.pipeline.analysis.summary import price_summary
from varswap.pipeline.analysis.sweep import price_part, write_csv_part
from varswap.pipeline.config.figures import FittedFigure, resolve_figure
from varswap.pipeline.figures import pricing
from varswap.pipeline.jobs.results import save_result
from varswap.pipeline.market.study import read_study
from varswap.pipeline.specs import Setting, Summary, SweepPart


def cache_figure(spec: FittedFigure, study: Path, result: Path, points: Path) -> None:
    figure = resolve_figure(spec.terms, _fitted(spec.setting, study), label="")
    pricing.cache_figure(figure.curves, result, points)


def cache_summary(spec: Summary, study: Path, result: Path) -> None:
    spec = spec.model_copy(update={"setting": _fitted(spec.setting, study)})
    save_result(price_summary(spec), spec.model_dump_json(), result)


def cache_part(spec: SweepPart, study: Path, result: Path) -> None:
    setting = _fitted(spec.setting, study).without(*(axis.name for axis in spec.grid))
    spec = spec.model_copy(update={"setting": setting})
    if result.suffix == ".csv":
        write_csv_part(spec, result)
    else:
        save_result(price_part(spec), spec.model_dump_json(), result)


def _fitted(setting: Setting, study: Path) -> Setting:
    fit = read_study(study).papers_fit
    assert fit
    return setting.changed(**fit.parameters)
