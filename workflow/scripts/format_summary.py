"""Write the two summary tables of a parameter set."""

from varswap.paper import job
from varswap.paper.formats import write_table
from varswap.paper.summary_tables import critical_table, strikes_table


def main(priced: str, *outputs: str) -> None:
    summary, half = job.load(priced), len(outputs) // 2
    write_table(strikes_table(summary), outputs[:half])
    write_table(critical_table(summary), outputs[half:])


job.run(main)
