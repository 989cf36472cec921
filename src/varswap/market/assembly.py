"""From a long frame of options to a `Market`: the usable quotes, with rates and forwards."""

from collections.abc import Iterable
from datetime import datetime

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem
from varswap.market.american import Conversion, as_european
from varswap.market.cleaning import usable
from varswap.market.notes import Notes
from varswap.market.parity import (
    Pairs,
    breaks_parity,
    by_strike,
    implied_forward,
    implied_rates,
    pairs_by_maturity,
    parity_slope,
)
from varswap.market.records import VOLATILITIES, Market, as_sentence
from varswap.market.stand_ins import note_stand_ins
from varswap.numerics.kernels import Real

# How far the rows of one expiry may differ from their median.
_RATE_TOLERANCE = 1e-3
_RELATIVE_FORWARD_TOLERANCE = 5e-3

_GIVEN = ["forward", "rate"]  # The columns that parity otherwise supplies.
USUAL_RATES = -0.05, 0.25
_HIGHEST_USUAL_IMPLIED_RATE = 0.15
_PARITY_SLOPES = 0.05, 5  # Far wider than any discount factor.


def assemble_market(
    options: pd.DataFrame,
    as_of: datetime | None,
    rate: float | None,
    forward: float | None,
    notes: Notes,
    conversion: Conversion | None,
) -> Market:
    """`rate` and `forward` are the user's. `options` has a row for each option, and these columns.

    maturity, expiry, strike, kind   `kind` is "call" or "put", or "" for whichever is out of the
                                     money.
    bid and ask                      With `price` too, if both are that one price.
    or implied_volatility            Perhaps with `bid_volatility` and `ask_volatility`.
    forward, rate                    NaN where they are not given.
    root, venue                      "" where they are not given.
    is_special                       Whether it is an adjusted or an exotic contract.
    row                              Its place in the source, for errors.

    With a `conversion`, prices are of American options.
    """
    _check_units(options, notes.source)
    options = usable(options, notes)
    _check_agreement(options, notes.source)
    if conversion and "bid" not in options:
        notes.add("the quotes are volatilities, so early exercise needs no conversion")
        conversion = None
    if conversion and rate is None and options["rate"].isna().all():
        cause = "American prices do not imply the interest rate, which their conversion needs"
        raise InputError(cause, source=notes.source, options=[Option("rate")])
    is_any_given = (rate, forward) != (None, None) or options[_GIVEN].notna().any(axis=None)
    pairs = pairs_by_maturity(options)
    expiries = _expiries(options, list(pairs.values()), rate, forward, notes)
    expiries = expiries.dropna(subset="forward")
    if expiries.empty:
        raise _no_forward(options, notes.source)

    forwards = options["maturity"].map(expiries.set_index("maturity")["forward"])
    lacking = "no strike has both a call and a put bid" if "bid" in options else "none is given"
    options = notes.drop(options, forwards.isna(), f"at expiries with no forward ({lacking})")
    options = _with_sides(options, forwards[options.index], notes)
    is_implied = expiries.pop("is_implied")
    if conversion:
        options, expiries = as_european(options, expiries, is_implied, conversion.spot, notes)
        pairs = pairs_by_maturity(options)
    if is_any_given:
        _check_parity(pairs, expiries, notes)
    if "bid" in options:
        quotes = by_strike(options)
        note_stand_ins(quotes.merge(expiries[["maturity", "forward", "rate"]]), notes)
    else:
        quotes = options.filter(["maturity", "strike", *VOLATILITIES])
    notes.add_count(kept=len(options))
    return Market(
        source=notes.source,
        as_of=as_of,
        expiries=expiries.reset_index(drop=True),
        quotes=quotes.reset_index(drop=True),
        notes=tuple(map(as_sentence, notes.remarks)),
        remarks=tuple(notes.remarks),
    )


def _with_sides(options: pd.DataFrame, forwards: "pd.Series[float]", notes: Notes) -> pd.DataFrame:
    """Each option has a kind. Of two volatilities at a strike, that out of the money is kept."""
    out_of_the_money = np.where(options["strike"] < forwards, "put", "call")
    options = options.assign(kind=options["kind"].where(options["kind"] != "", out_of_the_money))
    if "bid" in options:
        return options
    is_in_the_money = options["kind"] != out_of_the_money
    has_twin = options.duplicated(["maturity", "strike"], keep=False)
    reason = "in the money, beside a volatility that is out of the money"
    options = notes.drop(options, is_in_the_money & has_twin, reason)
    options = notes.drop(options, options.duplicated(["maturity", "strike"]), "repeated")
    return options.sort_values(["maturity", "strike"])


