"""Price the paper's analysis for one parameter set: its summary, and each figure."""

from pathlib import Path

from step import Source, run

from varswap.pipeline.analysis.summary import price_summary
from varswap.pipeline.config.analyses import read_analysis
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.figures.pricing import cache_figure
from varswap.pipeline.results import save_result


def main(
    parameters: Source,
    *,
    plan: Source,
    notes: list[str],
    summary: Path,
    priced: list[Path],
    points: list[Path],
) -> None:
    analysis = read_analysis(plan, read_sets([parameters]), parameters.stem, tuple(notes))
    save_result(price_summary(analysis.summary), analysis.summary, summary)
    for table, csv in zip(priced, points, strict=True):
        cache_figure(analysis.figures[table.stem], table, csv)


if __name__ == "__main__":
    run(main)
