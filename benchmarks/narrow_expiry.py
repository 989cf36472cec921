"""How well an expiry that is cut short is completed from its neighbours, on real chains.

`python benchmarks/narrow_expiry.py FILE...` takes full chains that `read_market` reads with no
options. Each well-quoted expiry but the first and the last is cut in turn, and the others stay
whole. The miss is its strike in the whole chain less its strike when cut.
"""

import sys
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd
from timing import report
from wings import cut_short, is_well_quoted, strike_of

import varswap as vs
from varswap.market.completion import completed, quoted_smiles
from varswap.market.curve import replicated
from varswap.market.smiles import smiles

PERCENT = [(70, 130), (80, 120), (90, 110)]  # The strikes that are kept, of the forward.


class Cut(NamedTuple):
    chain: str
    name: str
    years: float
    miss: float  # NaN if the cut expiry gets no strike.
    allowance: float
    miss_alone: float  # With no neighbours.
    change: float  # Of the whole expiry's strike, by its own borrowing.


def cuts_of(path: str) -> Iterator[Cut]:
    chain = quoted_smiles(smiles(vs.read_market(path)))
    for place, whole in list(enumerate(completed(chain)))[1:-1]:
        smile = chain[place]
        if not is_well_quoted(smile):
            continue
        full = strike_of(whole)
        for low, high in PERCENT:
            short = cut_short(smile, low, high)
            if short and short.quoted != smile.quoted:
                borrowed = completed([*chain[:place], short, *chain[place + 1 :]])[place]
                row = replicated(borrowed, forward=1)
                yield Cut(
                    path,
                    f"{low} to {high} %",
                    smile.years,
                    miss=full - row.replicated_mid,
                    allowance=row.wing_allowance,
                    miss_alone=full - strike_of(short),
                    change=full - strike_of(smile),
                )


def summary(cuts: pd.DataFrame) -> dict[str, float]:
    priced = cuts.dropna(subset="miss")
    misses = priced["miss"].abs()
    return {
        "cuts": len(cuts),
        "priced alone": cuts["miss_alone"].count(),
        "priced": len(priced),
        "median miss": misses.median(),
        "over 0.5": (misses > 0.5).sum(),
        "worst miss": misses.max(),
        "covered": (misses <= priced["allowance"]).mean(),
        "median allowance": priced["allowance"].median(),
    }


def show(cuts: pd.DataFrame, by: str) -> None:
    rows = {name: summary(group) for name, group in cuts.groupby(by)}
    print(pd.DataFrame.from_dict(rows, orient="index").round(2).to_string())


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    warnings.simplefilter("ignore", vs.DataWarning)
    cuts = pd.DataFrame(cut for path in sys.argv[1:] for cut in cuts_of(path))
    if cuts.empty:
        sys.exit("No inner expiry of these chains has enough strikes to be cut.")
    usual = cuts[cuts["name"] == "80 to 120 %"]
    show(cuts, by="name")
    show(usual, by="chain")
    changes = cuts.drop_duplicates(["chain", "years"])["change"].abs()
    print(f"Borrowing moves a whole expiry by {changes.median():.3f}, at most {changes.max():.2f}")
    report("median miss, cut to 80 to 120 %", summary(usual)["median miss"], at_most=0.2)
    report("worst miss, cut to 80 to 120 %", summary(usual)["worst miss"], at_most=0.5)
