"""Compute the table of one of our own results."""

from pathlib import Path

from step import Source, run

from varswap.paper.extensions import pricing
from varswap.paper.extensions.config import read_extensions
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.results import save_result


def main(
    name: str, *, extensions: Source, parameters: list[Source], models: list[Source], priced: Path
) -> None:
    spec = read_extensions(extensions, read_sets(parameters), models)[name]
    price = getattr(pricing, name)
    save_result(price(spec), spec, priced)


if __name__ == "__main__":
    run(main)
