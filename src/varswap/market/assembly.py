"""Each expiry's rate and forward: as given, or else from parity."""

import numpy as np
import pandas as pd

from varswap.files.table import Table
from varswap.market.notes import Notes
from varswap.market.parity import breaks_parity, implied_forward, implied_rates, pairs_of

_AGREEMENT = {"rate": 1e-3, "forward": 5e-3}  # Within an expiry; the forward's is relative.


def read_expiries(
    options: pd.DataFrame, quotes: pd.DataFrame, rate: float | None, table: Table, notes: Notes
) -> pd.DataFrame:
    """As `Market.expiries`, but the forward is NaN where nothing tells it."""
    groups = options.groupby("maturity")
    expiries = groups[["expiry", "root"]].first().join(groups[["forward", "rate"]].median())
    _check_agreement(options, table)
    expiries = expiries.reset_index()
    expiries["root"] = pd.Series([root or None for root in expiries["root"]], dtype=object)
    years = expiries["maturity"].to_numpy()
    pairs = [pairs_of(each) for _, each in quotes.groupby("maturity")] if "bid" in options else []

    given = expiries.dropna(subset="rate")
    if rate is not None:
        expiries["rate"] = rate
        notes.add(f"The rate is {rate:.2%}, as given.")
    elif len(given):
        expiries["rate"] = np.interp(years, given["maturity"], given["rate"])
        if len(given) < len(expiries):
            notes.add("An expiry without a rate takes it from its neighbours.")
    elif pairs and (rates := implied_rates(years, pairs)) is not None:
        expiries["rate"] = rates
        notes.add(f"Rates are from put-call parity: {rates.min():.2%} to {rates.max():.2%}.")
    else:
        expiries["rate"] = 0.0
        notes.add("The quotes do not tell the rate, so it is taken as 0; --rate gives another.")

    discounts = np.exp(-expiries["rate"] * years)
    if pairs and expiries["forward"].isna().any():
        implied = pd.Series(map(implied_forward, pairs, discounts))
        expiries["forward"] = expiries["forward"].fillna(implied.where(implied > 0))
        notes.add("Forwards are from put-call parity.")
    is_given = rate is not None or len(given) or "forward" in table.columns
    if is_given and (count := sum(map(breaks_parity, pairs, expiries["forward"], discounts))):
        where = f"{count} of {len(years)} expiries"
        notes.doubt(f"The rate or forward given breaks put-call parity at {where}: check it.")
    return expiries


def _check_agreement(options: pd.DataFrame, table: Table) -> None:
    for name in _AGREEMENT.keys() & table.columns.keys():
        usual = options.groupby("maturity")[name].transform("median")
        room = _AGREEMENT[name] * (usual if name == "forward" else 1)
        for at in options.index[abs(options[name] - usual) > room]:
            cause = f"{options[name][at]:g} differs from the {usual[at]:g} of its expiry"
            raise table.error(options["row"][at], cause, table.columns[name])
