"""Compute the table of one extension."""

import json
from dataclasses import asdict

from varswap.extensions.tables import TABLES
from varswap.paper import job


def main(spec: str, output: str) -> None:
    name, settings = json.loads(spec)
    job.save(output, asdict(TABLES[name](settings)))


job.run(main)
