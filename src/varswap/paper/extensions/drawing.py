"""Draw the tables of the convex order, the convexity correction and rough volatility."""

import numpy as np
from matplotlib.figure import Figure

from varswap.pipeline.figures.drawing import WIDTH
from varswap.pipeline.figures.keys import LineStyle, curve_style, needs_numbers
from varswap.pipeline.figures.numbering import number_lines
from varswap.pipeline.table_formats import Table

_STYLES = (("o", "-"), ("s", "--"), ("^", "-."), ("D", ":"))
_POINTS = 1e4


def draw_convex_order(table: Table) -> Figure:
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


def draw_convexity(table: Table) -> Figure:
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


def draw_rough_heston(table: Table) -> Figure:
    figure = Figure(figsize=(WIDTH, 4.2), layout="constrained")
    axes, lines = figure.subplots(), table.frame.groupby("hurst", sort=False)
    numbers = {}
    for rank, (hurst, line) in enumerate(lines):
        n, gap, leading_term = abs(line[["n", "gap", "leading_term"]].to_numpy(float).T)
        is_heston = rank == len(lines) - 1
        style = _style(rank, len(lines), "Heston" if is_heston else f"$H$ = {hurst}")
        (drawn,) = axes.plot(n, _POINTS * gap, **style)
        numbers[drawn] = rank + 1
        if leading_term.all():  # At ρ = 0 there is none.
            label = "Leading term" if is_heston else None
            axes.plot(n, _POINTS * leading_term, color="0.7", linewidth=3, zorder=1.9, label=label)
    axes.set(xscale="log", yscale="log", xlabel="Sampling periods $n$")
    axes.set_ylabel("$|K_d - K_c|$ (variance points)")
    if needs_numbers(len(lines)):
        number_lines(axes, numbers)
    _make_room_for_legend(figure, len(lines))
    figure.suptitle(table.title)
    note = r"Computed without simulation. The leading terms fall as $n^{-(H + 1/2)}$."
    figure.legend(loc="outside lower center", ncols=5, title=note)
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
