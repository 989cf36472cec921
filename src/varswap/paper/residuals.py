"""How far the digitised points of a published figure lie from our curves."""

import math
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from varswap.paper.published import Published
from varswap.pipeline.figures.priced import PricedFigure, PricedPanel


class Residual(NamedTuple):
    panel: str
    x: float
    y: float
    steps: float  # Digitised less computed, in steps of the PDF's grid; inf if we lack the point.
    step: float  # One unit of that grid, as a variance.
    quantity: str


class Miss(NamedTuple):
    """A distance from a published curve, as a share of what is plotted."""

    share: float
    of: str

    @property
    def percentage(self) -> str:
        """To two significant digits."""
        if math.isinf(self.share):
            return "∞"
        return f"{Decimal(f'{100 * self.share:.2g}'):,f}%"

    def __str__(self) -> str:
        return f"{self.percentage} of {self.of}"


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
                step = float(point["resolution"])
                steps = math.inf if math.isnan(miss) else miss / step
                misses.append(Residual(name, x, y, steps, step, quantity))
    return misses


def largest_miss(misses: list[Residual]) -> float:
    return max(abs(residual.steps) for residual in misses)


def relative_miss(misses: list[Residual]) -> Miss:
    """The largest share. A gap passes through zero, so it is set against its panel's range."""
    shares = []
    for panel in {point.panel for point in misses}:
        points = [point for point in misses if point.panel == panel]
        span = max(point.y for point in points) - min(point.y for point in points)
        for point in points:
            is_gap = point.quantity == "gap"
            scale, of = (span, "the plotted range") if is_gap else (point.y, "the plotted strike")
            shares.append(Miss(abs(point.steps * point.step / scale) if scale else math.inf, of))
    return max(shares)


def stated_misses(figures: dict[str, PricedFigure], published: Published) -> dict[str, Miss]:
    """By figure, how far the stated parameters miss where we infer others. The largest is first."""
    misses = {
        name.removeprefix("as_captioned/"): relative_miss(points)
        for name, panels in figures.items()
        if name.startswith("as_captioned/") and (points := residuals(name, panels, published))
    }
    return dict(sorted(misses.items(), key=lambda item: item[1], reverse=True))


def _label_value(label: str) -> float:
    return float(label.partition("=")[2].removesuffix("%") or 0)


def _our_curves(panel: PricedPanel | None, quantity: str) -> list[dict[float, float]]:
    if panel is None:
        return []
    lines = [line for line in panel.lines if line.quantity == quantity]
    xs = [round(x, 9) for x in panel.x]
    ordered = sorted(lines, key=lambda line: line.value or 0)
    return [dict(zip(xs, line.y, strict=True)) for line in ordered]
