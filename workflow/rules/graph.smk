# The README's picture of the rules.

from varswap.paper import targets as paper_targets
from varswap.paper.project import project_root


rule rule_graph:
    input:
        snakefile=project_root() / "Snakefile",
        rule_files=sorted(project_root().glob("workflow/rules/*.smk")),
        targets=paper_targets.__file__,  # It lists the files that the rules read.
    output:
        picture="figures/rule_graph.png",
    log:
        "build/logs/rule_graph.log",
    priority: 1  # It is long, so it must not run last, alone.
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.rule_graph.drawing:write_rule_graph"),
        files=named_files,
    shell:
        RUN
