"""Write the tables of a chain's study, as `varswap market -o` does."""

from pathlib import Path

from step import run

from varswap.pipeline.market.study import read_study
from varswap.pipeline.market.writing import write_tables


def main(study: Path, *, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    write_tables(read_study(study), folder)


if __name__ == "__main__":
    run(main)
