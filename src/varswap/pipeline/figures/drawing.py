"""Draw priced curves. Nothing here prices."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from varswap.pipeline.figures.captions import footer, literal, panel_title, symbol
from varswap.pipeline.figures.keys import COLOURS, ColourKey, DashKey, Legend, key_of
from varswap.pipeline.figures.numbering import number_lines
from varswap.pipeline.figures.priced import PricedFigure, PricedPanel
from varswap.pipeline.specs import FigureLayout

WIDTH, ROW_HEIGHT = 7.2, 2.7
PLAIN_WIDTH, PLAIN_ROW_HEIGHT = 6.3, 2.2  # 16 cm wide: an A4 page inside margins of 2.5 cm.
_LEGEND_COLUMNS, _LEGEND_ROWS = 4, 2  # A legend with more rows makes the figure taller.
_NOTE_LINES = 3  # So do more lines of notes.
_ROLES = {"v0": "Initial state", "vol_of_vol": "Noise in the volatility", "rho": "Correlation"}
_X_LABELS = {
    "n": "Number of periods $n$",
    "rho": r"Correlation $\rho$",
    "maturity": "Maturity $T$ (years)",
    "gamma": r"Volatility of variance $\gamma$",
    "sigma": r"Volatility of variance $\sigma$",
}


def draw_figure(panels: PricedFigure, layout: FigureLayout, remarks: Sequence[str] = ()) -> Figure:
    """The figure with its title, and with notes that say what was priced."""
    if not panels:
        return _left_out(layout)
    rows, columns = _grid(panels)
    extra_height = 1.5 if columns == 1 else 1
    notes = footer({name: panel.spec for name, panel in panels.items()}, layout, remarks)
    extra_height += 0.15 * max(0, len(notes) - _NOTE_LINES)
    figure = Figure(figsize=(WIDTH, ROW_HEIGHT * rows + extra_height))
    legend = draw_panels(figure, panels, layout)
    figure.suptitle(literal(layout.title))

    notes_inches = 0.15 * len(notes) + 0.06
    add_legend(figure, legend, notes_inches)
    top = notes_inches / figure.get_figheight()
    figure.text(0.5, top, "\n".join(notes), ha="center", va="top", size="small")
    return figure


def draw_plain(panels: PricedFigure, layout: FigureLayout) -> Figure:
    """The figure for a manuscript, whose own caption does the work of title and notes."""
    if not panels:
        return _left_out(layout)
    figure = plain_page(panels)
    add_legend(figure, draw_panels(figure, panels, layout))
    return figure


def _left_out(layout: FigureLayout) -> Figure:
    """In place of a figure of which the model has nothing, the line that says why."""
    lines = [literal(layout.title), *footer({}, layout)]
    figure = Figure(figsize=(WIDTH, 0.2 * len(lines) + 0.2))
    figure.text(0.5, 0.5, "\n".join(lines), ha="center", va="center", size="small")
    return figure


def plain_page(panels: PricedFigure) -> Figure:
    rows, _ = _grid(panels)
    return Figure(figsize=(PLAIN_WIDTH, PLAIN_ROW_HEIGHT * rows + 0.45))


def draw_panels(figure: Figure, panels: PricedFigure, layout: FigureLayout) -> Legend:
    """Draw each panel on axes of its own, and return the entries of the figure's legend."""
    specs = {name: panel.spec for name, panel in panels.items()}
    key = key_of(panels)
    legend: Legend = {}
    for index, panel in enumerate(panels.values(), start=1):
        axes = figure.add_subplot(*_grid(panels), index)
        legend |= draw_panel(axes, panel, key, layout.y_limits)
        axes.set_title(panel_title(panel.spec, panel.matched, specs))
    return legend


def add_legend(figure: Figure, legend: Legend, notes_inches: float = 0) -> None:
    """Put the legend above the notes, and lay the panels out in the room that is left."""
    bottom_inches = 0.08
    if legend:
        for columns in range(_LEGEND_COLUMNS, 0, -1):
            rows = math.ceil(len(legend) / columns)
            drawn = figure.legend(
                legend.values(),
                legend.keys(),
                loc="lower center",
                ncols=math.ceil(len(legend) / rows),
            )
            if columns == 1 or drawn.get_window_extent().width < 0.98 * figure.bbox.width:
                break
            drawn.remove()
        row_inches = 0.2 * (drawn.get_texts()[0].get_fontproperties().get_size() / 9)
        figure.set_figheight(figure.get_figheight() + row_inches * max(0, rows - _LEGEND_ROWS))
        drawn.set_bbox_to_anchor((0.5, notes_inches / figure.get_figheight()))
        bottom_inches += row_inches * rows
    bottom = notes_inches / figure.get_figheight() + bottom_inches / figure.get_figheight()
    figure.set_layout_engine(
        "constrained", rect=(0, bottom, 1, 1 - bottom), hspace=0.06, wspace=0.04
    )


def _grid(panels: PricedFigure) -> tuple[int, int]:
    columns = min(2, len(panels))
    return math.ceil(len(panels) / columns), columns


def draw_panel(
    axes: Axes,
    panel: PricedPanel,
    key: DashKey | ColourKey,
    y_limits: tuple[float, float] | None = None,
) -> Legend:
    """Draw one panel, and return the entries that it adds to the figure's legend."""
    entries, numbers = {}, {}
    for line in panel.lines:
        (drawn,) = axes.plot(panel.x, line.y, **key.style(line))
        if line.rho0 is not None and abs(line.rho0) <= 1:
            axes.plot(line.rho0, 0, marker="o", markersize=4.5, color="black", zorder=3)
        if isinstance(key, ColourKey):
            if key.is_numbered and line.value is not None:
                numbers[drawn] = key.ranks[line.value] + 1
        elif line.rho0 is None:
            entries[key.label(line)] = drawn
        else:
            drawn.set_label(key.label(line))  # ρ₀ differs by panel, so each has its own legend.

    is_gap = panel.spec.quantities == ["gap"]
    if is_gap:
        axes.axhline(0, color=COLOURS["continuous"], zorder=1.8)
    if axes.get_legend_handles_labels()[1]:
        low, high = axes.get_ylim()
        axes.set_ylim(low, high + 0.3 * (high - low))  # Room for the legend above the curves.
        axes.legend(loc="upper right")
    _label_axes(axes, panel, is_gap)
    if y_limits:
        axes.set_ylim(*y_limits)
    number_lines(axes, numbers)
    return key.legend() if isinstance(key, ColourKey) else entries


def _label_axes(axes: Axes, panel: PricedPanel, is_gap: bool) -> None:
    name, source = panel.spec.x.name, panel.spec.setting.model
    label = _X_LABELS.get(name, f"${symbol(name)}$")
    if panel.spec.setting.file and name not in ("n", "maturity"):  # Equations may mean anything.
        label = f"{_ROLES.get(panel.spec.x.role or '', '')} ${symbol(name)}$".strip()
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
    if name == "maturity" or (panel.spec.x.role == "vol_of_vol" and min(panel.x) >= 0):
        ticks = axes.xaxis.get_major_locator().tick_values(0, max(panel.x))
        axes.set_xlim(0, ticks[-1])
