"""How far the digitised points of a published figure lie from our curves."""

import math
from collections import defaultdict
from typing import NamedTuple

from varswap.paper.published import Published
from varswap.pipeline.figures.priced import PricedFigure, PricedPanel


class Residual(NamedTuple):
    panel: str
    x: float
    y: float
    steps: float  # Digitised less computed, in steps of the PDF's grid; inf if we lack the point.


def residuals(figure: str, panels: PricedFigure, published: Published) -> list[Residual]:
    number = figure.rpartition("figure_")[2]
    groups: dict[tuple[str, str], dict[str, list[dict[str, str]]]] = defaultdict(dict)
    for point in published.figure_points:
        if point["figure"] == number:
            groups[point["panel"], point["quantity"]].setdefault(point["curve"], []).append(point)

    misses = []
    for (name, quantity), curves in groups.items():
        ours = _our_curves(panels.get(name), quantity)
        # Some printed labels are wrong, so curves are paired by the order of their values.
        for rank, label in enumerate(sorted(curves, key=_label_value)):
            computed = ours[rank] if len(ours) == len(curves) else {}
            for point in curves[label]:
                x, y = float(point["x"]), float(point["y"])
                miss = y - computed.get(round(x, 9), math.inf)
                steps = math.inf if math.isnan(miss) else miss / float(point["resolution"])
                misses.append(Residual(name, x, y, steps))
    return misses


def largest_miss(misses: list[Residual]) -> float:
    return max(abs(residual.steps) for residual in misses)


def _label_value(label: str) -> float:
    return float(label.partition("=")[2].removesuffix("%") or 0)


def _our_curves(panel: PricedPanel | None, quantity: str) -> list[dict[float, float]]:
    if panel is None:
        return []
    lines = [line for line in panel.lines if line.quantity == quantity]
    xs = [round(x, 9) for x in panel.x]
    ordered = sorted(lines, key=lambda line: line.value or 0)
    return [dict(zip(xs, line.y, strict=True)) for line in ordered]
