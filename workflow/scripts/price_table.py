"""Compute the numbers of one of the paper's tables."""

from pathlib import Path

from step import Source, run

from varswap.paper.tables import pricing
from varswap.paper.tables.config import TablesConfig
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.results import save_result


def main(name: str, *, tables: Source, parameters: list[Source], priced: Path) -> None:
    config = TablesConfig(tables, read_sets(parameters))
    spec = getattr(config, name)()
    price = getattr(pricing, name)
    save_result(price(spec), spec, priced)


if __name__ == "__main__":
    run(main)
