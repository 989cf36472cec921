"""Judge the shape of a figure's priced curves."""

import math

import numpy as np
import sympy

from varswap.numerics.kernels import Real
from varswap.paper.claims import printed
from varswap.paper.claims.algebra import T, mu, n
from varswap.paper.claims.findings import Finding, observed, unchecked
from varswap.paper.claims.values import values_of
from varswap.pipeline.figures.priced import PricedFigure, PricedPanel
from varswap.pipeline.settings import model_of, periods_of

CURVES = "Our curves, as plotted"


def _curves(panel: PricedPanel, quantity: str) -> Real:
    """One row for each curve; a single row if they are all the same."""
    return np.array([line.y for line in panel.lines if line.quantity == quantity])


def gaps_of(panel: PricedPanel) -> Real:
    if "gap" in panel.spec.quantities:
        return _curves(panel, "gap")
    return _curves(panel, "discrete") - _curves(panel, "continuous")


def dips_below(panels: PricedFigure) -> Finding:
    least = [_least_at_highest_rho(panel) for panel in panels.values()]
    gaps = np.concatenate(least)
    listed = ", ".join(f"{gap.min():.2g}" for gap in least)
    evidence = (
        f"At the highest ρ it is below on {np.count_nonzero(gaps < 0)} of {gaps.size} curves. "
        f"The least gap there, in each panel: {listed}."
    )
    return observed(all(gap.min() < 0 for gap in least), evidence, CURVES)


def _least_at_highest_rho(panel: PricedPanel) -> Real:
    """One gap for each curve that reaches the highest ρ."""
    if panel.spec.x.name == "rho":
        return gaps_of(panel)[:, np.argmax(panel.x)]
    return gaps_of(panel)[np.argmax(panel.spec.curves.points())].min(keepdims=True)


def violates(panels: PricedFigure) -> Finding:
    least = np.concatenate([gaps_of(panel).min(axis=1) for panel in panels.values()])
    evidence = (
        f"Kd falls below Kc on {np.count_nonzero(least < 0)} of the {least.size} curves. "
        f"The least gap is {least.min():.2g}."
    )
    return observed(least.min() < 0, evidence, CURVES)


def starts_as_expanded(panels: PricedFigure) -> Finding:
    """Whether each Hull-White curve leaves σ = 0 from the printed h₀, with the printed slope h₁."""
    panel, misses = panels["hull_white"], []
    spec, first = panel.spec, slice(6)
    for value, strikes in zip(spec.curves.points(), _curves(panel, "discrete"), strict=True):
        setting = spec.setting.changed(**{spec.curves.name: value})
        models = [model_of(setting, spec.model, **{spec.x.name: x}) for x in panel.x[first]]
        point = values_of(models[0]) | {T: setting.maturity, n: periods_of(setting.numbers)}
        point[mu] = point[mu] or 1e-20  # The printed forms divide by μ.
        exact = {symbol: sympy.Float(number, 80) for symbol, number in point.items()}
        h0, h1 = (float(h.xreplace(exact)) for h in printed.HULL_WHITE_IN_SIGMA)
        sigma = np.array([model.sigma for model in models])
        # (Kd − h₀)/σ tends to h₁.
        slope = np.polynomial.Polynomial.fit(sigma, (strikes[first] - h0) / sigma, len(sigma) - 1)
        misses.append(abs(slope(0) / h1 - 1))
    is_close = max(misses) < 1e-4
    evidence = (
        f"Extrapolated to σ = 0, (Kd − h₀)/σ {'is' if is_close else 'is not'} the printed h₁ to "
        f"4 digits on all {len(misses)} curves."
    )
    return observed(is_close, evidence, CURVES)


def crosses_once(panels: PricedFigure) -> Finding:
    gap = gaps_of(panels["heston_1y"])[-1]
    crossings = np.count_nonzero(np.diff(np.sign(gap)))
    evidence = (
        f"The gap is {gap[0]:.2g} at n = 1, {gap[1]:.2g} at n = 2 and {gap[-1]:.2g} at the end."
    )
    finding = observed(gap[0] > 0 and crossings == 1, evidence, CURVES)
    return finding.noting(f"Changes of sign: {crossings}.")


def turns(panels: PricedFigure) -> Finding:
    gaps = np.vstack([gaps_of(panel) for panel in panels.values()])
    turning = sum(np.diff(gap).min() < 0 < np.diff(gap).max() for gap in gaps)
    return observed(turning, f"It does not on {turning} of the {len(gaps)} curves.", CURVES)


def fits(panels: PricedFigure) -> Finding:
    low = [panel for name, panel in panels.items() if name.endswith("low_n")]
    misses = np.vstack([abs(_curves(p, "expansion") / _curves(p, "discrete") - 1) for p in low])
    worst, n = misses.max(axis=0), low[0].x
    evidence = ", ".join(f"{worst[i]:.1%} at n = {n[i]:g}" for i in (0, 3, 8, -1))
    reason = f"The paper names no tolerance to test. It misses Kd by up to {evidence}."
    return unchecked(reason)._replace(method=CURVES)


def _is_polynomial(curves: Real, degree: int) -> Finding:
    """Whether every curve has just that degree."""
    rounding_error = 1e-9 * abs(curves).max()
    last, beyond = (abs(np.diff(curves, order)).max(axis=-1) for order in (degree, degree + 1))
    is_exact = np.all(beyond < rounding_error) and np.all(last > rounding_error)
    verb = "are" if is_exact else "are not"
    return observed(
        is_exact, f"Differences of order {degree + 1} {verb} the first to vanish.", CURVES
    )


def is_linear(panels: PricedFigure) -> Finding:
    return _is_polynomial(np.vstack([gaps_of(panel) for panel in panels.values()]), 1)


def is_parabola(panels: PricedFigure) -> Finding:
    return _is_polynomial(_curves(panels["heston"], "discrete"), 2)


def flat(panels: PricedFigure) -> Finding:
    return _is_polynomial(_curves(panels["heston"], "continuous"), 0)


def flat_at_theta(panels: PricedFigure) -> Finding:
    panel = panels["heston"]
    index = np.argmin(
        abs(np.array(panel.spec.curves.points()) - panel.spec.setting.numbers["theta"])
    )
    return _is_polynomial(_curves(panel, "continuous")[index], 0)


def root_is_positive(panels: PricedFigure) -> Finding:
    lines = [line for panel in panels.values() for line in panel.lines]
    roots = [line.rho0 for line in lines if line.value == 0 and line.rho0 is not None]
    listed = " and ".join(f"{root:.3f}" for root in roots)
    return observed(roots and min(roots) > 0, f"It is {listed}.", CURVES)


def root_exceeds_one(panels: PricedFigure) -> Finding:
    lines = [line for line in panels["hull_white"].lines if (line.rho0 or 0) > 1]
    least = min((min(line.y) for line in lines), default=math.nan)
    evidence = f"{len(lines)} Hull-White curves have ρ₀ > 1; their least gap is {least:.2g}."
    return observed(least > 0, evidence, CURVES)


def grows(panels: PricedFigure) -> Finding:
    steps = np.vstack([np.diff(gaps_of(panel)) for panel in panels.values()])
    evidence = f"It grows at {np.count_nonzero(steps > 0)} of the {steps.size} steps."
    return observed(steps.min() > 0, evidence, CURVES)


def wider(panels: PricedFigure) -> Finding:
    ratios = gaps_of(panels["heston"]) / gaps_of(panels["hull_white"])
    evidence = f"Heston's gap is {ratios.min():.2f} to {ratios.max():.2f} times Hull-White's."
    return observed(ratios.min() > 1, evidence, CURVES)
