"""Compute one table for each open problem."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

import varswap as vs
from varswap.models.base import Model
from varswap.paper.extensions.convex_order import Difference, call_differences
from varswap.paper.extensions.like_models import answer, candidates
from varswap.paper.extensions.rough_heston import HESTONS_HURST, rough_gap
from varswap.paper.extensions.specs import (
    Convexity,
    ConvexOrder,
    Extension,
    GammaSwaps,
    Jumps,
    Models,
    Payoffs,
    RoughHeston,
)
from varswap.pipeline.settings import model_of
from varswap.pipeline.warned import in_row
from varswap.pricing.realised_variance import NoConvergenceError
from varswap.simulation.estimates import Estimate
from varswap.simulation.paths import Options

_MODELS = ("heston", "hull_white", "schobel_zhu")
_PAYOFFS = ("call", "put", "capped_strike", "volatility_strike")


def jumps(spec: Jumps) -> pd.DataFrame:
    rows = []
    for name, (law, terms), n in product(_MODELS, spec.laws.items(), spec.n):
        model = vs.with_jumps(model_of(spec.setting, name), terms.build())
        with in_row(model=name, jumps=law, n=n):
            rows.append({"model": name, "jumps": law, **_beside_simulation(model, spec, n)})
    return pd.DataFrame(rows)


def models(spec: Models) -> pd.DataFrame:
    rows = []
    for name, candidate in candidates(spec).items():
        with in_row(model=name):
            rows.append(answer(name, candidate, spec))
    return pd.DataFrame(rows)


def three_halves(spec: Extension) -> pd.DataFrame:
    rows = []
    for n in spec.n:
        with in_row(n=n):
            rows.append(_beside_simulation(model_of(spec.setting), spec, n))
    return pd.DataFrame(rows)


def gamma_swaps(spec: GammaSwaps) -> pd.DataFrame:
    rows = []
    for name, rho, n in product(("heston", "schobel_zhu"), spec.rho, spec.n):
        terms = replace(model_of(spec.setting, name), rho=rho), spec.setting.maturity, n
        with in_row(model=name, rho=rho, n=n):
            variance, gamma = vs.discrete_strike(*terms), vs.gamma_swap_strike(*terms)
        rows.append((name, rho, n, variance, gamma, gamma / variance))
    return pd.DataFrame(rows, columns=["model", "rho", "n", "variance_swap", "gamma_swap", "ratio"])


def payoffs(spec: Payoffs) -> pd.DataFrame:
    rows, options = [], _options(spec)
    for name, n in product(_MODELS, spec.n):
        model: Model[float] = model_of(spec.setting, name)
        terms = model, spec.setting.maturity, n
        strike = vs.discrete_strike(*terms)
        with in_row(model=name, n=n):
            simulated = _with_errors(
                call=vs.simulate_variance_call(*terms, spec.call_strike * strike, **options),
                put=vs.simulate_variance_put(*terms, spec.put_strike * strike, **options),
                capped_strike=vs.simulate_capped_strike(*terms, spec.cap, **options),
                volatility_strike=vs.simulate_volatility_strike(*terms, **options),
            )
            by_transform = {
                "call_engine": _or_nan(vs.variance_call, *terms, spec.call_strike * strike),
                "put_engine": _or_nan(vs.variance_put, *terms, spec.put_strike * strike),
                "capped_strike_engine": _or_nan(vs.capped_strike, *terms, spec.cap),
                "volatility_strike_engine": _or_nan(vs.volatility_swap_strike, *terms),
            }
        columns = simulated | by_transform
        order = [key + end for key in _PAYOFFS for end in ("", "_error", "_engine")]
        rows.append(
            {"model": name, "n": n, "variance_strike": strike} | {k: columns[k] for k in order}
        )
    return pd.DataFrame(rows)


def convex_order(spec: ConvexOrder) -> pd.DataFrame:
    rows, maturity = [], spec.setting.maturity
    for n, rho in product(spec.n, spec.rho):
        model = model_of(spec.setting, rho=rho)
        strikes = np.multiply(spec.strikes, vs.continuous_strike(model, maturity))
        with in_row(n=n, rho=rho):
            differences = call_differences(model, maturity, n, strikes, _options(spec))
        rows += [
            (n, rho, k, *estimate) for k, estimate in zip(spec.strikes, differences, strict=True)
        ]
    return pd.DataFrame(rows, columns=["n", "rho", "strike", *Difference._fields])


def convexity(spec: Convexity) -> pd.DataFrame:
    rows, plain, maturity = [], model_of(spec.setting), spec.setting.maturity
    jumping = {law: vs.with_jumps(plain, terms.build()) for law, terms in spec.laws.items()}
    models = {"none": plain} | jumping
    for (law, model), n in product(models.items(), [*sorted(spec.n), math.inf]):
        with in_row(jumps=law, n=n):
            if n < math.inf:
                root = math.sqrt(vs.discrete_strike(model, maturity, n))
            else:
                root = math.sqrt(vs.continuous_strike(model, maturity))
            strike = _or_nan(vs.volatility_swap_strike, model, maturity, n)
        rows.append((law, n, root, strike, root - strike))
    columns = ["jumps", "n", "root_of_variance_strike", "volatility_strike", "correction"]
    return pd.DataFrame(rows, columns=columns)


def rough_heston(spec: RoughHeston) -> pd.DataFrame:
    heston, maturity = model_of(spec.setting), spec.setting.maturity
    cases = product([*spec.hurst, HESTONS_HURST], spec.n)
    return pd.DataFrame([rough_gap(heston, hurst, maturity, n) for hurst, n in cases])


def _or_nan(price: Callable[..., float], model: Model, *terms: float) -> float:
    """One case that the transform method refuses does not cost the rest of its table."""
    try:
        return price(model, *terms)
    except NoConvergenceError:
        return math.nan


def _beside_simulation(model: Model, spec: Extension, n: int) -> dict[str, float]:
    maturity = spec.setting.maturity
    simulated = vs.simulate_strikes(model, maturity, n, **_options(spec))
    return {
        "n": n,
        "continuous": vs.continuous_strike(model, maturity),
        "discrete": vs.discrete_strike(model, maturity, n),
        **_with_errors(simulated=simulated.discrete),
        "gap": vs.discretization_gap(model, maturity, n),
        **_with_errors(simulated_gap=simulated.gap),
    }


def _options(spec: Extension) -> Options:
    return Options(paths=spec.paths, seed=spec.seed)


def _with_errors(**estimates: Estimate) -> dict[str, float]:
    columns: dict[str, float] = {}
    for name, (value, error) in estimates.items():
        columns |= {name: value, f"{name}_error": error}
    return columns
