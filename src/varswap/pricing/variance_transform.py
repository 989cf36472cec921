"""E[exp(−sQ)], where Q is a sum of squared log returns, from a model's m, μ and σ.

exp(−s x²) is the mean of exp(iξx) over a normal ξ of variance 2s. So one period acts on functions
of V as a Gaussian average of the `Generator`'s exp(Δ·A(ξ)), times a scalar for the drift and the
jumps. The exponentials are taken at a few real ξ, for every s at once, and a spline carries them to
a grid that is fine enough for the Gaussian and the scalar.

A first return that has already run to x₀ has the square (x₀ + x)², which multiplies the scalar by
exp(iξx₀). ξ stays real whatever s is, so that factor oscillates but cannot overflow.
"""

import functools
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from varswap.models.jumps import JumpDiffusion
from varswap.numerics.chebyshev import collocation
from varswap.numerics.kernels import Real
from varswap.numerics.matrices import combinations, expm_stiff
from varswap.numerics.threads import one_blas_thread
from varswap.pricing.variance_generator import Generator
from varswap.pricing.variance_grid import Reach

_E_FOLDS = 22.0  # Beyond which the Gaussian is nothing.
_SPLINE_DEGREE = 9
_MOST_STEPS = 8  # Of a matrix times a column. For more, a product of two matrices is cheaper.
# How far exp(iξx₀) is followed, for each term of the series that inverts the transform. A term adds
# about 2π to the ξx₀ that matter, and the taper leaves the first quarter of the range whole.
_RADIANS_A_TERM = 30.0
_RADIANS_A_STEP = 3.0  # Under half a turn, which keeps the aliases of x₀ farther out than itself.


