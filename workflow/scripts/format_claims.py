"""Judge the statements about published numbers and curves, and write all the verdicts."""

from pathlib import Path

from step import Source, run

from varswap.paper.claims.table import claims_table
from varswap.paper.priced import read_priced
from varswap.paper.published import Published
from varswap.pipeline.results import read_frame
from varswap.pipeline.table_formats import write_table


def main(judged: Path, *, priced: list[Path], published: list[Source], formats: list[Path]) -> None:
    results = read_priced(priced)
    table = claims_table(read_frame(judged), results, Published(published[0].parent))
    write_table(table, formats)


if __name__ == "__main__":
    run(main)
