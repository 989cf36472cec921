# docs/follow-figure-1.md walks through these rules, from a YAML file to a PDF.

from varswap.pipeline.runs.placement import RESULT_FOLDERS

# A parent workflow that has rules already keeps its default target.
OWNS_DEFAULT_TARGET = workflow.default_target is None


# This is no target. It shows common.smk where a module's `prefix:` has moved our results.
rule result_folders:
    input:
        RESULT_FOLDERS,


include: "workflow/rules/common.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/evidence.smk"
include: "workflow/rules/market.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/article.smk"


rule all:
    default_target: OWNS_DEFAULT_TARGET
    input:
        rules.paper.input,
        rules.claims.input,
        rules.article.input,
        rules.report.output,
        rules.notebooks.input,
        rules.analyses.input,
