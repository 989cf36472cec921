"""Non-linear payoffs on realised variance, with its exact mean as the control variate.

Realised variance is (1/T) Σ ln²(Sᵢ/Sᵢ₋₁). The options are those of `simulate_strikes`. Only payoffs
that grow slowly are sampled, and a call comes from a put by parity, so heavy tails do no harm.
"""

import copy
import math
from collections.abc import Callable
from typing import Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.models.base import Model
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.types import Floats, Scalar
from varswap.numerics.validation import CAP, NON_NEGATIVE, checked, checked_scalar
from varswap.pricing.running_return import added_by_running
from varswap.pricing.strikes import discrete_strike, expected_squared_returns
from varswap.simulation.estimates import Estimate, Sampler
from varswap.simulation.paths import Options, Paths, equal_times

Payoffs = Callable[[Real], list[Real]]


@overload
def simulate_variance_call(
    model: Model[Scalar], maturity: Scalar, n: Scalar, strike: Scalar, **options: Unpack[Options]
) -> Estimate[float]: ...
@overload
def simulate_variance_call(
    model: Model[Scalar], maturity: Scalar, n: Scalar, strike: ArrayLike, **options: Unpack[Options]
) -> Estimate[Floats]: ...
def simulate_variance_call(
    model: Model[Scalar], maturity: Scalar, n: Scalar, strike: ArrayLike, **options: Unpack[Options]
) -> Estimate[Real]:
    """A Monte Carlo estimate of `variance_call`, the price of a call on realised variance.

    An array of strikes is priced on one set of paths.

    Parameters
    ----------
    model : Model
        One parameter set of the paper's three models, the 3/2 model or SVJJ, perhaps with jumps.
    maturity : float
        The time T to maturity, in years.
    n : int
        The number of equal sampling periods up to maturity.
    strike : float or array_like
        The strike, as a variance per year: 0.04 is 20% volatility.
    **options : int
        `paths`, `seed`, `threads` and `substeps`, as for `simulate_strikes`.

    Returns
    -------
    Estimate
        The discounted price, for a notional of 1 on each unit of variance.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> value, error = vs.simulate_variance_call(model, 1, 12, strike=0.04, paths=20_000)
    >>> print(f"{value:.3f} ± {error:.4f}")
    0.018 ± 0.0001
    """
    put = simulate_variance_put(model, maturity, n, strike, **options)
    discount = math.exp(-model.r * np.asarray(maturity))
    forward = discount * (discrete_strike(model, maturity, n) - np.asarray(strike))
    return Estimate(plain(np.maximum(put.value + forward, 0)), put.standard_error)


@overload
def simulate_variance_put(
    model: Model[Scalar], maturity: Scalar, n: Scalar, strike: Scalar, **options: Unpack[Options]
) -> Estimate[float]: ...
@overload
def simulate_variance_put(
    model: Model[Scalar], maturity: Scalar, n: Scalar, strike: ArrayLike, **options: Unpack[Options]
) -> Estimate[Floats]: ...
def simulate_variance_put(
    model: Model[Scalar], maturity: Scalar, n: Scalar, strike: ArrayLike, **options: Unpack[Options]
) -> Estimate[Real]:
    """A Monte Carlo estimate of `variance_put`, the price of a put on realised variance.

    An array of strikes is priced on one set of paths.

    Parameters
    ----------
    model : Model
        One parameter set of the paper's three models, the 3/2 model or SVJJ, perhaps with jumps.
    maturity : float
        The time T to maturity, in years.
    n : int
        The number of equal sampling periods up to maturity.
    strike : float or array_like
        The strike, as a variance per year: 0.04 is 20% volatility.
    **options : int
        `paths`, `seed`, `threads` and `substeps`, as for `simulate_strikes`.

    Returns
    -------
    Estimate
        The discounted price, for a notional of 1 on each unit of variance.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> value, error = vs.simulate_variance_put(model, 1, 12, strike=0.04, paths=20_000)
    >>> print(f"{value:.3f} ± {error:.4f}")
    0.011 ± 0.0001
    """
    times, strikes = equal_times(maturity, n), np.asarray(checked("strike", strike, NON_NEGATIVE))

    def payoffs(total: Real) -> list[Real]:
        return [np.maximum(level - total / times[-1], 0) for level in strikes.flat]

    means: Real = np.array(expectations(model, times, payoffs, options)).reshape(*strikes.shape, 2)
    value, error = np.moveaxis(means, -1, 0) * math.exp(-model.r * times[-1])
    return Estimate(plain(value), plain(error))


