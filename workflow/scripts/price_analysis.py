"""Price the paper's analysis for one parameter set: its summary, and each figure."""

import warnings
from pathlib import Path

from step import Source, run

from varswap.pipeline.analysis.summary import price_summary
from varswap.pipeline.config.analyses import read_analysis
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.figures.pricing import cache_figure
from varswap.pipeline.left_out import Omissions
from varswap.pipeline.results import save_result


def main(
    parameters: Source,
    *,
    models: list[Source],
    plan: Source,
    notes: list[str],
    summary: Path,
    priced: list[Path],
    points: list[Path],
) -> None:
    sets = read_sets([parameters], models)
    analysis = read_analysis(plan, sets, parameters.stem, tuple(notes))
    omissions = Omissions()
    table = price_summary(analysis.summary, omissions)
    save_result(
        table, analysis.summary.model_copy(update={"left_out": omissions.by_quantity}), summary
    )
    left_out = dict(omissions.by_quantity)
    for cached, csv in zip(priced, points, strict=True):
        figure = analysis.figures[cached.stem]
        left_out = cache_figure(figure, cached, csv).by_quantity | left_out
        if not figure.curves.panels:
            left_out[cached.stem] = f"{cached.stem}: {figure.layout.notes[0]}"
    for note in left_out.values():  # Only now, since each result has the notes that concern it.
        warnings.warn(note, stacklevel=1)


if __name__ == "__main__":
    run(main)
