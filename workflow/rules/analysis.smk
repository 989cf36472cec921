# The paper's analysis for any parameter set, in results/NAME.


use rule price_figure as price_summary with:
    output:
        "build/cache/price_summary/{result}",
    log:
        "build/logs/price_summary/{result}.log",
    params:
        command=command("price_summary"),
        spec=spec_of,


use rule price_figure as price_sweep with:
    output:
        "build/cache/price_sweep/{result}",
    log:
        "build/logs/price_sweep/{result}.log",
    params:
        command=command("price_sweep"),
        spec=spec_of,


use rule draw_figure as draw_analysis_figure with:
    input:
        priced=lambda wildcards: analysis_figure(wildcards.set, wildcards.figure),
        style=STYLE,
    output:
        figure_files("results/{set}/figures/{figure}"),
    log:
        "build/logs/draw_figure/sets/{set}/{figure}.log",
    params:
        command=command("draw_figure"),
        spec=lambda wildcards: as_json(
            CONFIG.analyses[wildcards.set]["figures"][wildcards.figure]["layout"]
        ),


use rule figure_data as analysis_figure_data with:
    input:
        lambda wildcards: analysis_figure(wildcards.set, wildcards.figure),
    output:
        "results/{set}/figure_data/{figure}.csv",
    log:
        "build/logs/figure_data/sets/{set}/{figure}.log",


use rule figure_data as format_summary with:
    input:
        lambda wildcards: analysis_summary(wildcards.set),
    output:
        table_files("results/{set}/strikes"),
        table_files("results/{set}/critical_values"),
    log:
        "build/logs/format_summary/{set}.log",
    params:
        command=command("format_summary"),


rule join_sweep:
    input:
        lambda wildcards: sweep_parts(wildcards.set),
    output:
        "results/{set}/sweep.csv",
    log:
        "build/logs/join_sweep/{set}.log",
    conda:
        ENVIRONMENT
    params:
        command=command("join_sweep"),
    shell:
        "{params.command} {output:q} {input:q} 2>{log:q}"


for set_name in CONFIG.analyses:

    rule:
        name:
            f"analysis_{set_name}"
        input:
            ANALYSIS_TARGETS[set_name],


rule analyses:
    input:
        [ANALYSIS_TARGETS[name] for name in CONFIG.users_sets],
