"""The files that figures and analyses are built from and into. The rules list these."""

import re
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from varswap.pipeline.config.analyses import Analysis, MarketAnalysis
from varswap.pipeline.config.figures import Figure
from varswap.pipeline.jobs.cache import Cache

STYLE = "config/style.mplstyle"
PRICE_FIGURE = "varswap.pipeline.figures.pricing:cache_figure"
MARKET_TABLES = [
    "curve.csv",
    "curve.md",
    "curve.tex",
    "smiles.csv",
    "portfolio.csv",
    "market.json",
    "parameters.yaml",
]
MARKET_FIGURES = [
    f"{name}.{kind}" for name in ("smiles", "term_structure", "excess") for kind in ("pdf", "png")
]
_FIT_MARKET = "varswap.pipeline.market.pricing:cache_study"


class _Jobs(NamedTuple):
    summary: str
    figure: str
    parts: dict[str, str]  # Of a sweep, by format.


_GIVEN = _Jobs(
    "varswap.pipeline.analysis.summary:price_summary",
    PRICE_FIGURE,
    {
        "csv": "varswap.pipeline.analysis.sweep:write_csv_part",
        "parquet": "varswap.pipeline.analysis.sweep:price_part",
    },
)
_FITTED = _Jobs(
    "varswap.pipeline.market.analysis:cache_summary",
    "varswap.pipeline.market.analysis:cache_figure",
    dict.fromkeys(_GIVEN.parts, "varswap.pipeline.market.analysis:cache_part"),
)


def table_files(stem: str) -> list[str]:
    return [f"{stem}{suffix}" for suffix in (".csv", ".md", ".tex")]


def figure_files(stem: str) -> list[str]:
    return [f"{stem}.pdf", f"{stem}.png"]


def one_of(names: Iterable[str]) -> str:
    """A wildcard constraint."""
    return "|".join(map(re.escape, names)) or "(?!)"


def priced_figure(cache: Cache, name: str, figure: Figure) -> str:
    return cache.add("price_figure", name, PRICE_FIGURE, figure.curves)


def points_of(priced: str) -> str:
    """The CSV that is cached with a priced figure."""
    return priced.replace("/price_figure/", "/figure_points/", 1) + ".csv"


class AnalysisTargets:
    """One set's cached results, and `all` that its target asks for."""

    def __init__(self, cache: Cache, name: str, analysis: Analysis | MarketAnalysis) -> None:
        folder, jobs = f"results/{name}", _GIVEN
        self.study: list[str] = []  # Of its chain, if it names one.
        self.all: list[str] = []
        if isinstance(analysis, MarketAnalysis):
            self.study = [cache.add("fit_market", name, _FIT_MARKET, analysis.chain, "json")]
            self.all = [*self.study, *(f"{folder}/{f}" for f in MARKET_TABLES + MARKET_FIGURES)]
            jobs = _FITTED
        add = partial(cache.add, inputs=self.study)
        self.summary = add("price_summary", name, jobs.summary, analysis.summary)
        self.all += [self.summary, *table_files(f"{folder}/strikes")]
        self.all += table_files(f"{folder}/critical_values")
        self.figures = {}
        for key, figure in analysis.figures.items():
            self.figures[key] = add(
                "price_figure", f"sets/{name}/{key}", jobs.figure, figure.curves
            )
            self.all += [self.figures[key], f"{folder}/figure_data/{key}.csv"]
            self.all += figure_files(f"{folder}/figures/{key}")
        self.sweep_parts: dict[str, list[str]] = {}  # By format: either file can be asked for.
        if sweep := analysis.sweep:
            for suffix, function in jobs.parts.items():
                self.sweep_parts[suffix] = [
                    add("price_sweep", f"{name}/part", function, part, suffix)
                    for part in sweep.parts
                ]
            self.all += [*self.sweep_parts[sweep.format], f"{folder}/sweep.{sweep.format}"]
