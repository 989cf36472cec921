# The paper's figures and tables, and the check against what was published.


rule price_figure:
    output:
        "build/cache/price_figure/{result}",
    log:
        "build/logs/price_figure/{result}.log",
    conda:
        ENVIRONMENT
    params:
        command=command("price_figure"),
        spec=spec_of,
    shell:
        "{params.command} {params.spec:q} {output:q} 2>{log:q}"


use rule price_figure as price_table with:
    output:
        "build/cache/price_table/{result}",
    log:
        "build/logs/price_table/{result}.log",
    params:
        command=command("price_table"),
        spec=spec_of,


rule draw_figure:
    input:
        priced=lambda wildcards: PRICED[wildcards.name],
        style=STYLE,
    output:
        report("figures/{name}.pdf", category="Figures (PDF)"),
        report("figures/{name}.png", category="Figures"),
    log:
        "build/logs/draw_figure/{name}.log",
    wildcard_constraints:
        name=one_of(CONFIG.figures),
    conda:
        ENVIRONMENT
    params:
        command=command("draw_figure"),
        spec=lambda wildcards: as_json(CONFIG.figures[wildcards.name]["layout"]),
    shell:
        "{params.command} {params.spec:q} {input:q} {output:q} 2>{log:q}"


rule figure_data:
    input:
        lambda wildcards: PRICED[wildcards.name],
    output:
        "tables/figure_data/{name}.csv",
    log:
        "build/logs/figure_data/{name}.log",
    wildcard_constraints:
        name=one_of(CONFIG.figures),
    conda:
        ENVIRONMENT
    params:
        command=command("figure_data"),
    shell:
        "{params.command} {input:q} {output:q} 2>{log:q}"


rule format_table:
    input:
        priced=lambda wildcards: priced(TABLES[wildcards.name].sources),
        published=PUBLISHED,
    output:
        report("tables/{name}.csv", category="Tables"),
        "tables/{name}.md",
        "tables/{name}.tex",
    log:
        "build/logs/format_table/{name}.log",
    wildcard_constraints:
        name=one_of(TABLES),
    conda:
        ENVIRONMENT
    params:
        command=command("format_table"),
        sources=lambda wildcards: as_json({s: PRICED[s] for s in TABLES[wildcards.name].sources}),
    shell:
        "{params.command} {wildcards.name:q} {params.sources:q} {output:q} 2>{log:q}"


rule figures:
    input:
        figure_targets(PAPER_FIGURES),


for figure_name in PAPER_FIGURES:

    rule:
        name:
            figure_name
        input:
            figure_targets([figure_name]),


rule tables:
    input:
        table_targets(),


rule check:
    input:
        rules.tables.input,
        [path for path in rules.figures.input if not path.startswith("figures/")],
        PUBLISHED,
    output:
        report("build/check.txt", category="Check"),
    log:
        "build/logs/check.log",
    conda:
        ENVIRONMENT
    params:
        command=command("check"),
        sources=as_json([PRICED_FIGURES, PRICED_VALUES]),
    shell:
        "{params.command} {params.sources:q} {output:q} 2>{log:q}"


rule paper:
    input:
        rules.figures.input,
        rules.tables.input,
        rules.check.output,
