"""Compound Poisson jumps in the log price."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, Generic

import numpy as np

from varswap.errors import InputError
from varswap.models.base import Parameters
from varswap.numerics.kernels import Real
from varswap.numerics.types import Given, Parameter, parameter_set
from varswap.numerics.validation import FINITE, NON_NEGATIVE, POSITIVE, Domain, checked

TOO_LARGE = "jumps are too large: mean and std are those of the logarithm"
_ABOVE_ONE = Domain(math.nextafter(1, 2), FINITE.high, "above 1, for the price to have a mean")


@parameter_set
class Jumps(Parameters, ABC, Generic[Given]):
    intensity: Parameter[Given]

    @abstractmethod
    def moments(self, tilt: int) -> tuple[Real, Real, Real]:
        """E[exp(tilt·J)] − 1, E[J exp(tilt·J)] and E[J² exp(tilt·J)], for a log jump J."""

    def growth(self, u: Real) -> Real:
        """E[exp(uJ)] − 1, for complex u at which it is finite."""
        return sum(self.growth_terms(u, np.expm1))

    @abstractmethod
    def growth_terms(self, u: Real, expm1: Callable[[Real], Real]) -> list[Real]:
        """The terms of `growth`, whose sizes show what cancels, in the arithmetic of u."""

    def explodes(self, power: Real) -> Real:
        """Whether the jumps make E[S^power] infinite, for a positive power."""
        return False

    @abstractmethod
    def draw(self, rng: np.random.Generator, size: int) -> Real: ...


@parameter_set
class LognormalJumps(Jumps[Given]):
    """Merton's jumps, for `with_jumps`: the logarithm of each jump in the price is normal.

    Parameters
    ----------
    intensity : float or array_like
        The expected number of jumps in a year.
    mean : float or array_like
        The mean of a jump in ln S: -0.1 is a fall of about 10%.
    std : float or array_like
        The standard deviation of a jump in ln S.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> jumps = vs.LognormalJumps(intensity=0.11, mean=-0.14, std=0.15)
    >>> round(vs.continuous_strike(vs.with_jumps(model, jumps), maturity=1), 6)
    0.050308
    """

    mean: Parameter[Given]
    std: Parameter[Given]

    domains: ClassVar[dict[str, Domain]] = {
        "intensity": NON_NEGATIVE,
        "mean": FINITE,
        "std": NON_NEGATIVE,
    }

    def moments(self, tilt: int) -> tuple[Real, Real, Real]:
        # Weighting by e^(tJ) moves a normal law's mean by t·std², and has the mass E[e^(tJ)].
        exponent, centre = tilt * (self.mean + self.std**2 / 2), self.mean + tilt * self.std**2
        mass = np.exp(exponent)
        return np.expm1(exponent), mass * centre, mass * (centre**2 + self.std**2)

    def growth_terms(self, u: Real, expm1: Callable[[Real], Real]) -> list[Real]:
        return [expm1(u * (self.mean + u * self.std**2 / 2))]

    def transform_slopes(self, u: Real, time: Real) -> list[Real]:
        # Of λt (g(u) − u g(1)), where g is `growth`.
        at_u, at_one, scale = self.growth(u), self.growth(1.0), self.intensity * time * u
        in_std = scale * self.std * (u * (1 + at_u) - 1 - at_one)
        return [time * (at_u - u * at_one), scale * (at_u - at_one), in_std]

    def draw(self, rng: np.random.Generator, size: int) -> Real:
        return rng.normal(self.mean, self.std, size)


@parameter_set
class MixedExponentialJumps(Jumps[Given]):
    """Cai and Kou's jumps, for `with_jumps`.

    On each side, the size of a jump in ln S has the density Σ weight · rate · exp(−rate · size).
    One rate on each side gives Kou's double exponential jumps.

    Parameters
    ----------
    intensity : float or array_like
        The expected number of jumps in a year.
    up_probability : float or array_like
        The probability that a jump is upwards.
    up_rates, down_rates : sequence of float
        The rates of the exponential terms. A rate of 20 is a mean size of 0.05 in ln S. Up rates
        must exceed 1.
    up_weights, down_weights : sequence of float, default (1,)
        One weight for each rate. The weights of a side sum to 1, and may be negative so long as the
        density is not.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> jumps = vs.MixedExponentialJumps(
    ...     intensity=3, up_probability=0.4, up_rates=[20], down_rates=[15]
    ... )
    >>> round(vs.continuous_strike(vs.with_jumps(model, jumps), maturity=1), 6)
    0.067677
    """

    up_probability: Parameter[Given]
    up_rates: Sequence[float]
    down_rates: Sequence[float]
    up_weights: Sequence[float] = (1.0,)
    down_weights: Sequence[float] = (1.0,)

    domains: ClassVar[dict[str, Domain]] = {
        "intensity": NON_NEGATIVE,
        "up_probability": Domain(0.0, 1.0, "between 0 and 1"),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        for side, domain in (("up", _ABOVE_ONE), ("down", POSITIVE)):
            names = f"{side}_weights", f"{side}_rates"
            weights, rates = (
                np.atleast_1d(checked(name, getattr(self, name), allowed)).astype(float)
                for name, allowed in zip(names, (FINITE, domain), strict=True)
            )
            if weights.shape != rates.shape or weights.ndim > 1:
                raise InputError(
                    f"{names[0]} must be a flat list with one weight for each rate", field=names[0]
                )
            if not math.isclose(weights.sum(), 1, rel_tol=1e-9):
                raise InputError(f"{names[0]} must sum to 1, not {weights.sum():g}", field=names[0])
            sizes = np.geomspace(1e-9 / rates.max(), 1e4 / rates.min(), 5000)
            if _acceptance(weights, rates, sizes).min() < -1e-12:
                raise InputError(f"{names[0]} must not make the density negative", field=names[0])
            vars(self).update({names[0]: tuple(weights.tolist()), names[1]: tuple(rates.tolist())})

    def moments(self, tilt: int) -> tuple[Real, Real, Real]:
        up = _side_moments(self.up_weights, np.array(self.up_rates), tilt)
        down = _side_moments(self.down_weights, -np.array(self.down_rates), tilt)
        chance = self.up_probability
        mass, mean, square = (chance * a + (1 - chance) * b for a, b in zip(up, down, strict=True))
        return mass, mean, square

    def growth_terms(self, u: Real, expm1: Callable[[Real], Real]) -> list[Real]:
        # A term at its pole is kept finite: either it has no weight, or `explodes` overrules it.
        ups = zip(self.up_weights, self.up_rates, strict=True)
        downs = zip(self.down_weights, self.down_rates, strict=True)
        return [
            *(u * w * self.up_probability / (rate - u + (u == rate)) for w, rate in ups),
            *(u * w * (self.up_probability - 1) / (rate + u) for w, rate in downs),
        ]

    def explodes(self, power: Real) -> Real:
        rates, weights = np.array(self.up_rates), np.array(self.up_weights)
        slowest = min(rate for rate in self.up_rates if weights[rates == rate].sum())
        return (power >= slowest) & np.greater(self.intensity, 0) & (self.up_probability > 0)

    def draw(self, rng: np.random.Generator, size: int) -> Real:
        is_up = rng.random(size) < self.up_probability
        jumps = np.empty(size)
        jumps[is_up] = _draw_sizes(rng, self.up_weights, self.up_rates, is_up.sum())
        jumps[~is_up] = -_draw_sizes(rng, self.down_weights, self.down_rates, (~is_up).sum())
        return jumps


def _side_moments(weights: Real, signed_rates: Real, tilt: int) -> Real:
    # For a rate η: E[e^(tJ)] − 1 = t/(η − t), and E[Jᵏ e^(tJ)] = k! η/(η − t)^(k+1).
    scale = 1 / (signed_rates - tilt)
    return np.array([tilt * scale, signed_rates * scale**2, 2 * signed_rates * scale**3]) @ weights


def _acceptance(weights: Real, rates: Real, sizes: Real) -> Real:
    """The density, over that of its positive terms."""
    weights, rates = weights[weights != 0], rates[weights != 0]
    terms = weights * rates * np.exp(-np.outer(sizes, rates - rates.min()))
    return terms.sum(axis=1) / np.maximum(terms.clip(min=0).sum(axis=1), 1e-300)


def _draw_sizes(rng: np.random.Generator, weights: Real, rates: Real, count: int) -> Real:
    weights, rates, sizes = np.array(weights), np.array(rates), np.empty(0)
    positive = weights.clip(min=0)
    while missing := count - len(sizes):
        proposed = rng.exponential(1 / rng.choice(rates, missing, p=positive / positive.sum()))
        is_kept = rng.random(missing) < _acceptance(weights, rates, proposed)
        sizes = np.append(sizes, proposed[is_kept])
    return sizes
