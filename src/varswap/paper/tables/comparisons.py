"""Lay computed numbers beside published ones."""

import math
from collections.abc import Callable

import pandas as pd

from varswap.paper.priced import Priced
from varswap.paper.published import MATCH, MISMATCH, Comparison, Published, rounds_to
from varswap.paper.tables import headings
from varswap.paper.tables.causes import STANDARD_ERRORS, trials
from varswap.paper.tables.sources import SOURCES
from varswap.paper.tables.specs import THEIR_PATHS, THEIR_PERIODS
from varswap.pipeline.figures.captions import PLAIN_SYMBOLS
from varswap.pipeline.figures.points import curve_label
from varswap.pipeline.table_formats import Table, formatted

Compared = tuple[Table, list[Comparison]]
Builder = Callable[[Published, Priced], Compared]

# Variance points: the resolution at which each of Zhu and Lian's figures could be digitised.
_CURVE_TOLERANCES = {"simple": 0.1, "log": 0.03}
_METHOD_TOLERANCE = 1e-10
THEIR_FORMULA, THEIR_SIMULATION, _OTHERS = "their formula", "their simulation", "other methods"


def parameter_sets(published: Published, priced: Priced) -> Compared:
    """Table 1 as the paper lays it out. No published value appears in it."""
    numbers = priced.tables["table_1"].loc[["Set 1", "Set 2"]].drop(columns="critical_rate")
    text = formatted(numbers.reset_index(names="set"), ".6g")
    text["r"] = [f"{100 * rate:.6g}%" for rate in numbers["r"]]
    comparisons = [
        published.compare(f"table_1/{case}/{name}", value)
        for name in numbers.columns
        for case, value in numbers[name].items()
        if f"table_1/{case}/{name}" in published.printed
    ]
    note = (
        "The Hull-White μ and σ are computed, so that the continuous strike and the variance of "
        "the final variance equal those of the Heston model. The other columns are inputs."
    )
    title = "Bernard and Cui, Table 1: parameter sets"
    return Table(title, text, [note], headings.PARAMETER_SETS), comparisons


def table_1(published: Published, priced: Priced) -> Compared:
    frame = priced.tables["table_1"]
    items = [
        (
            f"table_1/{case}/{name}",
            {"case": str(case), "quantity": PLAIN_SYMBOLS.get(name, name)},
            value,
        )
        for case, values in frame.iterrows()
        for name, value in zip(frame.columns, values, strict=True)
        if f"table_1/{case}/{name}" in published.printed
    ]
    notes = [
        "μ and σ (Hull-White, matched to Heston) and r* are computed from the rows above them, "
        "which are inputs from config/. r* is printed in a footnote to section 7.1."
    ]
    title = "Bernard and Cui, Table 1: computed and printed values"
    return _beside_printed(title, items, published, notes)


def figure_annotations(published: Published, priced: Priced) -> Compared:
    items = []
    for figure, panels in priced.figures.items():
        for name, panel in panels.items():
            numbers = [(symbol, "", symbol, value) for symbol, value in panel.matched.items()]
            numbers += [
                (f"rho0/{index}", curve_label(panel, line), "rho0", line.rho0)
                for index, line in enumerate(panel.lines, start=1)
                if line.rho0 is not None
            ]
            for tail, curve, quantity, value in numbers:
                key = f"{figure}/{name}/{tail}"
                labels = {"figure": figure, "panel": name, "curve": curve}
                if key in published.printed:
                    items.append((key, labels | {"quantity": PLAIN_SYMBOLS[quantity]}, value))
    notes = ["Computed with the parameters that reproduce the published curves."]
    title = "Bernard and Cui: numbers printed in the figures and captions"
    return _beside_printed(title, items, published, notes)


