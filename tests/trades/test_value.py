import json
import math
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest
import yaml
from arch.data import sp500
from cases import LOGNORMAL, MIXED, SET_1, THREE_HALVES
from pytest import approx
from scipy import stats

import varswap as vs

CLOSES = sp500.load()["Close"]
HESTON = {"name": "heston", "v0": 0.04, "kappa": 2, "theta": 0.04, "gamma": 0.5, "rho": -0.7}
FLAT = HESTON | {"gamma": 0, "r": 0.02}  # Log returns then have mean 0 and variance 0.04 a year.
TRADE = {
    "start": "2012-09-21",
    "end": "2012-12-21",
    "calendar": "XNYS",
    "strike": 20,
    "vega_notional": 100_000,
    "expected_n": 64,
    "model": FLAT,
}
UNCOUNTED = TRADE | {"expected_n": None}


def points(closes, expected_n):
    return 1e4 * 252 / expected_n * (np.log(closes).diff() ** 2).sum()


def test_the_year_2008():
    valuation = vs.value_trade(UNCOUNTED | {"start": "2007-12-31", "end": "2008-12-31"}, CLOSES)
    assert (valuation.status, valuation.expected_n) == ("finished", 253)
    assert valuation.realized_volatility == approx(41.0521, abs=5e-5)
    assert valuation.value == approx(2500 * (valuation.realized_volatility**2 - 400))


@pytest.mark.parametrize("trade", [TRADE, UNCOUNTED | {"disrupted": ["2012-10-29", "2012-10-30"]}])
def test_hurricane_sandy_leaves_expected_n_unchanged(trade):
    valuation = vs.value_trade(trade, CLOSES)
    assert (valuation.returns_observed, valuation.expected_n) == (62, 64)
    assert valuation.realized_volatility == approx(12.0670, abs=5e-5)


def test_a_missing_fixing_is_an_error_unless_it_is_disrupted():
    gappy = CLOSES.drop("2012-11-07")
    with pytest.raises(ValueError, match="no close for 2012-11-07"):
        vs.value_trade(TRADE, gappy)
    with pytest.raises(ValueError, match="no close for 2012-12-21; supply it, or move"):
        vs.value_trade(TRADE, CLOSES.drop("2012-12-21"))
    for closes in (gappy, CLOSES):
        valuation = vs.value_trade(TRADE | {"disrupted": ["2012-11-07"]}, closes)
        assert valuation.realized_variance == approx(points(gappy["2012-09-21":"2012-12-21"], 64))


@pytest.mark.parametrize(
    ("day_count", "as_of", "variance_years", "discount_years"),
    [
        ("ACT/365F", "2012-11-16", 35 / 365, 35 / 365),
        ("ACT/360", "2012-11-18", 35 / 360, 33 / 360),
        ("BUS/252", "2012-11-18", 24 / 252, 24 / 252),
    ],
)
def test_a_seasoned_swap_by_hand(day_count, as_of, variance_years, discount_years):
    valuation = vs.value_trade(TRADE | {"day_count": day_count}, CLOSES, as_of=as_of)
    realized = points(CLOSES["2012-09-21":"2012-11-16"], 64)
    expected = realized + 1e4 * 252 / 64 * 0.04 * variance_years
    assert (valuation.status, valuation.returns_remaining) == ("seasoned", 24)
    assert valuation.realized_volatility_to_date**2 == approx(realized * 64 / 38)
    assert valuation.fair_strike**2 == approx(expected, rel=1e-12)
    assert valuation.value == approx(math.exp(-0.02 * discount_years) * 2500 * (expected - 400))


@pytest.mark.parametrize("model", [SET_1, THREE_HALVES])
def test_a_forward_start_at_its_fair_strike_is_worth_nothing(model):
    valuation = vs.value_trade(TRADE, as_of="2012-06-01", model=model)
    times = vs.observation_times("XNYS", "2012-09-21", "2012-12-21", as_of=date(2012, 6, 1))
    assert (times[0], times[1], len(times)) == (112 / 365, 115 / 365, 63)
    assert valuation.expected_variance == approx(
        1e4 * 252 / 64 * vs.expected_squared_returns(model, times)
    )
    fair = vs.value_trade(
        TRADE | {"strike": valuation.fair_strike}, as_of="2012-06-01", model=model
    )
    assert (fair.status, fair.value) == ("new", approx(0, abs=1e-6))


