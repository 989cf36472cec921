"""The replicating portfolio, against Demeterfi and others (1999) and against what it must pay."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from chains import INDEX, SPOT, market_of

import varswap as vs

PRINTED = pd.read_csv(Path(__file__).parents[1] / "data" / "demeterfi_1999.csv")
YEARS, RATE = 90 / 365, 0.05
FORWARD = 100 * np.exp(RATE * YEARS)


def skewed_market(strikes, volatility_percent):
    smile = {"strike": strikes, "iv": volatility_percent / 100}
    table = pd.DataFrame({"maturity": YEARS, "forward": FORWARD, **smile})
    return vs.read_market(table.drop_duplicates(), rate=RATE)


def printed_market():
    return skewed_market(PRINTED["strike"], PRINTED["volatility_percent"])


def cost(portfolio):
    return portfolio["weight"] @ portfolio["price"]


def payoff(portfolio, spots):
    sign = np.where(portfolio["kind"] == "call", 1, -1)
    each = np.maximum(sign * (spots[:, None] - portfolio["strike"].to_numpy()), 0)
    return each @ portfolio["weight"].to_numpy()


def boundary(portfolio):
    return portfolio.loc[portfolio["kind"] == "call", "strike"].min()


def strike_of(portfolio, forward=FORWARD, rate=RATE):
    years, ratio = portfolio["maturity"].iloc[0], forward / boundary(portfolio)
    offset = 1e4 * 2 / years * (ratio - 1 - np.log(ratio))
    return np.sqrt(np.exp(rate * years) * cost(portfolio) - offset)


def test_the_printed_weights_and_cost():
    portfolio = vs.replicating_portfolio(printed_market())
    assert list(portfolio) == ["maturity", "strike", "kind", "weight", "price"]
    assert list(portfolio["kind"]) == list(PRINTED["kind"])
    assert list(portfolio["strike"]) == list(PRINTED["strike"])
    assert list(portfolio["weight"].round(2)) == list(PRINTED["weight"])
    assert cost(portfolio) == pytest.approx(419.8671, abs=5e-5)


def test_the_printed_strike_falls_to_the_curves_as_the_strikes_close_up():
    replicated = vs.variance_curve(printed_market())["replicated_mid"][0]
    assert replicated == pytest.approx(20.05, abs=0.005)
    strike_at = {}
    for step in (5, 2.5, 1, 0.1):
        strikes = np.linspace(50, 135, round(85 / step) + 1)
        market = skewed_market(strikes, 20 + (100 - strikes) / 5)
        strike_at[step] = strike_of(vs.replicating_portfolio(market))
    assert strike_at[5] == pytest.approx(20.467, abs=5e-4)
    assert [strike_at[2.5], strike_at[1]] == pytest.approx([20.15, 20.06], abs=0.005)
    assert strike_at[0.1] == pytest.approx(replicated, abs=0.001)
    # A chord over a step h lies above the payoff by h²/12 of its curvature, on average.
    chords = 1e4 * (5 / FORWARD) ** 2 / (6 * YEARS)
    assert strike_at[5] ** 2 - replicated**2 == pytest.approx(chords, rel=0.05)


def test_it_pays_the_log_payoff_at_uneven_strikes_and_more_between_them():
    market = market_of(INDEX, count=30)
    for years, portfolio in vs.replicating_portfolio(market).groupby("maturity"):
        strikes, centre = portfolio["strike"].unique(), boundary(portfolio)
        spots = np.r_[strikes, (strikes[1:] + strikes[:-1]) / 2]
        wanted = 2e4 / years * (spots / centre - 1 - np.log(spots / centre))
        surplus = payoff(portfolio, spots) - wanted
        assert surplus[: len(strikes)] == pytest.approx(0, abs=1e-7)
        assert (surplus[len(strikes) :] > 0).all()


def test_prices_are_the_mids_and_their_cost_gives_the_models_strike():
    market = market_of(INDEX, maturities=[0.5], count=600)
    portfolio = vs.replicating_portfolio(market)
    for kind, options in portfolio.groupby("kind"):
        exact = vs.option_price(INDEX, 0.5, options["strike"].to_numpy(), SPOT, kind)
        assert options["price"].to_numpy() == pytest.approx(exact, rel=1e-6)
    strike = strike_of(portfolio, market.expiries["forward"][0], INDEX.r)
    assert strike == pytest.approx(100 * vs.continuous_strike(INDEX, 0.5) ** 0.5, abs=0.005)


def test_the_whole_hedge_pays_the_realised_variance_of_a_path():
    strikes = np.arange(50, 150, 0.25)
    portfolio = vs.replicating_portfolio(skewed_market(strikes, np.full(len(strikes), 20)))
    returns = np.random.default_rng(1).normal(0, 0.0125, 62)
    forwards = FORWARD * np.exp(np.r_[0, returns.cumsum()])
    centre, size = boundary(portfolio), 2e4 / YEARS
    gains = size * (1 / forwards[:-1] - 1 / centre) @ np.diff(forwards)
    cash = -size * (FORWARD / centre - 1 - np.log(FORWARD / centre))
    hedge = payoff(portfolio, forwards[-1:])[0] + gains + cash
    cubic_term = size * (returns**3).sum() / 6
    assert hedge - cubic_term == pytest.approx(1e4 * (returns**2).sum() / YEARS, abs=0.1)


def test_a_first_strike_far_below_the_second_has_a_finite_weight():
    strikes = np.array([10, 90, 100, 110])
    weights = vs.replicating_portfolio(skewed_market(strikes, np.full(4, 20)))["weight"]
    assert weights.between(0, 1e5, inclusive="neither").all()


@pytest.mark.parametrize("maturities", [[0.25], [0.25, 0.5]])
def test_an_expiry_with_strikes_on_one_side_only_is_left_out(maturities):
    market = market_of(INDEX, maturities)
    quotes = market.quotes.query("maturity > 0.25 or strike < 3900")
    with pytest.warns(vs.DataWarning, match=f"no replicating portfolio for 1 of {len(maturities)}"):
        portfolio = vs.replicating_portfolio(replace(market, quotes=quotes))
    assert list(portfolio["maturity"].unique()) == maturities[1:]
