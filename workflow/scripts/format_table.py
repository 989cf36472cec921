"""Write one table, computed beside published, in each format."""

import json
from pathlib import Path

from varswap.paper import job
from varswap.paper.formats import write_table
from varswap.paper.published import Published
from varswap.paper.tables import build_table


def main(name: str, sources: str, *outputs: str) -> None:
    table, _ = build_table(name, Published(Path("published")), job.load_all(json.loads(sources)))
    write_table(table, outputs)


job.run(main)
