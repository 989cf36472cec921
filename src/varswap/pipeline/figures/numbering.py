"""Write a number on each of many lines, where it is least likely to be taken for another's."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

_PLACES_PER_LINE = 60
_NUMBER_SIZE = (0.045, 0.05)  # Its width and height, as fractions of the axes.
_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "linewidth": 0}


def number_lines(axes: Axes, numbers: dict[Line2D, int]) -> None:
    if not numbers:
        return
    axes.autoscale_view()
    places = np.array([_places_on(line, axes) for line in numbers])  # By line, place and x or y.
    heights = places[:, :, 1]
    is_free = np.all((places > 0.02) & (places < 0.98), axis=2)
    for index, number in enumerate(numbers.values()):
        if not is_free[index].any():
            continue
        distances = np.abs(np.delete(heights, index, axis=0) - heights[index])
        clearance = np.fmin.reduce(distances, axis=0, initial=1.0)
        place = places[index, np.argmax(np.where(is_free[index], clearance, -1))]
        is_free &= np.any(np.abs(places - place) > _NUMBER_SIZE, axis=2)
        axes.annotate(
            str(number),
            place,
            xycoords="axes fraction",
            ha="center",
            va="center",
            size="x-small",
            bbox=_BACKING,
            in_layout=False,
        )


def _places_on(line: Line2D, axes: Axes) -> np.ndarray:
    """Points along the line, as fractions of the axes."""
    points = (axes.transScale + axes.transLimits).transform(line.get_xydata())
    indices = np.arange(len(points))
    along = np.linspace(0, len(points) - 1, _PLACES_PER_LINE)
    return np.column_stack([np.interp(along, indices, column) for column in points.T])
