"""Volatility, gamma and corridor swaps, and caps."""

import io
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from arch.data import sp500
from pytest import approx
from scipy import stats

import varswap as vs

CLOSES = sp500.load()["Close"]
PARAMETERS = {"v0": 0.04, "kappa": 2, "theta": 0.06, "gamma": 0.5, "rho": -0.7, "r": 0.03}
HESTON = vs.Heston(**PARAMETERS)
FLAT = vs.Heston(v0=0.04, kappa=0, theta=0.04, gamma=0, rho=0, r=0.02)  # Returns have mean 0.
TERMS = {"start": "2013-01-02", "end": "2013-03-06", "calendar": "XNYS", "strike": 12}
DATED = TERMS | {"vega_notional": 1000}
TRADE = DATED | {"day_count": "BUS/252"}
N, SPOT = 43, CLOSES["2013-01-02"]
VOLATILITY, GAMMA = {"type": "volatility"}, {"type": "gamma"}
CORRIDOR = {"type": "corridor", "lower": 1450, "upper": 1510}


def paid(terms, prices, annualization=252):
    """The long side's payment on each row of fixings, by hand."""
    squares, kind = np.diff(np.log(prices)) ** 2, terms.get("type")
    if kind == "gamma":
        squares *= prices[..., 1:] / prices[..., :1]
    if kind == "corridor":
        squares *= (terms["lower"] < prices[..., :-1]) & (prices[..., :-1] <= terms["upper"])
    volatility = 100 * np.sqrt(annualization * squares.mean(axis=-1))
    volatility = np.minimum(volatility, 12 * terms.get("cap", math.inf))
    return 1000 * (volatility - 12 if kind == "volatility" else (volatility**2 - 144) / 24)


def euler_prices(model, times, paths=40_000, steps=4):
    """S/S(0) at the times, by a scheme that the library does not use."""
    rng, x, v, valuation = np.random.default_rng(1), np.zeros(paths), np.full(paths, model.v0), []
    for length in np.diff(times, prepend=0):
        count = math.ceil(length * 252 * steps / 2)
        for _ in range(count):
            dt, (a, b), level = length / count, rng.standard_normal((2, paths)), np.maximum(v, 0)
            noise = np.sqrt(level * dt)
            x = (
                x
                + (model.r - level / 2) * dt
                + noise * (model.rho * a + (1 - model.rho**2) ** 0.5 * b)
            )
            v = v + model.kappa * (model.theta - level) * dt + model.gamma * noise * a
        valuation.append(np.exp(x))
    return np.transpose(valuation)


def assert_is_the_mean(valuation, payments):
    error = payments.std() / math.sqrt(len(payments))
    assert valuation.value / valuation.discount_factor == approx(payments.mean(), abs=3.5 * error)


@pytest.mark.filterwarnings("ignore:.*the close equals lower")
def test_a_new_trade_agrees_with_the_library():
    swap = HESTON, N / 252, N
    for terms, strike in [
        (VOLATILITY, vs.volatility_swap_strike(*swap)),
        (GAMMA, vs.gamma_swap_strike(*swap) ** 0.5),
        (CORRIDOR, vs.corridor_strike(*swap, 1450 / SPOT, 1510 / SPOT) ** 0.5),
        ({"type": "corridor", "upper": SPOT}, vs.corridor_strike(*swap, 0, 1) ** 0.5),
        ({"type": "corridor", "lower": SPOT}, vs.corridor_strike(*swap, 1, math.inf) ** 0.5),
        ({"cap": 1.3}, vs.capped_strike(*swap, 1.3) ** 0.5),
    ]:
        valuation = vs.value_trade(TRADE | terms, CLOSES[:"2013-01-02"], model=HESTON)
        assert valuation.fair_strike == approx(100 * strike, rel=2e-5)


@pytest.mark.parametrize("terms", [VOLATILITY, GAMMA, CORRIDOR])
@pytest.mark.parametrize("more", [{}, {"cap": 1.01, "side": "short"}])
def test_a_finished_trade_by_hand(terms, more):
    prices = CLOSES["2013-01-02":"2013-03-06"] ** 2 / SPOT  # Wild enough for the cap.
    valuation = vs.value_trade(TRADE | terms | more, prices)
    assert valuation.value == approx(paid(terms | more, prices.to_numpy()) * (-1 if more else 1))


