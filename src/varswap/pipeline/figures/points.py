"""A priced figure's points, as CSV."""

import math

from varswap.files.output import csv_text
from varswap.pipeline.figures.priced import Line, PricedFigure, PricedPanel

_PAPER_NAMES = {"v0": "V0", "maturity": "T"}


def curve_label(panel: PricedPanel, line: Line) -> str:
    name, value = panel.spec.curves.name, line.value
    if value is None:
        return ""
    return f"r={value * 100:g}%" if name == "r" else f"{_PAPER_NAMES.get(name, name)}={value:g}"


def points_csv(panels: PricedFigure) -> str:
    rows = [["panel", "quantity", "curve", "x_name", "x", "y"]]
    for name, panel in panels.items():
        x_name = _PAPER_NAMES.get(panel.spec.x.name, panel.spec.x.name)
        for line in panel.lines:
            head = [name, line.quantity, curve_label(panel, line), x_name]
            rows += (
                [*head, f"{x:.10g}", f"{y:.10g}"]
                for x, y in zip(panel.x, line.y, strict=True)
                if not math.isnan(y)
            )
    return csv_text(rows)
