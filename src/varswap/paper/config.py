"""Read and check all of config/, and resolve it into specs. A mistake raises InputError."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError
from varswap.files.yaml import read_yaml, validate
from varswap.paper import schema
from varswap.paper.extensions.specs import (
    Convexity,
    ConvexOrder,
    Extension,
    GammaSwaps,
    Jumps,
    Payoffs,
    RoughHeston,
)
from varswap.paper.tables.specs import BroadieJain, Cases, ZhuLian
from varswap.pipeline.config.added import Added
from varswap.pipeline.config.analyses import Analysis, MarketAnalysis, read_analyses
from varswap.pipeline.config.figures import Figure, resolve_figure
from varswap.pipeline.config.places import located
from varswap.pipeline.config.schema import Figure as FigureTerms
from varswap.pipeline.config.sets import Entry, ParameterSets, read_entries
from varswap.pipeline.config.style import read_style
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting, Spec

_SHIPPED = ("set_1", "set_2", "unusual", "zhu_lian")


class Tables(NamedTuple):
    table_1: Cases
    broadie_jain: BroadieJain
    zhu_lian: ZhuLian


class Config(NamedTuple):
    figures: dict[str, Figure]
    tables: Tables
    extensions: dict[str, Spec]
    analyses: dict[str, Analysis | MarketAnalysis]
    papers_sets: dict[str, Setting]  # Those that a figure, a table or an extension names.

    @property
    def users_sets(self) -> list[str]:
        """Those that `analyses` builds: any but the four that we ship, and any with a sweep."""
        return [
            name
            for name, analysis in self.analyses.items()
            if name not in _SHIPPED or analysis.sweep
        ]


class _Sets(ParameterSets):
    """Remembers which sets the paper uses."""

    def __init__(self, config: Path, added: Iterable[Entry]) -> None:
        super().__init__(config, added)
        self.used: set[str | None] = set()

    def case(self, case: schema.Case, path: Path, key: str | None = None) -> Setting:
        self.used.add(case.parameters)
        with located(path, key):
            setting = self.setting(case.parameters).changed(**case.overrides)
            model_of(setting, "heston")
        return setting


def read_config(folder: Path, added: Added | None = None) -> Config:
    added = added or Added()
    read_style(folder / "style.mplstyle")
    sets, figures = _Sets(folder, added.parameter_sets), dict[str, Figure]()
    for entry in read_entries(folder / "figures", added.figures):
        figures |= _figure_and_twin(entry, sets)
    return Config(
        figures,
        _tables(folder / "tables.yaml", sets),
        _extensions(folder / "extensions.yaml", sets),
        read_analyses(folder / "analysis.yaml", sets),
        {name: sets.setting(name) for name in sets.terms if name in sets.used},
    )


def _figure_and_twin(entry: Entry, sets: _Sets) -> dict[str, Figure]:
    def resolve(terms: FigureTerms) -> Figure:
        setting = sets.setting(terms.parameters)
        return resolve_figure(terms, setting, sets.label(str(terms.parameters)))

    name, data = entry.name, entry.data
    terms = validate(FigureTerms, data, entry.place)
    with located(entry.place):
        stated = resolve(terms)
    sets.used.add(terms.parameters)
    if not terms.as_plotted:
        return {name: stated}
    with located(entry.place, "as_plotted"):
        plotted = resolve(validate(FigureTerms, _merged(data, terms.as_plotted), entry.place))
    noted = plotted.layout.model_copy(update={"stated": stated.curves.panels})
    captioned = stated.layout.model_copy(update={"as_captioned": True})
    return {
        name: Figure(plotted.curves, noted),
        f"as_captioned/{name}": Figure(stated.curves, captioned),
    }


def _merged(base: object, changes: object) -> object:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _merged(base.get(key), value) for key, value in changes.items()}


def _tables(path: Path, sets: _Sets) -> Tables:
    terms = validate(schema.Tables, read_yaml(path), path)
    if missing := {"Set 1", "Set 2"} - terms.table_1.cases.keys():
        raise InputError("missing", source=str(path), key=f"table_1.cases.{min(missing)}")
    cases = {
        name: sets.case(case, path, f"table_1.cases.{name}")
        for name, case in terms.table_1.cases.items()
    }
    broadie_jain = BroadieJain(
        setting=sets.case(terms.broadie_jain, path, "broadie_jain"),
        samplings=terms.broadie_jain.samplings,
        **terms.broadie_jain.simulation.model_dump(),
    )
    return Tables(Cases(settings=cases), broadie_jain, _zhu_lian(terms.zhu_lian, path, sets))


def _zhu_lian(terms: schema.ZhuLian, path: Path, sets: _Sets) -> ZhuLian:
    setting, gaps = sets.case(terms, path, "zhu_lian"), {}
    with located(path, "zhu_lian.curve_n"):
        model_of(setting, n=terms.curve_n.points())
    for name, gap in terms.relative_gaps.items():
        with located(path, f"zhu_lian.relative_gaps.{name}"):
            model_of(setting, **gap.overrides)
        gaps[name] = setting.changed(**gap.overrides | {"n": gap.n})
    return ZhuLian(
        setting=setting,
        curve_n=terms.curve_n.points(),
        relative_gaps=gaps,
        **terms.model_dump(include={"table_n", "sensitivity_n", "sensitivity_bump"}),
        **terms.simulation.model_dump(),
    )


def _extensions(path: Path, sets: _Sets) -> dict[str, Spec]:
    terms = validate(schema.Extensions, read_yaml(path), path)
    setting = sets.case(terms, path)
    own, convex = terms.three_halves, terms.convex_order
    if own.model.name != "three_halves" or own.model.jumps:
        raise InputError(
            "it must be three_halves, without jumps", source=str(path), key="three_halves.model"
        )
    for key, rho in {
        "gamma_swap_rho": terms.gamma_swap_rho,
        "convex_order.rho": convex.rho,
    }.items():
        with located(path, key):
            model_of(setting, rho=rho.points())
    for name, law in terms.jumps.items():
        with located(path, f"jumps.{name}"):
            law.build()
    simulation = terms.simulation.model_dump()
    shared = dict(Extension(setting=setting, n=terms.n, **simulation))
    own_setting = Setting(model=own.model.name, numbers=own.model.numbers())
    return {
        "jumps": Jumps(laws=terms.jumps, **shared),
        "gamma_swaps": GammaSwaps(rho=terms.gamma_swap_rho.points(), **shared),
        "three_halves": Extension(
            setting=own_setting.changed(maturity=own.maturity), n=own.n, **simulation
        ),
        "payoffs": Payoffs(**terms.payoffs.model_dump(), **shared),
        "convex_order": ConvexOrder(rho=convex.rho.points(), strikes=convex.strikes, **shared),
        "convexity": Convexity(setting=setting, n=terms.convexity.n, laws=terms.jumps),
        "rough_heston": _rough_heston(terms.rough_heston, path),
    }


def _rough_heston(terms: schema.RoughHestonCase, path: Path) -> RoughHeston:
    with located(path, "rough_heston.model"):
        if terms.model.name != "heston" or terms.model.jumps:
            raise InputError("it must be heston, without jumps; the key hurst makes it rough")
        numbers = terms.model.numbers() | {"maturity": terms.maturity}
        setting = Setting(model="heston", numbers=numbers)
        model_of(setting)
    return RoughHeston(setting=setting, hurst=sorted(set(terms.hurst)), n=sorted(set(terms.n)))
