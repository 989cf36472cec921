# The claims table, the report and the notebooks.

FINITE_STRIKE = "build/cache/tables/finite_strike.parquet"


rule judge_formulas:
    input:
        tables=TABLES_YAML,
        parameters=sets_of_claims,
        script=f"{SCRIPTS}/judge_formulas.py",
        code="build/code/judge_formulas.txt",
    output:
        judged="build/cache/claims.parquet",
    log:
        "build/logs/judge_formulas.log",
    priority: 3  # It is the longest job.
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(TABLES_YAML, sets_of_claims),
    shell:
        "{params.python:q} {input.script:q} --tables {input.tables:q}"
        " --parameters {input.parameters:q} --judged {output.judged:q} 2>{log:q}"


rule format_claims:
    input:
        judged="build/cache/claims.parquet",
        priced=PRICED.values(),
        published=PUBLISHED,
        script=f"{SCRIPTS}/format_claims.py",
        code="build/code/format_claims.txt",
    output:
        formats=[
            report("tables/claims.csv", category="Tables"),
            "tables/claims.md",
            "tables/claims.tex",
        ],
    log:
        "build/logs/format_claims.log",
    priority: 1
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(PUBLISHED),
    shell:
        "{params.python:q} {input.script:q} {input.judged:q} --priced {input.priced:q}"
        " --published {input.published:q} --formats {output.formats:q} 2>{log:q}"


rule claims:
    input:
        "build/cache/claims.parquet",
        PRICED.values(),
        rules.format_claims.output,


rule price_finite_strike:
    input:
        script=f"{SCRIPTS}/price_finite_strike.py",
        code="build/code/price_finite_strike.txt",
    output:
        priced=FINITE_STRIKE,
    log:
        "build/logs/price_finite_strike.log",
    priority: 2
    conda:
        ENVIRONMENT
    params:
        python=python,
    shell:
        "{params.python:q} {input.script:q} --priced {output.priced:q} 2>{log:q}"


rule draw_overlays:
    input:
        priced=PRICED_FIGURES.values(),
        published=PUBLISHED,
        style=STYLE,
        script=f"{SCRIPTS}/draw_overlays.py",
        code="build/code/draw_overlays.txt",
    output:
        for_report=expand("build/overlays/{name}.json", name=[*CONFIG.figures]),
        for_article=expand("build/overlays/{name}.pdf", name=FIGURES),
    log:
        "build/logs/draw_overlays.log",
    priority: 1
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(PUBLISHED, STYLE),
    shell:
        "{params.python:q} {input.script:q} {input.priced:q} --published {input.published:q}"
        " --style {input.style:q} --for-report {output.for_report:q}"
        " --for-article {output.for_article:q} 2>{log:q}"


rule report:
    input:
        priced=[*PRICED.values(), FINITE_STRIKE],
        claims="tables/claims.csv",
        overlays=rules.draw_overlays.output.for_report,
        published=PUBLISHED,
        parameters=sets_of_paper,
        models=models_of_paper,
        notebooks=all_notebooks,
        style=STYLE,
        pricing_code="build/code/price_figure.txt",
        script=f"{SCRIPTS}/report.py",
        code="build/code/report.txt",
    output:
        html=report("report/index.html", category="Report"),
    log:
        "build/logs/report.log",
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(PUBLISHED, sets_of_paper, all_notebooks, STYLE),
    shell:
        "{params.python:q} {input.script:q} --priced {input.priced:q} --claims {input.claims:q}"
        " --overlays {input.overlays:q} --published {input.published:q}"
        " --parameters {input.parameters:q} --models {input.models:q}"
        " --notebooks {input.notebooks:q}"
        " --style {input.style:q} --pricing-code {input.pricing_code:q}"
        " --html {output.html:q} 2>{log:q}"


rule run_notebook:
    input:
        notebook=notebook_file,
        sources=notebook_sources,
        results=notebook_results,
        style=STYLE,
        imported_code="build/code/notebooks/{name}.txt",
        script=f"{SCRIPTS}/run_notebook.py",
        code="build/code/run_notebook.txt",
    output:
        html=report("report/notebooks/{name}.html", category="Notebooks"),
    log:
        "build/logs/run_notebook/{name}.log",
    wildcard_constraints:
        name=one_of(NOTEBOOKS),
    priority: 1
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(notebook_sources, STYLE),
        folder=lambda wildcards, output: FOLDER,
    shell:
        "{params.python:q} {input.script:q} {input.notebook:q} --sources {input.sources:q}"
        " --style {input.style:q} --folder {params.folder:q} --html {output.html:q} 2>{log:q}"


rule notebooks:
    input:
        expand("report/notebooks/{name}.html", name=[*NOTEBOOKS]),
