"""The files that the paper is built from and into. The rules list these."""

from collections.abc import Collection
from pathlib import Path

from varswap.errors import InputError
from varswap.paper.config import Config
from varswap.paper.extensions.specs import FiniteStrike
from varswap.paper.project import project_root
from varswap.paper.published import Published
from varswap.paper.report.specs import TEMPLATE_FOLDER, Origin, Provenance
from varswap.paper.tables.sources import SOURCES
from varswap.paper.tables.specs import Cases
from varswap.pipeline.config.sets import yaml_files
from varswap.pipeline.jobs.cache import Cache
from varswap.pipeline.jobs.fingerprint import job_hash
from varswap.pipeline.targets import PRICE_FIGURE, figure_files, priced_figure, table_files

ENVIRONMENT = str(project_root() / "environment.yml")
TEMPLATES = sorted(map(str, TEMPLATE_FOLDER.glob("*.html")))
EXAMPLE_CHAIN = str(project_root() / "examples/model_chain.csv")
NOTEBOOKS = {path.stem: path for path in sorted((project_root() / "notebooks").glob("*.py"))}


def sets_named_in(notebook: Path, folder: Path) -> list[Path]:
    """The files of the parameter sets that it may read."""
    text, files = notebook.read_text(encoding="utf-8"), yaml_files(folder)
    return [path for name, path in files.items() if f'"{name}"' in text or f"'{name}'" in text]


class PaperTargets:
    """The paths of the paper's cached results, by name."""

    def __init__(self, cache: Cache, config: Config) -> None:
        self._config = config
        self.published = sorted(map(str, Published().folder.glob("*.csv")))
        self.figures = {name: priced_figure(cache, name, f) for name, f in config.figures.items()}
        self.priced = self.figures | {
            name: cache.add("price_table", name, f"varswap.paper.tables.pricing:{name}", spec)
            for name, spec in config.tables._asdict().items()
        }
        if missing := {name for names in SOURCES.values() for name in names} - self.priced.keys():
            raise InputError(f"it lacks {', '.join(sorted(missing))}", source="config/figures")
        self.tables = {key: [self.priced[name] for name in SOURCES[key]] for key in SOURCES}
        self.extensions = {
            name: cache.add(
                "price_extension", name, f"varswap.paper.extensions.pricing:{name}", spec
            )
            for name, spec in config.extensions.items()
        }
        cases = config.tables.table_1.settings | {"Zhu and Lian": config.tables.zhu_lian.setting}
        judge = "varswap.paper.claims.formulas:judge_formulas"
        self.judged = cache.add("judge_formulas", "claims", judge, Cases(settings=cases))
        limits = "varswap.paper.extensions.finite_strike:limits"
        self.finite_strike = cache.add("price_table", "finite_strike", limits, FiniteStrike())
        self.figure_names = [name for name in self.figures if "/" not in name]

    def figure_targets(self, names: Collection[str]) -> list[str]:
        """Everything that belongs to these figures, their as-captioned twins included."""
        plain = [f"figures/plain/{name}.pdf" for name in names]
        return plain + [
            path
            for name, priced in self.figures.items()
            if name.removeprefix("as_captioned/") in names
            for path in (priced, f"tables/figure_data/{name}.csv", *figure_files(f"figures/{name}"))
        ]

    def table_targets(self) -> list[str]:
        tables = self.tables.items()
        return [path for name, priced in tables for path in priced + table_files(f"tables/{name}")]

    def provenance(self) -> Provenance:
        def origin(target: str, paths: list[str]) -> Origin:
            return Origin(target=target, results=[path.split("/", 3)[-1] for path in paths])

        origins = {name: origin(Path(name).name, [path]) for name, path in self.figures.items()}
        origins |= {name: origin("tables", paths) for name, paths in self.tables.items()}
        origins["claims"] = origin("claims", [self.judged])
        sets = self._config.papers_sets
        return Provenance(sets=sets, origins=origins, code_hash=job_hash(PRICE_FIGURE))
