"""What the report says in brief of the figures and of the propositions."""

import math
from typing import NamedTuple

from varswap.paper.claims.findings import FAILS, HOLDS
from varswap.paper.published import TOLERANCE_IN_STEPS, Published
from varswap.paper.residuals import residuals
from varswap.paper.stated import stated_values
from varswap.paper.tally import Row, in_words, tally_of
from varswap.pipeline.figures.priced import PricedFigure


class FigureMatch(NamedTuple):
    points: int  # All that are digitised.
    points_on_our_curves: int
    figure_1_volatilities: list[float]  # The roots of the stated and the plotted V₀.
    figure_2_maturity: float | None  # Its caption states none.
    figure_8_variance_ratio: float | None  # The plotted initial variance over the stated one.


class PropositionVerdict(NamedTuple):
    verdict: str
    words: str


def figure_match(figures: dict[str, PricedFigure], published: Published) -> FigureMatch:
    misses = [
        abs(residual.steps)
        for name, panels in figures.items()
        if not name.startswith("as_captioned/")
        for residual in residuals(name, panels, published)
    ]
    plotted = _parameter(figures, "figure_8", "v0")
    stated = stated_values("figure_8", published).get("v0", [None])[0]
    variances = [
        *stated_values("figure_1", published).get("v0", []),
        _parameter(figures, "figure_1", "v0"),
    ]
    return FigureMatch(
        points=len(misses),
        points_on_our_curves=sum(miss <= TOLERANCE_IN_STEPS for miss in misses),
        figure_1_volatilities=[math.sqrt(variance) for variance in variances if variance],
        figure_2_maturity=_parameter(figures, "figure_2", "maturity"),
        figure_8_variance_ratio=plotted / stated if plotted and stated else None,
    )


def _parameter(figures: dict[str, PricedFigure], figure: str, name: str) -> float | None:
    """Its value in the first panel, or None if an edited config lacks it or varies it."""
    if figure not in figures:
        return None
    first_panel = next(iter(figures[figure].values()))
    return first_panel.spec.setting.numbers.get(name)


def propositions(claims: list[Row]) -> dict[str, PropositionVerdict]:
    """A misprint or a technicality does not fail a proposition."""
    places = {claim["place"] for claim in claims if claim["place"].startswith("Proposition")}
    verdicts = {}
    for place in sorted(places):
        tally = tally_of([claim for claim in claims if claim["place"] == place])
        if tally.leading:
            verdicts[place] = PropositionVerdict(FAILS, f"has {in_words(tally.leading)}")
        elif tally.slips:
            verdicts[place] = PropositionVerdict(HOLDS, f"holds, with {in_words(tally.slips)}")
        else:
            verdicts[place] = PropositionVerdict(HOLDS, "holds")
    return verdicts
