# The claims table, the report and the notebooks.

from varswap.paper.report.specs import titled


rule format_claims:
    input:
        judged=PAPER.judged,
        priced=PAPER.priced.values(),
        published=PAPER.published,
    output:
        formats=[
            report("tables/claims.csv", category="Tables"),
            "tables/claims.md",
            "tables/claims.tex",
        ],
    log:
        "build/logs/format_claims.log",
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.claims.table:write_claims"),
        files=named_files,
    shell:
        RUN


rule claims:
    input:
        PAPER.judged,
        PAPER.priced.values(),
        rules.format_claims.output,


rule report:
    input:
        priced=[*PAPER.priced.values(), PAPER.finite_strike],
        judged=PAPER.judged,
        claims_csv="tables/claims.csv",
        overlays=[f"build/overlays/{name}.json" for name in PAPER.figures],
        published=PAPER.published,
        style=STYLE,
        templates=TEMPLATES,
    output:
        html=report("report/index.html", category="Report"),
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
        files=named_files,
    shell:
        RUN


rule run_notebook:
    input:
        script=lambda wildcards: NOTEBOOKS[wildcards.name],
        parameter_sets=lambda wildcards: sets_named_in(NOTEBOOKS[wildcards.name], SETS_FOLDER),
        chain=EXAMPLE_CHAIN,
        claims=rules.claims.input,
        figures=rules.figures.input,
        style=STYLE,
        templates=TEMPLATES,
    output:
        html=report("report/notebooks/{name}.html", category="Notebooks"),
    log:
        "build/logs/run_notebook/{name}.log",
    wildcard_constraints:
        name=one_of(NOTEBOOKS),
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.report.notebook:run_notebook"),
        imported_code=lambda wildcards: code_hash(NOTEBOOKS[wildcards.name]),
        files=named_files,
    shell:
        RUN


rule notebooks:
    input:
        [f"report/notebooks/{name}.html" for name in NOTEBOOKS],
