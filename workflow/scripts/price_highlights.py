"""Price the few cases of the extensions that the article quotes."""

from pathlib import Path

from step import Source, run

from varswap.paper.article.highlights import price_highlights
from varswap.paper.article.specs import highlights_of
from varswap.paper.extensions.config import read_extensions
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.results import save_result


def main(extensions: Source, *, parameters: list[Source], priced: Path) -> None:
    spec = highlights_of(read_extensions(extensions, read_sets(parameters)))
    save_result(price_highlights(spec), spec, priced)


if __name__ == "__main__":
    run(main)