def _expiries(
    options: pd.DataFrame,
    pairs: list[Pairs],
    rate: float | None,
    forward: float | None,
    notes: Notes,
) -> pd.DataFrame:
    """As `Market.expiries`, but a forward is NaN unless it is given or `is_implied`."""
    groups = options.groupby("maturity")
    expiries = groups[["expiry", "root"]].first().join(groups[["forward", "rate"]].median())
    expiries = expiries.reset_index()
    expiries["root"] = pd.Series([root or None for root in expiries["root"]], dtype=object)
    if forward is not None:
        expiries.loc[0, "forward"] = forward
    expiries["is_implied"] = expiries["forward"].isna()

    expiries["rate"] = _rates(expiries, pairs, rate, notes)
    discounts = np.exp(-expiries["rate"] * expiries["maturity"])
    if any(len(each.strike) for each in pairs) and expiries["forward"].isna().any():
        implied = pd.Series(map(implied_forward, pairs, discounts))
        expiries["forward"] = expiries["forward"].fillna(implied.where(implied > 0))
        notes.add("forwards are from put-call parity")
    if forward is not None:
        expiries["forward"] = _grown_from_the_first(expiries, notes)
    return expiries


def _check_parity(pairs: dict[float, Pairs], expiries: pd.DataFrame, notes: Notes) -> None:
    count = sum(
        breaks_parity(pairs[years], forward, np.exp(-rate * years))
        for years, forward, rate in expiries[["maturity", *_GIVEN]].to_numpy(float)
        if years in pairs
    )
    if count:
        where = f"{count} of {len(expiries)} expiries"
        notes.warn(f"the rate or forward given breaks put-call parity at {where}; check it")


def _check_units(options: pd.DataFrame, source: str) -> None:
    """Parity must hold roughly. It is tested first, as prices in another unit would look stale."""
    slope = parity_slope(options, fewest_strikes=5)
    if slope < _PARITY_SLOPES[0] or slope > _PARITY_SLOPES[1]:
        raise InputError(
            f"put less call changes by {slope:.2g} for each unit of strike, where put-call parity "
            "needs about 1; check which are calls, and give premiums in the unit of the strikes",
            source=source,
        )


def _grown_from_the_first(expiries: pd.DataFrame, notes: Notes) -> "pd.Series[float]":
    """The given forward is the first expiry's. A later one with none has F = F₁ e^{rT − r₁T₁}."""
    first, is_lacking = expiries["forward"][0], expiries["forward"].isna()
    whose = "the forward" if len(expiries) == 1 else "the first expiry's forward"
    notes.add(f"{whose} is {first:g}, as given")
    if is_lacking.any():
        message = (
            f"{is_lacking.sum()} of {len(expiries)} expiries have no forward, so the one given is "
            "grown at the rate, with no dividends; for their own, add a column headed forward"
        )
        notes.warn(message)
    growth = np.exp(expiries["rate"] * expiries["maturity"])
    return expiries["forward"].fillna(first * growth / growth[0])


def _no_forward(options: pd.DataFrame, source: str) -> InputError:
    if "bid" in options:
        cause = "no strike has both a call and a put bid, so put-call parity gives no forward"
    else:
        cause = "no column holds forward, which volatilities need (a spot price is not one)"
    choices = [Option("forward"), Option("fields", {"forward": "HEADING"})]
    return InputError(cause, source=source, field="forward", options=choices)


def _rates(expiries: pd.DataFrame, pairs: list[Pairs], rate: float | None, notes: Notes) -> Real:
    """The caller's rate comes first, then the table's rates, and then put-call parity."""
    years = expiries["maturity"].to_numpy()
    if rate is not None:
        notes.add(f"the rate is {rate:.2%}, as given")
        _check_rates([rate], notes)
        return np.full(len(years), rate)
    given = expiries.dropna(subset="rate")
    if len(given):
        if len(given) < len(expiries):
            notes.add("an expiry without a rate takes it from its neighbours")
        _check_rates(given["rate"], notes)
        return np.interp(years, given["maturity"], given["rate"])
    if pairs and (rates := implied_rates(years, pairs)) is not None:
        notes.add(f"rates are from put-call parity: {rates.min():.2%} to {rates.max():.2%}")
        if rates.max() > _HIGHEST_USUAL_IMPLIED_RATE:
            message = f"parity implies a rate of {rates.max():.0%}, which may come of stale quotes"
            notes.warn(Problem(message, options=[Option("rate")], remedy="for another, give {}"))
        return rates
    message = "the quotes do not imply a rate, so it is taken as 0"
    notes.add(Problem(message, options=[Option("rate")], remedy="for another, give {}"))
    return np.zeros(len(years))


def _check_rates(rates: Iterable[float], notes: Notes) -> None:
    if unusual := [rate for rate in rates if not USUAL_RATES[0] <= rate <= USUAL_RATES[1]]:
        rate = max(unusual, key=abs)
        notes.warn(
            f"a rate of {rate:.0%} a year is unusual; if {rate:g}% is meant, write it with %"
        )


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
