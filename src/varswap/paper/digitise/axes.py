"""Map positions on the page to values, by a panel's own ticks and their labels."""

import math
import re
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from varswap.errors import InputError
from varswap.paper.digitise.pages import SAME_PLACE, Box, Page, Vertex, Word

_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_POWER_OF_TEN = re.compile(r"10(-?\d{1,2})")  # The raised exponent joins the 10 in one word.
_LONGEST_TICK = 0.05  # as a share of the frame


class Axis(NamedTuple):
    """value = intercept + slope × position."""

    intercept: float
    slope: float
    step: float  # one unit of the PDF's coordinate grid, as a value

    def value(self, position: float) -> float:
        return self.intercept + self.slope * position


def x_axis(page: Page, frame: Box, vertices: list[Vertex]) -> Axis:
    """The x axis of a panel, whose curves have these vertices."""
    longest = _LONGEST_TICK * (frame.top - frame.bottom)
    segments = [stroke.vertices for stroke in page.strokes if frame.holds(*stroke.vertices)]
    ticks = _ticks(segments, frame.bottom, longest)
    below = [word for word in page.words if word.box.top < frame.bottom]
    anchors = {word: Vertex((word.box.left + word.box.right) / 2, word.box.top) for word in below}
    labels = [_label(Vertex(tick, frame.bottom), anchors) for tick in ticks]
    grid = _grid(frame.left, frame.right, [vertex.x for vertex in vertices] + ticks)
    return _fit(ticks, tick_values(labels), grid)


def y_axis(page: Page, frame: Box, vertices: list[Vertex], lowest_tick: float | None) -> Axis:
    """The y axis of a panel, whose curves have these vertices."""
    longest = _LONGEST_TICK * (frame.right - frame.left)
    segments = [stroke.vertices for stroke in page.strokes if frame.holds(*stroke.vertices)]
    mirrored = [[Vertex(y, x) for x, y in segment] for segment in segments]
    ticks = _ticks(mirrored, frame.left, longest)
    beside = [word for word in page.words if word.box.right < frame.left]
    anchors = {
        word: Vertex(word.box.right, (word.box.bottom + word.box.top) / 2) for word in beside
    }
    labels = [_label(Vertex(frame.left, tick), anchors) for tick in ticks]
    exponent = _exponent(page, frame)
    values = [value.scaleb(exponent) for value in tick_values(labels, lowest_tick)]
    grid = _grid(frame.bottom, frame.top, [vertex.y for vertex in vertices] + ticks)
    return _fit(ticks, values, grid)


def tick_values(labels: list[Decimal], lowest_tick: float | None = None) -> list[Decimal]:
    """The evenly spaced values for which the labels stand.

    Some axes print one digit too few, so 0.0121, 0.01215, 0.0122 read 0.0121, 0.0121, 0.0122.
    Such ticks are half a unit of the last digit apart, and every second one is rounded, either way.
    """
    spacings = {upper - lower for lower, upper in pairwise(labels)}
    if len(spacings) == 1 and min(spacings) > 0:
        return labels

    half_unit = Decimal(5).scaleb(min(int(label.as_tuple().exponent) for label in labels) - 1)
    readings = []
    for first in (labels[0] - half_unit, labels[0], labels[0] + half_unit):
        values = [first + index * half_unit for index in range(len(labels))]
        fits = all(abs(a - b) <= half_unit for a, b in zip(values, labels, strict=True))
        if fits and lowest_tick in (None, float(first)):
            readings.append(values)
    if len(readings) != 1:
        problem = "more than one scale" if readings else "no linear scale"
        raise InputError(f"the tick labels {', '.join(map(str, labels))} fit {problem}")
    return readings[0]


def _ticks(segments: list[list[Vertex]], edge: float, longest: float) -> list[float]:
    """The x of each short, upright segment that stands on the line y = edge."""
    ticks: list[float] = []
    for segment in sorted(segment for segment in segments if len(segment) == 2):
        foot, tip = segment
        is_upright = abs(tip.x - foot.x) < SAME_PLACE
        is_tick = is_upright and abs(foot.y - edge) < SAME_PLACE and 0 < tip.y - edge < longest
        if is_tick and (not ticks or foot.x - ticks[-1] > SAME_PLACE):
            ticks.append(foot.x)
    if len(ticks) < 2:
        raise InputError("an axis has fewer than two ticks")
    return ticks


def _label(tick: Vertex, anchors: dict[Word, Vertex]) -> Decimal:
    """The nearest number to the tick, which must be within its own height of it."""
    numbers = [word for word in anchors if _NUMBER.fullmatch(word.text)]
    nearest = min(numbers, key=lambda word: math.dist(tick, anchors[word]), default=None)
    if nearest is None or math.dist(tick, anchors[nearest]) > nearest.box.top - nearest.box.bottom:
        raise InputError("a tick has no label")
    return Decimal(nearest.text)


def _exponent(page: Page, frame: Box) -> int:
    """The k of an "x 10^k" on the frame's top left corner, or else 0."""
    for times, power in pairwise(page.words):
        distance = math.dist((times.box.left, times.box.bottom), (frame.left, frame.top))
        is_on_corner = distance < times.box.top - times.box.bottom
        if times.text == "x" and is_on_corner and (match := _POWER_OF_TEN.fullmatch(power.text)):
            return int(match[1])
    return 0


def _grid(start: float, end: float, positions: list[float]) -> float:
    """The spacing of the coarsest grid that holds the frame's edges and all the positions.

    The figures were drawn in whole units of a printer's grid, and then scaled onto the page.
    """
    # On a finer grid than this, any position would be close to a grid line.
    most_units = int((end - start) / (2 * SAME_PLACE))
    spacings = (end - start) / np.arange(1, most_units + 1)
    for offset in np.unique(positions) - start:
        misses = np.abs(offset - spacings * np.round(offset / spacings))
        spacings = spacings[misses < SAME_PLACE / 4]
    if not spacings.size:
        raise InputError("its curves were not drawn on a grid of whole units")
    return float(spacings[0])


def _fit(ticks: list[float], values: list[Decimal], grid: float) -> Axis:
    """The least-squares line, since each tick was itself moved onto the grid."""
    exact = np.array(values, dtype=float)
    slope, intercept = np.polyfit(ticks, exact, 1)
    axis = Axis(float(intercept), float(slope), step=float(slope * grid))
    if np.abs(intercept + slope * np.array(ticks) - exact).max() > 2 * axis.step:
        raise InputError("the ticks of an axis are not evenly spaced")
    return axis
