# Our own results on the paper's open problems, in extensions/.

EXTENSIONS = list(CONFIG.extensions)
PRICED_EXTENSIONS = {name: f"build/cache/extensions/{name}.parquet" for name in EXTENSIONS}
PRICED_EXTENSIONS["finite_strike"] = FINITE_STRIKE
DRAWN_EXTENSIONS = ["convex_order", "convexity", "finite_strike", "rough_heston"]


rule price_extension:
    input:
        extensions=EXTENSIONS_YAML,
        parameters=sets_of_extensions,
        models=models_of_extension,
        script=f"{SCRIPTS}/price_extension.py",
        code="build/code/price_extension.txt",
    output:
        priced="build/cache/extensions/{name}.parquet",
    log:
        "build/logs/price_extension/{name}.log",
    wildcard_constraints:
        name=one_of(EXTENSIONS),
    priority: 2
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(EXTENSIONS_YAML, sets_of_extensions, models_of_extension),
    shell:
        "{params.python:q} {input.script:q} {wildcards.name} --extensions {input.extensions:q}"
        " --parameters {input.parameters:q} --models {input.models:q}"
        " --priced {output.priced:q} 2>{log:q}"


rule format_extension:
    input:
        priced="build/cache/extensions/{name}.parquet",
        script=f"{SCRIPTS}/format_extension.py",
        code="build/code/format_extension.txt",
    output:
        formats=expand("extensions/{{name}}.{format}", format=TABLE_FORMATS),
    log:
        "build/logs/format_extension/{name}.log",
    wildcard_constraints:
        name=one_of(EXTENSIONS),
    conda:
        ENVIRONMENT
    params:
        python=python,
    shell:
        "{params.python:q} {input.script:q} {input.priced:q}"
        " --formats {output.formats:q} 2>{log:q}"


rule draw_extension:
    input:
        priced=lambda wildcards: PRICED_EXTENSIONS[wildcards.name],
        style=STYLE,
        script=f"{SCRIPTS}/draw_extension.py",
        code="build/code/draw_extension.txt",
    output:
        formats=expand("extensions/{{name}}.{format}", format=FIGURE_FORMATS),
    log:
        "build/logs/draw_extension/{name}.log",
    wildcard_constraints:
        name=one_of(DRAWN_EXTENSIONS),
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(STYLE),
    shell:
        "{params.python:q} {input.script:q} {input.priced:q} --style {input.style:q}"
        " --formats {output.formats:q} 2>{log:q}"


rule extensions:
    input:
        PRICED_EXTENSIONS.values(),
        expand("extensions/{name}.{format}", name=EXTENSIONS, format=TABLE_FORMATS),
        expand("extensions/{name}.{format}", name=DRAWN_EXTENSIONS, format=FIGURE_FORMATS),
