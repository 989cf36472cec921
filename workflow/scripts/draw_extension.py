"""Draw one of our own results."""

from pathlib import Path

from step import Source, run

from varswap.paper.extensions import drawing, finite_strike_drawing
from varswap.paper.extensions.table_layouts import TABLES
from varswap.pipeline.figures.style import save_figure, styled
from varswap.pipeline.results import read_frame


def main(priced: Path, *, style: Source, formats: list[Path]) -> None:
    name = priced.stem
    with styled(style):
        if name == "finite_strike":
            figure = finite_strike_drawing.draw(read_frame(priced))
        else:
            draw = getattr(drawing, f"draw_{name}")
            figure = draw(TABLES[name](priced))
        save_figure(figure, formats)


if __name__ == "__main__":
    run(main)
