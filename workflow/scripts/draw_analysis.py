"""Draw the priced figures of one parameter set."""

from pathlib import Path

from step import Source, run

from varswap.pipeline.figures.drawing import draw_figure, draw_plain
from varswap.pipeline.figures.priced import read_figure, read_layout
from varswap.pipeline.figures.style import save_figure, styled


def main(priced: list[Path], *, style: Source, titled: list[Path], plain: list[Path]) -> None:
    for table, plain_pdf in zip(priced, plain, strict=True):
        panels, layout = read_figure(table), read_layout(table)
        formats = [path for path in titled if path.stem == table.stem]
        with styled(style):
            save_figure(draw_figure(panels, layout), formats)
            save_figure(draw_plain(panels, layout), [plain_pdf])


if __name__ == "__main__":
    run(main)
