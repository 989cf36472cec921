"""Compute the numbers in the tables. Nothing here reads a published value."""

import math
from collections.abc import Callable

import pandas as pd

import varswap as vs
from varswap.paper.tables import euler_scheme, period_by_period, specs
from varswap.paper.tables.specs import BroadieJain, Cases, ZhuLian
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting
from varswap.pipeline.warned import in_row
from varswap.simulation.paths import Options

POINTS = 1e4
_FINE_STEPS = 1000  # In each period: so many that the Euler scheme's bias does not show.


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
    for name in ("v0", "kappa", "theta", "gamma", "rho", "r", "maturity"):
        rows["parameter", name] = setting.numbers[name]
    for name, gap in spec.relative_gaps.items():
        rows["relative_gap", name] = _points(gap, gap.numbers["n"]) / _points(gap, None) - 1
    daily, bump = spec.sensitivity_n, 1 + spec.sensitivity_bump
    for name in ("kappa", "theta", "gamma", "v0"):
        bumped = setting.changed(**{name: setting.numbers[name] * bump})
        rows["sensitivity", name] = _points(bumped, daily) / _points(setting, daily) - 1
    for periods in spec.curve_n:
        rows["simple", f"{periods:g}"] = _points(setting, periods)
        rows["log", f"{periods:g}"] = _points(setting, periods, vs.discrete_strike)
    for n in (*specs.THEIR_PERIODS, specs.CONVERGENCE_PERIODS):
        deviation = euler_scheme.realised_variance(*terms, n, _FINE_STEPS).deviation
        rows["their_error", str(n)] = POINTS * deviation / math.sqrt(specs.THEIR_PATHS)
        for cause, strike in _strikes_by_cause(setting, n).items():
            rows[f"cause/{cause}", str(n)] = strike
    return pd.DataFrame([(*key, v) for key, v in rows.items()], columns=["kind", "case", "value"])


def _strikes_by_cause(setting: Setting, n: int) -> dict[str, float]:
    """What a simulation would give on average, with each fault that Zhu and Lian's might have."""
    model, exact = model_of(setting), _points(setting, n)
    strikes = {
        specs.SAMPLING_ERROR: exact,
        "Log returns": _points(setting, n, vs.discrete_strike),
        "Annualised by n − 1": exact * n / (n - 1),
        "One period too few": _points(setting, n - 1),
        "The rate exp(r) − 1 in place of r": _points(setting.changed(r=math.expm1(model.r)), n),
        "No correlation": _points(setting.changed(rho=0), n),
    }
    for steps in specs.EULER_STEPS:
        moments = euler_scheme.realised_variance(model, setting.maturity, n, steps)
        strikes[specs.euler_cause(steps)] = POINTS * moments.mean
    return strikes


def _points(
    setting: Setting, n: float | None, price: Callable[..., float] = vs.simple_return_strike
) -> float:
    terms = model_of(setting), setting.maturity
    return POINTS * (price(*terms, n) if n else vs.continuous_strike(*terms))
