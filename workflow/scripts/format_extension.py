"""Write the table of one extension in each format."""

from varswap.paper import job
from varswap.paper.formats import Table, write_table


def main(priced: str, *outputs: str) -> None:
    write_table(Table(**job.load(priced)), outputs)


job.run(main)
