# The claims table, the report and the notebooks.

JUDGED = cached("judge_formulas", "claims", CONFIG.claims)
OVERLAYS = {name: f"build/overlays/{name}.json" for name in CONFIG.figures}
NOTEBOOKS = {path.stem: path for path in sorted((ROOT / "notebooks").glob("*.py"))}


def report_plan():
    def origin(target, paths):
        return target, [path.split("/", 3)[-1] for path in paths]

    figures = {name: origin(name.rpartition("/")[2], [PRICED[name]]) for name in CONFIG.figures}
    tables = {name: origin("tables", priced(recipe.sources)) for name, recipe in TABLES.items()}
    return {
        "figures": CONFIG.figures,
        "sets": {name: CONFIG.sets[name] for name in CONFIG.sets if name not in CONFIG.users_sets},
        "origins": figures | tables | {"claims": origin("claims", [JUDGED])},
        "code_hash": code_hash(script_path("price_figure")),
        "priced": PRICED,
        "overlays": OVERLAYS,
    }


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
