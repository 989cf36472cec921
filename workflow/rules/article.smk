# The article, and the results that it quotes as LaTeX macros.

from importlib import metadata

from varswap.paper.article.specs import PAPERS_FIGURES, TEXT_FILES, Captions, highlights_of

HIGHLIGHTS = CACHE.add(
    "price_extension",
    "highlights",
    "varswap.paper.article.highlights:price_highlights",
    highlights_of(CONFIG.extensions),
)
CAPTIONS = Captions(
    titles={name: figure.layout.title for name, figure in CONFIG.figures.items()},
    parameter_sets={name: figure.layout.label for name, figure in CONFIG.figures.items()},
)


rule collect_article_results:
    input:
        priced=[*PAPER.priced.values(), PAPER.finite_strike],
        highlights=HIGHLIGHTS,
        published=PAPER.published,
        claims="tables/claims.csv",
    output:
        results_json="build/article/results.json",
        macros=report("tables/numbers.tex", category="Tables"),
    log:
        "build/logs/collect_article_results.log",
    conda:
        ENVIRONMENT
    params:
        job=command("varswap.paper.article.collecting:write_results", captions=CAPTIONS),
        files=named_files,
    shell:
        RUN


rule typeset_article:
    input:
        text=TEXT_FILES,
        results_json=rules.collect_article_results.output.results_json,
        figures=[f"build/overlays/{name}.pdf" for name in PAPERS_FIGURES.values()],
    output:
        article=report("article/replication.pdf", category="Article"),
    log:
        "build/logs/typeset_article.log",
    conda:
        ENVIRONMENT
    params:
        job=command(
            "varswap.paper.article.typesetting:write_article",
            typst_version=metadata.version("typst"),
        ),
        files=named_files,
    shell:
        RUN


rule article:
    input:
        rules.claims.input,
        rules.collect_article_results.input,
        rules.collect_article_results.output,
        rules.typeset_article.output,
