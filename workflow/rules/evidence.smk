# The claims table, the report and the notebooks.


use rule price_figure as judge_formulas with:
    output:
        "build/cache/judge_formulas/{result}",
    log:
        "build/logs/judge_formulas/{result}.log",
    params:
        command=command("judge_formulas"),
        spec=spec_of,


rule format_claims:
    input:
        PUBLISHED,
        PRICED.values(),
        judged=JUDGED,
    output:
        report("tables/claims.csv", category="Tables"),
        "tables/claims.md",
        "tables/claims.tex",
    log:
        "build/logs/format_claims.log",
    conda:
        ENVIRONMENT
    params:
        command=command("format_claims"),
        sources=as_json(PRICED),
    shell:
        "{params.command} {params.sources:q} {input.judged:q} {output:q} 2>{log:q}"


rule claims:
    input:
        JUDGED,
        PRICED.values(),
        rules.format_claims.output,


rule draw_overlays:
    input:
        PUBLISHED,
        priced=lambda wildcards: PRICED[wildcards.name],
        style=STYLE,
    output:
        "build/overlays/{name}.json",
    log:
        "build/logs/draw_overlays/{name}.log",
    conda:
        ENVIRONMENT
    params:
        command=command("draw_overlays"),
        spec=lambda wildcards: as_json(CONFIG.figures[wildcards.name]["layout"]),
    shell:
        "{params.command} {wildcards.name:q} {params.spec:q} {input.priced:q} {input.style:q} "
        "{output:q} 2>{log:q}"


rule report:
    input:
        rules.claims.input,
        OVERLAYS.values(),
        TEMPLATES,
        claims="tables/claims.csv",
    output:
        report("report/index.html", category="Report"),
    log:
        "build/logs/report.log",
    conda:
        ENVIRONMENT
    params:
        command=command("write_report"),
        plan=as_json(report_plan()),
    shell:
        "{params.command} {params.plan:q} {input.claims:q} {output:q} 2>{log:q}"


rule run_notebook:
    input:
        rules.claims.input,
        rules.figures.input,
        STYLE,
        TEMPLATES,
        source=lambda wildcards: NOTEBOOKS[wildcards.name],
    output:
        report("report/notebooks/{name}.html", category="Notebooks"),
    log:
        "build/logs/run_notebook/{name}.log",
    conda:
        ENVIRONMENT
    params:
        command=command("run_notebook"),
        imported_code=lambda wildcards: code_hash(NOTEBOOKS[wildcards.name]),
    shell:
        "{params.command} {input.source:q} {output:q} 2>{log:q}"


rule notebooks:
    input:
        [f"report/notebooks/{name}.html" for name in NOTEBOOKS],
