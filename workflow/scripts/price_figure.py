"""Price the curves of one figure."""

import warnings
from pathlib import Path

from step import Source, run

from varswap.pipeline.config.figures import figure_as_captioned, figure_as_plotted
from varswap.pipeline.config.sets import read_entry, read_sets
from varswap.pipeline.figures.pricing import cache_figure


def main(
    figure: Source,
    *,
    parameters: list[Source],
    models: list[Source],
    priced: Path,
    points: Path,
    as_captioned: bool = False,
) -> None:
    resolve = figure_as_captioned if as_captioned else figure_as_plotted
    spec = resolve(read_entry(figure), read_sets(parameters, models))
    for note in cache_figure(spec, priced, points).notes:
        warnings.warn(note, stacklevel=1)


if __name__ == "__main__":
    run(main)
