# The article, and the results that it quotes as LaTeX macros.

from varswap.paper.article.specs import PAPERS_FIGURES


rule price_highlights:
    input:
        extensions=EXTENSIONS_YAML,
        parameters=sets_of_extensions,
        script=f"{SCRIPTS}/price_highlights.py",
        code="build/code/price_highlights.txt",
    output:
        priced="build/cache/highlights.parquet",
    log:
        "build/logs/price_highlights.log",
    priority: 2
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(EXTENSIONS_YAML, sets_of_extensions),
    shell:
        "{params.python:q} {input.script:q} {input.extensions:q}"
        " --parameters {input.parameters:q} --priced {output.priced:q} 2>{log:q}"


rule collect_article_results:
    input:
        figures=PRICED_FIGURES.values(),
        tables=[*PRICED_TABLES.values(), FINITE_STRIKE],
        highlights="build/cache/highlights.parquet",
        models=PRICED_EXTENSIONS["models"],
        claims="tables/claims.csv",
        published=PUBLISHED,
        script=f"{SCRIPTS}/collect_article_results.py",
        code="build/code/collect_article_results.txt",
    output:
        results_json="build/article/results.json",
        macros=report("tables/numbers.tex", category="Tables"),
    log:
        "build/logs/collect_article_results.log",
    priority: 1
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(PUBLISHED),
    shell:
        "{params.python:q} {input.script:q} --figures {input.figures:q} --tables {input.tables:q}"
        " --highlights {input.highlights:q} --models {input.models:q} --claims {input.claims:q}"
        " --published {input.published:q} --results-json {output.results_json:q}"
        " --macros {output.macros:q} 2>{log:q}"


rule typeset_article:
    input:
        text=ARTICLE_TEXT,
        results_json="build/article/results.json",
        figures=expand("build/overlays/{name}.pdf", name=[*PAPERS_FIGURES.values()]),
        script=f"{SCRIPTS}/typeset_article.py",
        code="build/code/typeset_article.txt",
    output:
        article=report("article/replication.pdf", category="Article"),
    log:
        "build/logs/typeset_article.log",
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(ARTICLE_TEXT),
    shell:
        "{params.python:q} {input.script:q} --text {input.text:q}"
        " --results-json {input.results_json:q} --figures {input.figures:q}"
        " --article {output.article:q} 2>{log:q}"


rule article:
    input:
        rules.claims.input,
        FINITE_STRIKE,
        PRICED_EXTENSIONS["models"],
        rules.price_highlights.output,
        rules.collect_article_results.output,
        rules.typeset_article.output,
