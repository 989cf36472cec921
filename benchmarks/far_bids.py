"""How far the effect of daily sampling rests on the farthest bids of the shortest expiries.

`python benchmarks/far_bids.py FILE...` takes full chains that `read_market` reads with no options.
Write FILE@DAY for a chain without a date. Each chain is cut in several ways. The effect is
`daily_strike` less `replicated_mid` at the expiry nearest to three months, in volatility points.
The miss is the full chain's effect less the cut chain's, and a cut is covered if the miss is within
the cut chain's own `daily_allowance`.
"""

import sys
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import varswap as vs
from varswap.market.records import Market
from varswap.market.smiles import smiles

SHORT = 15 / 365  # The expiries whose low strikes are cut.
MEASURED_AT = 0.25  # Years.


class Effect(NamedTuple):
    points: float
    allowance: float


def effect_of(market: Market) -> Effect:
    curve = vs.variance_curve(market).dropna(subset="replicated_mid")
    row = curve.iloc[int(np.argmin(abs(curve["maturity"] - MEASURED_AT)))]
    return Effect(row["daily_strike"] - row["replicated_mid"], row["daily_allowance"])


def cuts_of(market: Market) -> Iterator[tuple[str, Market]]:
    """Those that remove a bid."""
    quotes, table = market.quotes, smiles(market)
    years = quotes["maturity"]
    k = np.log(quotes["strike"] / years.map(market.expiries.set_index("maturity")["forward"]))
    reach = years.map(table.groupby("maturity")["k"].min())
    lowest = {
        "puts to 3/4 of their reach": reach * 3 / 4,
        "puts to 1/2 of their reach": reach / 2,
        "puts to 80% of the forward": np.log(0.8),
        "puts to 90% of the forward": np.log(0.9),
    }
    for name, limit in lowest.items():
        is_cut = (years < SHORT) & (k < limit)
        if (is_cut & (k >= reach)).any():
            yield name, replace(market, quotes=quotes[~is_cut])
    for days in (6, 28):
        expiries = market.expiries[market.expiries["maturity"] > days / 365]
        if 0 < len(expiries) < len(market.expiries):
            kept = quotes[years > days / 365]
            yield f"no expiry within {days} days", replace(market, expiries=expiries, quotes=kept)


def summary(cuts: pd.DataFrame) -> dict[str, float]:
    misses = cuts["miss"].abs()
    return {
        "cuts": len(cuts),
        "median miss": misses.median(),
        "worst miss": misses.max(),
        "too low": (cuts["miss"] > 0).sum(),
        "median allowance": cuts["allowance"].median(),
        "covered": (misses <= cuts["allowance"]).sum(),
        "within twice": (misses <= 2 * cuts["allowance"]).sum(),
    }


def main(arguments: list[str]) -> None:
    warnings.simplefilter("ignore", vs.DataWarning)
    rows = []
    for argument in arguments:
        path, _, day = argument.partition("@")
        market = vs.read_market(path, as_of=day or None)
        full = effect_of(market)
        print(f"{Path(path).name}: {full.points:.2f} ± {full.allowance:.2f}")
        for name, cut in cuts_of(market):
            effect = effect_of(cut)
            rows.append((name, full.points - effect.points, effect.allowance))
    if not rows:
        sys.exit("None of these chains has a short expiry to cut.")
    cuts = pd.DataFrame(rows, columns=["name", "miss", "allowance"])
    table = {name: summary(group) for name, group in cuts.groupby("name")} | {"all": summary(cuts)}
    print(pd.DataFrame.from_dict(table, orient="index").round(2).to_string())


if __name__ == "__main__":
    main(sys.argv[1:] or sys.exit(__doc__))
