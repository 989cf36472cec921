"""Test the conjecture of section 6.4: E[f(realised variance)] ≥ E[f(quadratic variation)]."""

from itertools import product
from typing import Any

import numpy as np

import varswap as vs
from varswap.models.base import Model
from varswap.numerics.kernels import Real
from varswap.paper.settings import model_of
from varswap.simulation.estimates import Estimate
from varswap.simulation.paths import Options, Paths, equal_times

_STANDARD_ERRORS = 4


def convex_order_rows(spec: dict[str, Any]) -> list[dict[str, str]]:
    rows, maturity = [], spec["setting"]["maturity"]
    for n, rho in product(spec["n"], spec["rho"]):
        model = model_of(spec["setting"] | {"rho": rho})
        strikes = np.multiply(spec["strikes"], vs.continuous_strike(model, maturity))
        found = call_differences(model, maturity, n, strikes, spec["simulation"])
        for multiple, (value, error) in zip(spec["strikes"], found, strict=True):
            verdict = "kept" if value > 0 else "violated"
            rows.append(
                {
                    "n": str(n),
                    "rho": f"{rho:g}",
                    "strike": f"{multiple:g}",
                    "difference": f"{value:.7f}",
                    "standard_error": f"{error:.7f}",
                    "conjecture": verdict if abs(value) > _STANDARD_ERRORS * error else "unclear",
                }
            )
    return rows


def call_differences(
    model: Model, maturity: float, n: int, strikes: Real, options: Options
) -> list[Estimate]:
    """Calls on realised variance less calls on quadratic variation, on the same paths."""
    paths = Paths(model, equal_times(maturity, n), **options)
    discrete, limit = vs.discrete_strike(model, maturity, n), vs.continuous_strike(model, maturity)

    def sample(rng: np.random.Generator, size: int) -> tuple[list[Real], list[Real]]:
        realised, variation = np.zeros((2, size))
        for period in paths.periods(rng, size):
            realised += paths.log_return(rng, period) ** 2 / maturity
            variation += (period.integral + period.squared_jumps) / maturity
        calls = [np.maximum(realised - k, 0) - np.maximum(variation - k, 0) for k in strikes]
        return calls, [realised - discrete, variation - limit]

    return paths.estimate(sample)