@pytest.mark.parametrize(
    "terms", [VOLATILITY, VOLATILITY | {"cap": 1.3}, {"cap": 1.3}, GAMMA, CORRIDOR]
)
def test_a_seasoned_trade_against_simulation(terms):
    # Periods of 1, 3 and 4 days remain.
    past = CLOSES["2013-01-02":"2013-02-06"].to_numpy()
    rest = past[-1] * euler_prices(HESTON, vs.observation_times("XNYS", "2013-02-06", TERMS["end"]))
    prices = np.hstack([np.tile(past[:-1], (len(rest), 1)), rest])
    terms = terms | {"day_count": "ACT/365F"}
    valuation = vs.value_trade(DATED | terms, CLOSES, as_of="2013-02-06", model=HESTON)
    assert_is_the_mean(valuation, paid(terms, prices))


@pytest.mark.parametrize("terms", [VOLATILITY, GAMMA, CORRIDOR])
def test_a_forward_start_against_simulation(terms):
    model = replace(HESTON, gamma=0.45, kappa=0.5, rho=-1, v0=0.2, theta=0.2, r=0.2)
    times = vs.observation_times("XNYS", *list(TERMS.values())[:2], as_of="2012-07-01")
    prices = CLOSES["2012-06-29"] * euler_prices(model, times, 20_000, steps=1)
    terms = terms | {"day_count": "ACT/365F"}
    assert_is_the_mean(
        vs.value_trade(DATED | terms, CLOSES, as_of="2012-07-01", model=model), paid(terms, prices)
    )


@pytest.mark.parametrize("terms", [GAMMA, CORRIDOR])
def test_between_two_fixings_against_quadrature(terms):
    # The last return began inside the corridor, and has since left it.
    closes = {"2013-01-02": 1460.0, "2013-02-04": 1500.0, "2013-02-20": 1650.0}
    listed = {"sampling": ["2013-02-04"], "annualization": 12}
    valuation = vs.value_trade(TRADE | terms | listed, closes, model=FLAT)
    law = stats.norm(scale=0.2 * math.sqrt(10 / 252))
    mean = law.expect(
        lambda x: paid(terms, np.array([1460, 1500, 1650 * math.exp(x)]), 12), lb=-1, ub=1
    )
    assert valuation.value == approx(valuation.discount_factor * mean, rel=1e-7)


@pytest.mark.parametrize(
    ("as_of", "cap"), [("2013-01-02", 1.7), ("2013-02-06", 1.2), ("2013-03-05", 1.02)]
)
def test_a_capped_volatility_swap_against_the_known_law(as_of, cap):
    valuation = vs.value_trade(TRADE | VOLATILITY | {"cap": cap}, CLOSES, as_of=as_of, model=FLAT)

    def leg(strike, variance=0.04):
        law = stats.chi2(
            valuation.returns_remaining, valuation.realized_variance, 1e4 * variance / N
        )
        top = (cap * strike) ** 2
        return law.expect(np.sqrt, ub=top) + cap * strike * law.sf(top)

    money = 1000 * valuation.discount_factor
    assert valuation.value / money + 12 == approx(leg(12), rel=5e-5)
    assert leg(valuation.fair_strike) == approx(valuation.fair_strike, rel=5e-5)
    slope = money * (leg(12, 0.0401) - leg(12, 0.0399)) / 2e-4
    assert valuation.sensitivities["v0"] == approx(slope, rel=1e-3)


@pytest.mark.filterwarnings("ignore:.*cap multiplies")
@pytest.mark.parametrize("terms", [{}, VOLATILITY])
@pytest.mark.parametrize("cap", [20, 10_000])
def test_a_far_cap_changes_nothing(terms, cap):
    free, capped = (
        vs.value_trade(TRADE | terms | {"cap": each}, CLOSES, as_of="2013-02-06", model=HESTON)
        for each in (None, cap)
    )
    assert capped.fair_strike == approx(free.fair_strike, rel=3e-5)
    floor = 1e-6 * free.sensitivities["v0"]
    assert capped.sensitivities == approx(free.sensitivities, rel=1e-3, abs=floor)


