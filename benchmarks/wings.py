"""How well `wing_allowance` covers what is lost when a real chain is cut short.

`python benchmarks/wings.py FILE...` takes full chains that `read_market` reads with no options.
Each expiry is cut in several ways. The miss is the full smile's strike less the cut smile's, and a
cut is covered if the miss is at most the cut smile's allowance.
"""

import math
import sys
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from timing import report

import varswap as vs
from varswap.market.curve import MOST_UNQUOTED
from varswap.market.replication import replicate
from varswap.market.smiles import smiles
from varswap.market.wings import wing_allowance
from varswap.numerics.kernels import Real

Ranges = list[tuple[float, float]]

# The strikes that are kept: in per cent of the forward, and in standard deviations at the money.
PERCENT: Ranges = [(50, 150), (70, 130), (80, 120), (90, 110), (80, math.inf), (1, 110)]
DEVIATIONS: Ranges = [(-6, 3), (-4, 2), (-3, 3), (-2, 2), (-3, math.inf), (-math.inf, 1.5)]
MOST_UNQUOTED_IN_FULL = 0.03  # An expiry with more is itself too short to be the standard.
FEWEST_STRIKES = 30


class Cut(NamedTuple):
    name: str
    miss: float
    allowance: float


def strike_of(k: Real, variance: Real, years: float, most_unquoted: float) -> float | None:
    if min((k < 0).sum(), (k >= 0).sum()) < 2:
        return None
    replication = replicate(k, variance)
    if replication.unquoted_share > most_unquoted:
        return None
    return 100 * math.sqrt(replication.total_variance / years)


def cuts_of(smile: pd.DataFrame) -> Iterator[Cut]:
    """Those cuts that remove a strike, and still leave `variance_curve` enough to give a number."""
    years = smile["maturity"].iloc[0]
    k, variance = smile["k"].to_numpy(), smile["mid"].to_numpy() ** 2 * years
    full = strike_of(k, variance, years, MOST_UNQUOTED_IN_FULL)
    if full is None or len(k) < FEWEST_STRIKES:
        return
    deviation = math.sqrt(np.interp(0, k, variance))
    scales = ("%", 100 * np.exp(k), PERCENT), ("deviations", k / deviation, DEVIATIONS)
    for unit, position, ranges in scales:
        for low, high in ranges:
            is_kept = (low <= position) & (position <= high)
            kept = k[is_kept], variance[is_kept]
            strike = strike_of(*kept, years, MOST_UNQUOTED)
            if strike is not None and not is_kept.all():
                allowance = wing_allowance(*kept, years, strike)
                yield Cut(f"{low} to {high} {unit}", full - strike, allowance)


def summary(cuts: pd.DataFrame) -> dict[str, float]:
    return {
        "cuts": len(cuts),
        "covered": (cuts["miss"] <= cuts["allowance"]).mean(),
        "median miss": cuts["miss"].abs().median(),
        "median allowance": cuts["allowance"].median(),
    }


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    warnings.simplefilter("ignore", vs.DataWarning)
    cuts = pd.DataFrame(
        cut
        for path in sys.argv[1:]
        for _, smile in smiles(vs.read_market(path)).groupby("maturity")
        for cut in cuts_of(smile)
    )
    if cuts.empty:
        sys.exit("No expiry of these chains has enough strikes to be cut.")
    total = summary(cuts)
    rows = {name: summary(group) for name, group in cuts.groupby("name")} | {"all": total}
    print(pd.DataFrame.from_dict(rows, orient="index").round(2))
    report("share of cuts covered", total["covered"], at_least=0.9)
    ratio = total["median allowance"] / total["median miss"]
    report("median allowance / median miss", ratio, at_most=5)
