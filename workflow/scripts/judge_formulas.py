"""Judge the paper's statements that need no published number or curve."""

from pathlib import Path

from step import Source, run

from varswap.paper.claims.formulas import judge_formulas
from varswap.paper.tables.config import TablesConfig
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.results import save_result


def main(*, tables: Source, parameters: list[Source], judged: Path) -> None:
    cases = TablesConfig(tables, read_sets(parameters)).claims()
    save_result(judge_formulas(cases), cases, judged)


if __name__ == "__main__":
    run(main)
