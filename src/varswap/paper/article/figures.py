"""The article's results on the paper's eight figures."""

import math

from varswap.errors import InputError
from varswap.paper.article.results import (
    Results,
    figures_named,
    number,
    significant_points,
    spelled,
    steps,
)
from varswap.paper.article.specs import PAPERS_FIGURES
from varswap.paper.priced import Priced
from varswap.paper.published import TOLERANCE_IN_STEPS, Published
from varswap.paper.residuals import Residual, largest_miss, relative_miss, residuals, stated_misses
from varswap.paper.stated import as_stated, stated_values
from varswap.paper.tally import Tally
from varswap.pipeline.figures.captions import differences, equation, plain_text
from varswap.pipeline.specs import FigureLayout, Panel

AS_CAPTIONED, INFERRED, FAILED = "as-captioned", "inferred", "failed"


def add_figures(
    results: Results,
    layouts: dict[str, FigureLayout],
    tally: Tally,
    priced: Priced,
    published: Published,
) -> None:
    by_verdict: dict[str, list[int]] = {AS_CAPTIONED: [], INFERRED: [], FAILED: []}
    records, point_count, worst_miss = [], 0, 0.0
    for figure, name in PAPERS_FIGURES.items():
        stated_name = f"as_captioned/{name}" if f"as_captioned/{name}" in priced.figures else name
        misses = residuals(name, priced.figures[name], published)
        if not misses:
            raise InputError(f"published/bernard_cui_figures.csv has no points of Figure {figure}")
        miss = largest_miss(misses)
        stated_miss = largest_miss(residuals(name, priced.figures[stated_name], published))
        verdict = _verdict(figure, miss, tally)
        by_verdict[verdict].append(figure)
        point_count += len(misses)
        worst_miss = max(worst_miss, miss)

        plotted = _panels(priced, name)
        stated = as_stated(name, plotted, published)
        results.values[f"figure-{figure}-points"] = f"{len(misses):,}"
        results.values[f"figure-{figure}-miss"] = steps(miss)
        results.values[f"figure-{figure}-share"] = relative_miss(misses).percentage
        if verdict == INFERRED:
            results.values[f"figure-{figure}-stated-miss"] = steps(stated_miss)
        records.append(
            {
                "number": str(figure),
                "verdict": verdict,
                "title": layouts[name].title,
                "parameter-set": layouts[name].label,
                "models": " ".join(sorted({panel.model for panel in plotted.values()})),
                "parameters": _shared_parameters([*plotted.values(), *stated.values()]),
                "step": _step_sizes(misses),
                "share-of": relative_miss(misses).of,
                "stated": plain_text(differences(stated, plotted)),
                "plotted": plain_text(differences(plotted, stated)),
            }
        )

    results.records["figures"] = records
    results.values["digitised-points"] = f"{point_count:,}"
    results.values["tolerance"] = number(TOLERANCE_IN_STEPS)
    if not by_verdict[FAILED]:
        results.values["largest-miss"] = steps(worst_miss)
    for verdict, figures in by_verdict.items():
        if figures:
            results.values[f"figures-{verdict}"] = figures_named(figures)
            results.values[f"figures-{verdict}-count"] = spelled(len(figures))
    _add_ranking(results, by_verdict[INFERRED], priced, published)
    _add_inferences(results, by_verdict, priced, published)


def _step_sizes(misses: list[Residual]) -> str:
    """Each panel has a step of its own."""
    sizes = [point.step for point in misses]
    return " to ".join(map(significant_points, sorted({min(sizes), max(sizes)})))


def _add_ranking(
    results: Results, inferred: list[int], priced: Priced, published: Published
) -> None:
    """The figures that need other parameters, from the largest miss to the smallest."""
    figures = {PAPERS_FIGURES[figure]: figure for figure in inferred}
    results.records["ranking"] = []
    for name, miss in stated_misses(priced.figures, published).items():
        if name in figures:
            results.records["ranking"].append({"number": str(figures[name])})
            results.values[f"figure-{figures[name]}-stated-share"] = miss.percentage


def _verdict(figure: int, miss: float, tally: Tally) -> str:
    """A figure fails if the curves that the article shows miss, whatever its twin does."""
    if miss > TOLERANCE_IN_STEPS:
        return FAILED
    return INFERRED if figure in tally.figures_inferred else AS_CAPTIONED


def _add_inferences(
    results: Results, by_verdict: dict[str, list[int]], priced: Priced, published: Published
) -> None:
    if 1 in by_verdict[INFERRED]:
        stated, plotted = (
            stated_values("figure_1", published)["v0"][0],
            _first(priced, "figure_1", "v0"),
        )
        if stated != plotted:
            results.values["figure-1-stated-volatility"] = number(math.sqrt(stated))
            results.values["figure-1-volatility"] = number(math.sqrt(plotted))
    if 4 in by_verdict[INFERRED]:
        stated = stated_values("figure_4", published)["n"][0]
        plotted = _panels(priced, "figure_4")["hull_white"].setting.numbers["n"]
        if stated != plotted:
            results.values["figure-4-stated-periods"] = number(stated)
            results.values["figure-4-hull-white-periods"] = number(plotted)
    if 2 not in by_verdict[FAILED]:
        results.values["figure-2-maturity"] = number(_first(priced, "figure_2", "maturity"))
    if 8 in by_verdict[INFERRED]:
        ratio = _first(priced, "figure_8", "v0") / stated_values("figure_8", published)["v0"][0]
        if ratio != 1:
            results.values["figure-8-variance-ratio"] = number(ratio, ".2g")


def _panels(priced: Priced, name: str) -> dict[str, Panel]:
    return {key: panel.spec for key, panel in priced.figures[name].items()}


def _first(priced: Priced, name: str, parameter: str) -> float:
    """A parameter's value in the figure's first panel."""
    return next(iter(_panels(priced, name).values())).setting.numbers[parameter]


def _shared_parameters(panels: list[Panel]) -> str:
    """Schöbel-Zhu's V₀ and θ are volatilities: the roots of the variances in a Heston set."""
    first, *others = (panel.setting.numbers for panel in panels)
    is_rooted = all(panel.model == "schobel_zhu" != panel.setting.model for panel in panels)
    shared = []
    for name, value in first.items():
        if (name, value) != ("q", 0) and all(other.get(name) == value for other in others):
            root = "√" if is_rooted and name in ("v0", "theta") else ""
            shared.append(plain_text(equation(name, value)).replace("= ", f"= {root}"))
    return ", ".join(shared)
