"""Independent jumps in the price, on top of any model."""

from dataclasses import dataclass, replace

import numpy as np

from varswap.models.base import GAP, Diffusion, Model
from varswap.models.jump_laws import Jumps
from varswap.numerics.elementwise import plain
from varswap.numerics.kernels import Real
from varswap.strikes import require_model
from varswap.validation import common_shape


@dataclass(frozen=True)
class JumpDiffusion(Model):
    """Less their mean, the jumps add to a return's variance; the rest of them is a drift."""

    diffusion: Diffusion
    jumps: tuple[Jumps, ...]

    @property
    def r(self) -> Real:
        return self.diffusion.r

    @property
    def q(self) -> Real:
        return self.diffusion.q

    @property
    def _shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.diffusion._shape, *(law._shape for law in self.jumps))

    @property
    def _description(self) -> str:
        return f"{self.diffusion._description} with jumps"

    def _strike(self, part: int, maturity: Real, n: Real) -> Real:
        variance = self._jump_rates(0)[1] * (part != GAP)
        return plain(self._drifted()._strike(part, maturity, n) + variance)

    def _period_strikes(self, starts: Real, lengths: Real) -> Real:
        return self._drifted()._period_strikes(starts, lengths) + self._jump_rates(0)[1]

    def _volatility_drag(self, maturity: Real) -> Real:
        return plain(self.diffusion._volatility_drag(maturity) - self._jump_rates(0)[0])

    def _compensator(self) -> Real:
        """The drift that is taken away so that the price still grows at r − q."""
        return sum(law.intensity * law._moments(1)[0] for law in self.jumps)

    def _jump_rates(self, tilt: int) -> tuple[Real, Real]:
        """What the jumps add each year to the mean and the variance of ln S, weighted by S^tilt."""
        mean, variance = (
            sum(law.intensity * law._moments(tilt)[order] for law in self.jumps) for order in (1, 2)
        )
        return mean - self._compensator(), variance

    def _drifted(self) -> Diffusion:
        return replace(self.diffusion, q=self.q - self._jump_rates(0)[0])


def with_jumps(model: Model, jumps: Jumps) -> Model:
    """The model with these jumps in its price, compensated so that its forward is unchanged."""
    if not isinstance(jumps, Jumps):
        raise ValueError(f"jumps must be LognormalJumps or MixedExponentialJumps, not {jumps!r}")
    earlier = split_jumps(model)
    shapes = {"model": model._shape, "jumps": jumps._shape}
    common_shape({name: np.broadcast_to(0.0, shape) for name, shape in shapes.items()})
    with np.errstate(over="ignore", invalid="ignore"):
        if not np.isfinite(jumps._moments(1)[2]).all():
            raise ValueError("jumps are too large: mean and std are those of the logarithm")
    return JumpDiffusion(earlier.diffusion, (*earlier.jumps, jumps))


def split_jumps(model: Model) -> JumpDiffusion:
    """Any model, as a diffusion and its jumps, of which there may be none."""
    require_model(model)
    if isinstance(model, JumpDiffusion):
        return model
    assert isinstance(model, Diffusion)
    return JumpDiffusion(model, ())
