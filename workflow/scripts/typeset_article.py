"""Typeset the article."""

from pathlib import Path

from step import Source, run

from varswap.paper.article.typesetting import write_article


def main(*, text: list[Source], results_json: Path, figures: list[Path], article: Path) -> None:
    write_article([*text, results_json, *figures], article)


if __name__ == "__main__":
    run(main)
