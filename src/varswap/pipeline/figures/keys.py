"""How a reader tells a figure's lines apart: their styles, and the legend that explains them."""

import math
from typing import Any

from matplotlib import colormaps, rcParams
from matplotlib.lines import Line2D

from varswap.pipeline.figures.captions import equation
from varswap.pipeline.figures.priced import Line, PricedFigure

Legend = dict[str, Line2D]
LineStyle = dict[str, Any]  # Keywords of matplotlib's plot.

COLOURS = {"continuous": "C1", "discrete": "C0", "gap": "C0", "expansion": "C2"}
_NAMES = {"continuous": "$K_c$", "discrete": "$K_d$", "expansion": "$K_c + a_1/n$"}
_DASHES = _DASHED, _DASH_DOTTED, _DOTTED = (0, (5, 2)), (0, (6, 1.5, 1.2, 1.5)), (0, (1.2, 1.4))
_QUANTITY_DASHES: dict[str, Any] = {
    "continuous": "solid",
    "discrete": _DASHED,
    "expansion": _DOTTED,
    "gap": _DASH_DOTTED,
}
_MARKERS = "os^Dv<>p"
# One for each marker. None is red, which the shipped style keeps for the continuous strike.
_HUES = ("#14307d", "#e69f00", "#009e73", "#aa4499", "#56b4e9", "#8c564b", "#999933", "#666666")
_MARKERS_PER_LINE = 6


class CurveValues:
    """The values that the curves' parameter takes, in any panel."""

    def __init__(self, panels: PricedFigure) -> None:
        axes = [panel.spec.curves for panel in panels.values()]
        self.values = list(dict.fromkeys(value for axis in axes for value in axis.points()))
        self.own = {axis.own for axis in axes}
        self._name = axes[0].name
        self._digits = next((digits for digits in range(4, 17) if self._differ_at(digits)), 17)

    def label(self, value: float) -> str:
        text = equation(self._name, value, digits=self._digits)
        return f"{text} (this set)" if value in self.own else text

    def _differ_at(self, digits: int) -> bool:
        labels = {equation(self._name, value, digits=digits) for value in self.values}
        return len(labels) == len(self.values)


class DashKey:
    """For a few curves. Dashes tell curves apart; markers and lightness tell quantities apart."""

    def __init__(self, curves: CurveValues) -> None:
        self._curves = curves

    def style(self, line: Line) -> LineStyle:
        style: LineStyle = {"color": COLOURS[line.quantity]}
        if line.quantity != "continuous" and line.value is not None:
            style["linestyle"] = _DASHES[self._curves.values.index(line.value)]
        if line.quantity == "expansion":
            style |= {"marker": "o", "markevery": max(1, len(line.y) // 15), "zorder": 1.9}
        return style

    def label(self, line: Line) -> str:
        words = [_NAMES[line.quantity]] if line.quantity in _NAMES else []
        if line.quantity != "continuous" and line.value is not None:
            words.append(self._curves.label(line.value))
        label = ", ".join(words)
        return label + _roots_text([] if line.rho0 is None else [line.rho0])


class ColourKey:
    """For any number of curves. Dashes tell quantities apart, and colours tell curves apart.

    So that grey print works, a curve also has a marker or, when markers run out, a number.
    """

    def __init__(self, curves: CurveValues, panels: PricedFigure) -> None:
        self._curves = curves
        self._lines = [line for panel in panels.values() for line in panel.lines]
        self.ranks = {value: rank for rank, value in enumerate(sorted(curves.values))}
        self.is_numbered = needs_numbers(len(self.ranks))

    def style(self, line: Line) -> LineStyle:
        style: LineStyle = {"linestyle": _QUANTITY_DASHES[line.quantity]}
        if line.value is None:
            return style | {"color": COLOURS[line.quantity]}
        # Staggered, so that the markers of curves that coincide do not hide each other.
        spacing = max(1, len(line.y) // _MARKERS_PER_LINE)
        first = spacing * self.ranks[line.value] // len(self.ranks)
        return style | self._curve_style(line.value) | {"markevery": (first, spacing)}

    def legend(self) -> Legend:
        """An entry for each quantity and one for each curve, rather than one for each pair."""
        legend = {}
        for line in self._lines:
            colour = COLOURS[line.quantity] if line.value is None else "black"
            name = _NAMES.get(line.quantity, "$K_d - K_c$")
            legend[name] = Line2D([], [], color=colour, linestyle=_QUANTITY_DASHES[line.quantity])
        for value, rank in self.ranks.items():
            lines = [line for line in self._lines if line.value == value]
            roots = [line.rho0 for line in lines if line.rho0 is not None]
            number = f"[{rank + 1}] " if self.is_numbered else ""
            if lines:
                label = number + self._curves.label(value) + _roots_text(roots)
                legend[label] = Line2D([], [], **self._curve_style(value))
        return legend

    def _curve_style(self, value: float) -> LineStyle:
        style = curve_style(self.ranks[value], len(self.ranks))
        if value in self._curves.own:
            style["linewidth"] = 1.7 * rcParams["lines.linewidth"]
        return style


def needs_numbers(count: int) -> bool:
    return count > len(_MARKERS)


def curve_style(rank: int, count: int) -> LineStyle:
    """The look of one of `count` curves: a hue and a marker, or else a shade of a scale."""
    if not needs_numbers(count):
        return {"color": _HUES[rank], "marker": _MARKERS[rank]}
    # The last sixth of viridis is too pale for a thin line.
    return {"color": colormaps["viridis"].resampled(math.ceil(1.2 * count))(rank)}


def key_of(panels: PricedFigure) -> DashKey | ColourKey:
    """Dashes, as in the paper, wherever they are enough."""
    curves = CurveValues(panels)
    quantities = {quantity for panel in panels.values() for quantity in panel.spec.quantities}
    has_dashed_lines = quantities != {"continuous"}
    shares_a_colour = {"discrete", "gap"} <= quantities
    if len(curves.values) <= len(_DASHES) and has_dashed_lines and not shares_a_colour:
        return DashKey(curves)
    return ColourKey(curves, panels)


def _roots_text(roots: list[float]) -> str:
    """A curve's ρ₀ in each panel, if it has any."""
    if not any(map(math.isfinite, roots)):
        return ""
    return f": {equation('rho0', *roots, digits=3)}".replace("nan", "none")
