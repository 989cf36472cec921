include: "workflow/rules/common.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/evidence.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/market.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/article.smk"
include: "workflow/rules/graph.smk"


rule all:
    default_target: OWNS_DEFAULT_TARGET
    input:
        rules.paper.input,
        rules.claims.input,
        rules.article.input,
        rules.report.output,
        rules.notebooks.input,
        rules.analyses.input,
        rules.rule_graph.output,
