# Our own results on the paper's open problems, in extensions/.


rule format_extension:
    input:
        priced=lambda wildcards: PAPER.extensions[wildcards.name],
    output:
        formats=table_files("extensions/{name}"),
    log:
        "build/logs/format_extension/{name}.log",
    wildcard_constraints:
        name=one_of(PAPER.extensions),
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: command(
            "varswap.paper.extensions.table_layouts:write_extension", name=wildcards.name
        ),
        files=named_files,
    shell:
        RUN


DRAWN_EXTENSIONS = ("convex_order", "convexity", "rough_heston")


rule draw_extension:
    input:
        priced=lambda wildcards: PAPER.extensions[wildcards.name],
        style=STYLE,
    output:
        formats=figure_files("extensions/{name}"),
    log:
        "build/logs/draw_extension/{name}.log",
    wildcard_constraints:
        name=one_of(DRAWN_EXTENSIONS),
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: command(f"varswap.paper.extensions.drawing:write_{wildcards.name}"),
        files=named_files,
    shell:
        RUN


rule draw_finite_strike:
    input:
        priced=PAPER.finite_strike,
        style=STYLE,
    output:
        formats=figure_files("extensions/finite_strike"),
    log:
        "build/logs/draw_finite_strike.log",
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.extensions.finite_strike_drawing:write_figure"),
        files=named_files,
    shell:
        RUN


rule extensions:
    input:
        PAPER.extensions.values(),
        [table_files(f"extensions/{name}") for name in PAPER.extensions],
        [figure_files(f"extensions/{name}") for name in DRAWN_EXTENSIONS],
        PAPER.finite_strike,
        rules.draw_finite_strike.output,
