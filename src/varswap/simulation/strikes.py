"""Simulated strikes. The price's own shocks are integrated out, so the gap is resolved too."""

from typing import NamedTuple, Unpack

import numpy as np

from varswap.errors import InputError
from varswap.models.base import Model
from varswap.models.capabilities import HasPriceMoments
from varswap.models.support import require
from varswap.numerics.kernels import Real, kernel
from varswap.numerics.scaling import scalable
from varswap.numerics.types import Scalar
from varswap.pricing.simple_returns import simple_return_strike
from varswap.simulation.estimates import Estimate
from varswap.simulation.paths import Options, Paths, equal_times


@scalable()
class SimulatedStrikes(NamedTuple):
    discrete: Estimate
    continuous: Estimate
    gap: Estimate


def simulate_strikes(
    model: Model[Scalar], maturity: Scalar, n: Scalar, **options: Unpack[Options]
) -> SimulatedStrikes:
    """Monte Carlo estimates of the discrete strike, the continuous strike and their gap.

    A `ConvergenceWarning` is issued if a few paths dominate the result.

    Parameters
    ----------
    model : Model
        One parameter set of the paper's three models, the 3/2 model or SVJJ, perhaps with jumps.
    maturity : float
        The time T to maturity, in years.
    n : int
        The number of equal sampling periods up to maturity.
    paths : int, default 100,000
        The number of paths, at least 100. Memory does not grow with it.
    seed : int, default 0
        The seed of the random numbers.
    threads : int, optional
        By default the lesser of `OMP_NUM_THREADS` and `NUMBA_NUM_THREADS`, or all usable cores if
        neither is set. The result is the same for any number.
    substeps : int, optional
        The time steps in each period. By default, enough to keep the bias below the standard error.

    Returns
    -------
    SimulatedStrikes
        A named tuple of `discrete`, `continuous` and `gap`. Each is an `Estimate` of a variance per
        year.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> value, error = vs.simulate_strikes(model, maturity=1, n=12, paths=20_000).discrete
    >>> print(f"{value:.3f} ± {error:.4f}")
    0.046 ± 0.0001
    """
    times = equal_times(maturity, n)
    paths = Paths(model, times, **options)

    def sample(rng: np.random.Generator, size: int) -> tuple[list[Real], list[Real]]:
        totals: Real = np.zeros((3, size))
        for p in paths.periods(rng, size, paths.scheme.tilts):
            drift: Real = np.full(size, p.drift)
            columns = *totals, p.weight, drift, p.opening, p.integral, p.martingale, p.hidden
            totals = paths.run(_add_period, columns, (paths.rho,))
            if np.ndim(p.jumps):
                excess = _jump_pairs(p.jumps) - p.weight * p.jumps**2
                totals = totals[0] + p.squared_jumps, totals[1] + excess, totals[2]
        continuous, gap = totals[0] / times[-1], totals[1] / times[-1]
        return [continuous + gap, continuous, gap], [totals[2]]

    return SimulatedStrikes(*paths.estimate(sample, warn_of_tails=True))


@kernel
def _add_period(
    variation: Real, gap: Real, control: Real, weight: Real,
    drift: Real, opening: Real, integral: Real, martingale: Real, hidden: Real, rho: float,
) -> tuple[Real, Real, Real]:  # fmt: skip
    # The squared return less I, without its terms of mean 0: M² − I, and M times what is known.
    excess = (drift - integral / 2) ** 2 - rho * (integral - opening) * martingale + hidden
    return variation + weight * integral, gap + weight * excess, control + weight * martingale


def _jump_pairs(jumps: Real) -> Real:
    """Samples of the products of distinct jumps in one period.

    Two on one path are too rare for a sound standard error. Jumps are independent, so pairs from
    different paths have the same mean; the last term gives that mean its sampling error.
    """
    size, mean = len(jumps), jumps.mean()
    return (size * mean**2 - (jumps**2).mean()) / max(size - 1, 1) + 2 * mean * (jumps - mean)


def simulate_simple_return_strike(
    model: Model[Scalar], maturity: Scalar, n: Scalar, **options: Unpack[Options]
) -> Estimate:
    """A Monte Carlo estimate of `simple_return_strike`, at power 2.

    An `InputError` is raised where the strike is infinite, since no sample would show that.

    Parameters
    ----------
    model : Model
        One parameter set of a Heston model, with or without jumps in the price.
    maturity : float
        The time T to maturity, in years.
    n : int
        The number of equal sampling periods up to maturity.
    **options : int
        `paths`, `seed`, `threads` and `substeps`, as for `simulate_strikes`.

    Returns
    -------
    Estimate
        (1/T) Σ E[(Sᵢ/Sᵢ₋₁ − 1)²], as a variance per year.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> value, error = vs.simulate_simple_return_strike(model, maturity=1, n=12, paths=20_000)
    >>> print(f"{value:.3f} ± {error:.4f}")
    0.045 ± 0.0001
    """
    require(model, HasPriceMoments, "simulate_simple_return_strike")
    times = equal_times(maturity, n)
    paths = Paths(model, times, **options)
    if simple_return_strike(model, maturity, n) == np.inf:  # No sample would show it.
        raise InputError("the simple-return strike is infinite with these parameters")

    def sample(rng: np.random.Generator, size: int) -> tuple[list[Real], list[Real]]:
        total, martingale, squared_martingale = np.zeros((3, size))
        for period in paths.periods(rng, size):
            mean, variance = paths.conditional_law(period)
            growth = np.expm1(mean + variance / 2)
            total += growth**2 + (1 + growth) ** 2 * np.expm1(variance)
            martingale += period.martingale
            squared_martingale += period.martingale**2 - period.integral
        return [total / times[-1]], [martingale, squared_martingale]

    return paths.estimate(sample, warn_of_tails=True)[0]
