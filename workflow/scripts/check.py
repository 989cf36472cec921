"""Check the results against what was published."""

import json
from pathlib import Path

from varswap.files.output import write_text
from varswap.paper import job
from varswap.paper.check import check
from varswap.paper.published import Published


def main(sources: str, output: str) -> None:
    figures, values = map(job.load_all, json.loads(sources))
    outcomes = list(check(figures, values, Published(Path("published")), Path("tables")))
    lines = "".join(f"{outcome}\n" for outcome in outcomes)
    print(lines, end="")
    if failed := [outcome.item for outcome in outcomes if outcome.problems]:
        raise ValueError(f"the reproduction check failed for {', '.join(failed)}")
    write_text(Path(output), lines)


job.run(main)
