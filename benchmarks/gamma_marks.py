"""Gamma swaps marked on the chains that models generate, against those models' exact marks."""

import warnings
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

import varswap as vs

DAY, SPOT = "2025-01-21", 4000
RISING = vs.Heston(v0=0.03, kappa=2.5, theta=0.05, gamma=0.8, rho=-0.7, r=0.04, q=0.015)
FALLING = replace(RISING, v0=0.09, kappa=1.5, theta=0.04, gamma=0.6, r=0.01, q=0.05)
LARGE = vs.LognormalJumps(intensity=0.5, mean=-0.15, std=0.1)
SMALL = vs.LognormalJumps(intensity=1, mean=-0.07, std=0.05)
MODELS = {
    "Heston": [RISING, FALLING],
    "Bates": [vs.with_jumps(*pair) for pair in product([RISING, FALLING], [LARGE, SMALL])],
}
EXPIRIES = {  # In days.
    "weekly, then monthly": [3, 10, 17, 24, 31, 59, 86, 115, 150, 178, 206, 241, 332],
    "four": [31, 59, 150, 332],
}
SPANS = {
    "new": [(DAY, "2025-03-21"), (DAY, "2025-06-20"), (DAY, "2025-12-19")],
    "seasoned": [("2025-01-15", "2025-06-20"), ("2025-01-15", "2025-12-19")],
    "forward": [("2025-02-21", "2025-03-21"), ("2025-03-21", "2025-06-20")],
}
SPANS["forward"] += [("2025-02-21", "2025-12-19"), ("2025-06-20", "2025-12-19")]
CLOSES = {"2025-01-15": 3700, "2025-01-16": 3780, "2025-01-17": 3920, DAY: SPOT}
TERMS = {"type": "gamma", "calendar": "XNYS", "day_count": "ACT/365F"}
TERMS |= {"strike": 20, "vega_notional": 1}
SAMPLINGS = ["daily", "weekly", "monthly"]
KINDS = [kind for kind, spans in SPANS.items() for _ in product(spans, SAMPLINGS)]
BOOK = pd.DataFrame(
    TERMS | {"start": start, "end": end, "sampling": sampling}
    for spans in SPANS.values()
    for (start, end), sampling in product(spans, SAMPLINGS)
)


def chain(model, days):
    tables = []
    for years in np.array(days) / 365:
        deviation = np.sqrt(years * vs.continuous_strike(model, years))
        strikes = SPOT * np.exp(np.linspace(-max(14 * deviation, 0.6), 6 * deviation, 200))
        table = pd.DataFrame({"maturity": years, "strike": strikes, "rate": model.r})
        for kind in ("call", "put"):
            table[kind] = vs.option_price(model, years, strikes, SPOT, kind)
        tables.append(table[table[["call", "put"]].min(axis=1) > 1e-4])
    return vs.read_market(pd.concat(tables))


def errors():
    for family, expiries in product(MODELS, EXPIRIES):
        for model in MODELS[family]:
            market = chain(model, EXPIRIES[expiries])
            marked = vs.value_book(BOOK, CLOSES, market=market, as_of=DAY)
            exact = vs.value_book(BOOK, CLOSES, model=model, as_of=DAY)
            gaps = abs(marked["fair_strike"] - exact["fair_strike"])
            for kind, error in zip(KINDS, gaps, strict=True):
                yield {"expiries": expiries, "model": family, "trade": kind, "error": error}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    table = pd.DataFrame(errors()).groupby(["expiries", "model", "trade"], sort=False)["error"]
    print(table.agg(["count", "mean", "max"]).round(3))
