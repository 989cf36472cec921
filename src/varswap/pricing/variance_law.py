"""Means of payoffs on a sum of squared log returns, Q, from its Laplace transform L."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from varswap.numerics.kernels import Real
from varswap.pricing.variance_transform import Resolution

_DAMPING = 9.0  # The inversion's error is exp(−2 × this), and it multiplies rounding by exp(this).
_LOG_STEP = 0.75
_NEAR = 2e3  # Of s × the size of Q. With many periods, L is usually nothing by then.
_NOTHING = 1e-6  # Leaving out a smaller L beyond `_NEAR` changes a root by under 3e-8 of √size.
_FAR = 1e4  # Times the mean. Beyond this level, rounding would swamp what a cap takes away.
_FAR_LOSS = 1e-5  # Of the mean: what a cap there may take, if farther ones are to be ignored.


class _Series(NamedTuple):
    """A damped Fourier series of period 2P, smoothly cut off. It serves an octave of levels."""

    half_period: float
    s: Real
    weights: Real
    transform: Real

    def inverse(self, values: Real, level: float) -> Real:
        """At the level, the function whose Laplace transform has these values at s."""
        return (self.weights * values * np.exp(self.s * level)).real.sum(axis=-1)


class VarianceLaw:
    """Q at one resolution. `accrued` is a known amount that is added to it."""

    def __init__(self, transform: Callable[..., Real], mean: float, resolution: Resolution) -> None:
        self._transform, self.mean, self._resolution = transform, mean, resolution
        self._octaves: dict[float, _Series] = {}
        self._real_axes: dict[tuple[float, float], tuple[Real, Real]] = {}

    def resumed(self, running: float, drift: float) -> "VarianceLaw":
        """The law with `running` added to the first return, whose own mean is `drift`."""
        transform = functools.partial(self._transform, running=running)
        return VarianceLaw(transform, self.mean + running * (running + 2 * drift), self._resolution)

    def root(self, accrued: float, limit: float = math.inf) -> float:
        """E[√min(accrued + Q, limit)]."""
        total, level = accrued + self.mean, limit - accrued
        if level <= 0:
            return math.sqrt(limit)
        if self._is_beyond_reach(level):
            return _root(accrued, self.mean, *self._real_axis(total, 1 / total))
        # For M = min(Q, level), 1 − E[e^(−sM)] = s ∫ e^(−sy) P(Q > y) dy from 0 to the level. The
        # series of that integral meets a pole at s, whose aliases sum to the second term.
        series = self._series(level)
        damping = series.s[0].real
        s, transform = self._real_axis(min(total, limit), damping * math.exp(_LOG_STEP / 2))
        above = (1 - series.transform) / series.s
        lost = s * np.exp(-s * level) * series.inverse(above / (series.s - s[:, None]), level)
        lost -= (1 - transform) / np.expm1(2 * series.half_period * (damping - s))
        return _root(accrued, self.limited(level), s, 1 - lost)

    def put(self, level: float) -> float:
        """E[(level − Q)⁺]."""
        if level <= 0:
            return 0.0
        series = self._series(level)
        return float(series.inverse(series.transform / series.s**2, level))

    def limited(self, level: float) -> float:
        """E[min(Q, level)]. Its error goes with the mean, where the put's goes with the level."""
        if level <= 0:
            return level
        return self.mean if self._is_beyond_reach(level) else self._above(level, power=2)

    def capped_mean(self, cap: float, accrued: float) -> float:
        """The K with E[min(accrued + Q, cap² K)] = K."""

        def paid(strike: float) -> tuple[float, float]:
            level = cap**2 * strike - accrued
            return accrued + self.limited(level), cap**2 * self._chance_above(level)

        return _fixed_point(paid, accrued + self.mean)

    def capped_root(self, cap: float, accrued: float) -> float:
        """The K with E[min(√(accrued + Q), cap K)] = K."""

        def paid(strike: float) -> tuple[float, float]:
            limit = (cap * strike) ** 2
            return self.root(accrued, limit), cap * self._chance_above(limit - accrued)

        return _fixed_point(paid, math.sqrt(accrued + self.mean))

    def _chance_above(self, level: float) -> float:
        if not level > 0:
            return math.nan  # No fair strike has a cap that is already reached.
        return 0.0 if self._is_beyond_reach(level) else self._above(level, power=1)

    def _is_beyond_reach(self, level: float) -> bool:
        far = _FAR * self.mean
        if level == math.inf or level <= far:
            return level > far
        return self._above(far, power=2) > (1 - _FAR_LOSS) * self.mean

    def _above(self, level: float, power: int) -> float:
        """The function whose transform is (1 − L(s))/s^power: P(Q > level), or its integral."""
        series = self._series(level)
        return float(series.inverse((1 - series.transform) / series.s**power, level))

    def _series(self, level: float) -> _Series:
        from scipy.special import erfc  # Slow to import.

        first = next(iter(self._octaves), level)
        half_period = first * 2.0 ** math.ceil(math.log2(level / first / 1.2))
        if half_period not in self._octaves:
            k = np.arange(self._resolution.terms)
            s = (_DAMPING + 1j * math.pi * k) / half_period
            window = erfc((k / len(k) - 0.6) * (7 + len(k) / 10) ** 0.5 * 3.2) / np.where(k, 2, 4)
            weights = window / half_period
            self._octaves[half_period] = _Series(half_period, s, weights, self._transform(s))
        return self._octaves[half_period]

    def _real_axis(self, size: float, through: float) -> tuple[Real, Real]:
        """Geometric nodes s, in step with `through`, around 1/size; and L at them."""
        if (size, through) not in self._real_axes:
            reach, shift = self._resolution.deviations, math.log(size * through)
            first = math.floor((-1.8 * reach - shift) / _LOG_STEP)
            s = through * np.exp(_LOG_STEP * (first + np.arange(4 * reach / _LOG_STEP + 1)))
            self._real_axes[size, through] = s, self._until_nothing(s, size)
        return self._real_axes[size, through]

    def _until_nothing(self, s: Real, size: float) -> Real:
        """L at rising real s. It only falls, so the costly far nodes are left out if it is gone."""
        is_near = s * size <= _NEAR
        transform = np.zeros_like(s)
        transform[is_near] = near = self._transform(s[is_near])
        if not abs(near[-1]) < _NOTHING:
            transform[~is_near] = self._transform(s[~is_near])
        return transform


def _root(accrued: float, mean: float, s: Real, transform: Real) -> float:
    """E[√(accrued + Y)], from Y's mean and its transform at geometric nodes."""
    # √y = ∫ (1 − e^(−sy)) s^(−3/2) ds / (2√π). The same for y's mean is taken out.
    gap = np.exp(-s * accrued) * (np.exp(-s * mean) - transform)
    correction = _LOG_STEP * (gap / np.sqrt(s)).sum() / (2 * math.sqrt(math.pi))
    return float(np.sqrt(accrued + mean) + correction)


def _fixed_point(paid: Callable[[float], tuple[float, float]], strike: float) -> float:
    """The strike that is paid on average. `paid` gives that mean, and its slope in the strike."""
    for _ in range(60):  # The mean is concave in the strike, so Newton's method falls to the root.
        mean, slope = paid(strike)
        step = (mean - strike) / (slope - 1)
        strike -= step
        if not 0 < strike < math.inf:
            break
        if abs(step) <= 1e-7 * strike:
            return strike
    return math.nan
