"""Write the tables of one parameter set as CSV, Markdown and LaTeX, and its macros."""

from pathlib import Path

from step import run

from varswap.files.output import write_text
from varswap.pipeline.analysis.summary_tables import critical_values_table, macros, strikes_table
from varswap.pipeline.results import read_frame, read_spec
from varswap.pipeline.specs import Summary
from varswap.pipeline.table_formats import write_table


def main(
    name: str, summary: Path, *, strikes: list[Path], critical_values: list[Path], numbers: Path
) -> None:
    spec, priced = read_spec(Summary, summary), read_frame(summary)
    for lay_out, paths in ((strikes_table, strikes), (critical_values_table, critical_values)):
        for path in paths:
            write_table(lay_out(spec, priced, for_readers=path.suffix != ".csv"), [path])
    write_text(numbers, macros(name, spec, priced))


if __name__ == "__main__":
    run(main)
