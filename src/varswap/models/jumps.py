"""Independent jumps in the price, on top of any model."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from varswap.errors import InputError
from varswap.models.base import GAP, Diffusion, Model, checked_model
from varswap.models.capabilities import (
    Coefficients,
    HasCoefficients,
    HasExpansions,
    HasGenerator,
    HasPriceMoments,
    HasScheme,
    HasTiltedReturns,
    HasTransform,
    HasTransformSlopes,
    Rounded,
    Term,
)
from varswap.models.jump_laws import TOO_LARGE, Jumps
from varswap.models.scheme import Scheme
from varswap.models.support import require
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.numerics.labels import Axes, common_axes
from varswap.numerics.types import Given
from varswap.numerics.validation import common_shape, refuse_where


@dataclass(frozen=True)
class JumpDiffusion(Model[Any]):
    """Less their mean, the jumps add to a return's variance; the rest of them is a drift."""

    diffusion: Diffusion
    jumps: tuple[Jumps[Any], ...]

    @property
    def r(self) -> Real:
        return self.diffusion.r

    @property
    def q(self) -> Real:
        return self.diffusion.q

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.diffusion.shape, *(law.shape for law in self.jumps))

    @property
    def values(self) -> tuple[Real, ...]:
        return sum((law.values for law in self.jumps), self.diffusion.values)

    @property
    def axes(self) -> Axes:
        return common_axes({"model": self.diffusion, **{repr(law): law for law in self.jumps}})

    def with_values(self, values: Iterable[Real]) -> Self:
        rest = iter(values)
        parts: list[Any] = [self.diffusion, *self.jumps]
        diffusion, *jumps = (part.with_values(islice(rest, len(part.values))) for part in parts)
        return type(self)(diffusion, tuple(jumps))

    def offers(self, capability: type) -> bool:
        """What this class can add jumps to, if the diffusion has it."""
        return super().offers(capability) and self.diffusion.offers(capability)

    @property
    def description(self) -> str:
        return f"{self.diffusion.description} with jumps"

    def strike(self, part: int, maturity: Real, n: Real) -> Real:
        variance = self.jump_rates(0)[1] * (part != GAP)
        return plain(self._drifted().strike(part, maturity, n) + variance)

    def period_strikes(self, starts: Real, lengths: Real) -> Real:
        return self._drifted().period_strikes(starts, lengths) + self.jump_rates(0)[1]

    def volatility_drag(self, maturity: Real) -> Real:
        return plain(self.diffusion.volatility_drag(maturity) - self.jump_rates(0)[0])

    def expansion_in_n(self, maturity: Real) -> tuple[Real, ...]:
        continuous, *higher = self._series.expansion_in_n(maturity)
        return continuous + self.jump_rates(0)[1], *higher

    def expansion_in_maturity(self, n: Real) -> tuple[Real, ...]:
        initial, *higher = self._series.expansion_in_maturity(n)
        return initial + self.jump_rates(0)[1], *higher

    def critical_correlation(self, maturity: Real) -> Real:
        return self._series.critical_correlation(maturity)

    @property
    def v0(self) -> Real:
        return self._polynomial.v0

    @property
    def degree(self) -> int:
        return self._polynomial.degree

    def weighted_generator(self, i: int, j: int) -> list[Term]:
        # λ E[e^J (x + J)ⁱ − xⁱ], less the compensator's drift, for i ≤ 2.
        drift, variance = self.jump_rates(1)
        own = Term(i - 1, j, i * drift), Term(i - 2, j, i * (i - 1) / 2 * variance)
        return [*self._polynomial.weighted_generator(i, j), *own]

    def coefficients(self) -> Coefficients:
        """The diffusion's."""
        return require(self.diffusion, HasCoefficients, "a grid").coefficients()

    def log_transform(self, u: Real, time: Real) -> Real:
        own = require(self.diffusion, HasTransform, "a transform with jumps").log_transform(u, time)
        return own + time * (self.jump_growth(u) - u * self.compensator())

    def transform_slopes(self, u: Real, time: Real) -> list[Real]:
        parts: list[Any] = [require(self.diffusion, HasTransformSlopes, "a fit"), *self.jumps]
        return [slope for part in parts for slope in part.transform_slopes(u, time)]

    def tilted_period_strikes(self, u: Real, starts: Real, lengths: Real) -> Real:
        drifted = require(self._drifted(), HasTiltedReturns, "a corridor with jumps")
        return drifted.tilted_period_strikes(u, starts, lengths) + self.jump_rates(0)[1]

    def log_moment(self, mp: Any, power: int, length: Any) -> Callable[[Any], Any]:
        own = require(self.diffusion, HasPriceMoments, "a moment").log_moment(mp, power, length)
        added = length * mp.fsum(self._compensated_growth(mp.mpf(power), mp.one, mp.expm1))
        if any(law.explodes(power) for law in self.jumps):
            added = mp.inf
        return lambda start: own(start) + added

    def rounded_log_moments(self, powers: Real, starts: Real, length: Real) -> Rounded:
        diffusion = require(self.diffusion, HasPriceMoments, "a moment")
        value, error = diffusion.rounded_log_moments(powers, starts, length)
        terms = self._compensated_growth(powers, np.ones_like(powers), np.expm1)
        is_infinite = (value == np.inf) & (error == 0)
        for law in self.jumps:
            is_infinite = is_infinite | law.explodes(powers)
        value = value + length * sum(terms)
        error = error + 4 * np.finfo(powers.dtype).eps * length * sum(map(np.abs, terms))
        return Rounded(np.where(is_infinite, np.inf, value), np.where(is_infinite, 0, error))

    def _compensated_growth(self, u: Real, one: Real, expm1: Callable[[Real], Real]) -> list[Real]:
        """The terms of Σ λ (E[exp(uJ) − 1] − u E[exp(J) − 1])."""
        return [
            factor * term * law.intensity
            for law in self.jumps
            for factor, power in ((one, u), (-u, one))
            for term in law.growth_terms(power, expm1)
        ]

    def jump_growth(self, u: Real) -> Real:
        """Σ λ E[exp(uJ) − 1]: what the jumps add each year to ln E[Sᵘ], before compensation."""
        return sum(law.intensity * law.growth(u) for law in self.jumps)

    def scheme(self) -> Scheme:
        """The diffusion's: independent jumps are drawn a period at a time."""
        return require(self.diffusion, HasScheme, "simulation").scheme()

    def compensator(self) -> Real:
        """The drift that is taken away so that the price still grows at r − q."""
        return sum(law.intensity * law.moments(1)[0] for law in self.jumps)

    def jump_rates(self, tilt: int) -> tuple[Real, Real]:
        """What the jumps add each year to the mean and the variance of ln S, weighted by S^tilt."""
        # λ E[J e^(tilt·J)] − λ E[e^J − 1] and λ E[J² e^(tilt·J)].
        mean, variance = (
            sum(law.intensity * law.moments(tilt)[order] for law in self.jumps) for order in (1, 2)
        )
        return mean - self.compensator(), variance

    @property
    def _polynomial(self) -> HasGenerator:
        return require(self.diffusion, HasGenerator, "a generator with jumps")

    @property
    def _series(self) -> HasExpansions:
        """Jumps change the gap only through their drift."""
        return require(self._drifted(), HasExpansions, "an expansion with jumps")

    def _drifted(self) -> Diffusion:
        return replace(self.diffusion, q=self.q - self.jump_rates(0)[0])