def simulate_volatility_strike(
    model: Model[Scalar], maturity: Scalar, n: Scalar, **options: Unpack[Options]
) -> Estimate:
    """A Monte Carlo estimate of `volatility_swap_strike`.

    Parameters
    ----------
    model : Model
        One parameter set of the paper's three models, the 3/2 model or SVJJ, perhaps with jumps.
    maturity : float
        The time T to maturity, in years.
    n : int
        The number of equal sampling periods up to maturity.
    **options : int
        `paths`, `seed`, `threads` and `substeps`, as for `simulate_strikes`.

    Returns
    -------
    Estimate
        The expected square root of realised variance, as an annual volatility: 0.2 is 20%.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> value, error = vs.simulate_volatility_strike(model, maturity=1, n=12, paths=20_000)
    >>> print(f"{value:.2f} ± {error:.4f}")
    0.20 ± 0.0002
    """
    times = equal_times(maturity, n)
    return expectations(model, times, lambda total: [np.sqrt(total / times[-1])], options)[0]


def simulate_capped_strike(
    model: Model[Scalar], maturity: Scalar, n: Scalar, cap: Scalar = 2.5, **options: Unpack[Options]
) -> Estimate:
    """A Monte Carlo estimate of `capped_strike`.

    The swap pays min(realised variance, cap² K) − K, where K is its fair strike.

    Parameters
    ----------
    model : Model
        One parameter set of the paper's three models, the 3/2 model or SVJJ, perhaps with jumps.
    maturity : float
        The time T to maturity, in years.
    n : int
        The number of equal sampling periods up to maturity.
    cap : float, default 2.5
        The cap, as a multiple of the volatility strike √K. It must be above 1.
    **options : int
        `paths`, `seed`, `threads` and `substeps`, as for `simulate_strikes`.

    Returns
    -------
    Estimate
        K, as a variance per year. A standard error of 0 means that no path reached the cap.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> value, error = vs.simulate_capped_strike(model, maturity=1, n=12, cap=1.5, paths=20_000)
    >>> print(f"{value:.3f} ± {error:.4f}")
    0.040 ± 0.0001
    """
    times, cap = equal_times(maturity, n), checked_scalar("cap", cap, CAP)
    uncapped = discrete_strike(model, maturity, n)
    return fair_capped_strike(
        lambda payoffs: expectations(
            model, times, lambda total: payoffs(total / times[-1]), options
        ),
        uncapped,
        cap,
    )


def expectations(
    model: Model[Scalar], times: Real, payoffs: Payoffs, options: Options, running: float = 0.0
) -> list[Estimate]:
    """The means of functions of the sum of squared log returns between the times.

    `running` is the part of the first return that is already known.
    """
    paths = Paths(model, times, **options)
    return paths.estimate(_sampler(paths, times, payoffs, running))


def weighted_sum(
    models: list[tuple[float, Model]],
    times: Real,
    payoff: Callable[[Real], Real],
    options: Options,
    running: float,
) -> Estimate:
    """Σ factor · E[payoff] under each model, on common random numbers: a finite difference."""
    runs = [Paths(model, times, **options) for _, model in models]
    samplers = [_sampler(run, times, lambda total: [payoff(total)], running) for run in runs]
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


def _sampler(paths: Paths, times: Real, payoffs: Payoffs, running: float) -> Sampler:
    exact = expected_squared_returns(paths.model, times)
    exact += added_by_running(paths.model, float(times[1]), running)

    def sample(rng: np.random.Generator, size: int) -> tuple[list[Real], list[Real]]:
        total, weight = paths.squared_returns(rng, size, running)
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
