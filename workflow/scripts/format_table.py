"""Set one priced table beside the published values, as CSV, Markdown and LaTeX."""

from pathlib import Path

from step import Source, run

from varswap.paper.priced import read_priced
from varswap.paper.published import Published
from varswap.paper.tables.comparisons import TABLES
from varswap.pipeline.table_formats import write_table


def main(name: str, *, priced: list[Path], published: list[Source], formats: list[Path]) -> None:
    table, _ = TABLES[name](Published(published[0].parent), read_priced(priced))
    write_table(table, formats)


if __name__ == "__main__":
    run(main)