def test_sensitivities_cover_every_parameter_even_at_its_bound():
    def value(diffusion=SET_1, jumps=MIXED):
        return vs.value_trade(TRADE, model=vs.with_jumps(diffusion, jumps))

    valuation = value(replace(SET_1, rho=-1)).sensitivities
    assert list(valuation) == [
        *("v0", "kappa", "theta", "gamma", "rho", "r", "q"),
        *("jumps.intensity", "jumps.up_probability", "jumps.up_rates[0]", "jumps.up_rates[1]"),
        *("jumps.down_rates[0]", "jumps.up_weights[0]"),
    ]
    assert valuation["rho"] == approx(
        value(replace(SET_1, rho=0)).value - value(replace(SET_1, rho=-1)).value
    )
    low, high = (value(jumps=replace(MIXED, up_weights=[w, 1 - w])).value for w in (1.1, 1.3))
    assert valuation["jumps.up_weights[0]"] == approx((high - low) / 0.2, rel=1e-4)
    by_hand = vs.value_trade(TRADE | {"model": FLAT | {"kappa": 0}})
    slope = by_hand.discount_factor * 2500 * 1e4 * 252 / 64 * 91 / 365
    assert by_hand.sensitivities["v0"] == approx(slope)


def test_jumps_in_the_trade():
    jumps = {"intensity": 0.11, "mean": -0.14, "std": 0.15}
    given = vs.with_jumps(vs.Heston(v0=0.04, kappa=2, theta=0.04, gamma=0.5, rho=-0.7), LOGNORMAL)
    valuation = vs.value_trade(TRADE | {"model": HESTON | {"jumps": jumps}})
    assert valuation == vs.value_trade(TRADE, model=given)


def test_a_cap_on_a_finished_swap():
    year = {"start": "2007-12-31", "end": "2008-12-31", "strike": 16, "cap": "2.5x", "model": None}
    assert vs.value_trade(UNCOUNTED | year, CLOSES).value == approx(1e5 / 32 * (40**2 - 16**2))


def test_a_cap_on_a_seasoned_swap_against_the_known_law():
    terms = {"strike": 14, "cap": 1.1, "day_count": "BUS/252", "model": FLAT | {"kappa": 0}}
    valuation = vs.value_trade(TRADE | terms, CLOSES, as_of="2012-11-16", paths=100, seed=3)

    def capped(strike, variance=0.04):
        law = stats.chi2(24, loc=valuation.realized_variance, scale=1e4 * variance / 64)
        return law.mean() - law.expect(lambda x: x - (1.1 * strike) ** 2, lb=(1.1 * strike) ** 2)

    money = valuation.discount_factor * valuation.variance_notional
    assert valuation.value / money + 14**2 == approx(capped(14), rel=2e-5)
    assert capped(valuation.fair_strike) ** 0.5 == approx(valuation.fair_strike, rel=2e-5)
    slope = money * (capped(14, 0.0401) - capped(14, 0.0399)) / 0.0002
    assert valuation.sensitivities["v0"] == approx(slope, rel=1e-3)
    assert valuation.value_standard_error == valuation.fair_strike_standard_error == 0
    assert not any(valuation.sensitivity_standard_errors.values())


