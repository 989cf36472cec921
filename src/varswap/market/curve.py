"""The term structure of variance swap strikes: the level by replication, the rest from a model."""

import math
import warnings

import numpy as np
import pandas as pd

from varswap.files.names import first_few
from varswap.market.records import Market, checked_market
from varswap.market.replication import replicate
from varswap.market.smiles import SIDES, smiles
from varswap.models.base import Model, checked_model
from varswap.numerics.kernels import Real
from varswap.pricing.strikes import continuous_strike, discrete_strike

SAMPLINGS = {"daily": 252, "weekly": 52, "monthly": 12}
MOST_UNQUOTED = 0.1
_REPLICATED = [f"replicated_{side}" for side in SIDES]


def variance_curve(market: Market, model: Model | None = None) -> pd.DataFrame:
    """A row for each expiry, with strikes in volatility points.

    `replicated_bid`, `replicated_mid` and `replicated_ask` price the log contract from the options
    alone, and `wing_share` is the part of the mid's variance that rests on no quote. Above a tenth,
    the expiry gets no strike, and its `message` says why.

    With a model, `daily_strike` is `replicated_mid` + `jump_correction` + `daily_correction`, and
    so for weekly and monthly sampling. The model gives the corrections, and never the level.
    """
    table = smiles(checked_market(market))
    curve = market.expiries.reset_index(drop=True)
    rows = [_replicated(table[table["maturity"] == years], years) for years in curve["maturity"]]
    names = ["strikes", *_REPLICATED, "wing_share", "message"]
    curve = curve.join(pd.DataFrame(rows, columns=names))
    if len(uncovered := curve[curve["message"] != ""]):
        cause = "their strikes do not cover the distribution"
        text = f"no replicated strike for {len(uncovered)} of {len(curve)} expiries: {cause}"
        warnings.warn(f"{market.source}: {text} ({_some(uncovered)})", stacklevel=2)
    if len(falls := _falls(curve)):
        text = f"total variance falls at {_some(falls)}: an arbitrage, or stale or sparse quotes"
        warnings.warn(f"{market.source}: {text}", stacklevel=2)
    if model is not None:
        curve = curve.assign(**_corrected(curve, model))
    return curve[[*curve.columns.drop("message"), "message"]]


def log_contract(model: Model, maturity: Real) -> Real:
    """What replication would give in the model: −(2/T) E[ln(S/F)]. With jumps it is not Kc."""
    return 2 * model.volatility_drag(maturity)


def _replicated(smile: pd.DataFrame, years: float) -> list[object]:
    k, nothing = smile["k"].to_numpy(), [math.nan] * len(SIDES)
    if min((k < 0).sum(), (k >= 0).sum()) < 2:
        return [len(k), *nothing, math.nan, "fewer than two strikes on one side of the forward"]
    found = [replicate(k, smile[side].to_numpy() ** 2 * years) for side in SIDES]
    share = found[SIDES.index("mid")].unquoted_share
    if share > MOST_UNQUOTED:
        reach = f"{smile['strike'].min():g} to {smile['strike'].max():g}"
        return [len(k), *nothing, share, f"the strikes from {reach} leave {share:.0%} unquoted"]
    # A wing can be steeper at the bid than at the mid, so the band is made to hold the mid.
    bid, mid, ask = (100 * math.sqrt(each.total_variance / years) for each in found)
    return [len(k), min(bid, mid), mid, max(ask, mid), share, ""]


def _corrected(curve: pd.DataFrame, model: Model) -> dict[str, Real]:
    checked_model(model, "variance_curve")
    if model.shape:
        raise ValueError("variance_curve is not supported for arrays of parameters: give one set")
    years, mid = curve["maturity"].to_numpy(), curve["replicated_mid"].to_numpy()
    # strike = replicated + (the model's strike − the model's log contract), in variance.
    level = (mid / 100) ** 2 - log_contract(model, years)
    continuous = 100 * np.sqrt(level + continuous_strike(model, years))
    columns = {"jump_correction": continuous - mid}
    for name, count in SAMPLINGS.items():
        n = np.maximum(1, np.round(count * years))
        strike = 100 * np.sqrt(level + discrete_strike(model, years, n))
        columns |= {f"{name}_correction": strike - continuous, f"{name}_strike": strike}
    return columns


def _falls(curve: pd.DataFrame) -> pd.DataFrame:
    """Expiries below one of an earlier day. Within a day, noise would decide the order."""
    years = curve["maturity"].to_numpy()
    total = curve["replicated_mid"].to_numpy() ** 2 * years
    return curve[((years[:, None] - years > 0.5 / 365) & (total[:, None] < total)).any(axis=1)]


def _some(curve: pd.DataFrame) -> str:
    names = [
        f"{years:.3g} years" if pd.isna(expiry) else f"{expiry:%Y-%m-%d}"
        for expiry, years in zip(curve["expiry"], curve["maturity"], strict=True)
    ]
    return first_few(names, 4)
