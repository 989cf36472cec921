# The paper's analysis for any parameter set, in results/NAME.

ANALYSIS_FIGURES = sorted({name for targets in SETS.values() for name in targets.figures})


rule draw_analysis_figure:
    input:
        priced=lambda wildcards: SETS[wildcards.set].figures[wildcards.figure],
        style=STYLE,
    output:
        titled=figure_files("results/{set}/figures/{figure}"),
    log:
        "build/logs/draw_figure/sets/{set}/{figure}.log",
    wildcard_constraints:
        set=one_of(SETS),
        figure=one_of(ANALYSIS_FIGURES),
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: command(
            "varswap.pipeline.figures.drawing:write_figure",
            layout=CONFIG.analyses[wildcards.set].figures[wildcards.figure].layout,
        ),
        files=named_files,
    shell:
        RUN


rule analysis_figure_data:
    input:
        source=lambda wildcards: points_of(SETS[wildcards.set].figures[wildcards.figure]),
    output:
        target="results/{set}/figure_data/{figure}.csv",
    log:
        "build/logs/figure_data/sets/{set}/{figure}.log",
    wildcard_constraints:
        set=one_of(SETS),
        figure=one_of(ANALYSIS_FIGURES),
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.pipeline.jobs.copying:copy_result"),
        files=named_files,
    shell:
        RUN


rule format_summary:
    input:
        summary=lambda wildcards: SETS[wildcards.set].summary,
    output:
        strikes=table_files("results/{set}/strikes"),
        critical_values=table_files("results/{set}/critical_values"),
    log:
        "build/logs/format_summary/{set}.log",
    wildcard_constraints:
        set=one_of(SETS),
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.pipeline.analysis.summary_tables:write_summary"),
        files=named_files,
    shell:
        RUN


rule join_sweep:
    input:
        parts=lambda wildcards: SETS[wildcards.set].sweep_parts[wildcards.format],
    output:
        sweep="results/{set}/sweep.{format}",
    log:
        "build/logs/join_sweep/{set}.{format}.log",
    wildcard_constraints:
        set=one_of(name for name in SETS if SETS[name].sweep_parts),
        format="csv|parquet",
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.pipeline.analysis.sweep:join_parts"),
        files=named_files,
    shell:
        RUN


for set_name in SETS:

    rule:
        name:
            f"analysis_{set_name}"
        input:
            SETS[set_name].all,


rule analyses:
    input:
        [SETS[name].all for name in CONFIG.users_sets],
