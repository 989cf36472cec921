"""Convert the prices of American options to European ones. docs/option-quotes.md has the method.

`options` and `expiries` are the frames of `assemble_market`.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from varswap.errors import Option, Problem
from varswap.market.black import implied_spread
from varswap.market.notes import Notes
from varswap.market.parity import pairs_by_maturity
from varswap.market.tree import STEPS, Contracts, exercise_premium
from varswap.numerics.kernels import Real

_STRIKE = ["maturity", "strike"]
_NEAREST = 6  # Strikes that give a forward. Farther from the money, the premium is less sure.
_MOST_ROUNDS = 40
_PRICE_TOLERANCE = 2e-4  # Of the price.
_FORWARD_TOLERANCE = 5e-6  # Of the forward, in one round.
_UNSETTLED = 1e-4  # A forward that still moves by this much after the last round gets a warning.
_NEAR = 0.1  # Years. A forward this near tells the spot better than a last trade does.
_LONG = 0.25  # Years. Forwards this far apart show a rate.
_MOST_EXCESS_GROWTH = 0.015  # Of the forwards over the rate, a year.


@dataclass(frozen=True)
class Conversion:
    """The request to convert a chain."""

    spot: float | None  # Where the file gives it.


def as_european(
    options: pd.DataFrame,
    expiries: pd.DataFrame,
    is_implied: "pd.Series[bool]",
    spot: float | None,
    notes: Notes,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both frames, as they would be for European options. `is_implied` marks parity's forwards."""
    first = expiries["maturity"].iloc[0]
    if first <= _NEAR:
        spot = None
    elif spot is None:
        notes.warn(
            f"the first expiry is {first:.2g} years away, and any dividend before it biases the "
            "conversion of American prices; include a near expiry"
        )
    near = _near_the_money(options[options["maturity"].isin(expiries["maturity"][is_implied])])
    if len(near):
        expiries = _with_european_forwards(near, expiries, spot, notes)
    options = _less_premiums(options, expiries, spot, notes)
    dividends = "with none before the first expiry" if spot is None else f"and a spot of {spot:g}"
    notes.add(
        "the conversion rests on the rate, gives each strike a constant volatility, and takes the "
        f"dividends from the forwards, {dividends}"
    )
    _check_growth(expiries, notes)
    return options, expiries


def _with_european_forwards(
    near: pd.DataFrame, expiries: pd.DataFrame, spot: float | None, notes: Notes
) -> pd.DataFrame:
    """The forwards at which the converted prices of the `near` options obey parity.

    The premiums depend on the forwards, so the two are found in turn.
    """
    sign, strike = _signs(near), near["strike"].to_numpy()
    other = np.arange(len(near)) ^ 1  # A call and its put are neighbours.
    prices = _undiscounted_mids(near, expiries)
    expiries, premium = expiries.copy(), np.zeros(len(near))
    for _ in range(_MOST_ROUNDS):
        contracts = _contracts(near, expiries, spot)
        spread = _black_spread(contracts, prices - premium)
        is_cheaper = prices - premium <= (prices - premium)[other]
        premium = _premium(contracts, np.where(is_cheaper, spread, spread[other]))

        european = prices - premium
        by_strike = pd.Series(strike + sign * (european - european[other]))  # F = K + call − put
        found = expiries["maturity"].map(by_strike.groupby(near["maturity"]).median())
        moves = abs(found / expiries["forward"] - 1)
        expiries["forward"] = found.where(found > 0, expiries["forward"])
        if moves.max() < _FORWARD_TOLERANCE:
            break
    if count := (moves > _UNSETTLED).sum():
        where = f"{count} of {len(expiries)} expiries"
        notes.warn(f"the conversion finds no steady forward at {where}, whose quotes may be stale")
    return expiries


def _less_premiums(
    options: pd.DataFrame, expiries: pd.DataFrame, spot: float | None, notes: Notes
) -> pd.DataFrame:
    """One volatility serves the call and the put of a strike."""
    options = options.reset_index(drop=True)
    contracts, prices = _contracts(options, expiries, spot), _undiscounted_mids(options, expiries)
    is_in_the_money = contracts.sign * (contracts.forwards[-1] - contracts.strike) > 0
    is_twin = options.iloc[np.argsort(is_in_the_money, kind="stable")].duplicated(_STRIKE)
    leads = ~is_twin.sort_index().to_numpy()

    # An option that is bid at no more than exercise pays says nothing of the volatility.
    exercised = contracts.sign * (contracts.forwards[0] - contracts.strike)
    is_mute = leads & is_in_the_money & (options["bid"].to_numpy() <= exercised)
    is_solved = leads & ~is_mute
    spread, premium = np.full(len(options), np.nan), np.zeros(len(options))
    spread[is_solved], premium[is_solved] = _solved(contracts.where(is_solved), prices[is_solved])
    shared = pd.Series(spread).groupby([options[name] for name in _STRIKE]).transform("first")
    premium[~leads] = _premium(contracts.where(~leads), shared.to_numpy()[~leads])

    both = options[_STRIKE].assign(american=prices, european=prices - premium)
    _note_premiums(both[~is_in_the_money & (options["bid"] > 0)], notes)
    premium *= np.exp(-contracts.interest)
    converted = {side: (options[side] - premium).clip(lower=0) for side in ("bid", "ask")}
    reason = "in the money, and bid at no more than exercise pays"
    return notes.drop(options.assign(**converted), pd.Series(is_mute), reason)


