"""Our curves with the published points over them.

The report has an image for each panel, with its residuals. The article has a PDF of each figure.
"""

import base64
import io
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from varswap.paper.published import TOLERANCE_IN_STEPS, Published
from varswap.paper.report.specs import Overlay, Overlays
from varswap.paper.residuals import Residual, relative_miss
from varswap.paper.stated import as_stated
from varswap.pipeline.figures.captions import differences, panel_title, plain_text
from varswap.pipeline.figures.drawing import add_legend, draw_panel, draw_panels, plain_page
from varswap.pipeline.figures.keys import Legend, key_of
from varswap.pipeline.figures.priced import PricedFigure, PricedPanel
from varswap.pipeline.figures.style import save_as
from varswap.pipeline.specs import FigureLayout

_DENSE = 500  # Points in a panel.


def overlays_of(
    name: str,
    panels: PricedFigure,
    layout: FigureLayout,
    points: dict[str, list[Residual]],
    published: Published,
) -> Overlays:
    """For the report. `points` holds the published points of each panel."""
    plotted = {key: panel.spec for key, panel in panels.items()}
    images = {
        key: _overlay(panel, panel_title(panel.spec, panel.matched, plotted), points[key])
        for key, panel in panels.items()
    }
    stated = as_stated(name, plotted, published)
    return Overlays(
        name=name,
        title=layout.title,
        panels=images,
        stated=plain_text(differences(stated, plotted)),
        plotted=plain_text(differences(plotted, stated)),
    )


def draw_overlaid(
    panels: PricedFigure, layout: FigureLayout, points: dict[str, list[Residual]]
) -> Figure:
    """The plain figure, with the published points of each panel."""
    figure = plain_page(panels)
    legend = draw_panels(figure, panels, layout)
    for axes, key in zip(figure.axes, panels, strict=True):
        legend |= _draw_points(axes, points[key])
    add_legend(figure, legend)
    return figure


def _overlay(panel: PricedPanel, title: str, points: list[Residual]) -> Overlay:
    figure = Figure(figsize=(4.2, 4.9))
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    legend = draw_panel(above, panel, key_of({title: panel}))
    legend |= _draw_points(above, points)
    above.set_title(title, size="small")
    steps = [point.steps for point in points]
    below.axhspan(-TOLERANCE_IN_STEPS, TOLERANCE_IN_STEPS, color="C2", alpha=0.25, linewidth=0)
    below.plot([point.x for point in points], steps, **_dots(points))
    below.set(xlabel=above.get_xlabel(), ylabel="Residual (steps)")
    above.set_xlabel("")
    extra_rows = max(0, len(legend) - 8) / 2
    figure.set_figheight(figure.get_figheight() + 0.2 * extra_rows)
    drawn = figure.legend(legend.values(), legend.keys(), loc="lower center", ncols=2)
    legend_top = drawn.get_window_extent().y1 / figure.bbox.height
    # The tight layout measures the text once, and the constrained one twice.
    figure.set_layout_engine("tight", pad=0.4, rect=(0, legend_top, 1, 1))
    return Overlay(
        png=embedded(figure),
        miss=max(map(abs, steps), default=0),
        share=str(relative_miss(points)) if points else "",
        step=max((point.step for point in points), default=0),
    )


def _draw_points(axes: Axes, points: list[Residual]) -> Legend:
    x, y = [point.x for point in points], [point.y for point in points]
    style, label = _dots(points), "Published (digitised)"
    if len(points) > _DENSE:
        # They would run together and hide our curves, so they form a grey band behind them.
        style |= {"markersize": 3.5, "mfc": "0.72", "zorder": 1.7}
        label = "Published (digitised, dense)"
    (drawn,) = axes.plot(x, y, **style)
    low, high = axes.get_ylim()
    axes.set_ylim(min([low, *y]), max([high, *y]))
    return {label: drawn}


def _dots(points: list[Residual]) -> dict[str, Any]:
    size = 1.2 if len(points) > _DENSE else 2.2
    return {"marker": "o", "markersize": size, "linestyle": "", "mew": 0, "mfc": "black"}


def embedded(figure: Figure) -> str:
    """The figure as a PNG, in Base64."""
    image = io.BytesIO()
    save_as(figure, image, "png")
    return base64.b64encode(image.getvalue()).decode()
