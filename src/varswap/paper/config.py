"""Read and check all of config/ before any job runs, and say which files each result needs."""

from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError, Problem, warn
from varswap.files.yaml import read_yaml, validate
from varswap.models.catalog import MODELS
from varswap.paper import schema
from varswap.paper.extensions.config import read_extensions
from varswap.paper.project import project_root
from varswap.paper.published import Published
from varswap.paper.stated import warn_of_hidden_edits
from varswap.paper.tables.config import TablesConfig
from varswap.paper.tables.sources import SOURCES
from varswap.pipeline.config import schema as pipeline_schema
from varswap.pipeline.config.added import Added
from varswap.pipeline.config.analyses import (
    read_analysis,
    read_plan,
    sweep_parts,
    sweep_rows,
    swept,
)
from varswap.pipeline.config.figures import figure_as_captioned, figure_as_plotted
from varswap.pipeline.config.markets import MarketSet
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import Entry, ParameterSets, model_files, read_entries
from varswap.pipeline.config.style import read_style
from varswap.pipeline.specs import Figure, Spec

_SHIPPED = ("set_1", "set_2", "unusual", "zhu_lian")


class ConfiguredFigure(NamedTuple):
    spec: Figure
    file: Path
    parameter_sets: list[str]


class Sweep(NamedTuple):
    parts: int
    format: str


class Config(NamedTuple):
    sets: ParameterSets
    figures: dict[str, ConfiguredFigure]  # A twin's name is as_captioned/NAME.
    tables: TablesConfig
    extensions: dict[str, Spec]
    extensions_set: str
    analysis_figures: list[str]
    analysis_models: list[Path]  # The equations that the panels of analysis.yaml name.
    sweeps: dict[str, Sweep]  # By set.
    chains: dict[str, Path]  # By set.

    @property
    def users_sets(self) -> list[str]:
        """Those that `analyses` builds: any but the four that we ship, and any with a sweep."""
        return [name for name in self.sets.entries if name not in _SHIPPED or name in self.sweeps]

    @property
    def papers_sets(self) -> list[str]:
        """Those that a figure, a table or an extension names."""
        of_figures = (figure.parameter_sets for figure in self.figures.values())
        named = {self.extensions_set}.union(*of_figures, *self.tables.sets_named.values())
        return [name for name in self.sets.entries if name in named]

    def warn_of_hidden_edits(self, published: Published) -> None:
        for name, figure in self.figures.items():
            if twin := self.figures.get(f"as_captioned/{name}"):
                warn_of_hidden_edits(name, figure.spec, twin.spec, published, str(figure.file))


def read_config(folder: Path, added: Added | None = None) -> Config:
    """A mistake raises InputError."""
    added = added or Added()
    read_style(folder / "style.mplstyle")
    sets = ParameterSets(
        read_entries(folder / "parameter_sets", added.parameter_sets),
        model_files(project_root() / "config", folder),
    )
    sets.warn_of_slips()
    figures = _figures(read_entries(folder / "figures", added.figures), sets)
    tables = TablesConfig(folder / "tables.yaml", sets)
    for table in tables.sets_named:
        getattr(tables, table)()
    needed = {name for names in SOURCES.values() for name in names}
    if missing := needed - figures.keys() - tables.sets_named.keys():
        raise InputError(f"it lacks {', '.join(sorted(missing))}", source=str(folder / "figures"))
    extensions, plan = folder / "extensions.yaml", folder / "analysis.yaml"
    for name in sets.terms:
        read_analysis(plan, sets, name)
    planned = read_plan(plan).figures
    named = (panel.model for figure in planned.values() for panel in figure.panels.values())
    models = {sets.find_model(name).file for name in named if name}
    return Config(
        sets=sets,
        figures=figures,
        tables=tables,
        extensions=read_extensions(extensions, sets),
        extensions_set=validate(schema.Extensions, read_yaml(extensions), extensions).parameters,
        analysis_figures=list(planned),
        analysis_models=[Path(file) for file in models if file],
        sweeps=_sweeps(sets),
        chains={name: _chain(sets.markets[name], sets.entries[name]) for name in sets.markets},
    )


def _figures(entries: list[Entry], sets: ParameterSets) -> dict[str, ConfiguredFigure]:
    figures = {}
    for entry in entries:
        terms = validate(pipeline_schema.Figure, entry.data, entry.place)
        plotted = figure_as_plotted(entry, sets)
        # `as_plotted` may name another set.
        names = {str(terms.parameters), str((terms.as_plotted or {}).get("parameters", ""))}
        used = sorted(names & sets.terms.keys())
        figures[entry.name] = ConfiguredFigure(plotted, entry.file, used)
        if terms.as_plotted:
            twin = figure_as_captioned(entry, sets)
            figures[f"as_captioned/{entry.name}"] = ConfiguredFigure(twin, entry.file, used)
    return figures


def _sweeps(sets: ParameterSets) -> dict[str, Sweep]:
    sweeps = {}
    for name, entry in sets.entries.items():
        terms = sets.terms.get(name) or sets.markets[name]
        if not terms.sweep:
            continue
        with located(entry.place, "sweep"):
            if isinstance(terms, MarketSet):  # Its values are checked once it is fitted.
                names = list(swept(terms.sweep, MODELS[terms.analysed_model]))
            else:
                names = [axis.name for axis in sweep_parts(terms.sweep, sets.setting(name))[0].grid]
            if "n" not in names and terms.n is None:
                raise InputError("give n, in the set or in the grid")
            parts = sweep_rows(terms.sweep)
        sweeps[name] = Sweep(len(parts), terms.sweep.format)
    return sweeps


def _chain(market: MarketSet, entry: Entry) -> Path:
    path = market.find_chain(entry.folder)
    # Quotes are seldom committed, and a clone without them must still build the paper.
    if not path.is_file():
        cause = "is no file that can be read, beside the set or from the project's folder"
        warn(Problem(f"{market.market} {cause}", source=entry.place, key="market"))
    return path
