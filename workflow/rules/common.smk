# Config, and the names of cached results.
#
# A cached result's name holds a hash of its parameters and of the code that computes it. Targets
# ask for cached results by name, so that committed results never pass as up to date in a clone.

import json
import re
import shlex
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError

from varswap.paper.config import Config
from varswap.paper.fingerprint import code_hash, digest
from varswap.paper.project import TEMPLATE_FOLDER, project_root
from varswap.paper.published import Published
from varswap.paper.tables import TABLES

try:
    if config:
        raise ValueError("--config and --configfile are not used: edit or add a file in config/")
    CONFIG = Config(Path("config"))
    Published(Path("published"))
except ValueError as error:
    sys.exit(f"Error: {error}")

ROOT = project_root()
ENVIRONMENT = str(ROOT / "environment.yml")
STYLE = "config/style.mplstyle"
PUBLISHED = sorted(str(path) for path in Path("published").glob("*.csv"))
TEMPLATES = sorted(map(str, TEMPLATE_FOLDER.glob("*.html")))
SPECS = {}


def script_path(script):
    return ROOT / "workflow" / "scripts" / f"{script}.py"


def command(script):
    """The command that runs a script. Its hash makes Snakemake rerun a job when the code changes."""
    words = [sys.executable, str(script_path(script))]
    # One thread a job: Snakemake shares out the cores.
    return f"OPENBLAS_NUM_THREADS=1 CODE_HASH={code_hash(script_path(script))} {shlex.join(words)}"


def cached(script, name, spec, suffix="json"):
    """The path of what `script` computes from `spec`."""
    result = f"{name}-{digest(code_hash(script_path(script)), spec)}.{suffix}"
    SPECS[result] = spec
    return f"build/cache/{script}/{result}"


def spec_of(wildcards):
    if wildcards.result not in SPECS:
        raise WorkflowError(f"{wildcards.result} belongs to other parameters or other code")
    return as_json(SPECS[wildcards.result])


def as_json(data):
    return json.dumps(data, separators=(",", ":"))


def one_of(names):
    """A wildcard constraint."""
    return "|".join(map(re.escape, names)) or "(?!)"


def table_files(stem):
    return [f"{stem}{suffix}" for suffix in (".csv", ".md", ".tex")]


def figure_files(stem):
    return [f"{stem}.pdf", f"{stem}.png"]


PRICED_FIGURES = {
    name: cached("price_figure", name, spec["panels"]) for name, spec in CONFIG.figures.items()
}
PRICED_VALUES = {
    name: cached("price_table", name, [name, spec]) for name, spec in CONFIG.tables.items()
}
PRICED = PRICED_FIGURES | PRICED_VALUES
PAPER_FIGURES = [name for name in CONFIG.figures if "/" not in name]


def priced(names):
    if missing := set(names) - PRICED.keys():
        raise WorkflowError(f"config/figures lacks {', '.join(sorted(missing))}")
    return [PRICED[name] for name in names]


def figure_targets(names):
    """Everything that belongs to these figures, their as-captioned twins included."""
    both = [name for name in CONFIG.figures if name.removeprefix("as_captioned/") in names]
    return [
        path
        for name in both
        for path in (
            PRICED[name],
            f"tables/figure_data/{name}.csv",
            *figure_files(f"figures/{name}"),
        )
    ]


def table_targets():
    return [
        path
        for name, recipe in TABLES.items()
        for path in (*priced(recipe.sources), *table_files(f"tables/{name}"))
    ]


def analysis_figure(name, figure):
    return cached(
        "price_figure", f"sets/{name}/{figure}", CONFIG.analyses[name]["figures"][figure]["panels"]
    )


def analysis_summary(name):
    return cached("price_summary", name, CONFIG.analyses[name]["summary"])


def sweep_parts(name):
    return [
        cached("price_sweep", f"{name}/part", spec, "csv")
        for spec in CONFIG.analyses[name]["sweep"]
    ]


def analysis_targets(name):
    folder = f"results/{name}"
    paths = [
        analysis_summary(name),
        *table_files(f"{folder}/strikes"),
        *table_files(f"{folder}/critical_values"),
    ]
    for figure in CONFIG.analyses[name]["figures"]:
        paths += [analysis_figure(name, figure), f"{folder}/figure_data/{figure}.csv"]
        paths += figure_files(f"{folder}/figures/{figure}")
    if parts := sweep_parts(name):
        paths += [*parts, f"{folder}/sweep.csv"]
    return paths


ANALYSIS_TARGETS = {name: analysis_targets(name) for name in CONFIG.analyses}
JUDGED = cached("judge_formulas", "claims", CONFIG.claims)
OVERLAYS = {name: f"build/overlays/{name}.json" for name in CONFIG.figures}
NOTEBOOKS = {path.stem: path for path in sorted((ROOT / "notebooks").glob("*.py"))}


def report_plan():
    def origin(target, paths):
        return target, [path.split("/", 3)[-1] for path in paths]

    figures = {name: origin(name.rpartition("/")[2], [PRICED[name]]) for name in CONFIG.figures}
    tables = {name: origin("tables", priced(recipe.sources)) for name, recipe in TABLES.items()}
    return {
        "figures": CONFIG.figures,
        "sets": {name: CONFIG.sets[name] for name in CONFIG.sets if name not in CONFIG.users_sets},
        "origins": figures | tables | {"claims": origin("claims", [JUDGED])},
        "code_hash": code_hash(script_path("price_figure")),
        "priced": PRICED,
        "overlays": OVERLAYS,
    }
