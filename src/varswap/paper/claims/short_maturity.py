"""What becomes of the gap in Figure 5 as the maturity falls."""

import math

import numpy as np

import varswap as vs
from varswap.paper.claims.curves import CURVES, gaps_of
from varswap.paper.claims.findings import Finding, observed
from varswap.pipeline.figures.priced import PricedFigure, PricedPanel
from varswap.pipeline.settings import model_of

_SHORT_MATURITIES = np.array([1 / 120, 1 / 1200])
_ABOUT = 0.5  # A power is "about" the whole number that it rounds to.


def vanishes_quadratically(panels: PricedFigure) -> Finding:
    """Judged on the plotted points. The evidence adds the rate at fixed n, which differs."""
    plotted = [power for panel in panels.values() for power in _plotted_powers(panel)]
    fixed = [power for panel in panels.values() for power in _powers_with_one_period(panel)]
    heston, hull_white = panels["heston"], panels["hull_white"]
    example = gaps_of(heston)[-1]
    growing = [bool(np.all(np.diff(gap) < 0)) for gap in gaps_of(hull_white)]
    evidence = (
        f"The figure samples monthly (n = 12T), and there the gap {_behaviour(plotted)}: at the "
        f"shortest maturities its {len(plotted)} curves go as T to the power {_span(plotted)}. "
        f"Heston with V₀ = {heston.spec.curves.points()[-1]:g} has the gap {example[-1]:.4g} at "
        f"T = {heston.x[-1]:g} and {example[0]:.4g} at T = {heston.x[0]:g}. Hull-White's grows as "
        f"T falls on {sum(growing)} of its {len(growing)} curves. At fixed n the gap "
        f"{_behaviour(fixed)}: with n = 1 the power is {_span(fixed)}, and Propositions 6.2 and "
        "6.5 give 1."
    )
    return observed(_are_about(plotted, 2), evidence, CURVES)


def _plotted_powers(panel: PricedPanel) -> list[float]:
    return [_power(panel.x[0], panel.x[1], gap[0], gap[1]) for gap in gaps_of(panel)]


def _powers_with_one_period(panel: PricedPanel) -> list[float]:
    spec, powers = panel.spec, []
    for value in spec.curves.points():
        changes = {"maturity": _SHORT_MATURITIES, spec.curves.name: value}
        model = model_of(spec.setting, spec.model, **changes)
        gaps = vs.discretization_gap(model, _SHORT_MATURITIES, 1)
        powers.append(_power(_SHORT_MATURITIES[0], _SHORT_MATURITIES[1], gaps[0], gaps[1]))
    return powers


def _power(maturity: float, other_maturity: float, gap: float, other_gap: float) -> float:
    """The p for which c Tᵖ passes through both points."""
    return math.log(abs(gap / other_gap)) / math.log(maturity / other_maturity)


def _are_about(powers: list[float], whole: int) -> bool:
    return all(abs(power - whole) < _ABOUT for power in powers)


def _behaviour(powers: list[float]) -> str:
    for whole, words in enumerate(
        ("does not vanish", "vanishes linearly in T", "vanishes quadratically in T")
    ):
        if _are_about(powers, whole):
            return words
    return "has no common rate"


def _span(powers: list[float]) -> str:
    return f"{min(powers):.2f} to {max(powers):.2f}"
