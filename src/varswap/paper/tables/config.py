"""Resolve tables.yaml into what each table is priced from."""

from pathlib import Path

from varswap.errors import InputError
from varswap.files.yaml import read_yaml, validate
from varswap.paper import schema
from varswap.paper.tables.specs import BroadieJain, Cases, ZhuLian
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import ParameterSets
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting


class TablesConfig:
    """A table's method has the table's name, and needs only the sets that the table names."""

    def __init__(self, path: Path, sets: ParameterSets) -> None:
        self._path, self._sets = path, sets
        self._terms = validate(schema.Tables, read_yaml(path), path)

    @property
    def sets_named(self) -> dict[str, list[str]]:
        """By table."""
        terms = self._terms
        return {
            "table_1": sorted({case.parameters for case in terms.table_1.cases.values()}),
            "broadie_jain": [terms.broadie_jain.parameters],
            "zhu_lian": [terms.zhu_lian.parameters],
        }

    def table_1(self) -> Cases:
        cases = self._terms.table_1.cases
        if missing := {"Set 1", "Set 2"} - cases.keys():
            raise InputError("missing", source=str(self._path), key=f"table_1.cases.{min(missing)}")
        settings = {
            name: setting_of(case, self._sets, self._path, f"table_1.cases.{name}")
            for name, case in cases.items()
        }
        return Cases(settings=settings)

    def broadie_jain(self) -> BroadieJain:
        terms = self._terms.broadie_jain
        return BroadieJain(
            setting=setting_of(terms, self._sets, self._path, "broadie_jain"),
            samplings=terms.samplings,
            **terms.simulation.model_dump(),
        )

    def zhu_lian(self) -> ZhuLian:
        terms, path = self._terms.zhu_lian, self._path
        setting, gaps = setting_of(terms, self._sets, path, "zhu_lian"), {}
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

    def claims(self) -> Cases:
        """The cases in which the paper's formulas are tried."""
        return Cases(settings=self.table_1().settings | {"Zhu and Lian": self.zhu_lian().setting})


def setting_of(
    case: schema.Case, sets: ParameterSets, path: Path, key: str | None = None
) -> Setting:
    with located(path, key):
        setting = sets.setting(case.parameters).changed(**case.overrides)
        if setting.jumps:
            raise InputError("this needs a set without jumps", key="parameters")
        model_of(setting, "heston")
    return setting
