"""Draw one figure's panels for the report, with the published points over them."""

import json
from pathlib import Path

from varswap.paper import job
from varswap.paper.captions import differences, plain_text
from varswap.paper.overlays import overlay
from varswap.paper.published import Published
from varswap.paper.residuals import residuals
from varswap.paper.style import styled


def main(name: str, layout: str, priced: str, style: str, output: str) -> None:
    panels, stated = job.load(priced), json.loads(layout).get("stated")
    found = residuals(name, panels, Published(Path("published")))
    with styled(Path(style)):
        drawn = {"panels": {panel: overlay(panels, panel, found) for panel in panels}}
    if stated:
        drawn["stated"] = plain_text(differences(stated, panels))
        drawn["plotted"] = plain_text(differences(panels, stated))
    job.save(output, drawn)


job.run(main)