def zhu_lian_table_3_1(published: Published, priced: Priced) -> Compared:
    rows, comparisons = [], []
    values, errors = (zhu_lian_values(priced, kind) for kind in ("simulated", "standard_error"))
    for n, computed in zhu_lian_values(priced, "table").items():
        formula = published.compare(f"zhu_lian/formula/{n}", computed)
        simulated = published.compare(f"zhu_lian/monte_carlo/{n}", computed)
        quoted = published.compare(f"zhu_lian/bernard_cui/{n}", computed)
        value, error = values[n], errors[n]
        parts = [
            formula._replace(part=THEIR_FORMULA),
            simulated._replace(part=THEIR_SIMULATION),
            quoted._replace(part=_OTHERS),
            _against_simulation(f"n={n}", computed, value, error)._replace(part=_OTHERS),
        ]
        comparisons += [item for item in parts if item.reference]
        distance = f"{(float(formula.reference) - value) / error:.1f}" if formula.reference else ""
        rows.append(
            {
                "n": n,
                "computed": f"{computed:.4f}",
                "computed_monte_carlo": f"{value:.2f}",
                "standard_error": f"{error:.2f}",
                "printed": formula.reference,
                "printed_off_in_errors": distance,
                "status": formula.status,
                "printed_by_bernard_cui": quoted.reference,
                "printed_monte_carlo": simulated.reference,
                "note": formula.note,
            }
        )
    notes = [
        "Heston model, simple returns, in variance points (variance × 10⁴). The status is that of "
        "Zhu and Lian's printed formula value. The distance is their formula value less our "
        "simulation, in its standard errors.",
        *_notes_on_their_simulation(published, priced),
    ]
    table = Table("Zhu and Lian, Table 3.1", pd.DataFrame(rows), notes, headings.ZHU_LIAN)
    return table, comparisons


def _notes_on_their_simulation(published: Published, priced: Priced) -> list[str]:
    tried = trials(published, priced)
    if not tried:
        return []
    notes = [
        f"Their simulation is a separate result: an Euler scheme with {THEIR_PATHS:,} paths, whose "
        "step they do not state. Below are the strikes that we compute at "
        f"n = {', '.join(map(str, THEIR_PERIODS))} for each possible cause of its difference from "
        "the exact values, with its largest miss in their standard errors. A cause fits if that is "
        f"within {STANDARD_ERRORS}. We chose the Euler steps by trial, so a fit does not show "
        "what they did, and no fault of a simulation explains a value of their formula."
    ]
    for trial in tried:
        strikes = ", ".join(f"{strike:.1f}" for strike in trial.strikes.values())
        verdict = "fits" if trial.fits else "no fit"
        notes.append(f"{trial.cause}: {strikes} ({trial.largest_miss:.1f}, {verdict}).")
    return notes


def zhu_lian_other(published: Published, priced: Priced) -> Compared:
    wording = {"relative_gap": "relative gap", "sensitivity": "change for +1% (Table 3.3)"}
    items = [
        (
            f"zhu_lian/{kind}/{name}",
            {"quantity": words, "case": PLAIN_SYMBOLS.get(name, name)},
            value,
        )
        for kind, words in wording.items()
        for name, value in zhu_lian_values(priced, kind).items()
    ]
    return _beside_printed("Zhu and Lian: relative gaps and sensitivities", items, published, [])


def zhu_lian_curves(published: Published, priced: Priced) -> Compared:
    rows, comparisons = [], []
    curves = {returns: zhu_lian_values(priced, returns) for returns in _CURVE_TOLERANCES}
    for point in published.zhu_lian_points:
        returns, n, digitised = point["returns"], point["n"], point["variance_points"]
        computed = curves[returns].get(n, math.nan)
        status = (
            MATCH if abs(computed - float(digitised)) <= _CURVE_TOLERANCES[returns] else MISMATCH
        )
        comparisons.append(Comparison(f"{returns} returns, n={n}", digitised, computed, status))
        numbers = {"computed": f"{computed:.4f}", "digitised": digitised}
        rows.append({"returns": returns, "n": n, **numbers, "status": status})
    tolerances = " and ".join(f"{v} ({k} returns)" for k, v in _CURVE_TOLERANCES.items())
    notes = [f"In variance points. The tolerances are {tolerances}."]
    return Table("Zhu and Lian: the plotted curves", pd.DataFrame(rows), notes), comparisons


