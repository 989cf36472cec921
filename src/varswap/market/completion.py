"""Each expiry's smile, with the wings that it lacks taken from the expiries around it.

Smiles are compared at equal depth z = |k|/s ± s/2, with + for calls and − for puts, where s² is
the option's total implied variance. This is Black's |d₂|. The log contract is the mean of s² over
a standard normal d₂, so a depth has the same weight at every maturity.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.market.records import Market
from varswap.market.replication import Replication, Strip, replicate, strip, wing_slope
from varswap.market.smiles import SIDES, smiles
from varswap.numerics.kernels import Real

# Of an expiry's variance, from beyond its last quote on one side.
_NEGLIGIBLE_SHARE = 0.002  # A wing with less is complete.
_ONE_SIDED_SHARE = 0.03  # With less, it borrows only if it has both earlier and later lenders.
_MOST_LENDER_SHARE = 0.1  # A wing with more is too short to lend.
_WIDER = 0.4  # A lender's share is at most this fraction of the borrower's.

_RANGES = 2, 4  # Ratios of maturities, within which lenders are sought: first one, then the other.
_LENDERS = 2  # The most that are earlier, and the most that are later.
_ANCHORS = 3  # The last quotes, which set a borrowed wing's level. One alone is noisy.
_POINTS = 40  # Of a borrowed wing.
_LINE = np.geomspace(0.1, 400, 60)  # Where a straight wing is tabulated, in standard deviations.


@dataclass(frozen=True, eq=False)
class Smile:
    """Total implied variances at increasing k = ln(K/F), both quoted and borrowed."""

    years: float
    k: Real
    variances: dict[str, Real]  # For each of `SIDES`.
    quoted: tuple[float, float]  # The k of the expiry's own first and last quotes.
    is_one_sided: bool = False  # Whether its puts' lenders are all earlier, or all later.

    @property
    def has_borrowed(self) -> bool:
        return self.quoted != (self.k[0], self.k[-1])

    def strip(self, side: str = "mid") -> Strip:
        return strip(self.k, self.variances[side])

    def replicate(self, side: str = "mid") -> Replication:
        return replicate(self.k, self.variances[side])

    def borrowed_share(self) -> float:
        """Of the log contract at mid prices."""
        if not self.has_borrowed:
            return 0.0
        k, values = self.strip()
        is_inside = (self.k[0] < k) & (k < self.k[-1])
        is_quoted = (self.quoted[0] < k) & (k < self.quoted[1])
        return float(values[is_inside & ~is_quoted].sum() / values.sum())


class _Wing(NamedTuple):
    """One side of a quoted smile at mid prices, from the other side's last quote outwards."""

    years: float
    sign: int  # 1 for calls, and −1 for puts.
    depths: Real  # Of the quotes, and then of the straight line beyond them.
    log_variances: Real
    quote_count: int
    reach: float  # The last quote's |k|.
    share: float  # Of the log contract, from beyond the last quote.

    @property
    def depth(self) -> float:
        """Of the last quote."""
        return float(self.depths[self.quote_count - 1])


def completed_smiles(market: Market) -> dict[float, Smile]:
    """By maturity. An expiry with fewer than two strikes on one side of the forward has none."""
    return {smile.years: smile for smile in completed(quoted_smiles(smiles(market)))}


def quoted_smiles(table: pd.DataFrame) -> list[Smile]:
    """From the table that `smiles` gives: in order of maturity, and with nothing borrowed."""
    found = []
    quotes = table[["maturity", "k", *SIDES]].to_records(index=False)
    for years in np.unique(quotes["maturity"]).tolist():
        own = quotes[quotes["maturity"] == years]
        k = own["k"]
        if min((k < 0).sum(), (k >= 0).sum()) >= 2:
            variances = {side: own[side] ** 2 * years for side in SIDES}
            found.append(Smile(years, k, variances, (k[0], k[-1])))
    return found


def completed(quoted: list[Smile]) -> list[Smile]:
    """The same smiles, which are in order of maturity, with what each can borrow from the rest."""
    if len(quoted) < 2:
        return quoted
    puts, calls = zip(*map(_wings, quoted), strict=True)
    found = []
    for smile, put, call in zip(quoted, puts, calls, strict=True):
        lenders = _lenders(put, puts)
        left, left_rise = _borrowed(put, lenders)
        right, right_rise = _borrowed(call, _lenders(call, calls))
        variances = {
            side: np.r_[own[0] * left_rise[::-1], own, own[-1] * right_rise]
            for side, own in smile.variances.items()
        }
        k = np.r_[-left[::-1], smile.k, right]
        is_one_sided = len({each.years < smile.years for each in lenders}) == 1
        found.append(Smile(smile.years, k, variances, smile.quoted, is_one_sided))
    return found


def _wings(smile: Smile) -> list[_Wing]:
    """That of the puts, and that of the calls."""
    options, wings = smile.strip(), []
    for sign in (-1, 1):
        k, variance = sign * smile.k[::sign], smile.variances["mid"][::sign]
        share = options.values[sign * options.k > k[-1]].sum() / options.values.sum()
        beyond = math.sqrt(variance[-1]) * _LINE
        spreads = np.sqrt(np.r_[variance, variance[-1] + wing_slope(k, variance) * beyond])
        # Depth rises with |k| in a smile that is free of arbitrage, but mid prices need not be.
        depths = np.maximum.accumulate(np.r_[k, k[-1] + beyond] / spreads + sign * spreads / 2)
        wings.append(_Wing(smile.years, sign, depths, 2 * np.log(spreads), len(k), k[-1], share))
    return wings


def _borrowed(wing: _Wing, lenders: list[_Wing]) -> tuple[Real, Real]:
    """|k| beyond the last quote, and the total variance there as a multiple of that quote's."""
    if not lenders:
        return np.empty(0), np.empty(0)
    # With one lender on each side, these weights are linear in time.
    weights = [1 / abs(each.years - wing.years) for each in lenders]

    def lent(depths: Real) -> Real:
        shapes = [np.interp(depths, each.depths, each.log_variances) for each in lenders]
        return np.average(shapes, axis=0, weights=weights)

    anchors = slice(wing.quote_count - _ANCHORS, wing.quote_count)
    level = np.median(wing.log_variances[anchors] - lent(wing.depths[anchors]))
    depths = np.linspace(wing.depth, max(each.depth for each in lenders), _POINTS + 1)[1:]
    variances = np.exp(level + lent(depths))
    reach = depths * np.sqrt(variances) - wing.sign * variances / 2
    is_outwards = reach > np.maximum.accumulate(np.r_[wing.reach, reach[:-1]])
    rise = variances / math.exp(wing.log_variances[wing.quote_count - 1])
    return reach[is_outwards], rise[is_outwards]


def _lenders(wing: _Wing, chain: tuple[_Wing, ...]) -> list[_Wing]:
    """The nearest expiries before and after, of those that are clearly wider."""
    if wing.share < _NEGLIGIBLE_SHARE:
        return []
    most = min(_WIDER * wing.share, _MOST_LENDER_SHARE)
    wider = [other for other in chain if other.share < most and other.depth > wing.depth]
    for ratio in _RANGES:
        earlier = [other for other in wider if wing.years / ratio < other.years < wing.years]
        later = [other for other in wider if wing.years < other.years < wing.years * ratio]
        lenders = earlier[-_LENDERS:] + later[:_LENDERS]
        if (earlier and later) or (lenders and wing.share >= _ONE_SIDED_SHARE):
            return lenders
    return []
