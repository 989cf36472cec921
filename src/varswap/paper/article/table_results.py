"""The article's results on the paper's Table 1 and on its two cross-checks."""

from collections import Counter
from collections.abc import Hashable

from varswap.paper.article.results import Results, number, spelled, with_minus
from varswap.paper.priced import Priced
from varswap.paper.published import (
    DISCREPANCY,
    MATCH,
    MISMATCH,
    NOT_CHECKED,
    Comparison,
    Published,
    by_part,
)
from varswap.paper.tables import causes, specs
from varswap.paper.tables.comparisons import TABLES, THEIR_SIMULATION, zhu_lian_values
from varswap.paper.tally import listed

_TABLE_1_COLUMNS = (
    *("maturity", "r", "v0", "rho", "gamma", "theta", "kappa"),
    *("mu", "sigma", "critical_rate"),
)
_RATES = ("r", "critical_rate")
_MARKS = {DISCREPANCY: "†", MISMATCH: "‡"}  # The article's text explains them.
_EXHIBITS = {
    "table_1": "Table 1, and its footnote",
    "figure_annotations": "Numbers in figures and captions",
    "zhu_lian_table_3_1": "Zhu and Lian",
    "zhu_lian_other": "Zhu and Lian, other numbers",
    "zhu_lian_curves": "Zhu and Lian, two figures",
    "broadie_jain_table_5": "Broadie and Jain, Table 5",
}


def add_tables(results: Results, priced: Priced, published: Published) -> None:
    built = {name: TABLES[name](published, priced) for name in _EXHIBITS}
    tried = causes.trials(published, priced)
    results.tables["verdicts"] = [
        [
            f"{_EXHIBITS[name]}, {part}" if part else _EXHIBITS[name],
            str(_compared(items)),
            _simulation_verdict(items, tried) if part == THEIR_SIMULATION else _verdict(items),
        ]
        for name, (_, comparisons) in built.items()
        for part, items in by_part(comparisons).items()
    ]
    for name, (_, comparisons) in built.items():
        failed = any(item.status == MISMATCH for item in comparisons)
        results.facts[f"{name.replace('_', '-')}-fails"] = failed
    _add_table_1(results, priced, published)
    _add_zhu_lian(results, priced, published)
    _add_causes(results, priced, tried)
    _add_broadie_jain(results, built["broadie_jain_table_5"][0].frame.to_dict("records"))


def _compared(comparisons: list[Comparison]) -> int:
    return sum(item.status != NOT_CHECKED for item in comparisons)


def _verdict(comparisons: list[Comparison]) -> str:
    counts = Counter(item.status for item in comparisons)
    if counts[MISMATCH]:
        return f"Fails in {spelled(counts[MISMATCH])} of the comparisons"
    if counts[NOT_CHECKED]:
        return "Not checked against print; other methods agree"
    if counts[DISCREPANCY]:
        return f"Matches, except for {spelled(counts[DISCREPANCY])} of the printed values"
    return "Matches" if counts[MATCH] else "Not checked"


def _simulation_verdict(comparisons: list[Comparison], tried: list[causes.Trial]) -> str:
    """A simulation is judged by its sampling error, not by its last digit."""
    if not tried or any(item.status == MISMATCH for item in comparisons):
        return _verdict(comparisons)
    beyond = [n for n, miss in tried[0].misses.items() if miss > causes.STANDARD_ERRORS]
    return "Within sampling error" + (f", except at n = {listed(beyond)}" if beyond else "")


def _printed(item: Comparison) -> str:
    return with_minus(item.reference) + _MARKS.get(item.status, "")


def _add_table_1(results: Results, priced: Priced, published: Published) -> None:
    rows = []
    for case, values in priced.tables["table_1"].iterrows():
        computed, printed = [], []
        for name in _TABLE_1_COLUMNS:
            value = values[name]
            if name in _RATES:
                computed.append(number(100 * value, ".3g") + "%")
            else:
                computed.append(number(value, ".5g" if name in ("mu", "sigma") else ".7g"))
            printed.append(_printed(published.compare(f"table_1/{case}/{name}", value)))
        rows += [[str(case), "computed", *computed], ["", "printed", *printed]]
    results.tables["table-1"] = rows

    stated_mu = published.compare("table_1/Set 1/mu", priced.tables["table_1"]["mu"]["Set 1"])
    if stated_mu.status == DISCREPANCY:
        results.values["set-1-mu"] = number(stated_mu.computed, ".5g")
        results.values["set-1-mu-printed"] = stated_mu.reference


