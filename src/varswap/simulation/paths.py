"""Simulate a model from one observation to the next."""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.models.base import Model
from varswap.models.capabilities import HasScheme
from varswap.models.jumps import split_jumps
from varswap.models.support import require
from varswap.numerics.brownian import BrownianMotion
from varswap.numerics.elementwise import runner
from varswap.numerics.kernels import Real
from varswap.numerics.types import Scalar
from varswap.numerics.validation import POSITIVE, Domain, checked_scalar
from varswap.simulation.estimates import Estimate, Sampler, estimate
from varswap.simulation.steps import DEFAULT_PATHS, step_counts

MAX_STEPS = 1_000_000  # In one path.
_LEAST_JUMPS = 0.2  # On an average path, for a payoff: a handful of jumps gives no sound estimate.
_COMPILE_FROM = 50_000_000  # Path-steps, which NumPy does in the time that Numba takes to load.


class Options(TypedDict, total=False):
    paths: int
    seed: int
    threads: int | None
    substeps: int | None


class Period(NamedTuple):
    """Given these, the log return is normal. `hidden` is described with `Step`."""

    drift: Real  # With any jumps.
    opening: Real  # The variance at the start, times the length.
    integral: Real
    martingale: Real
    hidden: Real
    jumps: Real
    squared_jumps: Real
    weight: Real  # The likelihood ratio of the path so far.


class Paths:
    def __init__(
        self,
        model: Model[Scalar],
        times: Real,
        *,
        paths: int = DEFAULT_PATHS,
        seed: int = 0,
        threads: int | None = None,
        substeps: int | None = None,
    ) -> None:
        stepped = require(model, HasScheme, "simulation")
        self.model = split_jumps(model)
        if self.model.shape:
            raise InputError(
                "simulation is not supported for arrays of parameters: give one set", field="model"
            )
        self.scheme = stepped.scheme()
        self.rho, self.paths = self.scheme.rho, _whole("paths", paths, 100)
        self.seed = _whole("seed", seed, 0)
        self.threads = None if threads is None else _whole("threads", threads, 1, 1024)

        self.lengths = np.diff(times, prepend=0.0)
        self.steps = step_counts(self.scheme, times, self.paths)
        if substeps is not None:
            self.steps[1:] = _whole("substeps", substeps, 1)
        if self.steps.sum() > MAX_STEPS:
            raise InputError(f"a path would take more than the limit of {MAX_STEPS:,} steps")
        self.run = runner(compiled=self.steps.sum() * self.paths >= _COMPILE_FROM)

    def estimate(self, sampler: Sampler, warn_of_tails: bool = False) -> list[Estimate]:
        return estimate(sampler, self.paths, self.seed, self.threads, warn_of_tails)

    def periods(
        self,
        rng: np.random.Generator,
        size: int,
        tilts: tuple[float, ...] = (),
        least_intensity: float = 0.0,
    ) -> Iterator[Period]:
        """The last two arguments make rare paths common, which each period's `weight` undoes."""
        brownian, jump_weight = BrownianMotion(rng, size, tilts), np.ones(size)
        v = np.full(size, self.scheme.v0)
        growth = (
            float(self.model.r - self.model.q - self.model.compensator()) - self.scheme.compensator
        )
        schedule = zip(self.lengths.tolist(), map(int, self.steps), strict=True)
        for index, (length, steps) in enumerate(schedule):
            opening = length * (v if self.scheme.degree == 1 else v * v)
            totals: list[Real] = []
            for _ in range(steps):
                v, *parts = self.scheme.step(self.run, brownian, v, length / steps)
                totals = list(map(np.add, totals, parts)) if totals else parts
            if index:  # The first stretch only leads up to a forward start.
                jumps, squares = self._jumps(rng, length, least_intensity, jump_weight)
                integral, martingale, hidden, own_jumps, own_squares = totals
                jumps, squares = jumps + own_jumps, squares + own_squares
                drift, weight = growth * length + jumps, brownian.weight() * jump_weight
                yield Period(drift, opening, integral, martingale, hidden, jumps, squares, weight)

    def conditional_law(self, period: Period) -> tuple[Real, Real]:
        """The mean and the variance of the period's log return."""
        mean = period.drift - period.integral / 2 + self.rho * period.martingale
        return mean, (1 - self.rho**2) * np.maximum(period.integral, 0)

    def log_return(self, rng: np.random.Generator, period: Period) -> Real:
        mean, variance = self.conditional_law(period)
        return mean + np.sqrt(variance) * rng.standard_normal(len(mean))

    def squared_returns(
        self, rng: np.random.Generator, size: int, running: float = 0.0
    ) -> tuple[Real, Real]:
        """Each path's sum of squared log returns, and its weight. `running` adds to the first."""
        total = np.zeros(size)
        for period in self.periods(rng, size, (), _LEAST_JUMPS / self.lengths[1:].sum()):
            total += (running + self.log_return(rng, period)) ** 2
            running = 0.0
        return total, period.weight

    def _jumps(
        self, rng: np.random.Generator, length: float, least_intensity: float, weight: Real
    ) -> tuple[Real, Real]:
        """The sum of each path's jumps, and of their squares. `weight` is updated in place."""
        total: Real = 0.0
        squares: Real = 0.0
        size = len(weight)
        for law in self.model.jumps:
            # Streams of their own keep every other draw in step when the intensity is bumped.
            for_count, for_owners, for_sizes = rng.spawn(3)
            intensity = max(law.intensity, least_intensity)
            count = for_count.poisson(intensity * length * size)
            owners, jumps = for_owners.integers(size, size=count), law.draw(for_sizes, count)
            total = total + np.bincount(owners, jumps, size)
            squares = squares + np.bincount(owners, jumps**2, size)
            if intensity > law.intensity:
                weight *= math.exp((intensity - law.intensity) * length)
                np.multiply.at(weight, owners, law.intensity / intensity)
        return total, squares


def equal_times(maturity: ArrayLike, n: ArrayLike) -> Real:
    years = checked_scalar("maturity", maturity, POSITIVE)
    return np.linspace(0, years, _whole("n", n, 1, MAX_STEPS) + 1)


def _whole(name: str, value: ArrayLike, least: int, most: float = math.inf) -> int:
    words = f"from {least} to {most:,}" if most < math.inf else f"of at least {least}"
    domain = Domain(least, min(most, POSITIVE.high), f"a whole number {words}", whole=True)
    number = checked_scalar(name, value, domain)
    return int(value if isinstance(value, int | np.integer) else number)  # Large seeds stay exact.
