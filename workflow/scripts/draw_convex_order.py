"""Draw the test of the convex-order conjecture."""

from pathlib import Path

from varswap.extensions.plotting import draw_convex_order
from varswap.paper import job
from varswap.paper.formats import Table
from varswap.paper.style import save_figure, styled


def main(priced: str, style: str, *outputs: str) -> None:
    with styled(Path(style)):
        save_figure(draw_convex_order(Table(**job.load(priced))), map(Path, outputs))


job.run(main)
