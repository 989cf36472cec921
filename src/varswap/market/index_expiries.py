"""The expiries that a volatility index rests on."""

import numpy as np
import pandas as pd

from varswap.calendars.hours import US_CALENDARS
from varswap.calendars.new_york import ends_week, is_monthly
from varswap.errors import InputError
from varswap.market.records import Market

_WEEK = 8.5  # Days between two weeklies, with room for a holiday and a morning's settlement.
_TWO_MONTHLIES = 36.5
_REACH = 0.45  # As a share of the term. The first monthly can be 43 days away.


def index_terms(market: Market, days: float) -> pd.DataFrame:
    """Two rows of `market.expiries`, or one that falls on the term itself."""
    expiries = market.expiries.assign(days=(market.expiries["maturity"] * 365).round(9))
    fridays = monthlies = expiries
    # Other exchanges have their own days of expiry, so there every expiry counts alike.
    if market.calendar in (None, *US_CALENDARS) and expiries["expiry"].notna().all():
        dates = expiries["expiry"].dt.date
        # Of two that share a date, the first is the one that settles in the morning.
        fridays = expiries[dates.map(ends_week) & ~dates.duplicated()]
        monthlies = fridays[dates[fridays.index].map(is_monthly).astype(bool)]

    weeklies = _around(fridays, days)
    if _brackets(weeklies, days) and np.ptp(weeklies["days"]) <= _WEEK:
        return weeklies
    for pool, widest in ((monthlies, _TWO_MONTHLIES), (fridays, days), (expiries, np.inf)):
        pair = _around(pool[pool["days"] > min(7, days / 4)], days)
        if _fits(pair, days) and np.ptp(pair["days"]) <= widest:
            return pair
    nearest = " and ".join(f"{each:.1f}" for each in _around(expiries, days)["days"])
    cause = f"it needs two expiries around {days:g} days, and the nearest are at {nearest} days"
    raise InputError(f"no index: {cause}", source=market.source)


def _around(pool: pd.DataFrame, days: float) -> pd.DataFrame:
    """The last within the term and the next, or else the first two."""
    near = max(0, int((pool["days"] <= days).sum()) - 1)
    return pool.iloc[near : near + (1 if days in pool["days"].to_numpy() else 2)]


def _brackets(pair: pd.DataFrame, days: float) -> bool:
    return bool(pair["days"].min() <= days <= pair["days"].max())


def _fits(pair: pd.DataFrame, days: float) -> bool:
    if _brackets(pair, days) and pair["days"].max() <= 3 * days:
        return True
    return len(pair) == 2 and abs(pair["days"] - days).min() <= _REACH * days