@pytest.mark.parametrize("intensity", [0, 0.02, 5])
def test_a_cap_with_jumps_against_the_known_law(intensity):
    # Any jump hits the cap, and nothing else does. q cancels the jumps' compensator.
    jumps = {"intensity": intensity, "mean": -0.2, "std": 0}
    model = FLAT | {"kappa": 0, "q": -intensity * math.expm1(-0.2), "jumps": jumps}
    terms = {"end": "2012-10-12", "cap": 3, "day_count": "BUS/252", "model": model}
    valuation = vs.value_trade(UNCOUNTED | terms)
    years = 15 / 252
    calm, stake = math.exp(-intensity * years), valuation.discount_factor * 2500 * (60**2 - 20**2)
    assert valuation.value == approx((1 - calm) * stake, rel=1e-4, abs=40)  # 4e-5 of the leg.
    assert valuation.sensitivities["jumps.intensity"] == approx(years * calm * stake, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"strike": 0.2}, "did you mean 20"),
        ({"strike": 400}, "did you mean 20"),
        ({"expected_n": 252}, "has 62"),
        ({"cap": 50, "end": "2012-09-28", "expected_n": 5}, "did you mean 2.5"),
        ({"model": FLAT | {"r": 3}}, "r = 3 is unusually large; write 3% as 0.03"),
        ({"model": FLAT | {"v0": 20}, "day_count": "BUS/252"}, "v0 = 20 is unusually large"),
        ({"expected_n": None}, "special closures of 2012-10-29, 2012-10-30"),
    ],
)
def test_likely_slips_get_a_warning(changes, message):
    with pytest.warns(UserWarning, match=message):
        vs.value_trade(TRADE | changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"calendar": "MOON"}, "unknown exchange 'MOON'"),
        ({"start": "2012-09-22"}, "start: XNYS has no fixing on 2012-09-22"),
        ({"start": "2012-09-22", "end": "2012-09-23"}, "XNYS is shut from 2012-09-22"),
        ({"end": "2012-09-20"}, "must follow 2012-09-21"),
        ({"end": "01/02/2013"}, "end: '01/02/2013' could be day first or month first"),
        ({"disrupted": ["2012-11-22"]}, "2012-11-22 is not a scheduled day"),
        ({"disrupted": ["2012-12-21"]}, "end: 2012-12-21 is listed as disrupted; give the day"),
        ({"strike": -20}, "strike: .*greater than 0"),
        ({"vega_notional": "100.000"}, "could be 100 or 100000"),
        ({"cap": 0.5}, "cap: .*greater than 1"),
        ({"day_count": "30/360"}, "day_count must be one of"),
        ({"notional": 1}, "did you mean vega_notional or variance_notional"),
        ({"model": None}, "model: missing"),
        ({"model": HESTON | {"rho": 2}}, "model: rho must be between"),
        (
            {"model": HESTON | {"jumps": {"intensity": 1}}},
            "lognormal jumps have intensity, mean, std",
        ),
    ],
)
def test_a_bad_trade_is_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        vs.value_trade(TRADE | changes)


def test_doubtful_closes():
    with pytest.warns(UserWarning, match="ends on 2011-12-30, .* forward start"):
        vs.value_trade(TRADE, CLOSES[:"2011"])
    with pytest.warns(UserWarning, match="XNYS is shut on 2012-11-22"):
        vs.value_trade(TRADE, CLOSES.to_dict() | {"2012-11-22": 1400})
    with pytest.warns(UserWarning, match="halves or doubles on 2012-11-20, 2012-11-21"):
        vs.value_trade(TRADE, CLOSES.mask(CLOSES.index == "2012-11-20", 138.78))
    filled = CLOSES.astype("Float64").asfreq("D")
    assert vs.value_trade(TRADE, filled) == vs.value_trade(TRADE, filled.ffill())
    with pytest.raises(ValueError, match="2012-11-21 has two closes"):
        vs.value_trade(TRADE, CLOSES.to_dict() | {"2012-11-21": 1400})
    assert vs.value_trade(TRADE, sp500.load()) == vs.value_trade(TRADE, CLOSES)


def test_a_bad_last_close_does_not_move_the_valuation_date_in_silence():
    closes = CLOSES[:"2012-11-16"].to_dict() | {"2012-11-19": "13B6.9", "2012-11-20": -1}
    with pytest.warns(UserWarning, match="close of 2012-11-19.*valued as of 2012-11-16"):
        assert vs.value_trade(TRADE, closes) == vs.value_trade(TRADE, closes, as_of="2012-11-16")
    assert (
        vs.value_trade(TRADE | {"end": "2012-11-16", "expected_n": 40}, closes).status == "finished"
    )


def test_the_command(varswap):
    Path("trade.yaml").write_text(
        yaml.safe_dump(TRADE | {"strike": "20%", "vega_notional": "100,000"})
    )
    sp500.load().to_csv("closes.csv")
    arguments = "value", "trade.yaml", "--fixings", "closes.csv", "--as-of", "2012-11-16"
    valuation, expected = (
        json.loads(varswap(*arguments, "--json").out),
        vs.value_trade(TRADE, CLOSES, as_of="2012-11-16"),
    )
    assert (valuation["value"], valuation["sensitivities"]) == (
        expected.value,
        expected.sensitivities,
    )
    assert valuation["units"].keys() == valuation.keys() - {"as_of", "status", "day_count", "units"}
    assert f"{expected.fair_strike:.4f}  volatility points" in repr(expected)
    assert varswap(*arguments).out == f"{expected}\n"
    assert (
        "no close for 2012-09-21" in varswap("value", "trade.yaml", "--as-of", "2012-10-01").error
    )
