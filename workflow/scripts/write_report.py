"""Assemble the report."""

import json
from pathlib import Path

from varswap.files.output import write_text
from varswap.paper import job
from varswap.paper.published import Published, read_rows
from varswap.paper.report import render_report
from varswap.paper.tables import TABLES, build_table


def main(spec: str, claims: str, output: str) -> None:
    plan, published = json.loads(spec), Published(Path("published"))
    priced, figures = job.load_all(plan["priced"]), job.load_all(plan["overlays"])
    tables = {name: build_table(name, published, priced)[0] for name in TABLES}
    write_text(Path(output), render_report(read_rows(Path(claims)), figures, tables, plan))


job.run(main)