class Resolution(NamedTuple):
    states: int
    deviations: float  # How far the states reach.
    xi_step: float  # In asinh(ξ/scale), for a complex s.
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
    `neighbour` is another model's transform, with the same sampling, reach and resolution. The two
    share whatever work does not depend on their difference.
    """

    @one_blas_thread()
    def __init__(
        self,
        model: JumpDiffusion,
        sampling: Sampling,
        reach: Reach,
        resolution: Resolution,
        neighbour: "VarianceTransform | None" = None,
    ) -> None:
        self._model, self._runs, self._xi_step = model, sampling.runs, resolution.xi_step
        self._most_radians = _RADIANS_A_TERM * resolution.terms
        c = model.coefficients()
        self._typical = reach.typical
        self._average_length = np.mean([run.length for run in sampling.runs])
        grid = collocation(
            reach.low, reach.high, reach.centre, reach.scale, c.v0, resolution.states
        )
        self.generator: Generator = Generator(c, grid)
        self._scalar_terms = model.r - model.q, model.jumps
        self._columns: dict[tuple[bytes, float], Real] = {}
        if neighbour and self.generator.is_same(neighbour.generator):
            self.generator = neighbour.generator
            if self._scalar_terms == neighbour._scalar_terms:  # Only v0 differs.
                self._columns = neighbour._columns
        self._start = grid.at_start
        if sampling.wait:
            self._start = self._start @ expm_stiff(sampling.wait * self.generator.of_state)

    @one_blas_thread()
    def __call__(self, s: Real, running: float = 0.0) -> Real:
        key = s.tobytes(), running
        if key not in self._columns:
            self._columns[key] = self._by_state(s, running)
        return self._columns[key] @ self._start

    def _by_state(self, s: Real, running: float) -> Real:
        """For each s, the transform from each state at the start of the first period."""
        if self._runs[0].periods == math.inf:
            return self._continuous(s, self._runs[0].length)
        if not running:
            return self._whole_periods(s, self._runs)[..., 0]
        first, *later = self._runs
        if first.periods > 1:
            later.insert(0, Run(first.length, first.periods - 1))
        values = self._whole_periods(s, later)
        return (self._periods(s, [first.length], running)[first.length] @ values)[..., 0]

    def _whole_periods(self, s: Real, runs: Sequence[Run]) -> Real:
        """For each s, the transform of these periods as a column, by the state at their start."""
        values = np.ones((len(s), len(self._start), 1), dtype=s.dtype)
        if not runs:
            return values
        periods = self._periods(s, dict(runs))
        # A run that recurs, as the days of a week do, is worth a matrix of its own.
        recurring = {
            run: np.linalg.matrix_power(periods[run.length], int(run.periods))
            for run, times in Counter(runs).items()
            if times > _MOST_STEPS
        }
        for run in reversed(runs):
            power, count = periods[run.length], run.periods
            if run in recurring:
                power, count = recurring[run], 1
            while count > _MOST_STEPS:
                values = power @ values if count % 2 else values
                power, count = power @ power, count // 2
            for _ in range(int(count)):
                values = power @ values
        return values

    def _continuous(self, s: Real, years: float) -> Real:
        # Feynman-Kac for ∫m² dt, times exp(λT E[exp(−sJ²) − 1]) for the jumps.
        of_state, variance = self.generator.of_state, self.generator.variance
        decay = [expm_stiff(years * (of_state - each * variance)).sum(axis=1) for each in s]
        xi, weights = self._gaussian(s, math.sqrt(abs(s).min()))
        jumps = weights @ np.real(self._model.jump_growth(1j * xi) + 0 * xi)
        return np.array(decay) * np.exp(years * jumps)[:, None]

    def _periods(
        self, s: Real, lengths: Iterable[float], running: float = 0.0
    ) -> dict[float, Real]:
        """For each length and each s, the matrix of f ↦ E[exp(−s (running + x)²) f(V') | V]."""
        # The nodes suit a period of middling length, and only their number depends on s. So all
        # lengths and all calls share the exponentials.
        largest = self.generator.variance.max() * self._average_length
        scale = 1 / math.sqrt(largest + largest**2 / 4)
        xi, weights = self._gaussian(s, min(scale, 30 * math.sqrt(abs(s).min())), running)
        spacing = self._spacing(s, running)
        places = np.arcsinh(xi / scale) / spacing
        count = max(_SPLINE_DEGREE, math.ceil(places[-1] + 0.5))
        nodes = scale * np.sinh(spacing * (np.arange(count) + 0.5))
        shares = _even_splines(count)(places).astype(weights.dtype)
        growth = self._model.r - self._model.q - self._model.compensator()
        exponent = 1j * xi * growth + self._model.jump_growth(1j * xi)
        mass = weights.sum(axis=1) if running else 1  # The taper takes some away.

        def period(length: float) -> Real:
            # From its value at 0, the real part of exp(Δ·A(ξ)) moves as ξ² and the imaginary part
            # as ξ, until a typical return is felt. The spline is given both with that growth taken
            # out. Its error then shrinks with ξ, and does not pile up over many short periods.
            felt = 2 / (self._typical * length)
            rise, at_nodes = xi / np.sqrt(felt + xi**2), nodes / np.sqrt(felt + nodes**2)
            factor = np.expm1(length * exponent + 1j * xi * running)
            real = (weights * ((1 + factor.real) * rise**2)) @ shares / at_nodes**2
            imaginary = (weights * (-factor.imag * rise)) @ shares / at_nodes
            mix = np.column_stack([mass + weights @ factor.real, real, imaginary])
            return combinations(mix, self.generator.exponentials(nodes, length))

        return {length: period(length) for length in sorted(lengths)}

    def _spacing(self, s: Real, running: float) -> float:
        """Between the spline's nodes. Its errors alternate, and cancel best in a smooth average."""
        if running:  # exp(iξx₀) may turn in step with them.
            return self._xi_step / 2
        if np.iscomplexobj(s):  # So may the Gaussian, but more slowly.
            return self._xi_step
        return 1.5 * self._xi_step

    def _gaussian(self, s: Real, scale: float, running: float = 0.0) -> tuple[Real, Real]:
        """Nodes ξ > 0, and for each s the weights of the mean of an even function of ξ.

        With `running`, the function has the factor exp(iξ·running), and the nodes follow its turns.
        A large s spans too many of them, but the far ones cancel, so the weights taper to nothing.
        That blurs the return by a small share of `running`, and by less at each finer resolution.
        """
        from scipy.special import erfc  # Slow to import.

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
def _even_splines(count: int) -> Real:
    """For each of ½, 1½, …, count − ½, the even spline that is 1 there and 0 at the rest."""
    from scipy.interpolate import make_interp_spline  # Slow to import.

    ones = np.vstack([np.eye(count)[::-1], np.eye(count)])
    return make_interp_spline(np.arange(-count, count) + 0.5, ones, _SPLINE_DEGREE)
