"""Payoffs on a sum of squared log returns, Q, refined until two levels agree."""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

import numpy as np

from varswap.errors import InputError
from varswap.models.base import CONTINUOUS, DISCRETE, Model
from varswap.models.jumps import split_jumps
from varswap.numerics.kernels import Real
from varswap.pricing.strikes import expected_squared_returns
from varswap.pricing.variance_grid import Reach, variance_reach
from varswap.pricing.variance_law import VarianceLaw
from varswap.pricing.variance_transform import Resolution, Run, Sampling, VarianceTransform

# Each level is finer in every respect, so that two cannot agree by sharing a fault.
_LEVELS = (
    Resolution(states=24, deviations=5.0, xi_step=0.40, terms=30),
    Resolution(states=32, deviations=5.5, xi_step=0.28, terms=38),
    Resolution(states=44, deviations=6.0, xi_step=0.22, terms=50),
    Resolution(states=60, deviations=6.5, xi_step=0.175, terms=68),
    Resolution(states=84, deviations=7.0, xi_step=0.14, terms=104),
    Resolution(states=120, deviations=7.5, xi_step=0.11, terms=170),
    Resolution(states=132, deviations=7.7, xi_step=0.08, terms=260),
)
_SPARE_REACH = 0.05  # A grid serves models that would widen it by less than this share.
_AGREEMENT = 4e-5  # Between two levels, relative.
_OPTION_FLOOR = 2e-7  # Of the strike: the accuracy of an option that is worth next to nothing.


class NoConvergenceError(InputError):
    """The finest levels still disagree."""


class RealisedVariance:
    """Q under one parameter set. `accrued` is a known amount that is added to it."""

    def __init__(self, model: Model, sampling: Sampling, mean: float) -> None:
        self._model, self._sampling, self.mean = split_jumps(model), sampling, mean
        self._agreed: tuple[Resolution, VarianceTransform] | None = None

    @classmethod
    def over(cls, model: Model, maturity: float, n: float) -> "RealisedVariance":
        """For n equal periods, or continuously if n is infinite."""
        part, periods = (CONTINUOUS, 1.0) if n == math.inf else (DISCRETE, n)
        sampling = Sampling(0.0, (Run(maturity / periods, n),))
        return cls(model, sampling, maturity * model.strike(part, maturity, periods))

    @classmethod
    def between(cls, model: Model, times: Real) -> "RealisedVariance":
        # Rounding lets a calendar's equal periods share their work.
        lengths = (float(f"{length:.11g}") for length in np.diff(times))
        runs = tuple(Run(length, len(list(same))) for length, same in groupby(lengths))
        return cls(model, Sampling(float(times[0]), runs), expected_squared_returns(model, times))

    def root(self, accrued: float = 0.0) -> float:
        """E[√(accrued + Q)]."""
        bound = math.sqrt(accrued + self.mean)  # Jensen's.
        if self._is_certain:
            return bound
        return min(float(self.converged(lambda law: law.root(accrued))), bound)

    def time_values(self, levels: Real) -> Real:
        """E[(Q − level)⁺] or E[(level − Q)⁺], whichever is out of the money."""
        if self._is_certain:
            return np.zeros(len(levels))
        intrinsic = np.maximum(levels - self.mean, 0)
        floor = _OPTION_FLOOR * abs(levels)
        values = self.converged(lambda law: list(map(law.put, levels)) - intrinsic, floor)
        return np.maximum(values, 0)

    def capped_means(self, caps: Real, accrued: float = 0.0) -> Real:
        """For each cap, the K with E[min(accrued + Q, cap² K)] = K."""
        bound = np.full(len(caps), accrued + self.mean)
        if self._is_certain:
            return bound
        means = self.converged(lambda law: [law.capped_mean(cap, accrued) for cap in caps])
        return np.minimum(means, bound)

    @functools.cached_property
    def _is_certain(self) -> bool:
        if not self.mean or self._sampling.runs[0].periods < math.inf:
            return not self.mean
        transform = self._transform(self._reach(_LEVELS[0]), _LEVELS[0])
        return not self._model.jump_rates(0)[1] and transform.generator.is_deterministic

    def converged(self, payoff: Callable[[VarianceLaw], Real], floor: Real = 0.0) -> Real:
        """The payoff at the first level that agrees with the one before, or is within `floor`.

        Nothing is clipped to its bounds before this: two wild values would then agree.
        """
        previous: Real = math.nan
        for resolution in _LEVELS:
            transform = self._transform(self._reach(resolution), resolution)
            with np.errstate(all="ignore"):
                values = np.asarray(payoff(VarianceLaw(transform, self.mean, resolution)))
                if np.all(abs(values - previous) <= _AGREEMENT * abs(values) + floor):
                    self._agreed = resolution, transform
                    return values
            previous = values
        raise NoConvergenceError(f"its finest grids do not agree to {_AGREEMENT:g}")

    def on_one_grid(self, neighbours: Sequence["RealisedVariance"]) -> Iterator[VarianceLaw]:
        """This law and then those of nearby models, at the level that `converged` last reached.

        It is for differences between them: a grid of each one's own would move in steps.
        """
        assert self._agreed
        resolution, own = self._agreed
        reach, *others = (each._reach(resolution) for each in (self, *neighbours))
        low, high = min(x.low for x in (reach, *others)), max(x.high for x in (reach, *others))
        if high - low > (1 + _SPARE_REACH) * (reach.high - reach.low):
            reach = reach._replace(low=low, high=high)
            own = self._transform(reach, resolution)
        yield VarianceLaw(own, self.mean, resolution)
        for each in neighbours:
            yield VarianceLaw(each._transform(reach, resolution, own), each.mean, resolution)

    def _reach(self, resolution: Resolution) -> Reach:
        if not 0 < self.mean < math.inf:
            raise NoConvergenceError(
                f"its expected variance {'overflows' if self.mean else 'is 0'}"
            )
        horizon, coefficients = self._sampling.horizon, self._model.coefficients()
        typical = self.mean / (horizon - self._sampling.wait)
        with np.errstate(all="ignore"):
            return variance_reach(coefficients, horizon, typical, resolution.deviations)

    def _transform(
        self, reach: Reach, resolution: Resolution, neighbour: VarianceTransform | None = None
    ) -> VarianceTransform:
        with np.errstate(all="ignore"):
            return VarianceTransform(self._model, self._sampling, reach, resolution, neighbour)
