"""From a long frame of options to a `Market`: the usable quotes, with rates and forwards."""

from datetime import datetime

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem
from varswap.market.cleaning import usable
from varswap.market.notes import Notes
from varswap.market.parity import Pairs, breaks_parity, implied_forward, implied_rates, pairs_of
from varswap.market.records import PRICES, Market, as_sentence
from varswap.numerics.kernels import Real

# How far the rows of one expiry may differ from their median.
_RATE_TOLERANCE = 1e-3
_RELATIVE_FORWARD_TOLERANCE = 5e-3


def assemble_market(
    options: pd.DataFrame, as_of: datetime | None, rate: float | None, notes: Notes
) -> Market:
    """`options` has a row for each option, and these columns.

    maturity, expiry, strike, kind   `kind` is "call" or "put", or "" beside a volatility.
    bid and ask, or implied_volatility
    forward, rate                    NaN where they are not given.
    root, venue                      "" where they are not given.
    is_special                       Whether it is an adjusted or an exotic contract.
    row                              Its place in the source, for errors.
    """
    options = usable(options, notes)
    _check_agreement(options, notes.source)
    quotes = _by_strike(options)
    expiries = _expiries(options, quotes, rate, notes).dropna(subset="forward")

    has_forward = options["maturity"].isin(expiries["maturity"])
    reason = "at expiries with no forward (no strike has both a call and a put bid)"
    options = notes.drop(options, ~has_forward, reason)
    notes.add_count(kept=len(options))
    quotes = quotes[quotes["maturity"].isin(expiries["maturity"])]
    return Market(
        source=notes.source,
        as_of=as_of,
        expiries=expiries.reset_index(drop=True),
        quotes=quotes.reset_index(drop=True),
        notes=tuple(map(as_sentence, notes.remarks)),
        remarks=tuple(notes.remarks),
    )


def _by_strike(options: pd.DataFrame) -> pd.DataFrame:
    """As `Market.quotes`."""
    if "implied_volatility" in options:
        return options[["maturity", "strike", "implied_volatility"]]
    wide = options.pivot(index=["maturity", "strike"], columns="kind", values=["bid", "ask"])
    names = [f"{pair[1]}_{pair[0]}" for pair in wide.columns]  # From ("bid", "call").
    wide = wide.set_axis(names, axis="columns").reindex(columns=PRICES)
    return wide.sort_index().reset_index()


def _expiries(
    options: pd.DataFrame, quotes: pd.DataFrame, rate: float | None, notes: Notes
) -> pd.DataFrame:
    """As `Market.expiries`, but the forward is NaN where it is neither given nor implied."""
    groups = options.groupby("maturity")
    expiries = groups[["expiry", "root"]].first().join(groups[["forward", "rate"]].median())
    expiries = expiries.reset_index()
    expiries["root"] = pd.Series([root or None for root in expiries["root"]], dtype=object)
    is_any_given = rate is not None or expiries[["forward", "rate"]].notna().any(axis=None)
    pairs = [pairs_of(each) for _, each in quotes.groupby("maturity")] if "bid" in options else []

    expiries["rate"] = _rates(expiries, pairs, rate, notes)
    discounts = np.exp(-expiries["rate"] * expiries["maturity"])
    if pairs and expiries["forward"].isna().any():
        implied = pd.Series(map(implied_forward, pairs, discounts))
        expiries["forward"] = expiries["forward"].fillna(implied.where(implied > 0))
        notes.add("forwards are from put-call parity")

    if is_any_given and (count := sum(map(breaks_parity, pairs, expiries["forward"], discounts))):
        where = f"{count} of {len(expiries)} expiries"
        notes.warn(f"the rate or forward given breaks put-call parity at {where}; check it")
    return expiries


def _rates(expiries: pd.DataFrame, pairs: list[Pairs], rate: float | None, notes: Notes) -> Real:
    """The caller's rate comes first, then the table's rates, and then put-call parity."""
    years = expiries["maturity"].to_numpy()
    if rate is not None:
        notes.add(f"the rate is {rate:.2%}, as given")
        return np.full(len(years), rate)
    given = expiries.dropna(subset="rate")
    if len(given):
        if len(given) < len(expiries):
            notes.add("an expiry without a rate takes it from its neighbours")
        return np.interp(years, given["maturity"], given["rate"])
    if pairs and (rates := implied_rates(years, pairs)) is not None:
        notes.add(f"rates are from put-call parity: {rates.min():.2%} to {rates.max():.2%}")
        return rates
    message = "the quotes do not imply a rate, so it is taken as 0"
    notes.add(Problem(message, options=[Option("rate")], remedy="for another, give {}"))
    return np.zeros(len(years))


def _check_agreement(options: pd.DataFrame, source: str) -> None:
    """The options of one expiry must have the same forward, and the same rate."""
    medians = options.groupby("maturity")[["forward", "rate"]].transform("median")
    tolerances = {
        "forward": _RELATIVE_FORWARD_TOLERANCE * medians["forward"],
        "rate": _RATE_TOLERANCE,
    }
    for name, tolerance in tolerances.items():
        differs = abs(options[name] - medians[name]) > tolerance
        if differs.any():
            option, median = options[differs].iloc[0], medians[differs].iloc[0]
            cause = f"{option[name]:g} differs from the {median[name]:g} of its expiry"
            raise InputError(cause, source=source, row=option["row"], field=name)
