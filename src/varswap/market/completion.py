"""Each expiry's smile, with the wings that it lacks taken from the expiries around it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from varswap.market.records import Market
from varswap.market.replication import Replication, Strip, replicate, strip, wing_slope
from varswap.market.smiles import SIDES, smiles
from varswap.numerics.kernels import Real

# Of an expiry's variance, beyond its last quote on one side.
_NEGLIGIBLE_SHARE = 0.002  # A wing with less is complete.
_MOST_LENDER_SHARE = 0.05  # A wing with more is too short to lend.
_WIDER = 0.25  # A lender leaves at most this fraction of the borrower's share unquoted.

_FURTHEST = 4.0  # The ratio of two maturities, beyond which their smiles are too unlike.
_POINTS = 40  # Of a borrowed wing.


@dataclass(frozen=True, eq=False)
class Smile:
    """Total implied variances at increasing k = ln(K/F), both quoted and borrowed."""

    years: float
    k: Real
    variances: dict[str, Real]  # For each of `SIDES`.
    quoted: tuple[float, float]  # The k of the expiry's own first and last quotes.

    @property
    def has_borrowed(self) -> bool:
        return self.quoted != (self.k[0], self.k[-1])

    def strip(self, side: str = "mid") -> Strip:
        return strip(self.k, self.variances[side])

    def replicate(self, side: str = "mid") -> Replication:
        return replicate(self.k, self.variances[side])

    def borrowed_share(self) -> float:
        """Of the log contract at mid prices."""
        k, values = self.strip()
        is_inside = (self.k[0] < k) & (k < self.k[-1])
        is_quoted = (self.quoted[0] < k) & (k < self.quoted[1])
        return float(values[is_inside & ~is_quoted].sum() / values.sum())


class _Wing(NamedTuple):
    """One side of a quoted smile, at mid prices and in units of its variance at the money."""

    years: float
    deviation: float  # The root of the total variance at the money.
    reach: Real  # Increasing outwards, in those deviations from the forward.
    shape: Real  # Total variance, over that at the money.
    slope: float  # Of `shape` beyond the last quote.
    share: float  # Of the log contract, from beyond the last quote.

    def at(self, reach: Real) -> Real:
        beyond = np.maximum(reach - self.reach[-1], 0)
        return np.interp(reach, self.reach, self.shape) + self.slope * beyond


def completed_smiles(market: Market) -> dict[float, Smile]:
    """By maturity. An expiry with fewer than two strikes on one side of the forward has none."""
    quoted = quoted_smiles(market)
    return {smile.years: smile for smile in completed(quoted)}


def quoted_smiles(market: Market) -> list[Smile]:
    """In order of maturity, with nothing borrowed."""
    found = []
    for _, table in smiles(market).groupby("maturity"):
        years, k = float(table["maturity"].iloc[0]), table["k"].to_numpy()
        if min((k < 0).sum(), (k >= 0).sum()) >= 2:
            variances = {side: table[side].to_numpy() ** 2 * years for side in SIDES}
            found.append(Smile(years, k, variances, (k[0], k[-1])))
    return found


def completed(quoted: list[Smile]) -> list[Smile]:
    """The same smiles, which are in order of maturity, with what each can borrow from the rest."""
    if len(quoted) < 2:
        return quoted
    puts, calls = zip(*map(_wings, quoted), strict=True)
    found = []
    for smile, put, call in zip(quoted, puts, calls, strict=True):
        (left, left_rise), (right, right_rise) = _borrowed(put, puts), _borrowed(call, calls)
        variances = {
            side: np.r_[own[0] * left_rise[::-1], own, own[-1] * right_rise]
            for side, own in smile.variances.items()
        }
        found.append(
            Smile(smile.years, np.r_[-left[::-1], smile.k, right], variances, smile.quoted)
        )
    return found


def _wings(smile: Smile) -> list[_Wing]:
    """That of the puts, and that of the calls."""
    options, wings = smile.strip(), []
    deviation = math.sqrt(np.interp(0, smile.k, smile.variances["mid"]))
    for sign in (-1, 1):
        k, variance = sign * smile.k[::sign], smile.variances["mid"][::sign]
        share = options.values[sign * options.k > k[-1]].sum() / options.values.sum()
        reach, shape = k / deviation, variance / deviation**2
        slope = wing_slope(k, variance) / deviation
        wings.append(_Wing(smile.years, deviation, reach, shape, slope, share))
    return wings


def _borrowed(wing: _Wing, chain: tuple[_Wing, ...]) -> tuple[Real, Real]:
    """|k| beyond the last quote, and the total variance there as a multiple of that quote's."""
    lenders = _lenders(wing, chain)
    if not lenders:
        return np.empty(0), np.empty(0)
    reach = np.linspace(wing.reach[-1], max(each.reach[-1] for each in lenders), _POINTS + 1)
    first, last = lenders[0], lenders[-1]
    weight = np.interp(wing.years, [first.years, last.years], [0, 1])
    shape = (1 - weight) * first.at(reach) + weight * last.at(reach)
    return wing.deviation * reach[1:], shape[1:] / shape[0]


def _lenders(wing: _Wing, chain: tuple[_Wing, ...]) -> list[_Wing]:
    """The nearest expiry before and the nearest after, of those that are clearly wider."""
    if wing.share < _NEGLIGIBLE_SHARE:
        return []
    most = np.clip(_WIDER * wing.share, _NEGLIGIBLE_SHARE, _MOST_LENDER_SHARE)
    wider = [
        other
        for other in chain
        if other.share < most
        and other.reach[-1] > wing.reach[-1]
        and 1 / _FURTHEST < other.years / wing.years < _FURTHEST
    ]
    earlier = [other for other in wider if other.years < wing.years]
    later = [other for other in wider if other.years > wing.years]
    return earlier[-1:] + later[:1]
