"""Draw the published points over our curves, for the report and for the article."""

from pathlib import Path

from step import Source, run

from varswap.files.output import write_text
from varswap.paper.published import Published
from varswap.paper.report.overlays import draw_overlaid, overlays_of
from varswap.paper.residuals import residuals
from varswap.pipeline.figures.priced import by_name, read_figure, read_layout
from varswap.pipeline.figures.style import save_figure, styled


def main(
    priced: list[Path],
    *,
    published: list[Source],
    style: Source,
    for_report: list[Path],
    for_article: list[Path],
) -> None:
    points_published = Published(published[0].parent)
    json_files, pdf_files = by_name(for_report), by_name(for_article)
    for name, path in by_name(priced).items():
        panels, layout = read_figure(path), read_layout(path)
        misses = residuals(name, panels, points_published)
        points = {key: [point for point in misses if point.panel == key] for key in panels}
        with styled(style):
            if name in pdf_files:
                save_figure(draw_overlaid(panels, layout, points), [pdf_files[name]])
            write_text(
                json_files[name],
                overlays_of(name, panels, layout, points, points_published).model_dump_json(),
            )


if __name__ == "__main__":
    run(main)
