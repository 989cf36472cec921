"""Non-linear payoffs on realised variance, with its exact mean as the control variate.

Realised variance is (1/T) Σ ln²(Sᵢ/Sᵢ₋₁). The options are those of `simulate_strikes`. Only payoffs
that grow slowly are sampled, and a call comes from a put by parity, so heavy tails do no harm.
"""

import copy
import math
from collections.abc import Callable
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.models.base import Model
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.validation import CAP, NON_NEGATIVE, checked, checked_scalar
from varswap.pricing.strikes import discrete_strike, expected_squared_returns
from varswap.simulation.estimates import Estimate, Sampler
from varswap.simulation.paths import Options, Paths, equal_times

Payoffs = Callable[[Real], list[Real]]


def simulate_variance_call(
    model: Model, maturity: ArrayLike, n: ArrayLike, strike: ArrayLike, **options: Unpack[Options]
) -> Estimate:
    """The discounted value of max(realised variance − strike, 0). Strikes share their paths."""
    put = simulate_variance_put(model, maturity, n, strike, **options)
    discount = math.exp(-model.r * np.asarray(maturity))
    forward = discount * (discrete_strike(model, maturity, n) - np.asarray(strike))
    return Estimate(plain(np.maximum(put.value + forward, 0)), put.standard_error)


def simulate_variance_put(
    model: Model, maturity: ArrayLike, n: ArrayLike, strike: ArrayLike, **options: Unpack[Options]
) -> Estimate:
    """The discounted value of max(strike − realised variance, 0). Strikes share their paths."""
    times, strikes = equal_times(maturity, n), np.asarray(checked("strike", strike, NON_NEGATIVE))

    def payoffs(total: Real) -> list[Real]:
        return [np.maximum(level - total / times[-1], 0) for level in strikes.flat]

    means: Real = np.reshape(expectations(model, times, payoffs, options), (*strikes.shape, 2))
    value, error = np.moveaxis(means, -1, 0) * math.exp(-model.r * times[-1])
    return Estimate(plain(value), plain(error))


def simulate_volatility_strike(
    model: Model, maturity: ArrayLike, n: ArrayLike, **options: Unpack[Options]
) -> Estimate:
    """The fair strike of a volatility swap, E[√(realised variance)]: 0.2 is 20%."""
    times = equal_times(maturity, n)
    return expectations(model, times, lambda total: [np.sqrt(total / times[-1])], options)[0]


def simulate_capped_strike(
    model: Model,
    maturity: ArrayLike,
    n: ArrayLike,
    cap: ArrayLike = 2.5,
    **options: Unpack[Options],
) -> Estimate:
    """The fair variance strike K of a swap that pays min(realised variance, cap² K) − K."""
    times, cap = equal_times(maturity, n), checked_scalar("cap", cap, CAP)
    uncapped = discrete_strike(model, maturity, n)
    return fair_capped_strike(
        lambda payoffs: expectations(
            model, times, lambda total: payoffs(total / times[-1]), options
        ),
        uncapped,
        cap,
    )


def expectations(model: Model, times: Real, payoffs: Payoffs, options: Options) -> list[Estimate]:
    """The means of functions of the sum of squared log returns between the times."""
    paths = Paths(model, times, **options)
    return paths.estimate(_sampler(paths, times, payoffs))


def weighted_sum(
    models: list[tuple[float, Model]], times: Real, payoff: Callable[[Real], Real], options: Options
) -> Estimate:
    """Σ factor · E[payoff] under each model, on common random numbers: a finite difference."""
    runs = [Paths(model, times, **options) for _, model in models]
    samplers = [_sampler(run, times, lambda total: [payoff(total)]) for run in runs]
    for run in runs:
        run.steps = runs[0].steps

    def sample(rng: np.random.Generator, size: int) -> tuple[list[Real], list[Real]]:
        # The controls are differenced too: one for each model would be fitted to a few paths.
        sums = np.zeros((3, size))
        for (factor, _), sampler in zip(models, samplers, strict=True):
            paid, controls = sampler(copy.deepcopy(rng), size)
            sums += factor * np.array([*paid, *controls])
        return [sums[0]], list(sums[1:])

    return runs[0].estimate(sample)[0]


def _sampler(paths: Paths, times: Real, payoffs: Payoffs) -> Sampler:
    exact = expected_squared_returns(paths.model, times)

    def sample(rng: np.random.Generator, size: int) -> tuple[list[Real], list[Real]]:
        total, weight = paths.squared_returns(rng, size)
        return [weight * paid for paid in payoffs(total)], [weight * total - exact, weight - 1]

    return sample


def fair_capped_strike(
    means: Callable[[Payoffs], list[Estimate]], uncapped: float, cap: float
) -> Estimate:
    """Solve K = E[min(variance, cap² K)] by Newton's method, on the same paths each time."""

    def payoffs(variance: Real) -> list[Real]:
        return [np.minimum(variance, cap**2 * strike), variance > cap**2 * strike]

    strike = uncapped
    for _ in range(50):
        (capped, error), (chance, _) = means(payoffs)
        slope = max(1 - cap**2 * chance, 1e-3)
        step = (capped - strike) / slope
        strike += step
        if abs(step) <= error + 1e-12 * uncapped:  # What remains is of the order of step².
            return Estimate(strike, error / slope)
    raise InputError(f"cap = {cap:g} is too close to 1 for a fair strike to be found", field="cap")
