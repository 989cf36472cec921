# The paper's figures and tables, and the check against what was published.

# These share their source, and so one job.
ZHU_LIAN = [name for name in PAPER.tables if name.startswith("zhu_lian")]
# The same figures with the parameters that their captions state.
TWINS = [name for name in PAPER.figures if name not in PAPER.figure_names]


rule draw_figure:
    input:
        priced=lambda wildcards: PAPER.figures[wildcards.name],
        style=STYLE,
    output:
        titled=[
            report("figures/{name}.pdf", category="Figures (PDF)"),
            report("figures/{name}.png", category="Figures"),
        ],
        plain="figures/plain/{name}.pdf",
    log:
        "build/logs/draw_figure/{name}.log",
    wildcard_constraints:
        name=one_of(PAPER.figure_names),
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: command(
            "varswap.pipeline.figures.drawing:write_figure",
            layout=CONFIG.figures[wildcards.name].layout,
        ),
        files=named_files,
    shell:
        RUN


# A twin only shows that the caption's parameters give other curves, so it has no plain version.
use rule draw_figure as draw_as_captioned with:
    output:
        titled=[
            report("figures/{name}.pdf", category="Figures (PDF)"),
            report("figures/{name}.png", category="Figures"),
        ],
    wildcard_constraints:
        name=one_of(TWINS),


rule draw_overlays:
    input:
        priced=lambda wildcards: PAPER.figures[wildcards.name],
        style=STYLE,
        published=PAPER.published,
    output:
        for_report="build/overlays/{name}.json",
        for_article="build/overlays/{name}.pdf",
    log:
        "build/logs/draw_overlays/{name}.log",
    wildcard_constraints:
        name=one_of(PAPER.figure_names),
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: command(
            "varswap.paper.report.overlays:write_overlays",
            name=wildcards.name,
            layout=CONFIG.figures[wildcards.name].layout,
        ),
        files=named_files,
    shell:
        RUN


# The article shows no twin.
use rule draw_overlays as overlay_as_captioned with:
    output:
        for_report="build/overlays/{name}.json",
    wildcard_constraints:
        name=one_of(TWINS),


rule figure_data:
    input:
        source=lambda wildcards: points_of(PAPER.figures[wildcards.name]),
    output:
        target="tables/figure_data/{name}.csv",
    log:
        "build/logs/figure_data/{name}.log",
    wildcard_constraints:
        name=one_of(PAPER.figures),
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.pipeline.jobs.copying:copy_result"),
        files=named_files,
    shell:
        RUN


rule format_table:
    input:
        priced=lambda wildcards: PAPER.tables[wildcards.name],
        published=PAPER.published,
    output:
        formats=[
            report("tables/{name}.csv", category="Tables"),
            "tables/{name}.md",
            "tables/{name}.tex",
        ],
    log:
        "build/logs/format_table/{name}.log",
    wildcard_constraints:
        name=one_of(name for name in PAPER.tables if name not in ZHU_LIAN),
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.tables.comparisons:write_compared"),
        files=named_files,
    shell:
        RUN


use rule format_table as format_zhu_lian with:
    input:
        priced=PAPER.priced["zhu_lian"],
        published=PAPER.published,
    output:
        formats=[
            [report(f"tables/{name}.csv", category="Tables") for name in ZHU_LIAN],
            expand("tables/{name}.{suffix}", name=ZHU_LIAN, suffix=["md", "tex"]),
        ],
    log:
        "build/logs/format_zhu_lian.log",


rule figures:
    input:
        PAPER.figure_targets(PAPER.figure_names),


for figure_name in PAPER.figure_names:

    rule:
        name:
            figure_name
        input:
            PAPER.figure_targets([figure_name]),


rule tables:
    input:
        PAPER.table_targets(),


rule check:
    input:
        priced=PAPER.priced.values(),
        published=PAPER.published,
        tables=rules.tables.input,
        figure_data=[f"tables/figure_data/{name}.csv" for name in PAPER.figures],
    output:
        verdicts=report("build/check.txt", category="Check"),
    log:
        "build/logs/check.log",
    priority: 1  # So that it does not run last, alone.
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.check:write_check"),
        files=named_files,
    shell:
        RUN


rule paper:
    input:
        rules.figures.input,
        rules.tables.input,
        rules.check.output,
