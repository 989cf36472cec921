include: "workflow/rules/common.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/analysis.smk"


rule all:
    default_target: True
    input:
        rules.paper.input,
        rules.analyses.input,
