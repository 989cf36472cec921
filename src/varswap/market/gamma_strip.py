"""The options that replicate a gamma swap: those of the log contract, each times K/F.

With x = ln(S/F) and k = ln(K/F), the strip and the swap with one return are

    G = 2 E[eˣ x] = 2 ∫ option(K)/(K F) dK        E[eˣ x²] = 2 ∫ (1 + k) option(K)/(K F) dK

These are the log contract and the one-return variance swap of the smile's mirror image, k → −k.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.market.completion import Smile, completed_smiles
from varswap.market.records import Market
from varswap.market.replication import replicate
from varswap.market.sampling import Sampling
from varswap.market.sampling_allowance import OtherReadings
from varswap.market.smiles import SIDES
from varswap.market.term_structure import DAYS_A_YEAR, TermStructure
from varswap.market.wings import exceeds_band, wing_allowance
from varswap.numerics.kernels import Real

_LEAST_DAYS = 14  # The variance of fewer days depends on how many of them are a weekend.
_MOST_JUMP_GROWTH = 3.0  # Of the jumps' share of the variance, as the variance falls.
_JUMPS_SHORTFALL = 0.05  # 1 − G/L, if all the variance came from falls of about 15%.
_MOST_STRETCH = 2.0  # Of a forward start's length, to find today's swap that is like it.


class _Strip(NamedTuple):
    """One expiry, with the columns that the curve has for the log contract."""

    maturity: float
    replicated_bid: float
    replicated_mid: float
    replicated_ask: float
    wing_allowance: float
    borrowed_share: float
    one_period_excess: float  # E[eˣ x²] / G − 1


def gamma_strips(market: Market, curve: pd.DataFrame) -> pd.DataFrame:
    """The fields of `_Strip`, for each row of a `variance_curve` whose rows all have a strike."""
    smiles = completed_smiles(market)
    return pd.DataFrame([_strip(smiles[years]) for years in curve["maturity"]], index=curve.index)


def _strip(smile: Smile) -> _Strip:
    years, (low, high) = smile.years, smile.quoted
    variances = {side: values[::-1] for side, values in smile.variances.items()}
    mirror = Smile(years, -smile.k[::-1], variances, (-high, -low))
    by_side = {side: mirror.replicate(side) for side in SIDES}
    bid, mid, ask = (100 * math.sqrt(by_side[side].total_variance / years) for side in SIDES)
    borrowed, excess = mirror.borrowed_share(), by_side["mid"].one_period_excess
    allowance = wing_allowance(mirror.k, variances["mid"], years, mid, borrowed, smile.is_one_sided)
    # A wing can be steeper at the bid than at the mid, so the band is made to hold the mid.
    return _Strip(years, min(bid, mid), mid, max(ask, mid), allowance, borrowed, excess)


def _excess(k: Real, variance: Real) -> float:
    return replicate(-k[::-1], variance[::-1]).one_period_excess


@dataclass(frozen=True, eq=False)
class GammaStructure:
    """The strip between a chain's expiries. Times and lengths are in days after the quotes."""

    structure: TermStructure  # Of the log contract, whose points and weights the strip shares.
    strips: pd.DataFrame  # From `gamma_strips`.

    @cached_property
    def ratios(self) -> Real:
        """Each expiry's strip over its log contract, G/L."""
        return np.array(
            (self.strips["replicated_mid"] / self.structure.curve["replicated_mid"]) ** 2
        )

    @cached_property
    def curve(self) -> pd.DataFrame:
        """The strips, with their volatility points rescaled so that each mid is that of L."""
        columns = [*(f"replicated_{side}" for side in SIDES), "wing_allowance"]
        scale = np.sqrt(self.ratios)
        return self.strips.assign(**{name: self.strips[name] / scale for name in columns})

    @cached_property
    def has_short_wings(self) -> Real:
        return exceeds_band(self.strips).to_numpy()

    @cached_property
    def other_readings(self) -> OtherReadings:
        return OtherReadings.of(self.structure.market, self.strips, _excess)

    @cached_property
    def sampling(self) -> Sampling:
        """Weighted by the price, a return's mean is cΔ + G/2: as if the carry had changed sign."""
        plain = Sampling.of(self.structure.market, self.strips)
        return Sampling(plain.maturities, plain.excesses, -plain.carry)

    def growth(self, times: Real) -> Real:
        """The forward of each time over that of the first. Outside the expiries, carry is flat."""
        points = self.structure.points
        days = self.structure.expiries[points]
        logs = np.log(self.structure.curve["forward"].to_numpy(float)[points])
        outside = (times - np.clip(times, days[0], days[-1])) / DAYS_A_YEAR
        logs = np.interp(times, days, logs) + self.structure.market.carry * outside
        return np.exp(logs - logs[0])

    def squared_returns(self, strips: Real, lengths: Real) -> Real:
        """E[eˣ ln²(S'/S)] for periods of these lengths, over which the strip has these variances.

        With a strip of G, an excess of h and a carry of c, it is G (1 + h(Δ)) + cΔ (cΔ + G).
        """
        scaled = self.sampling.squared_returns(strips, lengths / DAYS_A_YEAR)
        return scaled + self._steady_jumps(strips, lengths)

    def _steady_jumps(self, strips: Real, lengths: Real) -> Real:
        """What later periods gain if jumps keep today's rate, and do not scale with the variance.

        The excess of an instant, h(0), is the jumps' part. It applies to today's strip of the same
        length, in place of the period's own.
        """
        days = np.maximum(lengths, _LEAST_DAYS)
        squares = (self.strips["replicated_mid"].to_numpy() / 100) ** 2
        todays = self.structure.weights(days) @ squares * lengths / days
        gap = np.minimum(todays, _MOST_JUMP_GROWTH * np.maximum(strips, 0)) - strips
        return self.sampling.excess(0.0) * gap

    def later_jumps(self, strip: float, length: float) -> float:
        """The like gain in a forward start's strip, since G/L holds the jumps' part too.

        The rest of 1 − G/L grows with the diffusion's variance, and so faster than L. That offsets
        the gain, and does so wholly once it is as large as 1 − G/L is for jumps alone.
        """
        offset = abs(self.ratio(length) - self.ratio(0.0)) / _JUMPS_SHORTFALL
        gain = self._steady_jumps(np.array([strip]), np.array([length]))[0]
        return float(max(1 - offset, 0) * gain)

    def ratio(self, lengths: Real) -> Real:
        """G/L for swaps of these lengths that start today. For an instant it is about 1 + h(0)."""
        from scipy.interpolate import PchipInterpolator  # Slow to import.

        points = self.structure.points
        days = np.r_[0, self.structure.expiries[points]]
        ratios = np.r_[1 + self.sampling.excess(0.0), self.ratios[points]]
        return PchipInterpolator(days, ratios)(np.clip(lengths, 0, days[-1]))

    def stretch(self, start: float, end: float) -> float:
        """How many times as long as a forward start is the swap from today that has its G/L.

        A move in the price changes the variance that follows it. So to first order, 1 − G/L is
        proportional to the mean time from the swap's variance to its end.
        """
        todays, later = self._mean_age(0, end - start), self._mean_age(start, end)
        return float(np.clip(later / todays, 1 / _MOST_STRETCH, _MOST_STRETCH))

    def _mean_age(self, start: float, end: float) -> float:
        """∫ (end − t) dL(t) / ∫ dL(t), as a share of the span. It is ½ if the curve is flat."""
        from scipy.interpolate import PchipInterpolator  # Slow to import.

        # Straight lines would hide the curve's slope between two expiries.
        days = np.r_[0, self.structure.expiries[self.structure.points]]
        days = np.r_[days, 2 * max(days[-1], end)]
        squares = self.structure.curve["replicated_mid"].to_numpy() ** 2
        total = PchipInterpolator(days, self.structure.weights(days) @ squares)
        if total(end) <= total(start):
            return 0.5
        mean = total.integrate(start, end) / (end - start)
        return float(np.clip((mean - total(start)) / (total(end) - total(start)), 0.1, 0.9))
