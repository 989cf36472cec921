"""The options that replicate a variance swap, and how many of each to hold."""

import numpy as np
import pandas as pd

from varswap.errors import Problem, warn
from varswap.market.black import black
from varswap.market.records import Market, checked_market
from varswap.market.smiles import smiles
from varswap.numerics.kernels import Real

_COLUMNS = {"maturity": float, "strike": float, "kind": str, "weight": float, "price": float}


def replicating_portfolio(market: Market) -> pd.DataFrame:
    """The puts and calls that replicate a variance swap to each expiry of a market.

    Let K₀ be the highest strike at or below the forward. At the maturity T, the puts up to K₀ and
    the calls from K₀ together pay

        10⁴ (2/T) ((S − K₀)/K₀ − ln(S/K₀))

    at every strike S, and a straight line between strikes. This is the method of Demeterfi, Derman,
    Kamal and Zou (1999). The hedge also needs a forward, cash, and a daily trade in the underlying.

    Parameters
    ----------
    market : Market
        From `read_market`. The options are those that `variance_curve` uses.

    Returns
    -------
    DataFrame
        A row for each option, in order of maturity and strike. K₀ has both a put and a call.

        - `maturity`: in years of 365 days, as in `market.expiries`.
        - `strike`, and `kind`, which is "put" or "call".
        - `weight`: how many options to hold, each on one unit of the underlying, for a swap that
          pays one unit of currency for each variance point (400 at a volatility of 20%). Multiply
          it by the variance notional, and divide by the contract's multiplier.
        - `price`: today's mid price of one option. A volatility is turned into Black's price, and
          the call at K₀ is priced from the put, by parity.

    Warns
    -----
    DataWarning
        If an expiry is left out, because it has no strike on one side of the forward.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> flat = pd.DataFrame({"maturity": 1, "strike": [80, 100, 120], "forward": 100, "iv": 0.2})
    >>> vs.replicating_portfolio(vs.read_market(flat, rate=0)).round(2)
       maturity  strike  kind  weight  price
    0       1.0    80.0   put   64.54   1.19
    1       1.0   100.0   put   23.14   7.97
    2       1.0   100.0  call   17.68   7.97
    3       1.0   120.0  call   28.17   2.15
    """
    table = smiles(checked_market(market))
    portfolios = []
    for years, forward, rate in market.expiries[["maturity", "forward", "rate"]].to_numpy(float):
        smile = table[table["maturity"] == years]
        if smile["k"].min() <= 0 < smile["k"].max():
            portfolios.append(_portfolio(smile, years, forward, rate))
    if left_out := len(market.expiries) - len(portfolios):
        text = f"no replicating portfolio for {left_out} of {len(market.expiries)} expiries"
        warn(Problem(f"{text}: one side of the forward has no strike", source=market.source))
    if not portfolios:
        return pd.DataFrame(columns=list(_COLUMNS)).astype(_COLUMNS)
    return pd.concat(portfolios, ignore_index=True)


def _portfolio(smile: pd.DataFrame, years: float, forward: float, rate: float) -> pd.DataFrame:
    strikes, k = smile["strike"].to_numpy(float), smile["k"].to_numpy()
    put_count = int((k <= 0).sum())
    rows = np.r_[:put_count, put_count - 1 : len(strikes)]  # K₀ comes twice.
    is_put = np.arange(len(rows)) < put_count

    spread = smile["mid"].to_numpy() * np.sqrt(years)
    time_value = (np.sqrt(forward * strikes) * black(k, spread))[rows]
    intrinsic = np.where(is_put, 0, np.maximum(forward - strikes[rows], 0))
    return pd.DataFrame(
        {
            "maturity": years,
            "strike": strikes[rows],
            "kind": np.where(is_put, "put", "call"),
            "weight": 1e4 * 2 / years * _slope_changes(strikes, put_count),
            "price": np.exp(-rate * years) * (time_value + intrinsic),
        }
    )


def _slope_changes(strikes: Real, put_count: int) -> Real:
    """Of the chords of S/K₀ − ln S at each strike. At K₀, the put's part and then the call's."""
    # The outermost options need one more step outwards, which must stay well above zero.
    lowest = max(2 * strikes[0] - strikes[1], strikes[0] / 2)
    highest = 2 * strikes[-1] - strikes[-2]
    knots = np.r_[lowest, strikes, highest]
    slopes = 1 / strikes[put_count - 1] - np.diff(np.log(knots)) / np.diff(knots)
    return np.diff(np.insert(slopes, put_count, 0))
