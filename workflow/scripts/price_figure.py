"""Price the curves of one figure."""

import json

from varswap.paper import job
from varswap.paper.curves import price_panel


def main(spec: str, output: str) -> None:
    job.save(output, {name: price_panel(panel) for name, panel in json.loads(spec).items()})


job.run(main)
