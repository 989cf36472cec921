"""Draw priced curves. Nothing here prices."""

import math
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from varswap.pipeline.figures.captions import (
    SYMBOLS,
    Layout,
    equation,
    footer,
    literal,
    panel_title,
)
from varswap.pipeline.figures.priced import PricedFigure, PricedPanel, read_figure
from varswap.pipeline.figures.style import save_figure, styled

Legend = dict[str, Line2D]

WIDTH, ROW_HEIGHT = 7.2, 2.7
PLAIN_WIDTH, PLAIN_ROW_HEIGHT = 6.3, 2.2  # 16 cm wide: an A4 page inside margins of 2.5 cm.
# Dashes tell curves apart, and markers and lightness tell quantities apart, so grey print works.
_DASHES = ((0, (5, 2)), (0, (6, 1.5, 1.2, 1.5)), (0, (1.2, 1.4)))
_COLOURS = {"continuous": "C1", "discrete": "C0", "gap": "C0", "expansion": "C2"}
_NAMES = {"continuous": "$K_c$", "discrete": "$K_d$", "expansion": "$K_c + a_1/n$"}
_X_LABELS = {
    "n": "Number of periods $n$",
    "rho": r"Correlation $\rho$",
    "maturity": "Maturity $T$ (years)",
    "gamma": r"Volatility of variance $\gamma$",
    "sigma": r"Volatility of variance $\sigma$",
}


def write_figure(layout: Layout, inputs: list[Path], outputs: list[Path]) -> None:
    priced, style = inputs
    with styled(style):
        save_figure(draw_figure(read_figure(priced), layout), outputs)


def draw_figure(panels: PricedFigure, layout: Layout) -> Figure:
    """The figure with its title, and with notes that say what was priced."""
    rows, columns = _grid(panels)
    figure = Figure(figsize=(WIDTH, ROW_HEIGHT * rows + 1 + 0.5 * (columns == 1)))
    legend = draw_panels(figure, panels, layout)
    figure.suptitle(literal(layout.title))

    notes = footer({name: panel.spec for name, panel in panels.items()}, layout)
    notes_height = (0.15 * len(notes) + 0.06) / figure.get_figheight()
    figure.text(0.5, notes_height, "\n".join(notes), ha="center", va="top", size="small")
    add_legend(figure, legend, notes_height)
    return figure


def plain_page(panels: PricedFigure) -> Figure:
    """An empty figure for a manuscript, whose own caption does the work of title and notes."""
    rows, _ = _grid(panels)
    return Figure(figsize=(PLAIN_WIDTH, PLAIN_ROW_HEIGHT * rows + 0.45))


def draw_panels(figure: Figure, panels: PricedFigure, layout: Layout) -> Legend:
    """Draw each panel on axes of its own, and return the entries of the figure's legend."""
    specs = {name: panel.spec for name, panel in panels.items()}
    legend: Legend = {}
    for index, panel in enumerate(panels.values(), start=1):
        axes = figure.add_subplot(*_grid(panels), index)
        legend |= draw_panel(axes, panel)
        axes.set_title(panel_title(panel.spec, panel.matched, specs))
        if layout.y_limits:
            axes.set_ylim(*layout.y_limits)
    return legend


def add_legend(figure: Figure, legend: Legend, notes_height: float = 0) -> None:
    """Put the legend above the notes, and lay the panels out in the room that is left."""
    rows = math.ceil(len(legend) / 4)
    if legend:
        figure.legend(
            legend.values(),
            legend.keys(),
            loc="lower center",
            bbox_to_anchor=(0.5, notes_height),
            ncols=math.ceil(len(legend) / rows),
        )
    bottom = notes_height + (0.2 * rows + 0.08) / figure.get_figheight()
    figure.set_layout_engine(
        "constrained", rect=(0, bottom, 1, 1 - bottom), hspace=0.06, wspace=0.04
    )


def _grid(panels: PricedFigure) -> tuple[int, int]:
    columns = min(2, len(panels))
    return math.ceil(len(panels) / columns), columns


def draw_panel(axes: Axes, panel: PricedPanel) -> Legend:
    """Draw one panel, and return the entries that it adds to the figure's legend."""
    curves = panel.spec.curves
    entries = {}
    for line in panel.lines:
        quantity, value = line.quantity, line.value
        style: dict[str, Any] = {"color": _COLOURS[quantity]}
        words = [_NAMES[quantity]] if quantity in _NAMES else []
        if quantity != "continuous" and value is not None:
            style["linestyle"] = _DASHES[curves.points().index(value) % len(_DASHES)]
            words.append(equation(curves.name, value, digits=4))
        if quantity == "expansion":
            style |= {"marker": "o", "markevery": max(1, len(panel.x) // 15), "zorder": 1.9}
        (drawn,) = axes.plot(panel.x, line.y, **style)
        if line.rho0 is not None:
            root = equation("rho0", line.rho0, digits=3)
            drawn.set_label(f"{words[0]}: {root}" if math.isfinite(line.rho0) else words[0])
            if abs(line.rho0) <= 1:
                axes.plot(line.rho0, 0, marker="o", markersize=4.5, color="black", zorder=3)
        else:
            entries[", ".join(words)] = drawn

    is_gap = panel.spec.quantities == ["gap"]
    if is_gap:
        axes.axhline(0, color=_COLOURS["continuous"], zorder=1.8)
    if axes.get_legend_handles_labels()[1]:
        low, high = axes.get_ylim()
        axes.set_ylim(low, high + 0.3 * (high - low))  # Room for the legend above the curves.
        axes.legend(loc="upper right")
    _label_axes(axes, panel, is_gap)
    return entries


def _label_axes(axes: Axes, panel: PricedPanel, is_gap: bool) -> None:
    name, source = panel.spec.x.name, panel.spec.setting.model
    label = _X_LABELS.get(name, f"${SYMBOLS.get(name, literal(name))}$")
    if name == "gamma" and "schobel_zhu" in (source, panel.spec.model):
        label = r"Volatility of volatility $\gamma$"
    axes.set_xlabel(label)
    axes.set_ylabel("Fair strike (variance)")
    if is_gap:
        power = math.floor(math.log10(max(map(abs, axes.get_ylim()))))
        axes.yaxis.set_major_formatter(
            lambda y, _: f"{round(y / 10**power, 9) + 0:g}".replace("-", "−")
        )
        axes.set_ylabel(rf"$K_d - K_c$ (variance $\times\,10^{{{-power}}}$)")
    axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10], integer=name == "n"))
    if name in ("maturity", "gamma", "sigma"):
        ticks = axes.xaxis.get_major_locator().tick_values(0, max(panel.x))
        axes.set_xlim(0, ticks[-1])
