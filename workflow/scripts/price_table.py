"""Compute the numbers behind one table."""

import json

from varswap.paper import job
from varswap.paper.table_values import COMPUTATIONS


def main(spec: str, output: str) -> None:
    name, settings = json.loads(spec)
    job.save(output, COMPUTATIONS[name](settings))


job.run(main)