def _add_zhu_lian(results: Results, priced: Priced, published: Published) -> None:
    exact, simulated, errors = (
        zhu_lian_values(priced, kind) for kind in ("table", "simulated", "standard_error")
    )
    rows, formulas = [], {}
    for n, value in exact.items():
        formula, monte_carlo, quoted = (
            published.compare(f"zhu_lian/{source}/{n}", value)
            for source in ("formula", "monte_carlo", "bernard_cui")
        )
        ours = [f"{value:.2f}", f"{simulated[n]:.2f} ± {errors[n]:.2f}"]
        rows.append([n, *ours, _printed(formula), _printed(monte_carlo), _printed(quoted)])
        formulas[n] = formula
        if n == "4" and formula.status == DISCREPANCY and quoted.status == MATCH:
            distance = abs(float(formula.reference) - simulated[n]) / errors[n]
            results.values |= {
                "quarterly-strike": f"{value:.2f}",
                "quarterly-strike-zhu-lian": formula.reference,
                "quarterly-strike-bernard-cui": quoted.reference,
                "quarterly-standard-errors": f"{distance:.0f}",
            }
    results.tables["zhu-lian"] = rows
    results.records["zhu-lian-parameters"] = [
        {name: number(value) for name, value in zhu_lian_values(priced, "parameter").items()}
    ]
    printed = [item for item in formulas.values() if item.reference]
    results.values["zhu-lian-values"] = spelled(len(printed))
    results.values["zhu-lian-matched"] = spelled(sum(item.status == MATCH for item in printed))


def _add_causes(results: Results, priced: Priced, tried: list[causes.Trial]) -> None:
    results.tables["zhu-lian-causes"] = [
        [trial.cause, *(f"{k:.1f}" for k in trial.strikes.values()), f"{trial.largest_miss:.1f}"]
        for trial in tried
    ]
    if not tried or tried[0].fits:
        return
    results.values |= {
        "simulation-paths-zhu-lian": f"{specs.THEIR_PATHS:,}",
        "their-simulation-miss": f"{tried[0].largest_miss:.0f}",
    }
    fitting = sorted((trial for trial in tried if trial.fits), key=lambda trial: trial.largest_miss)
    results.facts["a-cause-fits"] = bool(fitting)
    results.values["causes-that-fit"] = spelled(len(fitting))
    for steps in specs.EULER_STEPS:
        if fitting and fitting[0].cause == specs.euler_cause(steps):
            biased, exact = (
                zhu_lian_values(priced, f"cause/{cause}")[str(specs.CONVERGENCE_PERIODS)]
                for cause in (fitting[0].cause, specs.SAMPLING_ERROR)
            )
            results.values["euler-steps"] = str(steps)
            results.values["euler-bias"] = number(biased / exact - 1, ".1%")


def _add_broadie_jain(results: Results, audit: list[dict[Hashable, str]]) -> None:
    """`audit` is the table in tables/, with a row for each sampling and annualisation."""
    rows, is_had = [], any(row["printed"] for row in audit)
    for row in audit:
        if row["annualisation"] != "n":
            continue
        typed = [
            f"{other['printed']} ({other['against_printed'].lower()})"
            for other in audit
            if other["sampling"] == row["sampling"] and other["printed"]
        ]
        methods = ("computed_variance", "computed_period_by_period", "computed_by_pyfeng")
        strikes = [f"{1e4 * float(row[name]):.5f}" if row[name] else "" for name in methods]
        mean, error = (
            1e4 * float(row[name]) for name in ("computed_monte_carlo", "standard_error")
        )
        simulated = f"{mean:.2f} ± {error:.2f}"
        printed = ["; ".join(typed)] if is_had else []
        rows.append([row["n"] or "continuous", *strikes, simulated, *printed])
    results.tables["broadie-jain"] = rows
    results.facts["broadie-jain-is-had"] = is_had
