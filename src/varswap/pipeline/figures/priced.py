"""A figure's cached table, as the panels and lines that are drawn and judged."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from varswap.pipeline.results import read_columns, read_spec
from varswap.pipeline.specs import Figure, FigureLayout, Panel, Quantity


class Line(NamedTuple):
    quantity: Quantity
    value: float | None  # Of the curves' parameter; None if this line serves them all.
    y: list[float]
    rho0: float | None


class PricedPanel(NamedTuple):
    spec: Panel
    x: list[float]
    lines: list[Line]
    matched: dict[str, float]


PricedFigure = dict[str, PricedPanel]


def read_figure(path: Path) -> PricedFigure:
    table, panels, start = read_columns(path).to_pydict(), {}, 0
    for name, spec in read_spec(Figure, path).curves.panels.items():
        x, lines, end = spec.x.points(), [], start + table["panel"].count(name)
        for row in range(start, end, len(x)):
            quantity, y = table["quantity"][row], map(_number, table["y"][row : row + len(x)])
            rho0 = _number(table["rho0"][row]) if spec.has_roots(quantity) else None
            lines.append(Line(quantity, table["curve"][row], list(y), rho0))
        if not lines:  # All of the panel is left out.
            continue
        pair = {key: table[key][start] for key in ("mu", "sigma")}
        panels[name] = PricedPanel(spec, x, lines, {} if None in pair.values() else pair)
        start = end
    return panels


def read_layout(path: Path) -> FigureLayout:
    return read_spec(Figure, path).layout


def by_name(paths: Iterable[Path]) -> dict[str, Path]:
    """Such as figure_1, or as_captioned/figure_1 for its twin."""
    return {
        f"as_captioned/{path.stem}" if path.parent.name == "as_captioned" else path.stem: path
        for path in paths
    }


def _number(cell: float | None) -> float:
    return math.nan if cell is None else cell
