"""The figures, and what the paper says of them, judged from results that are already priced."""

from collections.abc import Callable, Iterator

from varswap.paper.claims import curves, short_maturity
from varswap.paper.claims.findings import Claim, Finding, observed, or_plotted
from varswap.paper.claims.quoted_numbers import digits
from varswap.paper.priced import Priced
from varswap.paper.published import TOLERANCE_IN_STEPS, Published
from varswap.paper.residuals import largest_miss, relative_miss, residuals
from varswap.paper.tables.comparisons import figure_annotations
from varswap.pipeline.figures.priced import PricedFigure

Statement = tuple[str, str, str, Callable[[PricedFigure], Finding]]
_NO_STATED_MATURITY = 2  # The figure whose caption leaves T out.


def claims(published: Published, priced: Priced) -> Iterator[Claim]:
    for number in range(1, 9):
        yield from _on_figure(number, published, priced)


def _on_figure(number: int, published: Published, priced: Priced) -> Iterator[Claim]:
    name, prefix = f"figure_{number}", f"7-figure-{number}"
    plotted = priced.figures[name]
    stated = priced.figures.get(f"as_captioned/{name}", plotted)

    finding = or_plotted(_overlay(name, stated, published), _overlay(name, plotted, published))
    if number == _NO_STATED_MATURITY:
        maturity = next(iter(plotted.values())).spec.setting.maturity
        finding = finding.noting(f"The caption states no maturity; we inferred T = {maturity:g}.")
    statement = "The curves are those of the stated parameters."
    yield Claim(prefix, f"Figure {number}", statement, finding)

    for key, place, statement, judge in _printed_numbers(number, published):
        yield Claim(f"{prefix}-{key}", place, statement, or_plotted(judge(stated), judge(plotted)))
    # The text describes the curves that the reader sees, whatever the caption says of them.
    for key, place, statement, judge in _shapes(number):
        yield Claim(f"{prefix}-{key}", place, statement, judge(plotted))


def _printed_numbers(number: int, published: Published) -> list[Statement]:
    def printed_in(panel: str) -> Callable[[PricedFigure], Finding]:
        name = f"figure_{number}"
        return lambda panels: digits(
            figure_annotations(published, Priced({name: {panel: panels[panel]}}, {}))[1]
        )

    by_figure: dict[int, list[Statement]] = {
        1: [
            ("matched", "Caption of Figure 1", "The printed μ and σ at T = 1/12.",
             printed_in("hull_white_1m")),
        ],
        4: [
            ("roots-heston", "Figure 4", "Heston: the printed values of ρ₀.", printed_in("heston")),
            ("roots-hull-white", "Figure 4", "Hull-White: the printed values of ρ₀.",
             printed_in("hull_white")),
        ],
        8: [("roots", "Figure 8", "The printed values of ρ₀.", printed_in("schobel_zhu"))],
    }  # fmt: skip
    return by_figure.get(number, [])


def _shapes(number: int) -> list[Statement]:
    text, caption = f"Section 7, on Figure {number}", f"Caption of Figure {number}"
    below = "below", text, "In every panel, Kd can be below Kc at high ρ.", curves.dips_below
    linear = "linear", text, "The gap is linear in ρ, as a₁ is.", curves.is_linear
    root = "root", text, "ρ₀ is positive at r = 0.", curves.root_is_positive
    conjecture = "conjecture", "Section 6.4", f"Figure {number} breaks the convex-order conjecture."
    by_figure: dict[int, list[Statement]] = {
        1: [
            ("crossing", text, "Heston, T = 1, ρ = 0.7: Kd starts above Kc, crosses it and stays "
             "below.", curves.crosses_once),
            (*conjecture, curves.violates),
        ],
        2: [
            ("shapes", text, "Kd need not approach Kc monotonically in n.", curves.turns),
            (*conjecture, curves.violates),
        ],
        3: [
            ("fit", text, "Kc + a₁/n appears to fit Kd very well for small n.", curves.fits),
            (*conjecture, curves.violates),
        ],
        4: [
            below, linear, root,
            ("large-root", "After Remark 6.2", "ρ₀ can exceed 1, and then Kd > Kc for every ρ "
             "once n is large.", curves.root_exceeds_one),
            (*conjecture, curves.violates),
        ],
        5: [
            ("quadratic", text, "As T tends to 0, the gap vanishes about quadratically.",
             short_maturity.vanishes_quadratically),
            ("flat", caption, "At V₀ = θ, Heston's Kc does not depend on T.", curves.flat_at_theta),
        ],
        6: [
            ("growing", text, "The gap grows with γ.", curves.grows),
            ("wider", text, "The gap is wider in Heston than in Hull-White.", curves.wider),
            ("flat", caption, "Heston's Kc does not depend on γ.", curves.flat),
            ("expansion", text, "The Hull-White panel is consistent with Proposition 6.6.",
             curves.starts_as_expanded),
            ("parabola", text, "Heston's Kd is a parabola in γ.", curves.is_parabola),
        ],
        7: [below],
        8: [below, linear, root],
    }  # fmt: skip
    return by_figure[number]


def _overlay(name: str, panels: PricedFigure, published: Published) -> Finding:
    misses = residuals(name, panels, published)
    miss = largest_miss(misses)
    evidence = (
        f"The {len(misses):,} points are within {relative_miss(misses)}, "
        f"and within {miss:,.1f} steps of the PDF's grid."
    )
    return observed(miss <= TOLERANCE_IN_STEPS, evidence, "Against the digitised curves")
