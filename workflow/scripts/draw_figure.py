"""Draw one priced figure. The plain form, for a manuscript, has no title and no notes."""

from pathlib import Path

from step import Source, run

from varswap.paper.published import Published
from varswap.paper.stated import remarks
from varswap.pipeline.figures.drawing import draw_figure, draw_plain
from varswap.pipeline.figures.priced import by_name, read_figure, read_layout
from varswap.pipeline.figures.style import save_figure, styled


def main(
    priced: Path,
    *,
    style: Source,
    published: list[Source],
    titled: list[Path],
    plain: Path | None = None,
) -> None:
    panels, layout = read_figure(priced), read_layout(priced)
    (name,) = by_name([priced])
    notes = remarks(name, panels, Published(published[0].parent))
    with styled(style):
        save_figure(draw_figure(panels, layout, notes), titled)
        if plain:
            save_figure(draw_plain(panels, layout), [plain])


if __name__ == "__main__":
    run(main)
