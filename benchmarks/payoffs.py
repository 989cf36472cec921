"""Payoffs on realised variance, beside simulation, the release and the variance swap."""

import math
import subprocess
import sys
from functools import partial

import numpy as np
from timing import best_seconds, release_environment, report

import varswap as vs

MARKET = vs.Heston(v0=0.02, kappa=1, theta=0.06, gamma=1.2, rho=-0.75)
TERMS = MARKET, 1, 252
BASIS_POINT = 1e-4
# It prints the seconds that a one-year daily trade takes, with its sensitivities.
CAPPED_TRADE = """
import timeit
from varswap import Heston, value_trade
trade = dict(start="2023-01-17", end="2024-01-17", calendar="XNYS", strike=20, cap=2.5)
trade.update(vega_notional=100_000, model={model!r})
print(min(timeit.repeat(lambda: value_trade(trade), number=1, repeat=3)))
"""


def transform_payoffs() -> None:
    # The standard error falls as the root of the paths.
    error = vs.simulate_volatility_strike(*TERMS, paths=100_000).standard_error
    paths = math.ceil(100_000 * (error / BASIS_POINT) ** 2)
    seconds = best_seconds(
        {
            "simulation": lambda: vs.simulate_volatility_strike(*TERMS, paths=paths),
            "volatility swap": lambda: vs.volatility_swap_strike(*TERMS),
            "capped swap": lambda: vs.capped_strike(*TERMS),
            "five calls": lambda: vs.variance_call(*TERMS, [0.025, 0.03, 0.035, 0.04, 0.045]),
            "corridor": lambda: vs.corridor_strike(*TERMS, 0.9, 1.1),
        },
        rounds=3,
    )
    for name, time in seconds.items():
        print(f"{name:<20}{time * 1e3:9.1f} ms")
    ratio = seconds["simulation"] / seconds["volatility swap"]
    report("volatility swap: simulation to a basis point / ours", ratio, at_least=150)


def capped_trade() -> None:
    release = release_environment("capped trade: the release / ours")
    if release is None:
        return
    calm = vs.Heston(v0=0.04, kappa=2, theta=0.04, gamma=0.5, rho=-0.7, r=0.03)
    for model in (calm, MARKET):
        command = [sys.executable, "-c", CAPPED_TRADE.format(model=model)]
        theirs, ours = (float(subprocess.check_output(command, env=env)) for env in (release, None))
        what = f"capped trade, gamma = {model.gamma}"
        print(f"{what:<26}{ours * 1e3:9.1f} ms; the release {theirs * 1e3:.0f} ms")
        report(f"{what}: the release / ours", theirs / ours, at_least=3)


def exact_payoffs(sets: int = 1000) -> None:
    uniform = partial(np.random.default_rng(0).uniform, size=sets)
    level, mean, noise = uniform(0.08, 0.5), uniform(0.12, 0.4), uniform(0.2, 1.5)
    shared = {"kappa": uniform(0.3, 8), "rho": uniform(-0.95, -0.2), "r": uniform(0, 0.06)}
    heston = vs.Heston(v0=level**2, theta=mean**2, gamma=noise, **shared)
    schobel_zhu = vs.SchobelZhu(v0=level, theta=mean, gamma=noise / 2, **shared)
    jumps = vs.LognormalJumps(intensity=uniform(0, 1), mean=uniform(-0.2, 0), std=uniform(0, 0.2))
    bates, terms = vs.with_jumps(heston, jumps), (uniform(0.25, 2), 252)
    seconds = best_seconds(
        {
            "variance swap": lambda: vs.discrete_strike(heston, *terms),
            "gamma swap": lambda: vs.gamma_swap_strike(heston, *terms),
            "gamma swap, Schöbel-Zhu": lambda: vs.gamma_swap_strike(schobel_zhu, *terms),
            "simple returns": lambda: vs.simple_return_strike(heston, *terms),
            "simple returns, jumps": lambda: vs.simple_return_strike(bates, *terms),
            "simple returns, cubed": lambda: vs.simple_return_strike(heston, *terms, 3),
            "simple returns, power 4": lambda: vs.simple_return_strike(heston, *terms, 4),
        },
        rounds=7,
    )
    ratios = {name: time / seconds["variance swap"] for name, time in seconds.items()}
    for name, time in seconds.items():
        print(f"{name:<26}{time * 1e3:9.2f} ms{ratios[name]:9.0f} times")
    for name, most in (("gamma swap", 50), ("simple returns", 500), ("simple returns, jumps", 500)):
        report(f"{name} / variance swap, {sets:,} sets", ratios[name], at_most=most)


if __name__ == "__main__":
    transform_payoffs()
    capped_trade()
    exact_payoffs()
