"""The article's results on the paper's statements: the counts, and the evidence against some."""

from varswap.paper.article.results import Results, number, points, spelled, with_minus
from varswap.paper.claims.severity import UNLABELLED
from varswap.paper.extensions.finite_strike import COUNTEREXAMPLE
from varswap.paper.priced import Priced
from varswap.paper.published import DISCREPANCY, MATCH, Published
from varswap.paper.tally import Mistake, Tally, in_words
from varswap.pipeline.figures.captions import equation, plain_text
from varswap.pipeline.figures.priced import PricedPanel


def add_mistakes(results: Results, tally: Tally, priced: Priced, published: Published) -> None:
    """Call it after `add_figures`: a figure is evidence only if it is the published one."""
    results.values |= {
        "statements": str(tally.statements),
        "statements-holding": str(tally.holds),
        "statements-with-other-parameters": str(tally.other_parameters),
        "statements-failing": str(tally.fails),
        "statements-not-checked": str(tally.not_checked),
    }
    if tally.leading:
        results.values["mistakes"] = in_words(tally.leading)
    if tally.slips:
        results.values["slips"] = in_words(tally.slips)
    if unweighed := tally.of_severity(UNLABELLED):
        results.values["failures-not-weighed"] = spelled(len(unweighed))
    results.records["mistakes"] = list(map(_record, tally.leading))
    results.records["slips"] = list(map(_record, tally.slips))

    failed = {mistake.claim["id"] for mistake in tally.leading}
    matching = {f["number"] for f in results.records["figures"] if f["verdict"] != "failed"}
    if "3-simple-returns-finite" in failed:
        results.values |= _finite_strike(priced)
    if "6-hull-white-above" in failed and "4" in matching:
        results.values |= _hull_white_below(priced.figures["figure_4"]["hull_white"])
    if "7-figure-5-quadratic" in failed and "5" in matching:
        results.values |= _short_maturities(priced.figures["figure_5"])
    if "7-set-2-critical-rate" in failed:
        results.values |= _critical_rate(priced, published)
    if "7-figure-4-roots-hull-white" in {slip.claim["id"] for slip in tally.slips}:
        results.values |= _last_digit(priced.figures["figure_4"]["hull_white"], published)


def _record(mistake: Mistake) -> dict[str, str]:
    words = {name: with_minus(mistake.claim[name]) for name in ("place", "statement", "evidence")}
    return {"id": mistake.claim["id"], "severity": mistake.severity, **words}


def _finite_strike(priced: Priced) -> dict[str, str]:
    numbers = COUNTEREXAMPLE.numbers
    # A row holds the γ²T from which the strike can be infinite. It is inversely proportional to
    # T, so it reaches the paper's bound of 1 at the product of the two.
    row = priced.tables["finite_strike"].iloc[-1]
    return {
        "counterexample": ", ".join(plain_text(equation(*item)) for item in numbers.items()),
        "counterexample-condition": number(numbers["gamma"] ** 2 * numbers["maturity"]),
        "longest-safe-maturity": f"{row['any_rho'] * row['maturity']:.3f}",
        "longest-safe-maturity-for-equities": f"{row['negative_rho'] * row['maturity']:.3f}",
    }


def _hull_white_below(panel: PricedPanel) -> dict[str, str]:
    for line in panel.lines:
        if line.quantity == "gap" and line.value == 0 and line.rho0 and line.y[-1] < 0:
            return {
                "hull-white-critical-correlation": number(line.rho0, ".2f"),
                "hull-white-correlation": number(panel.x[-1]),
                "hull-white-gap": points(line.y[-1], 3),
            }
    return {}


def _short_maturities(figure: dict[str, PricedPanel]) -> dict[str, str]:
    """The gap at both ends of Figure 5, on the curves of the highest initial variance."""
    heston = figure["heston"]
    v0 = max(heston.spec.curves.points())
    values = {
        "figure-5-variance": number(v0),
        "figure-5-shortest": number(heston.x[0]),
        "figure-5-longest": number(heston.x[-1]),
    }
    for model in ("heston", "hull_white"):
        lines = {line.quantity: line.y for line in figure[model].lines if line.value == v0}
        for end, index in (("shortest", 0), ("longest", -1)):
            gap = lines["discrete"][index] - lines["continuous"][index]
            values[f"figure-5-{model.replace('_', '-')}-gap-{end}"] = points(gap)
    return values


def _critical_rate(priced: Priced, published: Published) -> dict[str, str]:
    table = priced.tables["table_1"]
    rate, critical_rate = table["r"]["Set 2"], table["critical_rate"]["Set 2"]
    comparison = published.compare("table_1/Set 2/critical_rate", critical_rate)
    if comparison.status != DISCREPANCY or rate <= critical_rate:
        return {}
    return {
        "set-2-critical-rate": f"{100 * comparison.computed:.3g}%",
        "set-2-critical-rate-printed": comparison.reference,
        "set-2-rate": f"{100 * rate:.3g}%",
    }


def _last_digit(panel: PricedPanel, published: Published) -> dict[str, str]:
    """The printed ρ₀ of Figure 4 that is a listed discrepancy, if no other one differs."""
    roots = [line.rho0 for line in panel.lines if line.rho0 is not None]
    comparisons = [
        published.compare(f"figure_4/hull_white/rho0/{curve}", root)
        for curve, root in enumerate(roots, start=1)
    ]
    differing = [item for item in comparisons if item.status != MATCH]
    if [item.status for item in differing] != [DISCREPANCY]:
        return {}
    return {
        "figure-4-critical-correlation": number(differing[0].computed, ".4f"),
        "figure-4-critical-correlation-printed": differing[0].reference,
    }