def broadie_jain_table_5(published: Published, priced: Priced) -> Compared:
    rows, comparisons = [], []
    for sampling, n, exact, summed, simulated, error in priced.tables["broadie_jain"].itertuples():
        outside = published.third_party.get(sampling, "")
        checks = [(f"{summed:.13f}", math.isclose(exact, summed, rel_tol=_METHOD_TOLERANCE))]
        checks += [(outside, rounds_to(exact, outside))] if outside else []
        comparisons += [
            Comparison(sampling, text, exact, MATCH if ok else MISMATCH) for text, ok in checks
        ]
        comparisons.append(_against_simulation(sampling, exact, simulated, error))
        checks.append(("", comparisons[-1].status == MATCH))
        for annualisation in ("n", "n-1") if n != 1 else ("n",):
            factor = n / (n - 1) if n and annualisation == "n-1" else 1
            key = f"broadie_jain/{sampling}/{annualisation}"
            variance = published.compare(f"{key}/variance", exact * factor)
            volatility = published.compare(
                f"{key}/volatility_percent", 100 * variance.computed**0.5
            )
            typed = [item for item in (variance, volatility) if item.reference]
            comparisons += typed
            rows.append(
                {
                    "sampling": sampling,
                    "n": str(n or ""),
                    "annualisation": annualisation,
                    "computed_variance": f"{variance.computed:.13f}",
                    "computed_volatility_percent": f"{volatility.computed:.4f}",
                    "computed_period_by_period": f"{summed * factor:.13f}",
                    "computed_monte_carlo": f"{simulated * factor:.6f}",
                    "standard_error": f"{error * factor:.6f}",
                    "computed_by_pyfeng": outside if annualisation == "n" else "",
                    "methods": "agree" if all(ok for _, ok in checks) else MISMATCH,
                    "printed": ", ".join(item.reference for item in typed),
                    "against_printed": ", ".join(item.status for item in typed or [variance]),
                }
            )
    notes = [
        "Heston model, Set 1 of Bernard and Cui. The divisor n annualises the sum of squared "
        "returns by nΔ, as they do; n−1 does so by (n−1)Δ, as we believe Broadie and Jain do. "
        "PyFENG 0.5.0 is a third party. The simulation agrees if it is within "
        f"{STANDARD_ERRORS} standard errors."
    ]
    csv_only: tuple[str, ...] = ()
    if not any(row["printed"] for row in rows):
        csv_only = "printed", "against_printed"
        comparisons.append(published.compare("Broadie and Jain's printed values", math.nan))
        notes.append(
            "We do not have Broadie and Jain's printed numbers, so that comparison is not checked. "
            "Typing them into published/broadie_jain_table_5.csv turns it on."
        )
    title = "Broadie and Jain, Table 5, column SV"
    return Table(title, pd.DataFrame(rows), notes, headings.BROADIE_JAIN, csv_only), comparisons


def _against_simulation(key: str, exact: float, value: float, error: float) -> Comparison:
    status = MATCH if abs(value - exact) <= STANDARD_ERRORS * error else MISMATCH
    return Comparison(f"{key}, simulated", f"{value:.6g}", exact, status)


def _beside_printed(
    title: str,
    items: list[tuple[str, dict[str, str], float]],
    published: Published,
    notes: list[str],
) -> Compared:
    comparisons = [published.compare(key, value) for key, _, value in items]
    rows = [
        labels
        | {"computed": shown(item), "printed": item.reference, "status": item.status}
        | ({"note": item.note} if item.note else {})
        for (_, labels, _), item in zip(items, comparisons, strict=True)
    ]
    return Table(title, pd.DataFrame(rows), notes), comparisons


def shown(item: Comparison) -> str:
    """The computed number, in the unit of the published one."""
    return f"{item.computed * 100:.4g}%" if item.reference.endswith("%") else f"{item.computed:.6g}"


def zhu_lian_values(priced: Priced, kind: str) -> dict[str, float]:
    frame = priced.tables["zhu_lian"]
    rows = frame[frame["kind"] == kind]
    return dict(zip(rows["case"], rows["value"], strict=True))


def _with_warnings(build: Builder) -> Builder:
    def noted(published: Published, priced: Priced) -> Compared:
        table, comparisons = build(published, priced)
        for source in SOURCES[build.__name__]:
            table = table.noting(priced.warnings.get(source, []))
        return table, comparisons

    return noted


TABLES = {
    build.__name__: _with_warnings(build)
    for build in (
        *(parameter_sets, table_1, figure_annotations, broadie_jain_table_5),
        *(zhu_lian_table_3_1, zhu_lian_other, zhu_lian_curves),
    )
}
