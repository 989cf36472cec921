"""Exact strikes beside PyFENG's: batches, scalar calls, scaling and working memory."""

import itertools
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pyfeng
from scipy.linalg import expm
from timing import best_seconds, report

import varswap as vs
from varswap.numerics.cores import allowed_threads

MILLION = 1_000_000
SCALAR_CALLS = 2_000
RANGES = {
    "v0": (0.01, 0.3),
    "kappa": (0.05, 10),
    "theta": (0.01, 0.3),
    "gamma": (0.05, 1.5),
    "mu": (-1, 1),
    "rho": (-1, 1),
    "r": (0, 0.08),
    "maturity": (0.05, 5),
}


def draw(size: int) -> dict[str, np.ndarray]:
    rng = np.random.default_rng(0)
    sets = {name: rng.uniform(*bounds, size) for name, bounds in RANGES.items()}
    return sets | {"n": rng.integers(1, 1000, size)}


def ours(sets: dict) -> dict[str, Callable[[], object]]:
    shared = {name: sets[name] for name in ("v0", "rho", "r")}
    reverting = shared | {name: sets[name] for name in ("kappa", "theta", "gamma")}
    models = {
        "Heston": vs.Heston(**reverting),
        "Hull-White": vs.HullWhite(**shared, mu=sets["mu"], sigma=sets["gamma"]),
        "Schöbel-Zhu": vs.SchobelZhu(**reverting),
    }
    return {
        name: partial(vs.discrete_strike, model, sets["maturity"], sets["n"])
        for name, model in models.items()
    }


def theirs(sets: dict) -> dict[str, Callable[[], object]]:
    tasks = {}
    for name, kind in (("Heston", pyfeng.HestonFft), ("Schöbel-Zhu", pyfeng.OusvFft)):
        model = kind(0.04, vov=0.5, mr=1)  # Its constructor takes scalars only.
        model.sigma, model.mr, model.theta = sets["v0"], sets["kappa"], sets["theta"]
        model.vov, model.rho, model.intr = sets["gamma"], sets["rho"], sets["r"]
        tasks[f"PyFENG {name}"] = partial(
            model.strike_var_swap_analytic, sets["maturity"], sets["maturity"] / sets["n"]
        )
    return tasks


def repeated(task: Callable[[], object]) -> None:
    for _ in range(SCALAR_CALLS):
        task()


def closed_forms() -> None:
    print(f"Large batches run on {allowed_threads()} threads.")
    sets = draw(MILLION)
    batch = best_seconds(ours(sets) | theirs(sets), rounds=9)
    one = {name: values[0].item() for name, values in sets.items()}
    calls = {name: partial(repeated, task) for name, task in (ours(one) | theirs(one)).items()}
    scalar = best_seconds(calls, rounds=9)
    for name in batch:
        per_call = scalar[name] / SCALAR_CALLS * 1e6
        print(f"{name:<20}{batch[name] / MILLION * 1e9:7.1f} ns a set{per_call:7.1f} µs a call")

    report("PyFENG / ours, Heston", batch["PyFENG Heston"] / batch["Heston"], at_least=11)
    report("our Hull-White / our Heston", batch["Hull-White"] / batch["Heston"], at_most=1.5)
    ratio = batch["PyFENG Schöbel-Zhu"] / batch["Schöbel-Zhu"]
    report("PyFENG's approximation / ours, Schöbel-Zhu", ratio, at_least=1)
    for name in ours(one):
        rival = scalar.get(f"PyFENG {name}", scalar["PyFENG Heston"])
        report(f"PyFENG / ours, scalar call, {name}", rival / scalar[name], at_least=1)

    many = draw(10 * MILLION)
    for name, task in ours(many).items():
        pair = best_seconds({"large": task, "small": ours(sets)[name]}, rounds=5)
        report(f"ten million / one million, {name}", pair["large"] / pair["small"], at_most=12)
    tracemalloc.start()
    for task in ours(many).values():
        task()
    working = tracemalloc.get_traced_memory()[1] - many["v0"].nbytes
    report("working memory at ten million, MB", working / 1e6, at_most=200)


def three_halves() -> None:
    # A new κ each time, so that nothing is reused from the call before.
    models = (
        vs.ThreeHalves(v0=0.06, kappa=kappa, theta=0.218, gamma=8.56, rho=-0.99)
        for kappa in itertools.count(20)
    )
    seconds = best_seconds({"3/2": lambda: vs.discrete_strike(next(models), 5, 60)}, rounds=3)
    report("3/2 model, five years of monthly sampling, seconds", seconds["3/2"], at_most=1)


def rough_heston() -> None:
    parameters = {"v0": 0.03, "kappa": 0.8, "theta": 0.05, "gamma": 0.4, "rho": -0.7, "r": 0.02}
    heston, rough = vs.Heston(**parameters), vs.RoughHeston(**parameters, hurst=0.1)
    tasks = {str(n): partial(vs.discrete_strike, rough, 1.0, n) for n in (252, 2520)}
    tasks["Heston"] = partial(repeated, partial(vs.discrete_strike, heston, 1.0, 252))
    seconds = best_seconds(tasks, rounds=9)
    calls = seconds["252"] / seconds["Heston"] * SCALAR_CALLS
    report("rough Heston, a daily year, in scalar Heston calls", calls, at_most=2000)
    report("rough Heston, n = 2,520 / n = 252", seconds["2520"] / seconds["252"], at_most=10)


def equations() -> None:
    kind = vs.define_model(Path(__file__).parents[1] / "config/models/double_heston.yaml")
    sets = draw(10_000)
    first = {name: sets[name] for name in ("v0", "kappa", "theta", "gamma", "rho", "r")}
    second = {f"{name}_w": sets[name][::-1] for name in ("kappa", "theta", "gamma", "rho")}
    model = kind(**first, **second, w0=sets["v0"][::-1])
    matrices = np.random.default_rng(0).normal(size=(10_000, 10, 10)) / 10
    tasks = {str(n): partial(vs.discrete_strike, model, sets["maturity"], n) for n in (252, 252**4)}
    seconds = best_seconds(tasks | {"expm": partial(expm, matrices)}, rounds=7)
    ratio = seconds["252"] / seconds["expm"]
    report("10,000 double Heston sets / SciPy's expm, 10 × 10", ratio, at_most=3)
    report("double Heston, n = 252⁴ / n = 252", seconds[str(252**4)] / seconds["252"], at_most=4)


if __name__ == "__main__":
    closed_forms()
    three_halves()
    rough_heston()
    equations()
