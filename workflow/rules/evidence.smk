# The claims table, the report and the notebooks.

from varswap.paper.report.specs import titled


rule format_claims:
    input:
        PAPER.judged,
        PAPER.priced.values(),
        PAPER.published,
    output:
        report("tables/claims.csv", category="Tables"),
        "tables/claims.md",
        "tables/claims.tex",
    log:
        "build/logs/format_claims.log",
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.claims.table:write_claims"),
    shell:
        RUN


rule claims:
    input:
        PAPER.judged,
        PAPER.priced.values(),
        rules.format_claims.output,


rule report:
    input:
        rules.claims.input,
        [f"build/overlays/{name}.json" for name in PAPER.figures],
        PAPER.finite_strike,
        PAPER.published,
        STYLE,
        TEMPLATES,
    output:
        report("report/index.html", category="Report"),
    log:
        "build/logs/report.log",
    conda:
        ENVIRONMENT
    params:
        job=command(
            "varswap.paper.report.page:write_report",
            provenance=PAPER.provenance(),
            notebooks=titled(NOTEBOOKS),
        ),
    shell:
        RUN


rule run_notebook:
    input:
        lambda wildcards: NOTEBOOKS[wildcards.name],
        lambda wildcards: sets_named_in(NOTEBOOKS[wildcards.name], SETS_FOLDER),
        EXAMPLE_CHAIN,
        rules.claims.input,
        rules.figures.input,
        STYLE,
        TEMPLATES,
    output:
        report("report/notebooks/{name}.html", category="Notebooks"),
    log:
        "build/logs/run_notebook/{name}.log",
    wildcard_constraints:
        name=one_of(NOTEBOOKS),
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.report.notebook:run_notebook"),
        imported_code=lambda wildcards: code_hash(NOTEBOOKS[wildcards.name]),
    shell:
        RUN


rule notebooks:
    input:
        [f"report/notebooks/{name}.html" for name in NOTEBOOKS],
