"""What a model adds to a chain's level: the squared returns' excess, and a payoff's convexity."""

from dataclasses import dataclass
from functools import cached_property

from varswap.errors import InputError, Option
from varswap.models.base import Model
from varswap.pricing.realised_variance import NoConvergenceError
from varswap.trades.position import Position
from varswap.trades.pricers.by_transform import Legs, concave_term, expected_legs, require_transform
from varswap.trades.pricers.chain.span import Span
from varswap.trades.pricers.expected_variance import accrued_variance, expected_variances

_LEAST_SCALE = 1e-6  # A forward start's bid can leave no variance at all.


@dataclass(frozen=True)
class Correction:
    position: Position  # On the model's clock.
    model: Model
    name: str

    @cached_property
    def _mean(self) -> float:
        return expected_variances(self.position, self.model, [])[0]

    def variance(self, span: Span) -> float:
        """The expected squared returns that remain, less the options that replicate them."""
        remaining = self._mean - self.position.accrued
        return float(remaining - span.replicated_by(self.model, self.position))

    def legs(self, means: list[float]) -> Legs:
        """With the model's law of the variance to come, scaled so that the whole has each mean."""
        require_transform(self.position.trade, self.model, " on a chain")
        accrued = accrued_variance(self.position, self.model)
        if self._mean <= accrued:
            raise InputError(
                "it expects no variance, and so cannot tell the convexity", key="model"
            )
        scales = [max((mean - accrued) / (self._mean - accrued), _LEAST_SCALE) for mean in means]
        try:
            return expected_legs(self.position, self.model, self._mean, scales)
        except NoConvergenceError as error:
            key, _ = concave_term(self.position.trade)
            raise InputError(
                f"under {self.name}, {error}",
                key=key,
                options=[Option("model")],
                remedy="give another model, with {} or in the trade",
            ) from None
