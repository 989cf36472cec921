"""The SVJJ model: Heston with simultaneous jumps in the price and the variance.

Less their means, the jumps are martingales. So the strikes are those of a Heston model with the
same means, and the jumps' variances and covariance add to them.
"""

import math
from dataclasses import replace
from typing import ClassVar

import numpy as np

from varswap.models.asymptotics import FirstOrder, LinearInRho
from varswap.models.base import CONTINUOUS, DISCRETE, RATES, Diffusion
from varswap.models.capabilities import Term
from varswap.models.heston import Heston, equal_periods, one_period
from varswap.models.jump_laws import TOO_LARGE
from varswap.models.scheme import Scheme, Step
from varswap.numerics.brownian import BrownianMotion
from varswap.numerics.elementwise import Runner, evaluate, plain, runner
from varswap.numerics.exponentials import decay_window, phi1
from varswap.numerics.kernels import LARGEST_EXPONENT, Real, expm1, kernel
from varswap.numerics.riccati import log1p_ratio, riccati
from varswap.numerics.types import Given, Parameter, parameter_set
from varswap.numerics.validation import FINITE, NON_NEGATIVE, Domain, refuse_where

_TINY = 1e-100  # Added to κ, it changes no double, and θ + λ E[J]/κ stays finite.
# Gauss's two points: the share of a time step that is left when a simulated jump comes.
_SHARES_LEFT = (0.5 - 12**-0.5, 0.5 + 12**-0.5)


