"""Draw the rule graph with matplotlib, so that nobody needs Graphviz."""

import textwrap
from itertools import pairwise
from pathlib import Path

import matplotlib.path
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, PathPatch, Polygon

from varswap.paper.rule_graph.layout import Layout, Point, lay_out, without_shortcuts
from varswap.paper.rule_graph.planning import rule_edges
from varswap.pipeline.figures.style import save_figure

# Not `all`, whose rules depend on a user's own parameter sets.
_TARGETS = ["paper", "article", "report", "notebooks"]

# In inches.
_BOX_WIDTH, _BOX_HEIGHT = 1.45, 0.44
_COLUMN_STEP, _ROW_STEP = 2.0, 0.6
_MARGIN = 0.15
_HEAD = 0.1  # The length of an arrow's head.
_LETTERS_IN_A_LINE = 16
_INK, _TINT, _ARROW = "#14307d", "#e8edf9", "#666666"


def write_rule_graph(picture: Path) -> None:
    layout = lay_out(without_shortcuts(rule_edges(_TARGETS)))
    with matplotlib.style.context(["default", {"savefig.dpi": 180}]):
        save_figure(_draw(layout), [picture])


def _draw(layout: Layout) -> Figure:
    points = [point for route in layout.routes for point in route]
    right = max(point.column for point in points) * _COLUMN_STEP + _BOX_WIDTH + _MARGIN
    top = max(point.row for point in points) * _ROW_STEP + _BOX_HEIGHT / 2 + _MARGIN
    figure = Figure(figsize=(right + _MARGIN, 2 * top))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-_MARGIN, right), ylim=(top, -top))
    axes.set_axis_off()
    for route in layout.routes:
        _draw_arrow(axes, route)
    for name, point in layout.nodes.items():
        _draw_box(axes, name, point, is_target=name in _TARGETS)
    return figure


def _left_side(point: Point) -> tuple[float, float]:
    return point.column * _COLUMN_STEP, point.row * _ROW_STEP


def _draw_box(axes: Axes, name: str, point: Point, is_target: bool) -> None:
    x, y = _left_side(point)
    fill, ink = (_INK, "white") if is_target else (_TINT, _INK)
    corner, rounded = (x, y - _BOX_HEIGHT / 2), "round,pad=0,rounding_size=0.06"
    axes.add_patch(FancyBboxPatch(corner, _BOX_WIDTH, _BOX_HEIGHT, rounded, fc=fill, ec=_INK))
    axes.text(x + _BOX_WIDTH / 2, y, _wrapped(name), color=ink, size=11, ha="center", va="center")


def _wrapped(name: str) -> str:
    """A long name is broken after an underscore."""
    lines = textwrap.wrap(name.replace("_", "-"), _LETTERS_IN_A_LINE)
    return "\n".join(lines).replace("-", "_")


def _draw_arrow(axes: Axes, route: list[Point]) -> None:
    """Straight across each column that it passes, and curved between columns."""
    path = matplotlib.path.Path
    vertices: list[tuple[float, float]] = []
    codes = []
    for start, end in pairwise(route):
        (x0, y0), (x1, y1) = _left_side(start), _left_side(end)
        x0, x1 = x0 + _BOX_WIDTH, x1 - _HEAD
        middle = (x0 + x1) / 2
        codes += [path.LINETO if vertices else path.MOVETO, *[path.CURVE4] * 3]
        vertices += [(x0, y0), (middle, y0), (middle, y1), (x1, y1)]
    axes.add_patch(PathPatch(path(vertices, codes), fill=False, color=_ARROW))
    x, y = _left_side(route[-1])
    head = [(x, y), (x - _HEAD, y - _HEAD / 3), (x - _HEAD, y + _HEAD / 3)]
    axes.add_patch(Polygon(head, color=_ARROW, linewidth=0))
