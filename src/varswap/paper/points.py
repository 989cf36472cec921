"""A priced figure's points, as CSV."""

from typing import Any

from varswap.files.output import csv_text

_PAPER_NAMES = {"v0": "V0", "maturity": "T"}


def curve_label(panel: dict[str, Any], line: dict[str, Any]) -> str:
    name, value = panel["curves"]["name"], line["value"]
    if value is None:
        return ""
    return f"r={value * 100:g}%" if name == "r" else f"{_PAPER_NAMES.get(name, name)}={value:g}"


def points_csv(panels: dict[str, Any]) -> str:
    rows = [["panel", "quantity", "curve", "x_name", "x", "y"]]
    for name, panel in panels.items():
        x_name = _PAPER_NAMES.get(panel["x"]["name"], panel["x"]["name"])
        for line in panel["lines"]:
            head = [name, line["quantity"], curve_label(panel, line), x_name]
            points = zip(panel["x"]["values"], line["y"], strict=True)
            rows += ([*head, f"{x:.10g}", f"{y:.10g}"] for x, y in points)
    return csv_text(rows)
