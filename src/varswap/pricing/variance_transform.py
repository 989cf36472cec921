"""E[exp(−sQ)], where Q is a sum of squared log returns, from a model's m, μ and σ.

exp(−s x²) is the mean of exp(iξx) over a normal ξ of variance 2s. So one period acts on functions
of V as a Gaussian average of exp(Δ·A(ξ)), where A(ξ) is the generator with ∂/∂x replaced by iξ:

    A(ξ) = μ ∂ᵥ + ½σ² ∂ᵥ² + iξ (ρmσ ∂ᵥ − ½m²) − ½ξ²m²,

times a scalar for the drift and the jumps. The exponentials are taken at a few real ξ, for every s
at once, and a spline carries them to a grid that is fine enough for the Gaussian and the scalar.

A first return that has already run to x₀ has the square (x₀ + x)², which multiplies the scalar by
exp(iξx₀). ξ stays real whatever s is, so that factor oscillates but cannot overflow.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.linalg import expm
from scipy.special import erfc

from varswap.models.jumps import JumpDiffusion
from varswap.numerics.chebyshev import collocation
from varswap.numerics.kernels import Real
from varswap.numerics.threads import one_blas_thread
from varswap.pricing.variance_grid import Reach

_E_FOLDS = 22.0  # Beyond which the Gaussian is nothing.
_SPLINE_DEGREE = 9
# How far exp(iξx₀) is followed, for each term of the series that inverts the transform. A term adds
# about 2π to the ξx₀ that matter, and the taper leaves the first quarter of the range whole.
_RADIANS_A_TERM = 30.0
_RADIANS_A_STEP = 3.0  # Under half a turn, which keeps the aliases of x₀ farther out than itself.


class Resolution(NamedTuple):
    states: int
    deviations: float  # How far the states reach.
    xi_step: float  # In asinh(ξ/scale).
    terms: int  # Of the Fourier series that inverts the transform.


class Run(NamedTuple):
    """So many periods of one length. An infinite count samples `length` years continuously."""

    length: float
    periods: float


class Sampling(NamedTuple):
    wait: float  # Before the first period.
    runs: tuple[Run, ...]

    @property
    def horizon(self) -> float:
        return self.wait + sum(length * (n if n < math.inf else 1) for length, n in self.runs)


class VarianceTransform:
    """Call it with an array of s, whose real parts are positive.

    `running` is the part of the first return that is already known, under discrete sampling.
    """

    @one_blas_thread()
    def __init__(
        self, model: JumpDiffusion, sampling: Sampling, reach: Reach, resolution: Resolution
    ) -> None:
        self._model, self._runs, self._xi_step = model, sampling.runs, resolution.xi_step
        self._most_radians = _RADIANS_A_TERM * resolution.terms
        c = model.coefficients()
        grid = collocation(*reach, c.v0, resolution.states)
        m, mu, sigma = (np.array(f(grid.states) + 0 * grid.states) for f in (c.m, c.mu, c.sigma))
        self.is_deterministic = not sigma.any() or not np.ptp(m * m)
        # At the two ends V has no diffusion term, and can only drift inwards.
        sigma[[0, -1]], mu[0], mu[-1] = 0, max(mu[0], 0), min(mu[-1], 0)
        self._variance = np.diag(m * m)
        self._generator = mu[:, None] * grid.slope + (sigma**2 / 2)[:, None] * grid.curvature
        self._skew = (c.rho * m * sigma)[:, None] * grid.slope - self._variance / 2
        self._start = grid.at_start @ expm(sampling.wait * self._generator)

    @one_blas_thread()
    def __call__(self, s: Real, running: float = 0.0) -> Real:
        if self._runs[0].periods == math.inf:
            return self._continuous(s, self._runs[0].length)
        if not running:
            return self._whole_periods(s, self._runs)[..., 0] @ self._start
        first, *later = self._runs
        if first.periods > 1:
            later.insert(0, Run(first.length, first.periods - 1))
        values = self._period(s, first.length, running) @ self._whole_periods(s, later)
        return values[..., 0] @ self._start

    def _whole_periods(self, s: Real, runs: Sequence[Run]) -> Real:
        """For each s, the transform of these periods as a column, by the state at their start."""
        periods = {length: self._period(s, length) for length in dict(runs)}
        values = np.ones((len(s), len(self._start), 1), dtype=s.dtype)
        for length, count in reversed(runs):
            power = periods[length]
            while count > 8:
                values = power @ values if count % 2 else values
                power, count = power @ power, count // 2
            for _ in range(int(count)):
                values = power @ values
        return values

    def _continuous(self, s: Real, years: float) -> Real:
        # Feynman-Kac for ∫m² dt, times exp(λT E[exp(−sJ²) − 1]) for the jumps.
        decay = expm(years * (self._generator - s[:, None, None] * self._variance))
        xi, weights = self._gaussian(s, math.sqrt(abs(s).min()))
        jumps = weights @ np.real(self._model.jump_growth(1j * xi) + 0 * xi)
        return decay.sum(axis=2) @ self._start * np.exp(years * jumps)

    def _period(self, s: Real, length: float, running: float = 0.0) -> Real:
        """For each s, the matrix of f ↦ E[exp(−s (running + x)²) f(V') | V]."""
        largest = self._variance.max() * length
        scale = min(1 / math.sqrt(largest + largest**2 / 4), 30 * math.sqrt(abs(s).min()))
        xi, weights = self._gaussian(s, scale, running)
        # The spline's errors alternate and cancel, unless exp(iξx₀) turns in step with them.
        spacing = self._xi_step / 2 if running else self._xi_step
        places = np.arcsinh(xi / scale) / spacing
        count = max(_SPLINE_DEGREE, math.ceil(places[-1]))
        nodes = scale * np.sinh(spacing * np.arange(count + 1))[:, None, None]
        generators = self._generator + 1j * nodes * self._skew - nodes**2 / 2 * self._variance
        exponentials = expm(length * generators)
        still = exponentials[0].real
        moved = exponentials[1:] - still

        # −ξ gives the conjugate of ξ, so real parts are even in ξ and imaginary parts are odd.
        shares = _cardinal_splines(count)(places)
        right, left = shares[:, count + 1 :], shares[:, count - 1 :: -1]
        growth = self._model.r - self._model.q - self._model.compensator()
        exponent = length * (1j * xi * growth + self._model.jump_growth(1j * xi))
        factor = np.expm1(exponent + 1j * xi * running)[:, None]
        even, odd = (1 + factor.real) * (right + left), factor.imag * (left - right)
        mix = weights @ np.hstack([even, odd])
        mixed = np.tensordot(mix, np.concatenate([moved.real, moved.imag]), 1)
        mass = weights.sum(axis=1, keepdims=True) if running else 1  # The taper takes some away.
        return (mass + weights @ factor.real)[:, None] * still + mixed

    def _gaussian(self, s: Real, scale: float, running: float = 0.0) -> tuple[Real, Real]:
        """Nodes ξ > 0, and for each s the weights of the mean of an even function of ξ.

        With `running`, the function has the factor exp(iξ·running), and the nodes follow its turns.
        A large s spans too many of them, but the far ones cancel, so the weights taper to nothing.
        That blurs the return by a small share of `running`, and by less at each finer resolution.
        """
        cutoff = self._most_radians / abs(running) if running else math.inf
        farthest = min(math.sqrt(4 * _E_FOLDS / (1 / s).real.min()), cutoff)
        last = math.asinh(farthest / scale)
        chirp, narrowest = (s.real / abs(s)).min(), math.sqrt(abs(s).min()) / scale
        step = min(0.15 * chirp, 0.6 * narrowest, self._xi_step**2 / 4)
        step /= 1 + step * abs(running) * math.hypot(scale, farthest) / _RADIANS_A_STEP
        u = np.arange(step / 2, last, step)
        xi = scale * np.sinh(u)
        density = np.exp(-np.outer(1 / (4 * s), xi**2)) / np.sqrt(np.pi * s)[:, None]
        taper = erfc(12 * (xi / cutoff - 0.6)) / 2  # Exactly 1 where there is no cutoff.
        return xi, density * (step * scale * np.cosh(u) * taper)


@functools.lru_cache(64)
def _cardinal_splines(count: int) -> Real:
    """For each whole number from −count to count, the spline that is 1 there and 0 at the rest."""
    return make_interp_spline(np.arange(-count, count + 1), np.eye(2 * count + 1), _SPLINE_DEGREE)
