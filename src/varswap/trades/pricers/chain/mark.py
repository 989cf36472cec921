"""Remaining variance = replicated + a correction, from the quotes unless a model is named."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from varswap.errors import InputError, problem_of
from varswap.market.term_structure import DAYS_A_YEAR
from varswap.models.base import Model
from varswap.trades.notices import Notice
from varswap.trades.position import Position
from varswap.trades.pricers import PricingResult, Settled
from varswap.trades.pricers.chain import caveats, checks
from varswap.trades.pricers.chain.correction import Correction
from varswap.trades.pricers.chain.forward import of_forward_variance
from varswap.trades.pricers.chain.gamma import GammaSpan
from varswap.trades.pricers.chain.quotes import Chain
from varswap.trades.pricers.chain.span import Span
from varswap.trades.pricers.dispatch import check_model
from varswap.trades.pricers.result import certain

_STEP = 1e-3  # Of the replicated variance.


@dataclass(frozen=True, kw_only=True)
class ChainPricingResult(PricingResult):
    """With the further fields of a `ChainValuation`."""

    replicated_variance: float
    correction_variance: float
    replicated_strike: float
    correction: float
    correction_allowance: float | None
    convexity: float
    correction_model: str
    value_at_bid: float
    value_at_ask: float
    expiry_sensitivities: dict[str, float]


@dataclass(frozen=True)
class ByChain:
    chain: Chain
    model: Model | None  # In place of the trade's own, and of a fit.

    def notices(self, position: Position) -> Iterator[Notice]:
        """Refuses what the chain cannot value, and so comes before `price`."""
        span = self._span(position)
        if position.remaining or position.years_to_payment:
            yield from checks.of_date(span)
        if position.remaining:
            yield from checks.of_terms(position)
            for check in (checks.of_reach, checks.of_inputs, checks.of_clock):
                yield from check(span)
            yield from of_forward_variance(span)
            yield from caveats.of_curve(span)
            named = self._named_model(position)
            yield from caveats.of_model(span, named) if named else caveats.of_sampling(span)

    def price(self, position: Position) -> PricingResult:
        on_calendar = _on_calendar_clock(position)
        rate = self.chain.rate(on_calendar.years_to_payment)
        if not position.remaining:
            return Settled(rate, "rate").price(on_calendar)
        trade, schedule, span = position.trade, position.schedule, self._span(position)
        (replicated, *band), slopes = span.replicated()
        named = self._named_model(position)
        excess = named.variance(span) if named else span.correction()
        source = named.name if named else "quotes"
        if position.accrued + replicated + excess < 0:
            raise InputError("its correction outweighs the chain's variance; check it", key="model")

        step = _STEP * replicated
        levels = replicated, *band, replicated - step, replicated + step
        means = [max(position.accrued + level + excess, 0) for level in levels]
        at_mean = certain(on_calendar, means[0], rate)
        paid, fair_strike = means, at_mean.fair_strike
        if not trade.is_linear:
            correction = named or self._model_for_convexity(position)
            if not named:
                source = f"quotes; convexity by {correction.name}"
            paid, (fair_strike, *_), _ = correction.legs(means)
        value, at_bid, at_ask, down, up = (at_mean.discount_factor * trade.payoff(x) for x in paid)
        slopes = slopes * (up - down) / (2 * step) + 0.0  # Never −0.
        share = span.level * schedule.periods_after(position.origin) / schedule.expected_n
        strike = math.sqrt(replicated / share)
        return ChainPricingResult(
            expected_variance=at_mean.expected_variance,
            fair_strike=fair_strike,
            discount_factor=at_mean.discount_factor,
            value=value,
            sensitivities={"rate": -on_calendar.years_to_payment * value},
            replicated_variance=replicated,
            correction_variance=excess,
            replicated_strike=strike,
            correction=math.sqrt(max(replicated + excess, 0) / share) - strike,
            correction_allowance=None if named else caveats.correction_allowance(span),
            convexity=fair_strike - at_mean.fair_strike,
            correction_model=source,
            value_at_bid=at_bid,
            value_at_ask=at_ask,
            expiry_sensitivities=dict(zip(self.chain.curve.index, slopes.tolist(), strict=True)),
        )

    def _span(self, position: Position) -> Span:
        kind = GammaSpan if position.trade.type == "gamma" else Span
        return kind(position, self.chain)

    def _named_model(self, position: Position) -> Correction | None:
        own = None if self.chain.family else position.trade.model
        if model := self.model or own:
            check_model(model)
            return Correction(position, model, f"{model.description}, given")
        return self._fitted_model(position) if self.chain.family else None

    def _fitted_model(self, position: Position) -> Correction:
        fit = self.chain.fit
        return Correction(_on_calendar_clock(position), fit.model, f"{fit.name}, fitted")

    def _model_for_convexity(self, position: Position) -> Correction:
        try:
            return self._fitted_model(position)
        except ValueError as error:
            cause = "its convexity needs a model, and none can be fitted"
            key = "cap" if position.trade.cap else "type"
            raise InputError(f"{cause}: {problem_of(error).message}", key=key) from None


def _on_calendar_clock(position: Position) -> Position:
    """The clock of a chain's rates, and of a model that is fitted to it."""
    trade = position.trade.model_copy(update={"day_count": f"ACT/{DAYS_A_YEAR}F"})
    return replace(position, trade=trade)
