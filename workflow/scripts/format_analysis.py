"""Write the tables of one parameter set as CSV, Markdown and LaTeX."""

from pathlib import Path

from step import run

from varswap.pipeline.analysis.summary_tables import critical_values_table, strikes_table
from varswap.pipeline.results import read_frame, read_spec
from varswap.pipeline.specs import Summary
from varswap.pipeline.table_formats import write_table


def main(summary: Path, *, strikes: list[Path], critical_values: list[Path]) -> None:
    spec, priced = read_spec(Summary, summary), read_frame(summary)
    write_table(strikes_table(spec, priced), strikes)
    write_table(critical_values_table(spec, priced), critical_values)


if __name__ == "__main__":
    run(main)
