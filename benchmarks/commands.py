"""Whole commands, from start to exit, beside `python -c "import pandas"`.

`python benchmarks/commands.py FILE OPTION...` times `varswap market` on that chain. Without a file,
a model generates one the size of SPX's: 55 expiries of 250 strikes, each with a call and a put.
A second chain of that size, with the premiums of early exercise, stands for SPY's.
"""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from timing import best_seconds, report

import varswap as vs
from varswap.market.tree import STEPS, Contracts, exercise_premium

PRICE = "price --model heston --v0 0.04 --kappa 2 --theta 0.04 --gamma 0.5 --rho -0.7 --r 0.03"
TRADE = """
start: 2025-01-21
end: 2025-07-18
calendar: XNYS
strike: 19
vega_notional: 100000
model: {name: heston, v0: 0.04, kappa: 2, theta: 0.04, gamma: 0.5, rho: -0.7, r: 0.04}
"""
RATE, YIELD = 0.04, 0.013
MODEL = vs.with_jumps(
    vs.Heston(v0=0.02, kappa=2, theta=0.05, gamma=0.9, rho=-0.75, r=RATE, q=YIELD),
    vs.LognormalJumps(intensity=0.2, mean=-0.12, std=0.15),
)
TODAY, SPOT, TICK = pd.Timestamp("2025-01-21"), 6000, 0.05


def premiums(years: float, strikes: np.ndarray, kind: str) -> np.ndarray:
    """What early exercise adds at a volatility of 20%."""
    ones = np.ones(len(strikes))
    forwards = SPOT * np.exp((RATE - YIELD) * np.linspace(0, years * ones, STEPS + 1))
    signs = ones if kind == "call" else -ones
    contracts = Contracts(signs, strikes, RATE * years * ones, forwards)
    return np.exp(-RATE * years) * exercise_premium(contracts, 0.2 * np.sqrt(years) * ones)


def quotes(expiry: pd.Timestamp, is_american: bool) -> pd.DataFrame:
    years = (expiry - TODAY).days / 365
    strikes = np.round(SPOT * np.exp(0.2 * np.sqrt(years) * np.linspace(-8, 3, 250)), 1)
    table = pd.DataFrame({"expiry": expiry, "strike": strikes})
    for kind in ("call", "put"):
        price = vs.option_price(MODEL, years, strikes, SPOT, kind)
        if is_american:
            price = price + premiums(years, strikes, kind)
        half_spread = TICK + 0.05 * np.sqrt(price.clip(0))
        table[f"{kind}_bid"] = TICK * np.floor((price - half_spread) / TICK).clip(0)
        table[f"{kind}_ask"] = TICK * np.ceil((price + half_spread) / TICK)
    return table


def generated(path: Path, *, is_american: bool = False) -> list[str]:
    expiries = pd.bdate_range(TODAY, periods=31)[1:]
    expiries = expiries.union(pd.date_range("2025-03-21", periods=25, freq="WOM-3FRI"))
    table = pd.concat(quotes(expiry, is_american) for expiry in expiries)
    table.to_csv(path, index=False, float_format="%.2f")
    return [str(path), "--as-of", str(TODAY.date())]


def task(program: str, *arguments: object) -> Callable[[], object]:
    command = [Path(sys.executable).with_name(program), *map(str, arguments)]
    # A user's first run compiles our modules for all later ones, as pip has done for pandas.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    return partial(subprocess.run, command, check=True, capture_output=True, env=environment)


def main() -> None:
    with TemporaryDirectory() as folder:
        european = generated(Path(folder, "spx.csv"))
        american = generated(Path(folder, "spy.csv"), is_american=True)
        chain = sys.argv[1:] or european
        trade = Path(folder, "trade.yaml")
        trade.write_text(TRADE, encoding="utf-8")
        tasks = {
            "pandas": task(Path(sys.executable).name, "-c", "import pandas"),
            "price": task("varswap", *PRICE.split(), "--maturity", "1", "--n", "252"),
            "value": task("varswap", "value", trade),
            "market": task("varswap", "market", *chain),
            "market with a fit": task("varswap", "market", *chain, "--model", "heston"),
            "European": task("varswap", "market", *european),
            "American": task("varswap", "market", *american, "--american", "--rate", RATE),
        }
        seconds = best_seconds(tasks, rounds=4)
    print(", ".join(f"{name} {time:.2f} s" for name, time in seconds.items()))
    ratios = {name: time / seconds["pandas"] for name, time in seconds.items()}
    report("varswap price from flags / import pandas", ratios["price"], at_most=1)
    report("varswap value on one trade / import pandas", ratios["value"], at_most=2.5)
    report("varswap market on a full chain / import pandas", ratios["market"], at_most=3.5)
    conversion = seconds["American"] / seconds["European"]
    report("varswap market, American chain / European of its size", conversion, at_most=2)


if __name__ == "__main__":
    main()
