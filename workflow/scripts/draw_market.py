"""Draw a chain's study, as `varswap market -o` does."""

from pathlib import Path

from step import Source, run

from varswap.pipeline.market.drawing import write_figures
from varswap.pipeline.market.study import read_study


def main(study: Path, *, style: Source, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    write_figures(read_study(study), style, folder)


if __name__ == "__main__":
    run(main)
