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
from varswap.pipeline.runs.placement import as_input, common_prefix
from varswap.pipeline.runs.stamps import file_hash, note_start_of_planning, write_stamp
from varswap.pipeline.targets import one_of

note_start_of_planning()  # A job fails if a source that it reads is edited after this.

IS_MODULE = Path(str(workflow.main_snakefile)).resolve() != (project_root() / "Snakefile").resolve()
# Snakemake would read braces in this path as wildcards. Only `--sdm conda` needs it.
ENVIRONMENT = None if "{" in str(project_root()) else "../../environment.yml"
TABLE_FORMATS, FIGURE_FORMATS = ["csv", "md", "tex"], ["pdf", "png"]


def as_inputs(paths):
    return [as_input(path, FOLDER) for path in paths]


def stamp_code():
    templates = sorted(TEMPLATE_FOLDER.glob("*.html"))
    for script in project_root().glob("workflow/scripts/[!.]*.py"):
        writes_a_page = script.stem in ("report", "run_notebook")
        sources = [script, script.with_name("step.py"), *(templates if writes_a_page else [])]
        write_stamp(FOLDER / f"build/code/{script.stem}.txt", *sources)
    for name, notebook in NOTEBOOKS.items():
        write_stamp(FOLDER / f"build/code/notebooks/{name}.txt", FOLDER / notebook)


def make_log_folders():
    """So that a printed command can be run by hand before any job has run."""
    names = [script.stem for script in project_root().glob("workflow/scripts/[!.]*.py")]
    for name in [*names, "price_figure/as_captioned", "draw_figure/as_captioned"]:
        (FOLDER / "build/logs" / name).mkdir(parents=True, exist_ok=True)


try:
    FOLDER = common_prefix(rules.result_folders.input)  # "." unless a module has a prefix.
    FOLDER.mkdir(parents=True, exist_ok=True)
    if not IS_MODULE:
        refuse_partial_copies()
    given = globals().get("config", {})  # Older Snakemakes leave it undefined in a module.
    added = read_added(given, IS_MODULE, Path() if FOLDER == Path() else Path.cwd())
    # Snakemake puts the prefix before each relative path, so we look for files from there too.
    with chdir(FOLDER):
        config_folder = input_path("config")
        CONFIG = read_config(config_folder, added)
        added.write()
        published = Published(input_path("published"))
        CONFIG.warn_of_hidden_edits(published)
        of_figures = [
            published.folder / "bernard_cui_figures.csv",
            published.figure_parameters_file,
        ]
        published_files = dict.fromkeys([*sorted(published.folder.glob("*.csv")), *of_figures])
        # The notebooks of a parent workflow are not ours to run.
        own_notebooks = [] if IS_MODULE and FOLDER == Path() else [Path("notebooks")]
        NOTEBOOKS = find_notebooks(project_root() / "notebooks", *own_notebooks)
        NOTEBOOK_INPUTS = {name: inputs_of(path) for name, path in NOTEBOOKS.items()}
    stamp_code()
    make_log_folders()
except (ValueError, OSError) as error:
    sys.exit(f"Error: {error}")

SCRIPTS = as_input(project_root() / "workflow/scripts", FOLDER)
STYLE = as_input(config_folder / "style.mplstyle", FOLDER)
ANALYSIS_YAML = as_input(config_folder / "analysis.yaml", FOLDER)
TABLES_YAML = as_input(config_folder / "tables.yaml", FOLDER)
EXTENSIONS_YAML = as_input(config_folder / "extensions.yaml", FOLDER)
PUBLISHED, PUBLISHED_FIGURES = as_inputs(published_files), as_inputs(of_figures)
ARTICLE_TEXT = as_inputs(TEXT_FILES)


def set_files(names):
    return as_inputs(CONFIG.sets.entries[name].file for name in names)


def figure_file(wildcards):
    return as_inputs([CONFIG.figures[wildcards.name].file])


def sets_of_figure(wildcards):
    return set_files(CONFIG.figures[wildcards.name].parameter_sets)


def models_in(figures=(), settings=()):
    """The files of the equations that these use."""
    panels = [panel for figure in figures for panel in figure.curves.panels.values()]
    files = {setting.file for setting in [*settings, *(panel.setting for panel in panels)]}
    return as_inputs(sorted(map(Path, files - {None})))


def models_of_figure(wildcards):
    name = wildcards.name.removeprefix("as_captioned/")
    forms = [form for key, form in CONFIG.figures.items() if key in (name, f"as_captioned/{name}")]
    settings = map(CONFIG.sets.setting, forms[0].parameter_sets)
    return models_in([form.spec for form in forms], settings)


def model_of_set(wildcards):
    is_market = wildcards.set in CONFIG.chains
    return [] if is_market else models_in(settings=[CONFIG.sets.setting(wildcards.set)])


def models_of_analysis(wildcards):
    """A panel of analysis.yaml may name a model of its own."""
    return sorted({*model_of_set(wildcards), *as_inputs(CONFIG.analysis_models)})


def models_of_paper(wildcards):
    return models_in(settings=map(CONFIG.sets.setting, CONFIG.papers_sets))


def models_of_extension(wildcards):
    files = CONFIG.extensions["models"].files.values() if wildcards.name == "models" else []
    return as_inputs(files)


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
    return set_files([wildcards.set])


def set_with_numbers(wildcards):
    """The set itself or, if it names a market, the one that `fit_market` writes."""
    if wildcards.set in CONFIG.chains:
        return f"build/config/fitted/{wildcards.set}.yaml"
    return set_as_written(wildcards)


def chain_of_set(wildcards):
    return as_inputs([CONFIG.chains[wildcards.set]])


def notes_of_set(wildcards):
    market = CONFIG.sets.markets.get(wildcards.set)
    return market.notes if market else []


def all_notebooks(wildcards):
    return as_inputs(NOTEBOOKS.values())


def notebook_results(wildcards):
    """One that declares nothing may read any of the paper's results."""
    declared = NOTEBOOK_INPUTS[wildcards.name].results
    return [*rules.claims.input, *rules.figures.input] if declared is None else declared


def notebook_file(wildcards):
    return as_inputs([NOTEBOOKS[wildcards.name]])


def notebook_sources(wildcards):
    return as_inputs(NOTEBOOK_INPUTS[wildcards.name].sources)


def python(wildcards, input):
    """Snakemake does not track a parameter that takes `input`, so a moved Python reruns nothing."""
    return sys.executable


def content_of(*inputs):
    """Snakemake overlooks an input that was replaced by an older file, but not a changed param."""

    def hashes(wildcards):
        named = [each(wildcards) if callable(each) else each for each in inputs]
        files = [file for each in named for file in (each if isinstance(each, list) else [each])]
        return [file_hash(FOLDER / file) for file in files]

    return hashes


def parts_of_sweep(name, suffix):
    parts = range(CONFIG.sweeps[name].parts)
    return [f"build/cache/sets/{name}/sweep/part_{part}.{suffix}" for part in parts]


def files_of_analysis(name):
    """All that the rules make for a parameter set."""
    steps = [rules.price_analysis, rules.draw_analysis, rules.format_analysis]
    if name in SETS_WITH_EQUATIONS:
        steps.append(rules.write_formulas)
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
