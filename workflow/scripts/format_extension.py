"""Write the table of one of our own results as CSV, Markdown and LaTeX."""

from pathlib import Path

from step import run

from varswap.paper.extensions.table_layouts import TABLES
from varswap.pipeline.table_formats import write_table


def main(priced: Path, *, formats: list[Path]) -> None:
    write_table(TABLES[priced.stem](priced), formats)


if __name__ == "__main__":
    run(main)