def _near_the_money(options: pd.DataFrame) -> pd.DataFrame:
    """The call and then the put at each of the nearest strikes."""
    if options.empty:
        return options
    nearest = [
        (maturity, strike)
        for maturity, pairs in pairs_by_maturity(options).items()
        for strike in pairs.strike[:_NEAREST]
    ]
    is_near = pd.MultiIndex.from_frame(options[_STRIKE]).isin(nearest)
    return options[is_near].sort_values([*_STRIKE, "kind"], ignore_index=True)


def _signs(options: pd.DataFrame) -> Real:
    return np.where(options["kind"] == "call", 1.0, -1.0)


def _undiscounted_mids(options: pd.DataFrame, expiries: pd.DataFrame) -> Real:
    years = options["maturity"].to_numpy()
    rates = np.interp(years, expiries["maturity"], expiries["rate"])
    return (options["bid"] + options["ask"]).to_numpy() / 2 * np.exp(rates * years)


def _contracts(options: pd.DataFrame, expiries: pd.DataFrame, spot: float | None) -> Contracts:
    """The forwards hold the dividends. Without a spot, none falls before the first expiry."""
    years, forwards, rates = expiries[["maturity", "forward", "rate"]].to_numpy(float).T
    spot = spot or forwards[0] * np.exp(-rates[0] * years[0])
    times = np.linspace(0, years, STEPS + 1)
    paths = np.exp(np.interp(times, [0, *years], np.log([spot, *forwards])))
    at = np.searchsorted(years, options["maturity"].to_numpy())
    strike = options["strike"].to_numpy(float)
    return Contracts(_signs(options), strike, (rates * years)[at], paths.take(at, axis=1))


def _black_spread(contracts: Contracts, european: Real) -> Real:
    forward, strike = contracts.forwards[-1], contracts.strike
    time_value = european - np.maximum(contracts.sign * (forward - strike), 0)
    return implied_spread(np.log(strike / forward), time_value / np.sqrt(forward * strike))


def _premium(contracts: Contracts, spread: Real) -> Real:
    """A price that implies no volatility is left as it is, for the smile to pass over."""
    return np.nan_to_num(exercise_premium(contracts, spread))


def _solved(contracts: Contracts, prices: Real) -> tuple[Real, Real]:
    """The spread at which Black's price plus the premium is the quote, and that premium."""
    spread, premium = np.empty(len(prices)), np.zeros(len(prices))
    moving = np.arange(len(prices))
    for _ in range(_MOST_ROUNDS):
        some, before = contracts.where(moving), premium[moving]
        spread[moving] = _black_spread(some, prices[moving] - before)
        premium[moving] = _premium(some, spread[moving])
        moving = moving[abs(premium[moving] - before) > _PRICE_TOLERANCE * prices[moving]]
        if not len(moving):
            break
    return spread, premium


def _note_premiums(quotes: pd.DataFrame, notes: Notes) -> None:
    """`quotes` has the `american` and the `european` price of each option out of the money."""
    shares, points = [0.0], [0.0]
    for _, expiry in quotes.sort_values(_STRIKE).groupby("maturity"):
        if len(expiry) > 1:
            years, strike, american, european = expiry.to_numpy(float).T
            weights = 2 * np.gradient(strike) / strike**2 / years
            shares.append(1 - weights @ european / (weights @ american))
            points.append(100 * (np.sqrt(weights @ american) - np.sqrt(weights @ european)))
    notes.add(
        "the American prices are converted to European ones: early exercise was up to "
        f"{max(shares):.1%} of an expiry's variance, and {max(points):.2f} volatility points of "
        "its strike"
    )


def _check_growth(expiries: pd.DataFrame, notes: Notes) -> None:
    years, forwards, rates = expiries[["maturity", "forward", "rate"]].to_numpy(float).T
    if (span := years[-1] - years[0]) > _LONG:
        growth = np.log(forwards[-1] / forwards[0]) / span
        if growth > rates[-1] + _MOST_EXCESS_GROWTH:
            message = f"the forwards grow by {growth:.1%} a year, which is more than the rate"
            notes.warn(Problem(message, options=[Option("rate")], remedy="check {}"))
