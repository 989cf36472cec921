# What `varswap market -o` writes, for a set that names a chain.

from varswap.pipeline.targets import MARKET_FIGURES, MARKET_TABLES


rule fit_market:
    input:
        parameters=set_as_written,
        chain=chain_of_set,
        script=f"{SCRIPTS}/fit_market.py",
        code="build/code/fit_market.txt",
    output:
        study="build/cache/markets/{set}.json",
        fitted="build/config/fitted/{set}.yaml",
    log:
        "build/logs/fit_market/{set}.log",
    wildcard_constraints:
        set=one_of(CONFIG.chains),
    priority: 2
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(set_as_written, chain_of_set),
    shell:
        "{params.python:q} {input.script:q} {input.parameters:q} --chain {input.chain:q}"
        " --study {output.study:q} --fitted {output.fitted:q} 2>{log:q}"


rule format_market:
    input:
        study="build/cache/markets/{set}.json",
        script=f"{SCRIPTS}/format_market.py",
        code="build/code/format_market.txt",
    output:
        tables=expand("results/{{set}}/{name}", name=MARKET_TABLES),
    log:
        "build/logs/format_market/{set}.log",
    wildcard_constraints:
        set=one_of(CONFIG.chains),
    conda:
        ENVIRONMENT
    params:
        python=python,
        folder=lambda wildcards, output: Path(output.tables[0]).parent,
    shell:
        "{params.python:q} {input.script:q} {input.study:q} --folder {params.folder:q} 2>{log:q}"


rule draw_market:
    input:
        study="build/cache/markets/{set}.json",
        style=STYLE,
        script=f"{SCRIPTS}/draw_market.py",
        code="build/code/draw_market.txt",
    output:
        figures=expand("results/{{set}}/{name}", name=MARKET_FIGURES),
    log:
        "build/logs/draw_market/{set}.log",
    wildcard_constraints:
        set=one_of(CONFIG.chains),
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(STYLE),
        folder=lambda wildcards, output: Path(output.figures[0]).parent,
    shell:
        "{params.python:q} {input.script:q} {input.study:q} --style {input.style:q}"
        " --folder {params.folder:q} 2>{log:q}"
