"""Judge the claims about published numbers, and write the claims table in each format."""

import json
from pathlib import Path

from varswap.paper import job
from varswap.paper.claims.table import claims_table
from varswap.paper.formats import write_table
from varswap.paper.published import Published


def main(sources: str, formulas: str, *outputs: str) -> None:
    priced = job.load_all(json.loads(sources))
    write_table(claims_table(job.load(formulas), Published(Path("published")), priced), outputs)


job.run(main)
