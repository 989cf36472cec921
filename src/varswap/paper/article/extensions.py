"""The article's results beyond the paper: on other models, and on other payoffs."""

import math
from collections.abc import Callable
from functools import partial

import pandas as pd

from varswap.paper.article.results import Results, number, points, spelled
from varswap.paper.extensions.rough_heston import HESTONS_HURST
from varswap.paper.extensions.specs import ORDER_BETWEEN, Models
from varswap.paper.tally import listed
from varswap.pipeline.figures.captions import parameter_list

_SAME_ORDER = 0.01  # A measured order this close to 1 is the paper's.


def add_extensions(results: Results, highlights: pd.DataFrame) -> None:
    def of(subject: str) -> pd.DataFrame:
        return highlights[highlights["subject"] == subject]

    plain = of("contracts").iloc[0]
    results.values |= {
        "contract-periods": number(plain["n"]),
        "variance-swap-strike": points(plain["discrete"]),
        "gamma-swap-strike": points(plain["gamma_swap"]),
    }
    if math.isfinite(plain["volatility_swap"]):
        root = math.sqrt(plain["discrete"])
        results.values |= {
            "root-of-variance-strike": f"{root:.2%}",
            "volatility-swap-strike": f"{plain['volatility_swap']:.2%}",
        }
    _add_convex_order(results, of("convex_order"))
    _add_rough_heston(results, of("rough_heston"))


def add_models(results: Results, spec: Models, answers: pd.DataFrame) -> None:
    """`answers` is the table of extensions/models.csv. A model that was not priced has no order."""
    results.tables["models"] = [
        [
            row["model"],
            _or_none(row["gap"], partial(points, decimals=3)),
            _or_none(row["order"], partial(number, style=".3f")),
            _or_none(row["a1"], partial(points, decimals=1)),
            _or_none(row["critical_correlation"], partial(number, style=".3f")),
            row["parameters"] or "It could not be made like Heston.",
        ]
        for _, row in answers.iterrows()
    ]
    priced = answers.dropna(subset="order")
    obeys = (priced["order"] - 1).abs() <= _SAME_ORDER
    results.values |= {
        "models-compared": spelled(len(priced)),
        "models-of-first-order": spelled(int(obeys.sum())),
        "models-parameters": parameter_list(spec.setting),
        "models-periods": f"{spec.n:,}",
        "models-order-between": listed([f"{spec.n * times:,}" for times in ORDER_BETWEEN]),
    }
    if not obeys.all():
        results.values["models-of-another-order"] = listed(list(priced["model"][~obeys]))
    if obeys.any():
        results.values["models-least-gap"] = points(priced["gap"][obeys].min())
        results.values["models-largest-gap"] = points(priced["gap"][obeys].max())
        roots = priced["critical_correlation"][obeys]
        results.facts["models-all-change-sign"] = bool(roots.between(0, 1).all())


def _or_none(value: float, written: Callable[[float], str]) -> str:
    return "none" if math.isnan(value) else written(value)


def _add_convex_order(results: Results, calls: pd.DataFrame) -> None:
    """A difference within its accuracy is evidence for neither side."""
    results.values["convex-order-correlation"] = number(calls["rho"].iloc[0])
    results.values["convex-order-parameters"] = calls["case"].iloc[0]
    calls = calls.sort_values("strike")
    violated = calls[calls["difference"] < -calls["accuracy"]]
    kept = calls[calls["difference"] > calls["accuracy"]]
    for outcome, rows in (("violated", violated), ("kept", kept)):
        if not rows.empty:
            highest = rows.iloc[-1]
            results.values[f"convex-order-{outcome}-strike"] = number(highest["strike"])
            results.values[f"convex-order-{outcome}-by"] = points(abs(highest["difference"]))


def _add_rough_heston(results: Results, gaps: pd.DataFrame) -> None:
    roughest = gaps.iloc[0]
    results.values |= {
        "rough-parameters": roughest["case"],
        "rough-hurst": number(roughest["hurst"]),
        "rough-times-heston": number(roughest["times_heston"], ".1f"),
    }
    results.tables["rough"] = [
        [
            "Heston" if row["hurst"] == HESTONS_HURST else f"Rough, H = {number(row['hurst'])}",
            points(row["continuous"]),
            points(row["gap"], decimals=3),
            points(row["leading_term"], decimals=3),
            number(row["times_heston"], ".1f"),
            number(row["critical_correlation"], ".4f"),
        ]
        for _, row in gaps.iterrows()
    ]
