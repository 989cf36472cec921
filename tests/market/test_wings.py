"""The wing allowance, on generated chains that are cut short."""

import numpy as np
import pandas as pd
import pytest
from chains import INDEX, market_of
from scipy.integrate import quad
from scipy.stats import norm

import varswap as vs
from varswap.market.wings import exceeds_band, wing_allowance

JUMPY = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.1, mean=-0.25, std=0.2))
SHORT = {"deviations": (-3, 2), "count": 30}


def flat_market(strikes, volatility=0.2):
    table = pd.DataFrame({"maturity": 1, "strike": strikes, "forward": 100, "iv": volatility})
    return vs.read_market(table, rate=0)


def warned_curve(market):
    with pytest.warns(vs.DataWarning, match="wing_allowance") as caught:
        curve = vs.variance_curve(market)
    assert len(caught) == 1
    return curve


def test_a_short_chain_is_warned_of_once_and_its_allowance_covers_the_full_chain():
    full = vs.variance_curve(market_of(JUMPY))
    short = warned_curve(market_of(JUMPY, **SHORT))
    miss = full["replicated_mid"] - short["replicated_mid"]
    assert miss.max() > 0.1
    assert (miss < short["wing_allowance"]).all()
    assert (full["wing_allowance"] < 0.05).all()


@pytest.mark.filterwarnings("ignore:.*wing_allowance")
@pytest.mark.parametrize(
    "ranges", [[(-3, 5), (-5, 5), (-8, 5)], [(-14, 1), (-14, 1.5), (-14, 3)]], ids=["puts", "calls"]
)
def test_more_strikes_on_either_side_leave_less_to_allow_for(ranges):
    curves = [vs.variance_curve(market_of(INDEX, [0.25], each)) for each in ranges]
    near, middle, far = (curve["wing_allowance"][0] for curve in curves)
    assert near > middle > far > 0


def wing_by_quadrature(last, variance, slope):
    """2 ∫ option(K)/K² dK beyond k = `last`, by the textbook's formula with a forward of 1."""
    sign = np.sign(last)

    def option_over_strike(beyond):
        k, spread = last + sign * beyond, np.sqrt(variance + slope * beyond)
        d1 = spread / 2 - k / spread
        return sign * (np.exp(-k) * norm.cdf(sign * d1) - norm.cdf(sign * (d1 - spread)))

    return 2 * quad(option_over_strike, 0, 400, points=[0.1, 1, 10])[0]


def test_it_is_the_rise_of_the_strike_under_the_stated_wings():
    added = 0
    for last in np.log([0.7, 1.5]):
        steeper = 0.45 * 0.2**0.5 / (last / 0.2) ** 2
        added += wing_by_quadrature(last, 0.04, steeper) - wing_by_quadrature(last, 0.04, 0)
    curve = vs.variance_curve(flat_market(range(70, 151, 5)))
    assert curve["wing_allowance"][0] == pytest.approx(100 * np.sqrt(0.04 + added) - 20, rel=1e-5)


def test_the_steepest_wings_stay_within_lees_bound():
    k = np.linspace(-0.5, 0.5, 11)
    variance = 0.04 + 3 * abs(k)
    added = sum(
        wing_by_quadrature(last, variance[0], 1.5) - wing_by_quadrature(last, variance[0], 1)
        for last in (-0.5, 0.5)
    )
    allowance = wing_allowance(k, variance, years=1, strike=100)
    assert allowance == pytest.approx(100 * np.sqrt(1 + added) - 100, rel=1e-5)


def test_the_warning_starts_at_half_the_width_or_a_quarter_point_with_no_band():
    curve = pd.DataFrame(
        {
            "replicated_bid": [19, 19, 20, 20, np.nan],
            "replicated_ask": [21, 21, 20, 20, np.nan],
            "wing_allowance": [0.9, 1.1, 0.2, 0.3, np.nan],
        }
    )
    assert list(exceeds_band(curve)) == [False, True, False, True, False]


def test_a_wide_table_of_volatilities_is_not_warned_of():
    assert 0 < vs.variance_curve(flat_market(range(50, 201, 5)))["wing_allowance"][0] < 0.05


def test_an_expiry_with_no_strike_has_no_allowance():
    with pytest.warns(vs.DataWarning, match="no replicated strike"):
        curve = vs.variance_curve(market_of(INDEX, deviations=(-0.7, 0.7)))
    assert curve["wing_allowance"].isna().all()
