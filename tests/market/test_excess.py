"""A model's one-period excess against a chain's, and the chain's against the asymptotics."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cases import HULL_WHITE, LOGNORMAL, SCHOBEL_ZHU, name_of
from chains import INDEX, market_of

import varswap as vs
from varswap.market.excess import contradicted, model_excess, short_slope

# A short expiry's strikes stop well before a jump would land.
pytestmark = pytest.mark.filterwarnings("ignore:.*unquoted strikes may add")

DAY = 1 / 365
LISTED = np.array([3, 7, 14, 30, 91, 365]) * DAY
BATES = vs.with_jumps(INDEX, LOGNORMAL)
RARE_CRASH = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.02, mean=-0.5, std=0.1))


def curve_of(days, excesses):
    return pd.DataFrame({"maturity": np.array(days) * DAY, "one_period_excess": excesses})


@pytest.mark.parametrize("model", [replace(INDEX, r=0.2), BATES, SCHOBEL_ZHU], ids=name_of)
def test_a_models_excess_is_that_of_its_options(model):
    years = LISTED[3:]
    curve = vs.variance_curve(market_of(model, years, (-20, 8), 200))
    assert model_excess(model, years) == pytest.approx(curve["one_period_excess"], rel=0.01)


@pytest.mark.parametrize(("name", "model"), [("heston", INDEX), ("bates", BATES)])
def test_a_fit_to_the_models_own_chain_is_not_contradicted(name, model):
    market = market_of(model, LISTED, count=50)
    fitted = vs.calibrate(name, market).model
    assert not contradicted(market, vs.variance_curve(market, fitted), fitted).any()


def test_jumps_beyond_the_last_strike_are_not_contradicted():
    market = market_of(RARE_CRASH, LISTED, deviations=(-5, 3))
    curve = vs.variance_curve(market, RARE_CRASH)
    assert model_excess(RARE_CRASH, LISTED[0]) > 3 * curve["one_period_excess"][0]
    assert not contradicted(market, curve, RARE_CRASH).any()


def test_jumps_that_the_last_put_rules_out_are_contradicted():
    market = market_of(INDEX, LISTED, deviations=(-5, 3))
    assert contradicted(market, vs.variance_curve(market), RARE_CRASH)[0]


@pytest.mark.parametrize(("maker", "named"), [(INDEX, BATES), (BATES, INDEX)], ids=name_of)
def test_a_contradiction_at_the_short_expiries_alone_is_warned_of(maker, named):
    market = market_of(maker, LISTED)
    with pytest.warns(vs.DataWarning, match=r"one_period_excess .* of 6 expiries .* at 3 days"):
        curve = vs.variance_curve(market, named)
    verdicts = contradicted(market, curve, named)
    assert verdicts[0]
    assert not verdicts[-1]
    assert curve["jump_correction"].notna().all()


def test_a_model_that_prices_no_options_is_judged_by_its_excess():
    with pytest.warns(vs.DataWarning, match="one_period_excess"):
        vs.variance_curve(market_of(INDEX), replace(HULL_WHITE, rho=0.6))


def test_without_jumps_the_slope_is_near_one_and_jumps_lower_it():
    slopes = [
        short_slope(vs.variance_curve(market_of(model, LISTED[:4]))) for model in (INDEX, BATES)
    ]
    assert slopes[0] == pytest.approx(1, abs=0.05)
    assert slopes[1] < 0.7


def test_the_slope_uses_only_short_expiries_that_have_an_excess():
    days = np.array([1, 4, 9, 16, 100, 400])
    assert short_slope(curve_of(days, [9, 0.02, np.nan, 0.04, 0.1, -1])) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("days", "excesses"),
    [
        ([7, 30, 365], [0.01, 0.04, 0.2]),
        ([7, 29.75, 30], [0.01, 0.04, 0.04]),
        ([28, 30, 32], [0.04, 0.05, 0.05]),
        ([7, 30, 60], [-0.01, 0.04, 0.08]),
        ([7, 30, 60], [np.nan] * 3),
    ],
)
def test_a_slope_that_cannot_be_told_is_none(days, excesses):
    assert short_slope(curve_of(days, excesses)) is None
