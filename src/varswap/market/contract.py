"""The strike of a standard contract to each expiry: daily returns, annualised by 252/N."""

import numpy as np
import pandas as pd

from varswap.market.records import Market
from varswap.market.term_structure import TRADING_DAYS_A_YEAR, TermStructure, open_days
from varswap.numerics.kernels import Real


def contract_columns(market: Market, curve: pd.DataFrame) -> dict[str, Real]:
    """`returns` and `contract_strike`, for each row of the curve. Without dates they are NaN.

    The contract starts at the close of the quotes' day, and ends at the close of the expiry's day,
    even if the options settle that morning.
    """
    strikes = np.full(len(curve), np.nan)
    if market.as_of is None or curve["expiry"].isna().any():
        return {"returns": strikes, "contract_strike": strikes}
    today, ends = market.as_of.date(), [expiry.date() for expiry in curve["expiry"]]
    fixings = [day for day in open_days(market, today, max(ends)) if day > today]
    returns = np.searchsorted(np.array(fixings, "M8[D]"), np.array(ends, "M8[D]"), side="right")

    has_strike = curve["replicated_mid"].notna().to_numpy()
    if (is_priced := has_strike & (returns > 0)).any():
        structure = TermStructure(market, curve[has_strike], today)
        times = structure.closes([structure.last_session, *fixings])
        totals = np.cumsum(structure.squared_returns(times))
        n = returns[is_priced]
        variances = TRADING_DAYS_A_YEAR / n * totals[n - 1]
        strikes[is_priced] = 100 * np.sqrt(np.where(variances > 0, variances, np.nan))
    return {"returns": returns, "contract_strike": strikes}
