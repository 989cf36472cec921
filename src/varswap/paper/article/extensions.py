"""The article's results on the problems that the paper leaves open, and on rough volatility."""

import math

import pandas as pd

from varswap.paper.article.results import Results, number, points
from varswap.paper.extensions.rough_heston import HESTONS_HURST


def add_extensions(results: Results, highlights: pd.DataFrame) -> None:
    def of(subject: str) -> pd.DataFrame:
        return highlights[highlights["subject"] == subject]

    plain = of("contracts").iloc[0]
    results.tables["other-models"] = [
        _strikes("Heston", plain),
        *(_strikes(_jump_model(row["case"]), row) for _, row in of("jumps").iterrows()),
        _strikes("The 3/2 model", of("three_halves").iloc[0]),
    ]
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


def _jump_model(law: str) -> str:
    return f"Heston with {law.replace('_', '-')} jumps"


def _strikes(model: str, row: pd.Series) -> list[str]:
    discrete, continuous = row["discrete"], row["continuous"]
    strikes = map(points, (discrete, continuous, discrete - continuous))
    return [model, number(row["maturity"]), number(row["n"]), *strikes]


def _add_convex_order(results: Results, calls: pd.DataFrame) -> None:
    """A difference within its accuracy is evidence for neither side."""
    results.values["convex-order-correlation"] = number(calls["rho"].iloc[0])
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
