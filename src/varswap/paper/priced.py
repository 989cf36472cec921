"""The paper's cached results among a job's inputs."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from varswap.pipeline.figures.priced import PricedFigure, by_name, read_figure
from varswap.pipeline.results import read_frame, read_warnings


class Priced(NamedTuple):
    figures: dict[str, PricedFigure]
    tables: dict[str, pd.DataFrame]
    warnings: Mapping[str, list[str]] = {}


def read_priced(paths: list[Path]) -> Priced:
    """A table lies in a folder named tables, and any other result is a figure."""
    tables = by_name(path for path in paths if path.parent.name == "tables")
    figures = by_name(path for path in paths if path.parent.name != "tables")
    return Priced(
        {name: read_figure(path) for name, path in figures.items()},
        {name: read_frame(path) for name, path in tables.items()},
        {name: read_warnings(path) for name, path in (figures | tables).items()},
    )
