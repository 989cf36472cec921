"""The paper's cached results among a job's inputs."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from varswap.pipeline.figures.priced import PricedFigure, read_figure
from varswap.pipeline.jobs.results import read_frame, read_warnings, results_of


class Priced(NamedTuple):
    figures: dict[str, PricedFigure]
    tables: dict[str, pd.DataFrame]
    warnings: Mapping[str, list[str]] = {}


def read_priced(paths: list[Path]) -> Priced:
    figures, tables = results_of("price_figure", paths), results_of("price_table", paths)
    return Priced(
        {name: read_figure(path) for name, path in figures.items()},
        {name: read_frame(path) for name, path in tables.items()},
        {name: read_warnings(path) for name, path in (figures | tables).items()},
    )
