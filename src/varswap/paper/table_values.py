"""Compute the numbers in the tables. Nothing here reads a published value."""

from collections.abc import Callable
from typing import Any

import varswap as vs
from varswap.paper import period_by_period
from varswap.paper.settings import Setting, model_of

Spec = dict[str, Any]
POINTS = 1e4


def table_1(cases: dict[str, Setting]) -> Spec:
    values = {}
    for name, setting in cases.items():
        matched = model_of(setting, "hull_white")
        inputs = ("maturity", "r", "v0", "rho", "gamma", "theta", "kappa")
        values[name] = {key: setting[key] for key in inputs} | {
            "mu": matched.mu,
            "sigma": matched.sigma,
            "critical_rate": vs.critical_rate(model_of(setting), setting["maturity"]),
        }
    return values


def broadie_jain(spec: Spec) -> Spec:
    model, maturity = model_of(spec["setting"]), spec["setting"]["maturity"]
    simulated = {
        n: vs.simulate_strikes(model, maturity, n, **spec["simulation"], threads=1)
        for n in spec["samplings"].values()
    }
    rows: Spec = {
        name: {
            "n": n,
            "closed_form": vs.discrete_strike(model, maturity, n),
            "period_by_period": period_by_period.discrete_strike(model, maturity, n),
            "simulated": simulated[n].discrete,
        }
        for name, n in spec["samplings"].items()
    }
    rows["continuous"] = {
        "n": None,
        "closed_form": vs.continuous_strike(model, maturity),
        "period_by_period": period_by_period.continuous_strike(model, maturity),
        "simulated": simulated[max(simulated)].continuous,
    }
    return rows


def zhu_lian(spec: Spec) -> Spec:
    setting = spec["setting"]

    def points(
        n: Any, price: Callable[..., Any] = vs.simple_return_strike, **changes: float
    ) -> Any:
        changed = setting | changes
        if n is None:
            return POINTS * vs.continuous_strike(model_of(changed), changed["maturity"])
        return POINTS * price(model_of(changed), changed["maturity"], n)

    def simulated(n: int | None) -> list[float]:
        terms, options = (model_of(setting), setting["maturity"], n or 1), spec["simulation"]
        if n is None:
            return [
                POINTS * x for x in vs.simulate_strikes(*terms, **options, threads=1).continuous
            ]
        return [POINTS * x for x in vs.simulate_simple_return_strike(*terms, **options, threads=1)]

    daily, bump = spec["sensitivity_n"], 1 + spec["sensitivity_bump"]
    return {
        "table": {str(n or "continuous"): points(n) for n in [*spec["table_n"], None]},
        "simulated": {str(n or "continuous"): simulated(n) for n in [*spec["table_n"], None]},
        "relative_gap": {
            name: points(case["n"], **case["overrides"]) / points(None, **case["overrides"]) - 1
            for name, case in spec["relative_gaps"].items()
        },
        "sensitivity": {
            name: points(daily, **{name: setting[name] * bump}) / points(daily) - 1
            for name in ("kappa", "theta", "gamma", "v0")
        },
        "curves": {
            "simple": {f"{n:g}": points(n) for n in spec["curve_n"]},
            "log": {f"{n:g}": points(n, vs.discrete_strike) for n in spec["curve_n"]},
        },
    }


COMPUTATIONS = {"table_1": table_1, "broadie_jain": broadie_jain, "zhu_lian": zhu_lian}
