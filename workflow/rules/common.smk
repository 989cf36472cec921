# Check the config, stamp the code, and define the functions that the rules name their inputs with.

import sys
from contextlib import chdir
from pathlib import Path

from snakemake.logging import logger

from varswap.paper.article.specs import TEXT_FILES
from varswap.paper.config import read_config
from varswap.paper.notebooks import find_notebooks, inputs_of
from varswap.paper.project import input_path, project_root, refuse_partial_copies
from varswap.paper.published import Published
from varswap.paper.report.specs import TEMPLATE_FOLDER
from varswap.pipeline.config.added import read_added
from varswap.pipeline.runs.leftovers import warning_of_leftovers
from varswap.pipeline.runs.placement import common_prefix
from varswap.pipeline.runs.stamps import file_hash, note_start_of_planning, write_stamp
from varswap.pipeline.targets import one_of

note_start_of_planning()  # A job fails if a source that it reads is edited after this.

IS_MODULE = Path(str(workflow.main_snakefile)).resolve() != (project_root() / "Snakefile").resolve()
ENVIRONMENT = "../../environment.yml"
TABLE_FORMATS, FIGURE_FORMATS = ["csv", "md", "tex"], ["pdf", "png"]

try:
    FOLDER = common_prefix(rules.result_folders.input)
    FOLDER.mkdir(parents=True, exist_ok=True)
    if not IS_MODULE:
        refuse_partial_copies()
    ADDED = read_added(config, IS_MODULE, Path() if FOLDER == Path() else Path.cwd())
    # Snakemake puts the prefix before each relative path, so we look for files from there too.
    with chdir(FOLDER):
        CONFIG_FOLDER = input_path("config")
        CONFIG = read_config(CONFIG_FOLDER, ADDED)
        PUBLISHED = sorted(Published(input_path("published")).folder.glob("*.csv"))
        # The notebooks of a parent workflow are not ours to run.
        is_parents_folder = IS_MODULE and FOLDER == Path()
        own_notebooks = [] if is_parents_folder else [Path("notebooks")]
        NOTEBOOKS = find_notebooks(project_root() / "notebooks", *own_notebooks)
        NOTEBOOK_INPUTS = {name: inputs_of(path) for name, path in NOTEBOOKS.items()}
        ADDED.write()

        SCRIPTS = project_root() / "workflow/scripts"
        if project_root().resolve() == Path.cwd():
            SCRIPTS = Path("workflow/scripts")
        templates = sorted(TEMPLATE_FOLDER.glob("*.html"))
        for path in SCRIPTS.glob("[!.]*.py"):
            writes_a_page = path.stem in ("report", "run_notebook")
            sources = [path, SCRIPTS / "step.py", *(templates if writes_a_page else [])]
            write_stamp(Path(f"build/code/{path.stem}.txt"), *sources)
        for name, path in NOTEBOOKS.items():
            write_stamp(Path(f"build/code/notebooks/{name}.txt"), path)
except (ValueError, OSError) as error:
    sys.exit(f"Error: {error}")


# Files outside the working folder are named through functions, since Snakemake would read any
# braces in their paths as wildcards.
def script(name):
    return lambda wildcards: SCRIPTS / name


def config_file(name):
    return lambda wildcards: CONFIG_FOLDER / name


def published_files(wildcards):
    return PUBLISHED


def article_text(wildcards):
    return TEXT_FILES


def set_files(names):
    return [CONFIG.sets.entries[name].file for name in names]


def figure_file(wildcards):
    return CONFIG.figures[wildcards.name].file


def sets_of_figure(wildcards):
    return set_files(CONFIG.figures[wildcards.name].parameter_sets)


def sets_of_table(wildcards):
    return set_files(CONFIG.tables.sets_named[wildcards.name])


def sets_of_claims(wildcards):
    named = CONFIG.tables.sets_named
    return set_files(sorted({*named["table_1"], *named["zhu_lian"]}))


def sets_of_extensions(wildcards):
    return set_files([CONFIG.extensions_set])


def sets_of_paper(wildcards):
    return set_files(CONFIG.papers_sets)


def set_as_written(wildcards):
    return CONFIG.sets.entries[wildcards.set].file


def set_with_numbers(wildcards):
    """The set itself or, if it names a market, the one that `fit_market` writes."""
    if wildcards.set in CONFIG.chains:
        return f"build/config/fitted/{wildcards.set}.yaml"
    return set_as_written(wildcards)


def chain_of_set(wildcards):
    return CONFIG.chains[wildcards.set]


def notes_of_set(wildcards):
    market = CONFIG.sets.markets.get(wildcards.set)
    return market.notes if market else []


def all_notebooks(wildcards):
    return list(NOTEBOOKS.values())


def notebook_results(wildcards):
    """One that declares nothing may read any of the paper's results."""
    declared = NOTEBOOK_INPUTS[wildcards.name].results
    return [*rules.claims.input, *rules.figures.input] if declared is None else declared


def notebook_file(wildcards):
    return NOTEBOOKS[wildcards.name]


def notebook_sources(wildcards):
    return NOTEBOOK_INPUTS[wildcards.name].sources


def python(wildcards, input):
    """Snakemake does not track a parameter that takes `input`, so a moved Python reruns nothing."""
    return sys.executable


def content_of(*inputs):
    """Snakemake overlooks an input that was replaced by an older file, but not a changed param."""

    def hashes(wildcards):
        named = [function(wildcards) for function in inputs]
        files = [file for each in named for file in (each if isinstance(each, list) else [each])]
        return [file_hash(FOLDER / file) for file in files]

    return hashes


def parts_of_sweep(name, suffix):
    parts = range(CONFIG.sweeps[name].parts)
    return [f"build/cache/sets/{name}/sweep/part_{part}.{suffix}" for part in parts]


def files_of_analysis(name):
    """All that the rules make for a parameter set."""
    steps = [rules.price_analysis, rules.draw_analysis, rules.format_analysis]
    if name in CONFIG.chains:
        steps += [rules.fit_market, rules.format_market, rules.draw_market]
    files = [file for step in steps for file in expand(step.output, set=name)]
    if sweep := CONFIG.sweeps.get(name):
        files += [*parts_of_sweep(name, sweep.format), f"results/{name}/sweep.{sweep.format}"]
    return files


def warn_of_leftovers():
    if IS_MODULE:  # The parent may have files of its own in results/.
        return
    made = {file for name in CONFIG.sets.entries for file in files_of_analysis(name)}
    made |= {f"results/{name}/sweep.{end}" for name in CONFIG.sweeps for end in ("csv", "parquet")}
    if warning := warning_of_leftovers(Path("results"), made):
        logger.warning(warning)
