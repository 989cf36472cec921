"""The names of the paper's panels and curves, and the reading of one ambiguous axis."""

from typing import NamedTuple

Colour = tuple[float, ...]
RED, GREEN, BLUE = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
SOLID, DASHED, DASH_DOTTED, DOTTED = "solid", "dashed", "dash-dotted", "dotted"


class Style(NamedTuple):
    colour: Colour
    dash: str


class Curve(NamedTuple):
    quantity: str
    label: str
    style: Style


class Panel(NamedTuple):
    """Curves that share a style are listed in the order in which the PDF draws them."""

    name: str
    x_name: str
    curves: list[Curve]
    # Chooses among the readings of a y axis whose rounded labels allow more than one.
    lowest_tick: float | None = None


def _family(quantity: str, colour: Colour, labels: list[str]) -> list[Curve]:
    dashes = (DASHED, DASH_DOTTED, DOTTED)
    return [
        Curve(quantity, label, Style(colour, dash))
        for label, dash in zip(labels, dashes, strict=True)
    ]


def _continuous(*labels: str) -> list[Curve]:
    return [Curve("continuous", label, Style(RED, SOLID)) for label in labels]


def _both_models(x_name: str, curves: list[Curve], suffix: str = "") -> list[Panel]:
    return [Panel(model + suffix, x_name, curves) for model in ("heston", "hull_white")]


_SMALL_RHOS = ["rho=-0.3", "rho=0", "rho=0.3"]
_FIGURE_5_V0S = ["V0=0.045", "V0=0.09", "V0=0.135"]
_FIGURE_6_V0S = ["V0=0.072", "V0=0.09", "V0=0.108"]

_BY_RHO = _continuous("") + _family("discrete", BLUE, ["rho=-0.7", "rho=0", "rho=0.7"])
_BY_GAMMA = _continuous("") + _family("discrete", BLUE, ["gamma=0.5", "gamma=1.5", "gamma=2"])
_EXPANSIONS = [
    *_continuous(""),
    *_family("discrete", BLUE, _SMALL_RHOS),
    *_family("expansion", GREEN, _SMALL_RHOS),
]
_GAPS = _family("gap", BLUE, ["r=0%", "r=3.2%", "r=6%"])
_OVER_MATURITY = _continuous(*_FIGURE_5_V0S) + _family("discrete", BLUE, _FIGURE_5_V0S)
_OVER_GAMMA = _family("continuous", RED, _FIGURE_6_V0S) + _family("discrete", BLUE, _FIGURE_6_V0S)

# Each figure's panels, row by row from the top left.
FIGURES = {
    1: _both_models("n", _BY_RHO, "_1y") + _both_models("n", _BY_RHO, "_1m"),
    2: _both_models("n", _BY_GAMMA),
    3: _both_models("n", _EXPANSIONS, "_high_n") + _both_models("n", _EXPANSIONS, "_low_n"),
    4: _both_models("rho", _GAPS),
    5: _both_models("T", _OVER_MATURITY),
    6: _both_models("gamma", _OVER_GAMMA),
    7: [
        Panel("schobel_zhu_1y", "n", _BY_RHO),
        # The labels 0.0146, 0.0147, 0.0147, ... fit ticks from 0.0146 or from 0.01465.
        # published/README.md says why we take the second.
        Panel("schobel_zhu_1m", "n", _BY_RHO, lowest_tick=0.01465),
    ],
    8: [Panel("schobel_zhu", "rho", _GAPS)],
}