@parameter_set
class SVJJ(Diffusion[Given], LinearInRho):
    """Heston's model, with simultaneous jumps in the variance and the price.

    At each jump, V rises by an exponential amount J, and ln S moves by a normal amount of mean
    `mean + coupling·J`. The drift is adjusted so that the forward is unchanged. Every parameter may
    be an array, and they broadcast together.

    Parameters
    ----------
    v0 : float or array_like
        The variance per year at time 0: 0.04 is 20% volatility.
    kappa : float or array_like
        The speed κ of mean reversion, per year.
    theta : float or array_like
        The variance per year θ to which V reverts between jumps.
    gamma : float or array_like
        The volatility of variance γ, in annual terms.
    rho : float or array_like
        The correlation of W₁ and W₂, from -1 to 1.
    intensity : float or array_like
        The expected number of jumps in a year.
    mean : float or array_like
        The mean of the jump in ln S, given J = 0.
    std : float or array_like
        The standard deviation of the jump in ln S, given J.
    variance_mean : float or array_like
        The mean of J, as a variance per year.
    coupling : float or array_like
        The slope of the mean jump in ln S against J. `coupling * variance_mean` must be below 1.
    r : float or array_like, default 0
        The interest rate per year, continuously compounded: 0.03 is 3%.
    q : float or array_like, default 0
        The dividend yield per year, continuously compounded.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.SVJJ(
    ...     v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7,
    ...     intensity=0.5, mean=-0.08, std=0.05, variance_mean=0.05, coupling=-0.4,
    ... )  # fmt: skip
    >>> round(vs.discrete_strike(model, maturity=1, n=12), 6)
    0.060195
    """

    v0: Parameter[Given]
    kappa: Parameter[Given]
    theta: Parameter[Given]
    gamma: Parameter[Given]
    rho: Parameter[Given]
    intensity: Parameter[Given]
    mean: Parameter[Given]
    std: Parameter[Given]
    variance_mean: Parameter[Given]
    coupling: Parameter[Given]

    is_priced_in_batches = takes_fractional_n = True
    degree: ClassVar[int] = 1
    domains: ClassVar[dict[str, Domain]] = {
        **{name: domain for name, domain in Heston.domains.items() if name not in RATES},
        "intensity": NON_NEGATIVE,
        "mean": FINITE,
        "std": NON_NEGATIVE,
        "variance_mean": NON_NEGATIVE,
        "coupling": FINITE,
        **RATES,
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        with np.errstate(over="ignore"):
            product = self.coupling * self.variance_mean
            exponent = self.mean + self.std * self.std / 2
        for too_large in np.extract(product >= 1, product)[:1]:
            cause = "coupling times variance_mean must be below 1, for the price to have a mean"
            refuse_where(product >= 1, f"{cause}, not {too_large:g}", "coupling")
        refuse_where(exponent > LARGEST_EXPONENT / 4, TOO_LARGE, "mean")

    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        return evaluate(_equal_periods, (*self.values, maturity, n), part)

    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        return evaluate(_one_period, (*self.values, starts, lengths), DISCRETE)

    def volatility_drag(self, maturity: Real) -> Real:
        drift, squares, _, _ = _jump_rates(*self._jumps)
        return plain((self.strike(CONTINUOUS, maturity, 1.0) - squares) / 2 - drift)

    def first_order(self, maturity: Real) -> FirstOrder:
        # `_added_gap` over the length tends to λ E[J²]·memory/4 − λ E[JZ]/2.
        _, squares, squared_rises, covariance = _jump_rates(*self._jumps)
        continuous, uncorrelated, leverage = self._with_same_means.first_order(maturity)
        added = squared_rises * _average_memory(self.kappa, maturity) / 4 - covariance / 2
        return FirstOrder(continuous + squares, uncorrelated + added, leverage)

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        # From t to t + Δ, `_added_gap` is λ E[J²] (tΔ + Δ²/3)/4 − λ E[JZ] (Δ/2 − κΔ²/6) + …
        _, squares, squared_rises, covariance = _jump_rates(*self._jumps)
        b0, b1, b2 = self._with_same_means.expansion_in_maturity(n)
        added = (squared_rises * (3 * n - 1) / 4 + covariance * self.kappa) / (6 * n * n)
        return b0 + squares, b1 - covariance / (2 * n), b2 + added

    def weighted_generator(self, i: int, j: int) -> list[Term]:
        # λ E[e^Z (x + Z)ⁱ (v + J)ʲ] by the binomial theorem; compensation cancels the first term.
        # Under the weight e^Z, J is still exponential, and Z given J is still normal.
        intensity, mean, std, variance_mean, coupling = self._jumps
        size, centre = variance_mean / (1 - coupling * variance_mean), mean + std**2
        terms = [*self._diffusion.weighted_generator(i, j), Term(i - 1, j, -i * self._compensator)]
        for b in range(j + 1):
            # Weighted by Jᵇ too, J has a gamma law of shape b + 1.
            first = centre + (b + 1) * coupling * size
            moments = 1, first, first**2 + std**2 + (b + 1) * (coupling * size) ** 2
            rate = (intensity + self._compensator) * math.perm(j, b) * size**b
            powers = range(0 if b else 1, i + 1)
            terms += [Term(i - a, j - b, math.comb(i, a) * rate * moments[a]) for a in powers]
        return terms

    def log_transform(self, u: Real, time: Real) -> Real:
        # The jumps add λ ∫ (G/(p − μb) − 1) dt, where b solves Heston's Riccati equation, μ = E[J],
        # p = 1 − coupling·μu and G = exp(u·mean + u²std²/2). With `riccati`'s s and z, b's limit L
        # and 1 + w = (1 + z)(1 − μb/p): ∫ p/(p − μb) dt = t + (t − s ln(1 + w)/w) μL/(p − μL).
        _, kappa, theta, gamma, rho, intensity, mean, std, size, coupling, _, _ = self.values
        solved = riccati(u, time, kappa, gamma, rho)
        p, s = 1 - coupling * size * u, solved.span * solved.scale
        limit = size * solved.limit
        w = s * (gamma * gamma * solved.limit - size * u * (u - 1) / p) / 2
        lag = (time - s * log1p_ratio(w)) * limit / (p - limit)
        change = np.expm1(u * (mean + u * std * std / 2))
        jumps = (time * (change + coupling * size * u) + (1 + change) * lag) / p
        own = kappa * theta * solved.integral + self.v0 * solved.slope
        return own + intensity * jumps - u * time * self._compensator

    def scheme(self) -> Scheme:
        """Square-root processes add: for the rest of its step, each J is one more, with θ = 0."""
        intensity, mean, std, variance_mean, coupling = self._jumps
        between, after = self._diffusion.scheme(), replace(self._diffusion, theta=0).scheme()

        def step(run: Runner, brownian: BrownianMotion, v: Real, dt: float) -> Step:
            totals: list[Real] = list(between.step(run, brownian, v, dt))
            for share in _SHARES_LEFT:
                # Streams of their own keep every other draw in step when the intensity is bumped.
                for_count, for_owners, for_rises, for_moves, for_brownian = brownian.rng.spawn(5)
                count = for_count.poisson(intensity * dt / 2 * len(v))
                owners = for_owners.integers(len(v), size=count)
                rises = variance_mean * for_rises.standard_exponential(count)
                moves = mean + coupling * rises + std * for_moves.standard_normal(count)
                added = after.step(
                    runner(False), BrownianMotion(for_brownian, count, ()), rises, share * dt
                )
                for index, part in enumerate(added._replace(jumps=moves, squared_jumps=moves**2)):
                    totals[index] = totals[index] + np.bincount(owners, part, len(v))
            return Step(*totals)

        return between._replace(step=step, compensator=float(self._compensator))

    @property
    def _jumps(self) -> tuple[Real, Real, Real, Real, Real]:
        return self.intensity, self.mean, self.std, self.variance_mean, self.coupling

    @property
    def _compensator(self) -> Real:
        return _compensator(*self._jumps)

    @property
    def _diffusion(self) -> Heston:
        return Heston(**{name: getattr(self, name) for name in Heston.domains})

    @property
    def _with_same_means(self) -> Heston:
        """The Heston model in which V and ln S have the means that they have here."""
        kappa, drift = self.kappa + _TINY, _jump_rates(*self._jumps)[0]
        level = self.theta + self.intensity * self.variance_mean / kappa
        return replace(self._diffusion, kappa=kappa, theta=level, r=self.r + drift)


@kernel
def _compensator(intensity: Real, mean: Real, std: Real, size: Real, coupling: Real) -> Real:
    # λ E[e^Z − 1], where `size` is E[J].
    return intensity * (expm1(mean + std * std / 2) + coupling * size) / (1 - coupling * size)


@kernel
def _jump_rates(
    intensity: Real, mean: Real, std: Real, size: Real, coupling: Real
) -> tuple[Real, Real, Real, Real]:
    """What the jumps add each year to the mean of ln S; then λ E[Z²], λ E[J²] and λ E[JZ]."""
    shift = coupling * size
    return (
        intensity * (mean + shift) - _compensator(intensity, mean, std, size, coupling),
        intensity * ((mean + shift) ** 2 + shift * shift + std * std),
        intensity * 2 * size * size,
        intensity * size * (mean + 2 * shift),
    )


@kernel
def _added_gap(
    kappa: Real, length: Real, squared_rises: Real, covariance: Real, memory: Real
) -> Real:
    """From jumps in V. By the start of the period they add squared_rises·memory to Var V."""
    # With b(s) = (1 − e^(−κ(Δ−s)))/κ, E[I²] gains λ E[J²] ∫b² ds, and E[I·M] gains λ E[JZ] ∫b ds.
    _, phi, r2, r3, _, _ = decay_window(kappa * length)
    span = length * phi
    return phi * span * (squared_rises * (memory + span * r3) / 4 - covariance * r2)


@kernel
def _average_memory(kappa: Real, time: Real) -> Real:
    # The average of (1 − e^(−2κs))/(2κ) over [0, time].
    _, phi, r2, _, _, _ = decay_window(2 * kappa * time)
    return time * phi * phi * r2


@kernel
def _equal_periods(
    v0: Real, kappa: Real, theta: Real, gamma: Real, rho: Real,
    intensity: Real, mean: Real, std: Real, size: Real, coupling: Real, r: Real, q: Real,
    maturity: Real, n: Real,
) -> tuple[Real, Real]:  # fmt: skip
    drift, squares, squared_rises, covariance = _jump_rates(intensity, mean, std, size, coupling)
    kappa, length = kappa + _TINY, maturity / n
    level = theta + intensity * size / kappa
    variance, gap = equal_periods(v0, kappa, level, gamma, rho, r + drift, q, maturity, n)
    # As in Heston: the average over [0, T], with the average within a period undone.
    memory = _average_memory(kappa, maturity) - _average_memory(kappa, length)
    memory = memory / phi1(-2 * kappa * length)
    return variance + squares, gap + _added_gap(kappa, length, squared_rises, covariance, memory)


@kernel
def _one_period(
    v0: Real, kappa: Real, theta: Real, gamma: Real, rho: Real,
    intensity: Real, mean: Real, std: Real, size: Real, coupling: Real, r: Real, q: Real,
    start: Real, length: Real,
) -> tuple[Real, Real]:  # fmt: skip
    drift, squares, squared_rises, covariance = _jump_rates(intensity, mean, std, size, coupling)
    kappa = kappa + _TINY
    level = theta + intensity * size / kappa
    variance, gap = one_period(v0, kappa, level, gamma, rho, r + drift, q, start, length)
    memory = start * phi1(-2 * kappa * start)
    return variance + squares, gap + _added_gap(kappa, length, squared_rises, covariance, memory)
