"""From the pages of the figures to their points, in the units of the axes."""

import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError, locating
from varswap.paper.digitise.axes import Axis, x_axis, y_axis
from varswap.paper.digitise.description import SOLID, Curve, Panel
from varswap.paper.digitise.pages import SAME_PLACE, Box, Page, Stroke, Vertex, read_pages


class Point(NamedTuple):
    """A row of bernard_cui_figures.csv."""

    figure: int
    panel: str
    quantity: str
    curve: str
    x_name: str
    x: float
    y: float
    resolution: float

    def cells(self) -> list[str]:
        names = [str(self.figure), self.panel, self.quantity, self.curve, self.x_name]
        return [*names, f"{self.x:g}", f"{self.y:.7g}", f"{self.resolution:.2g}"]


def digitise(pdf: Path, figures: dict[int, list[Panel]]) -> list[Point]:
    pages = read_pages(pdf, figures)
    points: list[Point] = []
    for figure, panels in figures.items():
        frames = _panel_frames(pages[figure])
        if len(frames) != len(panels):
            raise InputError(
                f"Figure {figure} has {len(frames)} panels drawn as vectors, "
                f"not {len(panels)}; published/README.md says which PDF is needed",
                source=str(pdf),
            )
        for panel, frame in zip(panels, frames, strict=True):
            with locating(source=str(pdf), key=f"Figure {figure}, panel {panel.name}"):
                points += _panel_points(figure, panel, pages[figure], frame)
    return points


def _panel_frames(page: Page) -> list[Box]:
    """The frames that lie in no other, row by row from the top left."""
    frames = [box for box in page.frames if not any(other.surrounds(box) for other in page.frames)]

    def reading_order(frame: Box) -> tuple[int, float]:
        frames_above = sum(other.bottom > frame.top for other in frames)
        return frames_above, frame.left

    return sorted(frames, key=reading_order)


def _panel_points(figure: int, panel: Panel, page: Page, frame: Box) -> Iterator[Point]:
    curves = _named_curves(panel, _plotted_strokes(page, frame))
    vertices = [vertex for curve in curves.values() for vertex in curve]
    across = x_axis(page, frame, vertices)
    up = y_axis(page, frame, vertices, panel.lowest_tick)
    for curve in curves:
        for vertex in curves[curve]:
            x, y = _sampled_x(across, vertex.x), up.value(vertex.y)
            yield Point(
                figure, panel.name, curve.quantity, curve.label, panel.x_name, x, y, up.step
            )


def _plotted_strokes(page: Page, frame: Box) -> list[Stroke]:
    """The strokes in the frame but not in its legend, with the pieces of long ones joined."""
    legends = [box for box in page.frames if frame.surrounds(box)]
    strokes: list[Stroke] = []
    for stroke in page.strokes:
        in_legend = any(legend.holds(*stroke.vertices) for legend in legends)
        if in_legend or not frame.holds(*stroke.vertices):
            continue
        if strokes and (whole := _joined(strokes[-1], stroke)):
            strokes[-1] = whole
        else:
            strokes.append(stroke)
    return strokes


def _joined(first: Stroke, second: Stroke) -> Stroke | None:
    """The two as one stroke, if either carries on where the other ends."""
    if first.style == second.style:
        for left, right in ((first, second), (second, first)):
            if math.dist(left.vertices[-1], right.vertices[0]) < SAME_PLACE:
                return Stroke(first.style, left.vertices + right.vertices[1:])
    return None


def _named_curves(panel: Panel, strokes: list[Stroke]) -> dict[Curve, list[Vertex]]:
    """The panel's curves as they are drawn. Strokes of other styles are axes and annotations."""
    drawn = Counter(stroke.style for stroke in strokes)
    for style, count in Counter(curve.style for curve in panel.curves).items():
        if drawn[style] != count:
            raise InputError(
                f"it has {drawn[style]} {style.dash} curves of the colour {style.colour}, "
                f"not {count}"
            )
    curves: dict[Curve, list[Vertex]] = {}
    for stroke in strokes:
        unseen = [
            each for each in panel.curves if each.style == stroke.style and each not in curves
        ]
        if unseen:
            curves[unseen[0]] = _data_vertices(stroke)
    return curves


def _data_vertices(stroke: Stroke) -> list[Vertex]:
    """Only the ends of a level solid line, since the PDF's writer merged most of its vertices."""
    heights = [vertex.y for vertex in stroke.vertices]
    if stroke.style.dash == SOLID and max(heights) - min(heights) < SAME_PLACE:
        return [stroke.vertices[0], stroke.vertices[-1]]
    return stroke.vertices


def _sampled_x(axis: Axis, position: float) -> float:
    """The number with the fewest decimals within a step of the position: 12, not 11.997."""
    value = axis.value(position)
    decimals = 0
    while abs(round(value, decimals) - value) > axis.step:
        decimals += 1
    return round(value, decimals) + 0.0  # Adding zero turns −0 into 0.
