"""How well `wing_allowance` covers what is lost when a real chain is cut short.

`python benchmarks/wings.py FILE...` takes full chains that `read_market` reads with no options.
Each chain is cut in several ways, all of its expiries alike. An expiry's miss is its strike in the
full chain less that in the cut one. It is covered if that is at most its allowance when cut.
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
from varswap.market.completion import Smile, completed, quoted_smiles
from varswap.market.curve import replicated
from varswap.market.smiles import smiles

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


def strike_of(smile: Smile) -> float:
    return replicated(smile, forward=1).replicated_mid


def is_well_quoted(smile: Smile) -> bool:
    share = smile.replicate().unquoted_share
    return share <= MOST_UNQUOTED_IN_FULL and len(smile.k) >= FEWEST_STRIKES


def cut_short(smile: Smile, low: float, high: float, unit: str = "%") -> Smile | None:
    """None if one side of the forward is left with fewer than two strikes."""
    deviation = math.sqrt(np.interp(0, smile.k, smile.variances["mid"]))
    position = 100 * np.exp(smile.k) if unit == "%" else smile.k / deviation
    is_kept = (low <= position) & (position <= high)
    k = smile.k[is_kept]
    if min((k < 0).sum(), (k >= 0).sum()) < 2:
        return None
    variances = {side: each[is_kept] for side, each in smile.variances.items()}
    return Smile(smile.years, k, variances, (k[0], k[-1]))


def cuts_of(chain: list[Smile]) -> Iterator[Cut]:
    """Those cuts that remove a strike, and still leave `variance_curve` enough to give a number."""
    standards = {
        whole.years: (strike_of(whole), smile.quoted)
        for smile, whole in zip(chain, completed(chain), strict=True)
        if is_well_quoted(smile)
    }
    for unit, ranges in (("%", PERCENT), ("deviations", DEVIATIONS)):
        for low, high in ranges:
            short = [cut for smile in chain if (cut := cut_short(smile, low, high, unit))]
            for smile in completed(short):
                if smile.years not in standards:
                    continue
                full, quoted = standards[smile.years]
                row = replicated(smile, forward=1)
                if smile.quoted != quoted and not row.message:
                    name = f"{low} to {high} {unit}"
                    yield Cut(name, full - row.replicated_mid, row.wing_allowance)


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
        cut for path in sys.argv[1:] for cut in cuts_of(quoted_smiles(smiles(vs.read_market(path))))
    )
    if cuts.empty:
        sys.exit("No expiry of these chains has enough strikes to be cut.")
    total = summary(cuts)
    rows = {name: summary(group) for name, group in cuts.groupby("name")} | {"all": total}
    print(pd.DataFrame.from_dict(rows, orient="index").round(2))
    report("share of cuts covered", total["covered"], at_least=0.9)
    ratio = total["median allowance"] / total["median miss"]
    report("median allowance / median miss", ratio, at_most=5)
