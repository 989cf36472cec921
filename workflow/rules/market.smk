# What `varswap market -o` writes, for a set that names a chain. `fit_market` does not list the
# chain as an input. Its result is named by a hash of the chain's content, so it reruns when that
# content changes, whatever the file's timestamp.

MARKETS = one_of(name for name in SETS if SETS[name].study)


rule format_market:
    input:
        study=lambda wildcards: SETS[wildcards.set].study,
    output:
        tables=[f"results/{{set}}/{name}" for name in MARKET_TABLES],
    log:
        "build/logs/format_market/{set}.log",
    wildcard_constraints:
        set=MARKETS,
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.pipeline.market.writing:write_cached_tables"),
        files=named_files,
    shell:
        RUN


rule draw_market:
    input:
        study=lambda wildcards: SETS[wildcards.set].study,
        style=STYLE,
    output:
        figures=[f"results/{{set}}/{name}" for name in MARKET_FIGURES],
    log:
        "build/logs/draw_market/{set}.log",
    wildcard_constraints:
        set=MARKETS,
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.pipeline.market.drawing:write_cached_figures"),
        files=named_files,
    shell:
        RUN
