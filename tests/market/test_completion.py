"""Wings that a narrow expiry takes from its neighbours, on chains that a model generates."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from chains import INDEX, market_of
from pytest import approx

import varswap as vs
from varswap.market.excess import contradicted, model_excess
from varswap.market.term_structure import replaceable

pytestmark = pytest.mark.filterwarnings("ignore:.*wing_allowance", "ignore:.*is extrapolated")

JUMPY = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.1, mean=-0.25, std=0.2))
YEARS = np.array([0.35, 0.42, 0.5, 0.6, 0.75])


@pytest.fixture(scope="module")
def whole():
    return market_of(JUMPY, YEARS)


def cut(market, maturities, low=0.8, high=1.2):
    quotes = market.quotes
    forwards = quotes["maturity"].map(market.expiries.set_index("maturity")["forward"])
    is_near = (quotes["strike"] / forwards).between(low, high)
    return replace(market, quotes=quotes[is_near | ~quotes["maturity"].isin(maturities)])


@pytest.mark.parametrize(("place", "tolerance"), [(2, 0.03), (0, 0.15), (4, 0.15)])
def test_a_narrow_expiry_gets_the_models_log_contract(whole, place, tolerance):
    years = YEARS[place]
    before, after = vs.variance_curve(whole), vs.variance_curve(cut(whole, [years]))
    row, exact = after.iloc[place], 100 * np.sqrt(2 * JUMPY.volatility_drag(years))
    assert row["replicated_mid"] == approx(exact, abs=tolerance)
    assert abs(row["replicated_mid"] - exact) < row["wing_allowance"]
    assert row["one_period_excess"] == approx(model_excess(JUMPY, years), rel=0.1)
    assert row["wing_share"] > 0.15  # Borrowed strikes are not its own.
    for side in ("replicated_bid", "replicated_ask"):
        half_widths = [(each[side] - each["replicated_mid"])[place] for each in (before, after)]
        assert half_widths[1] == approx(half_widths[0], rel=0.3)
    assert after["replicated_mid"].drop(place).equals(before["replicated_mid"].drop(place))
    assert after.attrs["notes"][-1].endswith(f"1 of 5 expiries: {years} years.")
    assert not any("wings" in note for note in before.attrs["notes"])


def test_narrow_expiries_in_a_row_borrow_from_beyond_each_other(whole):
    before, after = (vs.variance_curve(each) for each in (whole, cut(whole, YEARS[1:4])))
    assert after["replicated_mid"].to_numpy() == approx(before["replicated_mid"], abs=0.05)


@pytest.mark.parametrize(("maturities", "low", "high"), [(YEARS, 0.8, 1.2), ([0.5], 0.96, 1.04)])
def test_no_strike_without_a_wider_neighbour_or_from_borrowing_alone(whole, maturities, low, high):
    with pytest.warns(vs.DataWarning, match="no replicated strike"):
        curve = vs.variance_curve(cut(whole, maturities, low, high))
    assert list(curve["replicated_mid"].isna()) == [each in maturities for each in YEARS]
    assert not any("wings" in note for note in curve.attrs["notes"])


def test_a_distant_expiry_lends_nothing():
    with pytest.warns(vs.DataWarning, match="no replicated strike for 1 of 2"):
        vs.variance_curve(cut(market_of(JUMPY, [0.1, 0.5]), [0.5]))


def test_only_quoted_options_are_held_or_set_against_a_model(whole):
    market = cut(whole, [0.5])
    held = vs.replicating_portfolio(market).query("maturity == 0.5")
    assert set(held["strike"]) == set(market.quotes.query("maturity == 0.5")["strike"])
    assert not contradicted(market, vs.variance_curve(market), JUMPY).any()


@pytest.mark.parametrize(
    ("strikes", "replaced"),
    [
        ([20, 20, 20, 20, 20, 20], []),
        ([20, 20, 18.7, 20, 20, 20], [2]),
        ([20, 20, 21.3, 20, 20, 20], [2]),
        ([20, 20, 17, 17, 20, 20], [2, 3]),
        ([20, 18.7, 20, 20, 21.3, 20], [1, 4]),
        ([21.3, 20, 20, 20, 20, 20], []),
        ([20, 20, 20, 20, 20, 19], []),
    ],
)
def test_the_point_to_blame_for_a_fall_is_replaced_unless_it_is_at_an_end(strikes, replaced):
    points = pd.DataFrame({"maturity": np.linspace(1, 1.5, 6), "replicated_mid": strikes})
    assert list(np.flatnonzero(replaceable(points.assign(wing_share=0)))) == replaced


def test_borrowed_wings_are_blamed_before_a_widely_quoted_expiry():
    points = pd.DataFrame({"maturity": np.linspace(1, 1.4, 5), "wing_share": [0, 0.3, 0, 0.3, 0]})
    points["replicated_mid"] = [20, 21, 20, 21, 20]
    assert list(np.flatnonzero(replaceable(points))) == [1, 3]
