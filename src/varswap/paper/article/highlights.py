"""Price the few cases of the extensions that the article quotes.

Each is a case of a table in extensions/. The whole tables take many times longer than the paper.
"""

import math
from contextlib import suppress

import numpy as np
import pandas as pd

import varswap as vs
from varswap.paper.article.specs import Highlights
from varswap.paper.extensions.convex_order import call_differences
from varswap.paper.extensions.rough_heston import HESTONS_HURST, rough_gap
from varswap.paper.extensions.specs import ConvexOrder, Extension, RoughHeston
from varswap.pipeline.figures.captions import parameter_list
from varswap.pipeline.settings import model_of, whole_periods
from varswap.pricing.realised_variance import NoConvergenceError
from varswap.simulation.paths import Options

Row = dict[str, str | float]


def price_highlights(spec: Highlights) -> pd.DataFrame:
    """A row for each `subject` and `case`. A row fills only the columns of its subject."""
    rows = [
        *_other_contracts(spec.gamma_swaps),
        *_convex_order(spec.convex_order),
        *_rough_heston(spec.rough_heston),
    ]
    return pd.DataFrame(rows)


def _other_contracts(spec: Extension) -> list[Row]:
    model, maturity, n = model_of(spec.setting), spec.setting.maturity, min(spec.n)
    volatility_strike = math.nan
    with suppress(NoConvergenceError):  # Its macro is then left out.
        volatility_strike = vs.volatility_swap_strike(model, maturity, n)
    row: Row = {
        "subject": "contracts",
        "n": n,
        "discrete": vs.discrete_strike(model, maturity, n),
        "gamma_swap": vs.gamma_swap_strike(model, maturity, n),
        "volatility_swap": volatility_strike,
    }
    return [row]


def _convex_order(spec: ConvexOrder) -> list[Row]:
    """At the highest correlation, which is where the conjecture fails first."""
    maturity, n, rho = spec.setting.maturity, min(spec.n), max(spec.rho)
    model = model_of(spec.setting, rho=rho)
    strikes = np.multiply(spec.strikes, vs.continuous_strike(model, maturity))
    options = Options(paths=spec.paths, seed=spec.seed)
    differences = call_differences(model, maturity, n, strikes, options)
    case = parameter_list(spec.setting.changed(rho=rho, n=n))
    shared: Row = {"subject": "convex_order", "case": case, "rho": rho}
    return [
        {**shared, "strike": strike, **difference._asdict()}
        for strike, difference in zip(spec.strikes, differences, strict=True)
    ]


def _rough_heston(spec: RoughHeston) -> list[Row]:
    """With daily sampling, from the roughest case to Heston's."""
    heston, maturity = model_of(spec.setting), spec.setting.maturity
    n = whole_periods(maturity, periods_per_year=252)
    shared = {"subject": "rough_heston", "case": parameter_list(spec.setting)}
    return [
        {**shared, **rough_gap(heston, hurst, maturity, n)._asdict()}
        for hurst in (*spec.hurst, HESTONS_HURST)
    ]
