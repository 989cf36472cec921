"""Compute the numbers in the tables. Nothing here reads a published value."""

from collections.abc import Callable

import pandas as pd

import varswap as vs
from varswap.paper.tables import period_by_period
from varswap.paper.tables.specs import BroadieJain, Cases, ZhuLian
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting
from varswap.pipeline.warned import in_row
from varswap.simulation.paths import Options

POINTS = 1e4


def table_1(spec: Cases) -> pd.DataFrame:
    """A row for each case."""
    rows = {}
    for name, setting in spec.settings.items():
        matched = model_of(setting, "hull_white")
        inputs = ("maturity", "r", "v0", "rho", "gamma", "theta", "kappa")
        rows[name] = {key: setting.numbers[key] for key in inputs} | {
            "mu": matched.mu,
            "sigma": matched.sigma,
            "critical_rate": vs.critical_rate(model_of(setting), setting.maturity),
        }
    return pd.DataFrame.from_dict(rows, orient="index", dtype=float)


def broadie_jain(spec: BroadieJain) -> pd.DataFrame:
    """A row for each sampling, and one for the limit, whose n is 0."""
    terms = model_of(spec.setting), spec.setting.maturity
    options = Options(paths=spec.paths, seed=spec.seed, threads=1)
    simulated = {}
    for n in spec.samplings.values():
        with in_row(n=n):
            simulated[n] = vs.simulate_strikes(*terms, n, **options)
    rows = {
        name: (
            n,
            vs.discrete_strike(*terms, n),
            period_by_period.discrete_strike(*terms, n),
            *simulated[n].discrete,
        )
        for name, n in spec.samplings.items()
    }
    limits = vs.continuous_strike(*terms), period_by_period.continuous_strike(*terms)
    rows["continuous"] = 0, *limits, *simulated[max(simulated)].continuous
    columns = ["n", "closed_form", "period_by_period", "simulated", "standard_error"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns)


def zhu_lian(spec: ZhuLian) -> pd.DataFrame:
    """A row for each `kind` of number and `case`. Strikes are in variance points."""
    setting, terms = spec.setting, (model_of(spec.setting), spec.setting.maturity)
    options = Options(paths=spec.paths, seed=spec.seed, threads=1)
    rows: dict[tuple[str, str], float] = {}
    for n in [*spec.table_n, None]:
        case = str(n or "continuous")
        with in_row(n=case):
            if n:
                value, error = vs.simulate_simple_return_strike(*terms, n, **options)
            else:
                value, error = vs.simulate_strikes(*terms, 1, **options).continuous
        rows["table", case] = _points(setting, n)
        rows["simulated", case], rows["standard_error", case] = POINTS * value, POINTS * error
    for name, gap in spec.relative_gaps.items():
        rows["relative_gap", name] = _points(gap, gap.numbers["n"]) / _points(gap, None) - 1
    daily, bump = spec.sensitivity_n, 1 + spec.sensitivity_bump
    for name in ("kappa", "theta", "gamma", "v0"):
        bumped = setting.changed(**{name: setting.numbers[name] * bump})
        rows["sensitivity", name] = _points(bumped, daily) / _points(setting, daily) - 1
    for periods in spec.curve_n:
        rows["simple", f"{periods:g}"] = _points(setting, periods)
        rows["log", f"{periods:g}"] = _points(setting, periods, vs.discrete_strike)
    return pd.DataFrame([(*key, v) for key, v in rows.items()], columns=["kind", "case", "value"])


def _points(
    setting: Setting, n: float | None, price: Callable[..., float] = vs.simple_return_strike
) -> float:
    terms = model_of(setting), setting.maturity
    return POINTS * (price(*terms, n) if n else vs.continuous_strike(*terms))
