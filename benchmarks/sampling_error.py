"""The error of the strikes that `variance_curve` gives with no model, in volatility points.

Each model prices a chain, and its exact strikes are the truth. The error comes mostly from the
assumption that later periods have the one-period excess of the first.
"""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

import varswap as vs
from varswap.market.curve import SAMPLINGS

DAYS = np.array([3, 7, 14, 30, 61, 91, 182, 365])
MEASURED_FROM = 30  # Days. The shorter expiries only supply the excess.
FIRST_EXPIRIES = 3, 14, 30, 91  # Days. The chain is cut to start at each in turn.

HESTON = vs.Heston(v0=0.04, kappa=2, theta=0.04, gamma=0.6, rho=-0.7, r=0.04, q=0.015)
JUMPS = {"intensity": 0.3, "mean": -0.12, "std": 0.1}
# The volatility today and in the long run.
TERM_STRUCTURES = {"flat": (0.2, 0.2), "rising": (0.12, 0.25), "falling": (0.45, 0.2)}


def models(today: float, later: float) -> dict[str, vs.Model]:
    heston = replace(HESTON, v0=today**2, theta=later**2)
    shared = {"kappa": 2, "rho": -0.7, "r": 0.04, "q": 0.015}
    variance = {"v0": today**2, "theta": later**2, "gamma": 0.6}
    return {
        "Heston": heston,
        "Schöbel-Zhu": vs.SchobelZhu(v0=today, theta=later, gamma=0.3, **shared),
        "Bates": vs.with_jumps(heston, vs.LognormalJumps(**JUMPS)),
        "SVJJ": vs.SVJJ(**variance, **shared, **JUMPS, variance_mean=0.05, coupling=-0.4),
    }


def chain(model: vs.Model, days: int) -> pd.DataFrame:
    """Prices at one expiry, out to where they fall below a millionth of the spot."""
    years = days / 365
    spread = np.sqrt(years * vs.continuous_strike(model, years))
    lowest, highest = np.arcsinh(np.array([-3, 1.5]) / spread)
    strikes = 100 * np.exp(spread * np.sinh(np.linspace(lowest, highest, 120)))
    calls, puts = (vs.option_price(model, years, strikes, 100, kind) for kind in ("call", "put"))
    prices = {"call_bid": calls, "call_ask": calls, "put_bid": puts, "put_ask": puts}
    table = pd.DataFrame({"maturity": years, "strike": strikes, **prices})
    return table[np.minimum(calls, puts) > 1e-4]


def errors(model: vs.Model, quotes: pd.DataFrame) -> pd.Series:
    """For each expiry that is measured, and each sampling."""
    curve = vs.variance_curve(vs.read_market(quotes, rate=model.r))
    curve = curve[curve["maturity"] >= MEASURED_FROM / 365]
    years, misses = curve["maturity"].to_numpy(), {}
    days = np.round(365 * years).astype(int)
    for name, count in SAMPLINGS.items():
        exact = 100 * np.sqrt(vs.discrete_strike(model, years, np.round(count * years)))
        misses[name] = pd.Series(abs(curve[f"{name}_strike"].to_numpy() - exact), days)
    return pd.concat(misses).swaplevel()


def main() -> None:
    warnings.simplefilter("ignore", vs.DataWarning)
    cases = {}
    for shape, volatilities in TERM_STRUCTURES.items():
        for name, model in models(*volatilities).items():
            quotes = pd.concat([chain(model, days) for days in DAYS])
            for first in FIRST_EXPIRIES:
                cases[first, shape, name] = errors(model, quotes[quotes["maturity"] >= first / 365])
    table = pd.concat(cases, names=["first expiry", "term structure", "model", "days", "sampling"])
    whole_chains = table.loc[FIRST_EXPIRIES[0]]
    summaries = [
        whole_chains.groupby(["term structure", "model"], sort=False),
        whole_chains.groupby("days"),
        whole_chains.groupby("sampling", sort=False),
        table.groupby("first expiry"),
    ]
    for groups in summaries:
        print(groups.agg(["size", "mean", "max"]).round(3), end="\n\n")


if __name__ == "__main__":
    main()