def with_jumps(model: Model[Given], jumps: Jumps[Given]) -> Model[Given]:
    """Add independent jumps to a model's price.

    The drift is adjusted so that the forward is unchanged.

    Parameters
    ----------
    model : Model
        Any model. It may have jumps already.
    jumps : LognormalJumps or MixedExponentialJumps
        How often the price jumps, and by how much.

    Returns
    -------
    Model
        A new model. With Heston's model and lognormal jumps, it is Bates's.

    Examples
    --------
    >>> import varswap as vs
    >>> model = vs.Heston(v0=0.04, kappa=2, theta=0.05, gamma=0.5, rho=-0.7)
    >>> bates = vs.with_jumps(model, vs.LognormalJumps(intensity=0.11, mean=-0.14, std=0.15))
    >>> round(vs.discrete_strike(bates, maturity=1, n=12), 6)
    0.05103
    """
    if not isinstance(jumps, Jumps):
        raise InputError(
            f"jumps must be LognormalJumps or MixedExponentialJumps, not {jumps!r}", field="jumps"
        )
    earlier = split_jumps(model)
    common_shape({"model": model, "jumps": jumps})
    with np.errstate(over="ignore", invalid="ignore"):
        refuse_where(~np.isfinite(jumps.moments(1)[2]), TOO_LARGE, "mean")
    return JumpDiffusion(earlier.diffusion, (*earlier.jumps, jumps))


def split_jumps(model: Model[ArrayLike]) -> JumpDiffusion:
    """Any model, as a diffusion and its jumps, of which there may be none."""
    checked_model(model)
    if isinstance(model, JumpDiffusion):
        return model
    assert isinstance(model, Diffusion)
    return JumpDiffusion(model, ())
