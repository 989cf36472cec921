# The article, and the results that it quotes as LaTeX macros.

from varswap.paper.article.specs import PAPERS_FIGURES


rule price_highlights:
    input:
        extensions=config_file("extensions.yaml"),
        parameters=sets_of_extensions,
        script=script("price_highlights.py"),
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
        content=content_of(config_file("extensions.yaml"), sets_of_extensions),
    shell:
        "{params.python:q} {input.script:q} {input.extensions:q}"
        " --parameters {input.parameters:q} --priced {output.priced:q} 2>{log:q}"


rule collect_article_results:
    input:
        figures=PRICED_FIGURES.values(),
        tables=[*PRICED_TABLES.values(), FINITE_STRIKE],
        highlights="build/cache/highlights.parquet",
        claims="tables/claims.csv",
        published=published_files,
        script=script("collect_article_results.py"),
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
        content=content_of(published_files),
    shell:
        "{params.python:q} {input.script:q} --figures {input.figures:q} --tables {input.tables:q}"
        " --highlights {input.highlights:q} --claims {input.claims:q}"
        " --published {input.published:q} --results-json {output.results_json:q}"
        " --macros {output.macros:q} 2>{log:q}"


rule typeset_article:
    input:
        text=article_text,
        results_json="build/article/results.json",
        figures=expand("build/overlays/{name}.pdf", name=[*PAPERS_FIGURES.values()]),
        script=script("typeset_article.py"),
        code="build/code/typeset_article.txt",
    output:
        article=report("article/replication.pdf", category="Article"),
    log:
        "build/logs/typeset_article.log",
    conda:
        ENVIRONMENT
    params:
        python=python,
        content=content_of(article_text),
    shell:
        "{params.python:q} {input.script:q} --text {input.text:q}"
        " --results-json {input.results_json:q} --figures {input.figures:q}"
        " --article {output.article:q} 2>{log:q}"


rule article:
    input:
        rules.claims.input,
        FINITE_STRIKE,
        rules.price_highlights.output,
        rules.collect_article_results.output,
        rules.typeset_article.output,
