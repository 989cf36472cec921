# The paper's figures and tables, and the check against what was published.

from varswap.paper.tables.sources import SOURCES

# A figure that does not match its caption has a twin, drawn with the caption's parameters.
TWINS = [name for name in CONFIG.figures if name.startswith("as_captioned/")]
FIGURES = [name for name in CONFIG.figures if name not in TWINS]

PRICED_FIGURES = {name: f"build/cache/figures/{name}.parquet" for name in CONFIG.figures}
PRICED_TABLES = {name: f"build/cache/tables/{name}.parquet" for name in CONFIG.tables.sets_named}
PRICED = PRICED_FIGURES | PRICED_TABLES


rule price_figure:
    input:
        figure=figure_file,
        parameters=sets_of_figure,
        models=models_of_figure,
        script=f"{SCRIPTS}/price_figure.py",
        code="build/code/price_figure.txt",
    output:
        priced="build/cache/figures/{name}.parquet",
        points="tables/figure_data/{name}.csv",
    log:
        "build/logs/price_figure/{name}.log",
    wildcard_constraints:
        name=one_of(CONFIG.figures),
    priority: 2  # Other jobs wait for these.
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(figure_file, sets_of_figure, models_of_figure),
        form=lambda wildcards: "--as-captioned" if wildcards.name in TWINS else "",
    shell:
        "{params.python:q} {input.script:q} {input.figure:q}"
        " --parameters {input.parameters:q} --models {input.models:q}"
        " --priced {output.priced:q} --points {output.points:q} {params.form} 2>{log:q}"


rule draw_figure:
    input:
        priced="build/cache/figures/{name}.parquet",
        style=STYLE,
        published=PUBLISHED_FIGURES,
        script=f"{SCRIPTS}/draw_figure.py",
        code="build/code/draw_figure.txt",
    output:
        titled=[
            report("figures/{name}.pdf", category="Figures (PDF)"),
            report("figures/{name}.png", category="Figures"),
        ],
        plain="figures/plain/{name}.pdf",
    log:
        "build/logs/draw_figure/{name}.log",
    wildcard_constraints:
        name=one_of(FIGURES),
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(STYLE, PUBLISHED_FIGURES),
    shell:
        "{params.python:q} {input.script:q} {input.priced:q} --style {input.style:q}"
        " --published {input.published:q} --titled {output.titled:q} --plain {output.plain:q}"
        " 2>{log:q}"


# A twin only shows that the caption's parameters give other curves, so it has no plain form.
rule draw_as_captioned:
    input:
        priced="build/cache/figures/{name}.parquet",
        style=STYLE,
        published=PUBLISHED_FIGURES,
        script=f"{SCRIPTS}/draw_figure.py",
        code="build/code/draw_figure.txt",
    output:
        titled=[
            report("figures/{name}.pdf", category="Figures (PDF)"),
            report("figures/{name}.png", category="Figures"),
        ],
    log:
        "build/logs/draw_figure/{name}.log",
    wildcard_constraints:
        name=one_of(TWINS),
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(STYLE, PUBLISHED_FIGURES),
    shell:
        "{params.python:q} {input.script:q} {input.priced:q} --style {input.style:q}"
        " --published {input.published:q} --titled {output.titled:q} 2>{log:q}"


rule price_table:
    input:
        tables=TABLES_YAML,
        parameters=sets_of_table,
        script=f"{SCRIPTS}/price_table.py",
        code="build/code/price_table.txt",
    output:
        priced="build/cache/tables/{name}.parquet",
    log:
        "build/logs/price_table/{name}.log",
    wildcard_constraints:
        name=one_of(PRICED_TABLES),
    priority: 2
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(TABLES_YAML, sets_of_table),
    shell:
        "{params.python:q} {input.script:q} {wildcards.name} --tables {input.tables:q}"
        " --parameters {input.parameters:q} --priced {output.priced:q} 2>{log:q}"


rule format_table:
    input:
        priced=lambda wildcards: [PRICED[name] for name in SOURCES[wildcards.name]],
        published=PUBLISHED,
        script=f"{SCRIPTS}/format_table.py",
        code="build/code/format_table.txt",
    output:
        formats=[
            report("tables/{name}.csv", category="Tables"),
            "tables/{name}.md",
            "tables/{name}.tex",
        ],
    log:
        "build/logs/format_table/{name}.log",
    wildcard_constraints:
        name=one_of(SOURCES),
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(PUBLISHED),
    shell:
        "{params.python:q} {input.script:q} {wildcards.name} --priced {input.priced:q}"
        " --published {input.published:q} --formats {output.formats:q} 2>{log:q}"


# A target lists the cached tables too, so that Snakemake replaces any that were deleted.
for figure_name in FIGURES:
    forms = [name for name in CONFIG.figures if name.removeprefix("as_captioned/") == figure_name]

    rule:
        name:
            figure_name
        input:
            expand("build/cache/figures/{name}.parquet", name=forms),
            expand("tables/figure_data/{name}.csv", name=forms),
            expand("figures/{name}.{format}", name=forms, format=FIGURE_FORMATS),
            f"figures/plain/{figure_name}.pdf",


rule figures:
    input:
        PRICED_FIGURES.values(),
        expand("tables/figure_data/{name}.csv", name=[*CONFIG.figures]),
        expand("figures/{name}.{format}", name=[*CONFIG.figures], format=FIGURE_FORMATS),
        expand("figures/plain/{name}.pdf", name=FIGURES),


rule tables:
    input:
        [PRICED[name] for names in SOURCES.values() for name in names],
        expand("tables/{name}.{format}", name=[*SOURCES], format=TABLE_FORMATS),


rule check:
    input:
        priced=PRICED.values(),
        published=PUBLISHED,
        tables=expand("tables/{name}.{format}", name=[*SOURCES], format=TABLE_FORMATS),
        points=expand("tables/figure_data/{name}.csv", name=[*CONFIG.figures]),
        script=f"{SCRIPTS}/check.py",
        code="build/code/check.txt",
    output:
        verdicts=report("build/check.txt", category="Check"),
    log:
        "build/logs/check.log",
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(PUBLISHED),
        folder=lambda wildcards, input: Path(input.tables[0]).parent,
    shell:
        "{params.python:q} {input.script:q} --priced {input.priced:q}"
        " --published {input.published:q} --tables {params.folder:q}"
        " --verdicts {output.verdicts:q} 2>{log:q}"


rule paper:
    input:
        rules.figures.input,
        rules.tables.input,
        rules.check.output,


# This is the graph in the README.
rule rule_graph:
    input:
        snakefile=as_inputs([project_root() / "Snakefile"]),
        rules=as_inputs(sorted(project_root().glob("workflow/rules/*.smk"))),
    output:
        mermaid="build/rule_graph.mmd",
    log:
        "build/logs/rule_graph.log",
    conda:
        ENVIRONMENT
    params:
        python=python,
        folder=lambda wildcards, output: FOLDER,
    shell:
        "{params.python:q} -m snakemake figures/figure_1.pdf build/check.txt report/index.html"
        " article/replication.pdf --rulegraph mermaid-js --snakefile {input.snakefile:q}"
        " --directory {params.folder:q} >{output.mermaid:q} 2>{log:q}"
