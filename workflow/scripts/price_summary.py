"""Price the summary of one parameter set."""

import json

from varswap.paper import job
from varswap.paper.analysis import summary


def main(spec: str, output: str) -> None:
    job.save(output, summary(json.loads(spec)))


job.run(main)
