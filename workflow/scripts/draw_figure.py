"""Draw one priced figure in each format."""

import json
from pathlib import Path

from varswap.paper import job
from varswap.paper.plotting import draw_figure
from varswap.paper.style import save_figure, styled


def main(layout: str, priced: str, style: str, *outputs: str) -> None:
    with styled(Path(style)):
        save_figure(draw_figure(job.load(priced), json.loads(layout)), map(Path, outputs))


job.run(main)
