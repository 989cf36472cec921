"""Section 7, the captions and the printed numbers, judged from results that are already priced."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from varswap.numerics.kernels import Real
from varswap.paper.claims.findings import (
    FAILS, HOLDS, OTHER_PARAMETERS, Claim, Finding, observed, unchecked,
)  # fmt: skip
from varswap.paper.published import (
    DISCREPANCY, MATCH, NOT_CHECKED, TOLERANCE_IN_STEPS, Comparison, Published, rounds_to,
)  # fmt: skip
from varswap.paper.residuals import largest_miss, residuals
from varswap.paper.tables import build_table, figure_annotations, shown

Panels = dict[str, dict[str, Any]]
Statement = tuple[str, str, str, Callable[[Panels], Finding]]
_CURVES, _ROUNDING = "Our curves", "Against the printed digits"


def claims(published: Published, priced: dict[str, Any]) -> Iterator[Claim]:
    def on_figure(number: int, judge: Callable[[Panels], Finding]) -> Finding:
        plotted = priced[f"figure_{number}"]
        return _or_plotted(
            judge(priced.get(f"as_captioned/figure_{number}", plotted)), judge(plotted)
        )

    yield from _tables(published, priced)
    for number in range(1, 9):
        name = f"figure_{number}"
        statement = "The curves are those of the stated parameters."
        finding = on_figure(number, lambda panels: _overlay(name, panels, published))  # noqa: B023
        yield Claim(f"7-figure-{number}", f"Figure {number}", statement, finding)
        for key, place, statement, judge in _statements(number, published):
            yield Claim(f"7-figure-{number}-{key}", place, statement, on_figure(number, judge))
    yield Claim(
        "7-sources",
        "Section 7.1",
        "Set 1 is similar to Broadie and Jain's, Set 2 is Broadie and Kaya's, and positive "
        "correlation occurs in foreign exchange.",
        unchecked("We have neither those papers' parameters nor market data."),
    )


def _or_plotted(stated: Finding, plotted: Finding) -> Finding:
    if stated.verdict != FAILS or plotted == stated:
        return stated
    evidence = f"As stated: {stated.evidence} With the plotted parameters: {plotted.evidence}"
    return Finding(OTHER_PARAMETERS if plotted.verdict == HOLDS else FAILS, stated.method, evidence)


def _digits(found: list[Comparison]) -> Finding:
    pairs = "; ".join(f"computed {shown(item)}, printed {item.reference}" for item in found)
    is_same = found and all(rounds_to(item.computed, item.reference) for item in found)
    notes = [item.note for item in found if item.status == DISCREPANCY]
    return observed(is_same, " ".join([f"{pairs.capitalize()}.", *notes]), _ROUNDING)


def _tables(published: Published, priced: dict[str, Any]) -> Iterator[Claim]:
    _, found = build_table("broadie_jain_table_5", published, priced)
    typed = [item for item in found if item.key.startswith("broadie_jain/")]
    finding = unchecked(
        "We do not have their printed numbers; published/README.md says how to add them."
    )
    statement = "The formula agrees with Table 5, column SV, of Broadie and Jain."
    yield Claim(
        "3-broadie-jain", "After Proposition 3.1", statement, _digits(typed) if typed else finding
    )

    strikes = priced["zhu_lian"]["table"]
    others = [published.compare(f"zhu_lian/formula/{n}", v) for n, v in strikes.items() if n != "4"]
    others = [item for item in others if item.status != NOT_CHECKED]
    statement = "Zhu and Lian's Table 3.1 is reproduced, except at n = 4."
    yield Claim("3-zhu-lian", "Remark 3.1", statement, _digits(others))
    theirs = published.compare("zhu_lian/formula/4", strikes["4"])
    ours = _digits([published.compare("zhu_lian/bernard_cui/4", strikes["4"])])
    value, error = priced["zhu_lian"]["simulated"]["4"]
    distance = abs(float(theirs.reference) - value) / error
    remark = (
        f"Simulation gives {value:.2f} ± {error:.2f}, {distance:.0f} standard errors from theirs."
    )
    finding = observed(ours.verdict == HOLDS and theirs.status != MATCH, ours.evidence, _ROUNDING)
    statement = "At n = 4 the strike is the paper's value, not Zhu and Lian's."
    yield Claim("3-zhu-lian-quarterly", "Remark 3.1", statement, finding.noting(remark))

    table = priced["table_1"]
    for case in ("Set 1", "Set 2"):
        for name, symbol in (("mu", "μ"), ("sigma", "σ"), ("critical_rate", "r*")):
            key, plotted = f"table_1/{case}/{name}", table.get(f"{case} as plotted", table[case])
            stated = published.compare(key, table[case][name])
            finding = _or_plotted(
                _digits([stated]), _digits([published.compare(key, plotted[name])])
            )
            place = "Footnote in section 7.1" if name == "critical_rate" else "Table 1"
            identifier = f"7-{case}-{name}".lower().replace(" ", "-").replace("_", "-")
            yield Claim(identifier, place, f"{case}: the printed value of {symbol}.", finding)
    rates = [(table[case]["r"], table[case]["critical_rate"]) for case in ("Set 1", "Set 2")]
    evidence = " and ".join(f"{r:.2%} against {best:.2%}" for r, best in rates) + "."
    finding = observed(all(r > best for r, best in rates), evidence)
    yield Claim("7-rates", "Footnote in section 7.1", "In both sets r exceeds r*.", finding)


def _statements(number: int, published: Published) -> list[Statement]:
    def printed_in(panel: str) -> Callable[[Panels], Finding]:
        name = f"figure_{number}"
        return lambda panels: _digits(
            figure_annotations(published, {name: {panel: panels[panel]}})[1]
        )

    text, caption = f"Section 7, on Figure {number}", f"Caption of Figure {number}"
    below = "below", text, "In every panel, Kd can be below Kc when ρ is high.", _dips_below
    linear = "linear", text, "The gap is linear in ρ.", _is_linear
    root = "root", text, "ρ₀ is positive at r = 0.", _root_is_positive
    conjecture = "conjecture", "Section 6.4", f"Figure {number} breaks the convex-order conjecture."
    by_figure: dict[int, list[Statement]] = {
        1: [
            ("matched", caption, "The printed μ and σ at T = 1/12.", printed_in("hull_white_1m")),
            ("crossing", text, "Heston, T = 1, ρ = 0.7: Kd starts above Kc, crosses it and stays "
             "below. So Kc can overvalue a call of low strike.", _crosses_once),
            (*conjecture, _violates),
        ],
        2: [
            ("shapes", text, "Other patterns of convergence occur.", _has_other_shapes),
            (*conjecture, _violates),
        ],
        3: [
            ("fit", text, "Kc + a₁/n fits Kd very well, even for small n.", _fits),
            (*conjecture, _violates),
        ],
        4: [
            below, linear, root,
            ("large-root", "After Remark 6.2", "ρ₀ can exceed 1, and then Kd > Kc for every ρ.",
             _root_exceeds_one),
            ("roots-heston", "Figure 4", "Heston: the printed values of ρ₀.", printed_in("heston")),
            ("roots-hull-white", "Figure 4", "Hull-White: the printed values of ρ₀.",
             printed_in("hull_white")),
            (*conjecture, _violates),
        ],
        5: [
            ("quadratic", text, "As T tends to 0, the gap vanishes about quadratically.", _rate),
            ("flat", caption, "At V₀ = θ, Heston's Kc does not depend on T.", _flat_at_theta),
        ],
        6: [
            ("growing", text, "The gap grows with γ.", _grows),
            ("wider", text, "The gap is wider in Heston than in Hull-White.", _wider),
            ("flat", caption, "Heston's Kc does not depend on γ.", _flat),
            ("parabola", text, "Heston's Kd is a parabola in γ.", _is_parabola),
        ],
        7: [below],
        8: [
            below, linear, root,
            ("roots", "Figure 8", "The printed values of ρ₀.", printed_in("schobel_zhu")),
        ],
    }  # fmt: skip
    return by_figure[number]


def _overlay(name: str, panels: Panels, published: Published) -> Finding:
    found = residuals(name, panels, published)
    miss = largest_miss(found)
    evidence = f"The largest miss of {len(found):,} points is {miss:,.1f} steps."
    return observed(miss <= TOLERANCE_IN_STEPS, evidence, "Against the digitised curves")


def _curves(panel: dict[str, Any], quantity: str) -> Real:
    """One row for each curve; a single row if they are all the same."""
    return np.array([line["y"] for line in panel["lines"] if line["quantity"] == quantity])


def _gaps(panel: dict[str, Any]) -> Real:
    if "gap" in panel["quantities"]:
        return _curves(panel, "gap")
    return _curves(panel, "discrete") - _curves(panel, "continuous")


def _dips_below(panels: Panels) -> Finding:
    least = [_gaps(panel).min() for panel in panels.values()]
    listed = ", ".join(f"{gap:.2g}" for gap in least)
    return observed(max(least) < 0, f"The least gap in each panel: {listed}.", _CURVES)


def _violates(panels: Panels) -> Finding:
    least = min(_gaps(panel).min() for panel in panels.values())
    return observed(least < 0, f"The least gap is {least:.2g}.", _CURVES)


def _crosses_once(panels: Panels) -> Finding:
    gap = _gaps(panels["heston_1y"])[-1]
    crossings = np.count_nonzero(np.diff(np.sign(gap)))
    evidence = (
        f"The gap is {gap[0]:.2g} at n = 1, {gap[1]:.2g} at n = 2 and {gap[-1]:.2g} at the end."
    )
    finding = observed(gap[0] > 0 and crossings == 1, evidence, _CURVES)
    return finding.noting(f"Changes of sign: {crossings}.")


def _has_other_shapes(panels: Panels) -> Finding:
    gaps = np.vstack([_gaps(panel) for panel in panels.values()])
    turning = sum(np.diff(gap).min() < 0 < np.diff(gap).max() for gap in gaps)
    return observed(turning, f"{turning} of the {len(gaps)} curves are not monotone in n.", _CURVES)


def _fits(panels: Panels) -> Finding:
    low = [panel for name, panel in panels.items() if name.endswith("low_n")]
    misses = np.vstack([abs(_curves(p, "expansion") / _curves(p, "discrete") - 1) for p in low])
    worst, n = misses.max(axis=0), low[0]["x"]["values"]
    evidence = ", ".join(f"{worst[i]:.1%} at n = {n[i]:g}" for i in (0, 3, 8, -1))
    finding = observed(worst.max() < 0.1, f"It misses Kd by up to {evidence}.", _CURVES)
    return finding.noting("The paper gives no tolerance; 10% is our reading of its words.")


def _is_polynomial(curves: Real, degree: int) -> Finding:
    is_exact = abs(np.diff(curves, degree + 1)).max() < 1e-9 * abs(curves).max()
    evidence = f"Differences of order {degree + 1} {'' if is_exact else 'do not '}vanish."
    return observed(is_exact, evidence, _CURVES)


def _is_linear(panels: Panels) -> Finding:
    return _is_polynomial(np.vstack([_gaps(panel) for panel in panels.values()]), 1)


def _is_parabola(panels: Panels) -> Finding:
    return _is_polynomial(_curves(panels["heston"], "discrete"), 2)


def _flat(panels: Panels) -> Finding:
    return _is_polynomial(_curves(panels["heston"], "continuous"), 0)


def _flat_at_theta(panels: Panels) -> Finding:
    panel = panels["heston"]
    index = np.argmin(abs(np.array(panel["curves"]["values"]) - panel["setting"]["theta"]))
    return _is_polynomial(_curves(panel, "continuous")[index], 0)


def _root_is_positive(panels: Panels) -> Finding:
    roots = [line["rho0"] for p in panels.values() for line in p["lines"] if line["value"] == 0]
    listed = " and ".join(f"{root:.3f}" for root in roots)
    return observed(roots and min(roots) > 0, f"It is {listed}.", _CURVES)


def _root_exceeds_one(panels: Panels) -> Finding:
    lines = [line for line in panels["hull_white"]["lines"] if line["rho0"] > 1]
    least = min((min(line["y"]) for line in lines), default=math.nan)
    evidence = f"{len(lines)} Hull-White curves have ρ₀ > 1; their least gap is {least:.2g}."
    return observed(least > 0, evidence, _CURVES)


def _rate(panels: Panels) -> Finding:
    panel = panels["heston"]
    gap, maturity = _gaps(panel)[1], panel["x"]["values"]
    order = math.log(gap[1] / gap[0]) / math.log(maturity[1] / maturity[0])
    evidence = (
        f"With monthly sampling the gap is {gap[1]:.2g} at T = {maturity[1]:g} and {gap[0]:.2g} at "
        f"T = {maturity[0]:g}. At fixed n it is linear in T, as Proposition 6.2 shows."
    )
    return observed(abs(order - 2) < 0.5, evidence, _CURVES)


def _grows(panels: Panels) -> Finding:
    steps = np.vstack([np.diff(_gaps(panel)) for panel in panels.values()])
    evidence = f"It grows at {np.count_nonzero(steps > 0)} of the {steps.size} steps."
    return observed(steps.min() > 0, evidence, _CURVES)


def _wider(panels: Panels) -> Finding:
    ratios = _gaps(panels["heston"]) / _gaps(panels["hull_white"])
    evidence = f"Heston's gap is {ratios.min():.2f} to {ratios.max():.2f} times Hull-White's."
    return observed(ratios.min() > 1, evidence, _CURVES)
