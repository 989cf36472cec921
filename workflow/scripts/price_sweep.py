"""Price one part of a sweep."""

import json
from pathlib import Path

from varswap.files.output import write_text
from varswap.paper import job
from varswap.paper.analysis import sweep_csv


def main(spec: str, output: str) -> None:
    write_text(Path(output), sweep_csv(json.loads(spec)))


job.run(main)
