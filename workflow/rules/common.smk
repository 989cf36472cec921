# Check the config, and name the cached results. Each rule runs one function of the package.

import sys
from pathlib import Path

from varswap.paper.config import read_config
from varswap.paper.project import input_path, refuse_partial_copies
from varswap.paper.targets import ENVIRONMENT, EXAMPLE_CHAIN, NOTEBOOKS, TEMPLATES
from varswap.paper.targets import PaperTargets, sets_named_in
from varswap.pipeline.config.added import read_added
from varswap.pipeline.jobs.cache import Cache, command, named_files
from varswap.pipeline.jobs.fingerprint import code_hash
from varswap.pipeline.runs.placement import Placement
from varswap.pipeline.runs.planning import plan_by_content
from varswap.pipeline.targets import MARKET_FIGURES, MARKET_TABLES, STYLE, AnalysisTargets
from varswap.pipeline.targets import figure_files, one_of, points_of, table_files

# A parent workflow that has rules already keeps its default target.
OWNS_DEFAULT_TARGET = workflow.default_target is None

try:
    PLACEMENT = Placement.of(workflow)
    if not PLACEMENT.is_module:
        refuse_partial_copies()
    ADDED = read_added(config, PLACEMENT.parents_keys, PLACEMENT.working_folder)
    with PLACEMENT.entered():
        CONFIG, CACHE = read_config(input_path("config"), ADDED), Cache()
        STYLE, SETS_FOLDER = str(input_path(STYLE)), input_path("config/parameter_sets").absolute()
        PAPER = PaperTargets(CACHE, CONFIG)
    SETS = {name: AnalysisTargets(CACHE, name, spec) for name, spec in CONFIG.analyses.items()}
except ValueError as error:
    sys.exit(f"Error: {error}")

# The shell command of every rule. The rule's `job` parameter says which function to run, and its
# `files` parameter hands that function each input and output that it has a parameter for.
RUN = PLACEMENT.shell_command()

plan_by_content()


# A cached job has an input only if its parameter set names a market: the study of that chain.
rule price_figure:
    input:
        study=lambda wildcards: CACHE.inputs(wildcards.result),
    output:
        result="build/cache/price_figure/{result}",
        points=points_of("build/cache/price_figure/{result}"),
    log:
        "build/logs/price_figure/{result}.log",
    priority: 2
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: CACHE.command(wildcards.result),
        files=named_files,
    shell:
        RUN


# The other jobs that take a spec and cache a result.
for rule_name in (
    "price_table",
    "price_summary",
    "price_sweep",
    "price_extension",
    "judge_formulas",
    "fit_market",
):

    rule:
        name:
            rule_name
        input:
            study=lambda wildcards: CACHE.inputs(wildcards.result),
        output:
            result=f"build/cache/{rule_name}/{{result}}",
        log:
            f"build/logs/{rule_name}/{{result}}.log",
        priority: 2  # Other jobs wait for these.
        conda:
            ENVIRONMENT
        params:
            job=lambda wildcards: CACHE.command(wildcards.result),
            files=named_files,
        shell:
            RUN
