"""Write the points of one priced figure."""

from pathlib import Path

from varswap.files.output import write_text
from varswap.paper import job
from varswap.paper.points import points_csv


def main(priced: str, output: str) -> None:
    write_text(Path(output), points_csv(job.load(priced)))


job.run(main)
