"""Compare freshly digitised points with the published file."""

import math
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError
from varswap.paper.digitise.points import Point
from varswap.paper.published import read_rows

_ROUNDING_OF_RESOLUTION = 0.05  # The file gives it to two digits.


class Comparison(NamedTuple):
    largest_miss: float  # in steps
    problems: list[str]


def read_points(path: Path) -> list[Point]:
    points = []
    for line, row in enumerate(read_rows(path, *Point._fields), start=2):
        try:
            figure = int(row["figure"])
            x, y, resolution = float(row["x"]), float(row["y"]), float(row["resolution"])
            is_valid = math.isfinite(x + y + resolution) and resolution > 0
        except ValueError:
            is_valid = False
        if not is_valid:
            raise InputError(
                "figure, x and y must be numbers, and resolution positive",
                source=str(path),
                row=line,
            )
        names = row["panel"], row["quantity"], row["curve"], row["x_name"]
        points.append(Point(figure, *names, x, y, resolution))
    return points


def compare(digitised: list[Point], published: list[Point]) -> Comparison:
    """Both must hold the same points and steps, and each y must agree within one step."""
    in_pdf, in_file = Counter(map(_place, digitised)), Counter(map(_place, published))
    problems = [f"{place}: only in the published file" for place in (in_file - in_pdf).elements()]
    problems += [f"{place}: only in the PDF" for place in (in_pdf - in_file).elements()]
    by_place = {_place(point): point for point in digitised}
    largest_miss = 0.0
    for theirs in published:
        place = _place(theirs)
        ours = by_place.get(place)
        if ours is None:
            continue
        miss = abs(ours.y - theirs.y) / theirs.resolution
        largest_miss = max(largest_miss, miss)
        if miss > 1:
            problems.append(f"{place}: {ours.y:.7g} is {miss:,.2f} steps from {theirs.y:.7g}")
        elif not math.isclose(ours.resolution, theirs.resolution, rel_tol=_ROUNDING_OF_RESOLUTION):
            problems.append(f"{place}: a step is {ours.resolution:.2g}, not {theirs.resolution:g}")
    return Comparison(largest_miss, problems)


def _place(point: Point) -> str:
    curve = f"{point.quantity} {point.curve}".strip()
    return f"Figure {point.figure}, {point.panel}, {curve}, {point.x_name} = {point.x}"
