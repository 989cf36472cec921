"""Replication against the strikes of the model that made the chain."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cases import LOGNORMAL, SCHOBEL_ZHU, name_of
from chains import INDEX, SPOT, market_of, prices

import varswap as vs
from varswap.market.records import PRICES
from varswap.market.replication import replicate


def points(variance):
    return 100 * np.sqrt(variance)


@pytest.mark.parametrize(
    "model", [INDEX, SCHOBEL_ZHU, vs.with_jumps(INDEX, LOGNORMAL)], ids=name_of
)
def test_a_models_chain_gives_back_its_strikes(model):
    curve = vs.variance_curve(market_of(model), model)
    years = curve["maturity"].to_numpy()
    for name, count in (("daily", 252), ("weekly", 52), ("monthly", 12)):
        exact = points(vs.discrete_strike(model, years, np.round(count * years)))
        assert curve[f"{name}_strike"].to_numpy() == pytest.approx(exact, abs=0.005)
        parts = curve[["replicated_mid", "jump_correction", f"{name}_correction"]]
        assert parts.sum(axis=1).to_numpy() == pytest.approx(curve[f"{name}_strike"].to_numpy())
    assert (curve["replicated_bid"] < curve["replicated_mid"]).all()
    assert (curve["replicated_mid"] < curve["replicated_ask"]).all()
    assert (curve["jump_correction"] > 0.05).all() == hasattr(model, "jumps")


def test_the_level_is_the_markets_whatever_the_model():
    market = market_of(INDEX)
    curve = vs.variance_curve(market, replace(INDEX, v0=0.09, theta=0.16))
    pd.testing.assert_series_equal(
        curve["replicated_mid"], vs.variance_curve(market)["replicated_mid"]
    )
    assert (curve["daily_strike"] - curve["replicated_mid"]).between(0, 0.1).all()


def test_the_wings_are_extrapolated_and_their_share_is_told():
    with pytest.warns(vs.DataWarning, match="wing_allowance"):
        curve = vs.variance_curve(market_of(INDEX, deviations=(-3.5, 2), count=25))
    exact = points(vs.continuous_strike(INDEX, curve["maturity"].to_numpy()))
    assert curve["wing_share"].between(0.005, 0.1).all()
    assert curve["replicated_mid"].to_numpy() == pytest.approx(exact, abs=0.05)


@pytest.mark.parametrize("deviations", [(-0.7, 0.7), (0.5, 4), (-12, -1)])
def test_strikes_that_do_not_cover_the_distribution_give_no_number(deviations):
    with pytest.warns(UserWarning, match="no replicated strike for 4 of 4 expiries"):
        curve = vs.variance_curve(market_of(INDEX, deviations=deviations), INDEX)
    assert curve[["replicated_mid", "daily_strike"]].isna().all(axis=None)
    assert curve["message"].str.contains("strikes").all()


def test_a_hole_around_the_forward_is_unquoted_too():
    market = market_of(INDEX, maturities=[0.25])
    holed = replace(market, quotes=market.quotes[~market.quotes["strike"].between(3000, 4600)])
    with pytest.warns(UserWarning, match="no replicated strike"):
        assert vs.variance_curve(holed)["wing_share"][0] > 0.5


def test_a_stale_quote_is_left_out():
    market = market_of(INDEX, maturities=[0.25])
    before = vs.variance_curve(market)["replicated_mid"][0]
    market.quotes.loc[50, ["put_bid", "put_ask"]] = 80, 81
    assert vs.variance_curve(market)["replicated_mid"][0] == pytest.approx(before, abs=1e-3)


def test_falling_total_variance_is_warned_of():
    high, low = market_of(replace(INDEX, v0=0.2), [0.25]), market_of(INDEX, [0.5])
    both = {key: pd.concat([vars(high)[key], vars(low)[key]]) for key in ("expiries", "quotes")}
    with pytest.warns(UserWarning, match=r"total variance falls at 0\.5 years"):
        vs.variance_curve(replace(high, **both))


def test_one_dear_quote_far_out_does_not_set_the_wings_slope():
    k = np.log(np.r_[200, 300:1300:25] / 920)
    variance = 0.04 - 0.1 * np.minimum(k, 0)
    dear = np.r_[0.34, variance[1:]]
    assert replicate(k, dear).unquoted_share < 0.1


def test_a_least_price_on_worthless_options_adds_no_variance():
    table = prices(INDEX, 0.25, SPOT * np.arange(0.2, 3, 0.025)).assign(maturity=0.25)
    table[PRICES] = table[PRICES].clip(lower=SPOT / 1e4)
    strike = vs.variance_curve(vs.read_market(table))["replicated_mid"][0]
    assert strike == pytest.approx(100 * vs.continuous_strike(INDEX, 0.25) ** 0.5, abs=0.01)