@pytest.mark.parametrize(("terms", "payment"), [({}, 1000 / 4 * 12), (VOLATILITY, 2000)])
def test_a_cap_already_breached(terms, payment):
    terms = terms | {"strike": 2, "cap": 2}
    valuation = vs.value_trade(TRADE | terms, CLOSES, as_of="2013-02-06", model=HESTON)
    assert valuation.value == approx(valuation.discount_factor * payment)
    assert [name for name, slope in valuation.sensitivities.items() if slope] == ["r"]


@pytest.mark.parametrize("terms", [{"cap": 1.5}, VOLATILITY, VOLATILITY | {"cap": 1.5}])
def test_the_transform_serves_a_general_model_and_simulation_the_rest(terms):
    def value(model):
        return vs.value_trade(TRADE | terms, CLOSES, as_of="2013-02-06", model=model, paths=4000)

    exact = value(HESTON)
    functions = {
        "m": math.sqrt,
        "mu": lambda v: 2 * (0.06 - v),
        "sigma": lambda v: math.sqrt(v) / 2,
    }
    general = value(vs.GeneralModel(**functions, v0=0.04, rho=-0.7, r=0.03))
    assert (general.fair_strike, general.value_standard_error) == (
        approx(exact.fair_strike, rel=1e-4),
        0,
    )
    valuation = value(
        vs.SVJJ(**PARAMETERS, intensity=0, mean=0, std=0.1, variance_mean=0.01, coupling=0)
    )
    assert abs(valuation.value - exact.value) < 4 * valuation.value_standard_error
    assert abs(valuation.fair_strike - exact.fair_strike) < 4 * valuation.fair_strike_standard_error


def test_quotes():
    quoted = TRADE | {"implied_volatility": 15}
    valuation = vs.value_trade(quoted | VOLATILITY)
    assert (valuation.value, valuation.sensitivities["implied_volatility"]) == approx((3000, 1000))
    with pytest.warns(UserWarning, match="lower bound"):
        vs.value_trade(quoted | VOLATILITY, CLOSES, as_of="2013-02-06")
    valuation = vs.value_trade(quoted | GAMMA, CLOSES, as_of="2013-02-06")
    rest = CLOSES["2013-02-06"] / SPOT * 225 * 19 / N
    assert valuation.expected_variance == approx(valuation.realized_variance + rest)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"type": "skew"}, "type: .*'gamma' or 'corridor'"),
        ({"type": "corridor"}, "needs lower, upper or both"),
        ({"upper": 1500}, "upper: a variance swap has no barrier"),
        (CORRIDOR | {"upper": 1400}, "upper: 1400 must be above lower"),
        (CORRIDOR | {"lower": "80%"}, "lower: give a price"),
        (CORRIDOR, "needs the spot; give the close of 2013-01-02"),
        (CORRIDOR | {"model": None, "implied_volatility": 20}, "implied_volatility: .*give model"),
        (GAMMA | {"cap": 2}, "cap: a model cannot value"),
        (GAMMA | {"dividends": {"2013-02-01": 5}}, "dividends: .* on 2013-02-01"),
        (GAMMA | {"model": vs.HullWhite(v0=0.04, mu=0, sigma=1, rho=0)}, "type: gamma is not supp"),
        (VOLATILITY | {"vega_notional": None, "variance_notional": 5}, "only a vega_notional"),
    ],
)
def test_what_cannot_be_valued_is_refused_by_name(terms, message):
    with pytest.raises(ValueError, match=message):
        vs.value_trade(TRADE | {"model": HESTON} | terms)


def test_a_barrier_that_is_no_price_gets_a_warning():
    with pytest.warns(UserWarning, match="upper is 1.2, far from the close"):
        vs.value_trade(TRADE | {"type": "corridor", "upper": 1.2}, CLOSES)


def test_a_book_of_every_type_can_be_valued_twice(varswap):
    rows = [TRADE | terms for terms in ({}, {"type": "Vol swap"}, GAMMA, CORRIDOR)]
    pd.DataFrame(rows).to_csv("book.csv", index=False)
    CLOSES.to_csv("closes.csv")
    for _ in range(2):
        text = varswap("value", "book.csv", "--fixings", "closes.csv").out
        values = pd.read_csv(io.StringIO(text))["value"]
        assert list(values) == approx([vs.value_trade(row, CLOSES).value for row in rows])
        Path("book.csv").write_text(text)
