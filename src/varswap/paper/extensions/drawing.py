"""Draw the convex-order and convexity tables."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from varswap.paper.extensions.table_layouts import convex_order, convexity
from varswap.pipeline.figures.drawing import WIDTH
from varswap.pipeline.figures.keys import LineStyle, curve_style, needs_numbers
from varswap.pipeline.figures.numbering import number_lines
from varswap.pipeline.figures.style import save_figure, styled
from varswap.pipeline.table_formats import Table

_STYLES = (("o", "-"), ("s", "--"), ("^", "-."), ("D", ":"))
_POINTS = 1e4


def write_convex_order(priced: Path, style: Path, formats: list[Path]) -> None:
    with styled(style):
        save_figure(_draw_convex_order(convex_order(priced)), formats)


def write_convexity(priced: Path, style: Path, formats: list[Path]) -> None:
    with styled(style):
        save_figure(_draw_convexity(convexity(priced)), formats)


def _draw_convex_order(table: Table) -> Figure:
    panels = table.frame.groupby("n", sort=False)
    figure = Figure(figsize=(WIDTH, 3.8), layout="constrained")
    is_simulated = table.frame["standard_error"].astype(float).any()
    for (n, panel), axes in zip(
        panels, figure.subplots(1, len(panels), squeeze=False)[0], strict=True
    ):
        lines = panel.groupby("strike", sort=False)
        numbers = {}
        for rank, (strike, line) in enumerate(lines):
            rho, value, error = line[["rho", "difference", "standard_error"]].to_numpy(float).T
            style = _style(rank, len(lines), f"Strike {strike} $K_c$")
            bars = 2 * _POINTS * error if is_simulated else None
            drawn = axes.errorbar(rho, _POINTS * value, bars, **style)
            numbers[drawn.lines[0]] = rank + 1
        low, high = axes.get_ylim()
        axes.axhspan(min(low, 0), 0, color="0.92", zorder=0, label="Conjecture violated")
        axes.set(title=f"Heston, $n$ = {n}", xlabel=r"Correlation $\rho$", ylim=(min(low, 0), high))
        axes.set_ylabel("Discrete less continuous call\n(variance points)")
        if needs_numbers(len(lines)):
            number_lines(axes, numbers)
    _make_room_for_legend(figure, len(lines))
    figure.suptitle(table.title)
    note = "Computed without simulation."
    if is_simulated:
        note = "Computed; where by simulation, bars span two standard errors each way."
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, title=note
    )
    return figure


def _draw_convexity(table: Table) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.8), layout="constrained")
    axes, lines = figure.subplots(), table.frame.groupby("jumps", sort=False)
    numbers = {}
    for rank, (law, line) in enumerate(lines):
        n, correction = line[["n", "correction"]].to_numpy(float).T
        points, is_discrete = 100 * correction, np.isfinite(n)
        label = f"Jumps: {law}".replace("_", " ").replace("$", r"\$")
        style = _style(rank, len(lines), label)
        (drawn,) = axes.plot(n[is_discrete], points[is_discrete], **style)
        numbers[drawn] = rank + 1
        axes.axhline(points[-1], color=drawn.get_color(), linestyle=":", linewidth=1)
    axes.set(xscale="log", xlabel="Sampling periods $n$", ylim=(0, None))
    axes.set_xticks(n[is_discrete], [f"{count:.0f}" for count in n[is_discrete]])
    axes.set_xticks([], minor=True)
    axes.set_ylabel("$\\sqrt{K_d}$ less the volatility strike\n(volatility points)")
    if needs_numbers(len(lines)):
        number_lines(axes, numbers)
    _make_room_for_legend(figure, len(lines))
    figure.suptitle(table.title)
    note = "Heston, computed without simulation. Level lines: continuous sampling."
    figure.legend(loc="outside lower center", ncols=3, title=note)
    return figure


def _style(rank: int, count: int, label: str) -> LineStyle:
    if count <= len(_STYLES):
        marker, dashes = _STYLES[rank]
        return {"marker": marker, "linestyle": dashes, "label": label}
    number = f"[{rank + 1}] " if needs_numbers(count) else ""
    return curve_style(rank, count) | {"label": number + label}


def _make_room_for_legend(figure: Figure, count: int) -> None:
    extra_rows = max(0, count - 6) / 3
    figure.set_figheight(figure.get_figheight() + 0.2 * extra_rows)
