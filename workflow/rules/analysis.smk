# The paper's analysis for any parameter set, in results/NAME.

PLANNED = CONFIG.analysis_figures
SETS_WITH_EQUATIONS = [name for name in CONFIG.sets.terms if CONFIG.sets.setting(name).file]


rule price_analysis:
    input:
        parameters=set_with_numbers,
        models=models_of_analysis,
        plan=ANALYSIS_YAML,
        script=f"{SCRIPTS}/price_analysis.py",
        code="build/code/price_analysis.txt",
    output:
        summary="build/cache/sets/{set}/summary.parquet",
        priced=expand("build/cache/sets/{{set}}/figures/{name}.parquet", name=PLANNED),
        points=expand("results/{{set}}/figure_data/{name}.csv", name=PLANNED),
    log:
        "build/logs/price_analysis/{set}.log",
    wildcard_constraints:
        set=one_of(CONFIG.sets.entries),
    priority: 2
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(set_as_written, models_of_analysis, ANALYSIS_YAML),
        notes=notes_of_set,
    shell:
        "{params.python:q} {input.script:q} {input.parameters:q} --models {input.models:q}"
        " --plan {input.plan:q} --notes {params.notes:q} --summary {output.summary:q}"
        " --priced {output.priced:q} --points {output.points:q} 2>{log:q}"


rule draw_analysis:
    input:
        priced=rules.price_analysis.output.priced,
        style=STYLE,
        script=f"{SCRIPTS}/draw_analysis.py",
        code="build/code/draw_analysis.txt",
    output:
        titled=expand(
            "results/{{set}}/figures/{name}.{format}", name=PLANNED, format=FIGURE_FORMATS
        ),
        plain=expand("results/{{set}}/plain/{name}.pdf", name=PLANNED),
    log:
        "build/logs/draw_analysis/{set}.log",
    wildcard_constraints:
        set=one_of(CONFIG.sets.entries),
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(STYLE),
    shell:
        "{params.python:q} {input.script:q} {input.priced:q} --style {input.style:q}"
        " --titled {output.titled:q} --plain {output.plain:q} 2>{log:q}"


rule format_analysis:
    input:
        summary="build/cache/sets/{set}/summary.parquet",
        script=f"{SCRIPTS}/format_analysis.py",
        code="build/code/format_analysis.txt",
    output:
        strikes=expand("results/{{set}}/strikes.{format}", format=TABLE_FORMATS),
        critical_values=expand("results/{{set}}/critical_values.{format}", format=TABLE_FORMATS),
        numbers="results/{set}/numbers.tex",
    log:
        "build/logs/format_analysis/{set}.log",
    wildcard_constraints:
        set=one_of(CONFIG.sets.entries),
    conda:
        ENVIRONMENT
    params:
        python=python,
    shell:
        "{params.python:q} {input.script:q} {wildcards.set:q} {input.summary:q}"
        " --strikes {output.strikes:q} --critical-values {output.critical_values:q}"
        " --numbers {output.numbers:q} 2>{log:q}"


rule write_formulas:
    input:
        model=model_of_set,
        script=f"{SCRIPTS}/write_formulas.py",
        code="build/code/write_formulas.txt",
    output:
        formulas="results/{set}/formulas.tex",
    log:
        "build/logs/write_formulas/{set}.log",
    wildcard_constraints:
        set=one_of(SETS_WITH_EQUATIONS),
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(model_of_set),
    shell:
        "{params.python:q} {input.script:q} {input.model:q} --formulas {output.formulas:q}"
        " 2>{log:q}"


rule price_sweep:
    input:
        parameters=set_with_numbers,
        models=model_of_set,
        script=f"{SCRIPTS}/price_sweep.py",
        code="build/code/price_sweep.txt",
    output:
        priced="build/cache/sets/{set}/sweep/part_{part}.{format}",
    log:
        "build/logs/price_sweep/{set}.part_{part}.{format}.log",
    wildcard_constraints:
        set=one_of(CONFIG.sweeps),
        part="[0-9]+",
        format="csv|parquet",
    priority: 2
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(set_as_written, model_of_set),
    shell:
        "{params.python:q} {input.script:q} {input.parameters:q} --models {input.models:q}"
        " --part {wildcards.part} --priced {output.priced:q} 2>{log:q}"


rule join_sweep:
    input:
        parts=lambda wildcards: parts_of_sweep(wildcards.set, wildcards.format),
        script=f"{SCRIPTS}/join_sweep.py",
        code="build/code/join_sweep.txt",
    output:
        sweep="results/{set}/sweep.{format}",
    log:
        "build/logs/join_sweep/{set}.{format}.log",
    wildcard_constraints:
        set=one_of(CONFIG.sweeps),
        format="csv|parquet",
    conda:
        ENVIRONMENT
    params:
        python=python,
    shell:
        "{params.python:q} {input.script:q} {input.parts:q} --sweep {output.sweep:q} 2>{log:q}"


for set_name in CONFIG.sets.entries:

    rule:
        name:
            f"analysis_{set_name}"
        input:
            files_of_analysis(set_name),


rule analyses:
    input:
        [files_of_analysis(name) for name in CONFIG.users_sets],


warn_of_leftovers()
