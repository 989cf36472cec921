"""One image for each panel: our curves, the published points over them, and the residuals."""

import base64
import io
from typing import Any

from matplotlib.figure import Figure

from varswap.paper.captions import Panels, panel_title
from varswap.paper.plotting import draw_panel
from varswap.paper.published import TOLERANCE_IN_STEPS
from varswap.paper.residuals import Residual
from varswap.paper.style import save_as


def overlay(panels: Panels, name: str, found: list[Residual]) -> dict[str, Any]:
    figure = Figure(figsize=(4.2, 4.9), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    legend: dict[str, Any] = draw_panel(above, panels[name])
    above.set_title(panel_title(panels[name], panels), size="small")
    points = [point for point in found if point.panel == name]
    x, y, steps = ([getattr(point, key) for point in points] for key in ("x", "y", "steps"))
    size = 1.2 if len(points) > 500 else 2.5
    dots: dict[str, Any] = {"marker": "o", "markersize": size, "linestyle": "", "mew": 0}
    (legend["Published (digitised)"],) = above.plot(x, y, markerfacecolor="black", **dots)
    low, high = above.get_ylim()
    above.set_ylim(min([low, *y]), max([high, *y]))
    below.axhspan(-TOLERANCE_IN_STEPS, TOLERANCE_IN_STEPS, color="C2", alpha=0.25, linewidth=0)
    below.plot(x, steps, markerfacecolor="black", **dots)
    below.set(xlabel=above.get_xlabel(), ylabel="Residual (steps)")
    above.set_xlabel("")
    figure.legend(legend.values(), legend.keys(), loc="outside lower center", ncols=2)
    image = io.BytesIO()
    save_as(figure, image, "png")
    return {
        "png": base64.b64encode(image.getvalue()).decode(),
        "miss": max(map(abs, steps), default=0),
    }
