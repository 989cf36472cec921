"""Caps and volatility swaps part of the way through a return."""

import math
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest
from chains import market_of
from pytest import approx
from scipy.optimize import brentq
from scipy.stats import norm, poisson

import varswap as vs
from varswap.pricing.realised_variance import NoConvergenceError
from varswap.trades.pricers import model as marks

TRADE = {"start": "2024-01-16", "end": "2024-02-16", "calendar": "XNYS", "sampling": "monthly"}
TRADE |= {"day_count": "ACT/365F", "strike": 20, "vega_notional": 1}
VOLATILITY, CAPPED = {"type": "volatility"}, {"cap": 2.5}
PAYOFFS = [VOLATILITY, CAPPED, VOLATILITY | CAPPED]
POINTS = 12e4
HESTON = vs.Heston(v0=0.04, kappa=2, theta=0.04, gamma=0.5, rho=-0.7, r=0.03)
JUMPS = vs.LognormalJumps(intensity=2, mean=-0.1, std=0.05)


def flat(variance=0.04, r=0.05):
    return vs.Heston(v0=variance, kappa=0, theta=variance, gamma=0, rho=0, r=r)


def value(terms, close, day="2024-01-31", **options):
    return vs.value_trade(TRADE | terms, {TRADE["start"]: 100, day: close}, **options)


def by_quadrature(terms, close, day="2024-01-31", variance=0.04, r=0.05, intensity=0):
    """The value and the fair strike with one return left: a Poisson mixture of normal laws."""
    years = (date(2024, 2, 16) - date.fromisoformat(day)).days / 365
    z, counts = np.linspace(-9, 9, 40_001), np.arange(8 if intensity else 1)[:, None]
    weights = poisson.pmf(counts, intensity * years) * norm.pdf(z) * (z[1] - z[0])
    drift = r - variance / 2 - intensity * math.expm1(JUMPS.mean + JUMPS.std**2 / 2)
    mean = math.log(close / 100) + drift * years + counts * JUMPS.mean
    realised = math.sqrt(POINTS) * abs(mean + np.sqrt(variance * years + counts * JUMPS.std**2) * z)
    power = 1 if "type" in terms else 2

    def payoff(strike):
        paid = np.minimum(realised, terms.get("cap", math.inf) * strike) ** power
        return ((weights * paid).sum() - strike**power) / (power * strike ** (power - 1))

    return math.exp(-r * years) * payoff(20), brentq(payoff, 0.1, 1000)


@pytest.mark.filterwarnings("ignore:.*if that is a split")  # The fall to 55 looks like one.
@pytest.mark.parametrize("terms", PAYOFFS, ids=str)
@pytest.mark.parametrize(
    ("close", "day"),
    [
        (100.000001, "2024-01-31"),
        (95, "2024-01-31"),
        (115, "2024-01-31"),
        (86.5, "2024-02-15"),  # At the cap, and 14 standard deviations from no move.
        (55, "2024-02-15"),  # 57 standard deviations.
    ],
)
def test_constant_volatility_agrees_with_quadrature(terms, close, day):
    valuation = value(terms, close, day, model=flat())
    assert valuation.value_standard_error == 0
    expected = by_quadrature(terms, close, day)
    assert (valuation.value, valuation.fair_strike) == approx(expected, abs=1e-3)
    for name, key, level in (("v0", "variance", 0.04), ("r", "r", 0.05)):
        down, up = (by_quadrature(terms, close, day, **{key: level + h})[0] for h in (-1e-4, 1e-4))
        assert valuation.sensitivities[name] == approx((up - down) / 2e-4, rel=2e-3, abs=5e-3)


@pytest.mark.parametrize("terms", PAYOFFS, ids=str)
def test_a_jump_can_undo_the_move_so_far(terms):
    valuation = value(terms, 112, model=vs.with_jumps(flat(), JUMPS))
    expected = by_quadrature(terms, 112, intensity=JUMPS.intensity)
    assert (valuation.value, valuation.fair_strike) == approx(expected, abs=1e-3)


@pytest.mark.parametrize("terms", [VOLATILITY, {"cap": 1.5}], ids=str)
@pytest.mark.parametrize(
    "model",
    [
        vs.with_jumps(HESTON, JUMPS),
        vs.HullWhite(v0=0.04, mu=0.1, sigma=0.8, rho=-0.6),
        vs.SchobelZhu(v0=0.2, kappa=2, theta=0.25, gamma=0.3, rho=-0.6),
    ],
    ids=lambda model: model.description,
)
def test_simulation_agrees_with_the_transform(terms, model, monkeypatch):
    def give_up(*_):
        raise NoConvergenceError("the grid is too coarse")

    terms = terms | {"end": "2024-04-16"}
    exact = value(terms, 90, model=model)
    monkeypatch.setattr(marks, "by_transform", give_up)
    simulated = value(terms, 90, model=model, paths=20_000)
    assert exact.value_standard_error == 0
    assert abs(simulated.value - exact.value) < 4 * simulated.value_standard_error < 0.2
    assert abs(simulated.fair_strike - exact.fair_strike) < 4 * simulated.fair_strike_standard_error
    error = simulated.sensitivity_standard_errors["v0"]
    assert simulated.sensitivities["v0"] == approx(exact.sensitivities["v0"], abs=4 * error)


@pytest.mark.parametrize("terms", PAYOFFS, ids=str)
def test_a_chain_scales_the_move_to_come_and_not_the_move_so_far(terms):
    market = market_of(flat(0.09, r=0.03), np.array([16, 44]) / 365)
    market = replace(market, as_of=datetime(2024, 1, 31))
    closes = {TRADE["start"]: market.expiries["forward"].iloc[0] / 0.9}
    closes["2024-01-31"] = 0.9 * closes[TRADE["start"]]
    # The model's variance is a quarter of the chain's. Its q gives it the chain's drift.
    model = replace(flat(0.0225, r=0.03), q=(0.09 - 0.0225) / 2)
    with pytest.warns(vs.DataWarning, match="convexity"):
        valuation = vs.value_trade(TRADE | terms, closes, market=market, model=model)
    expected = by_quadrature(terms, 90, variance=0.09, r=0.03)
    assert (valuation.value, valuation.fair_strike) == approx(expected, abs=0.01)


def test_a_quote_is_not_called_a_lower_bound_between_fixings():
    # The quote is that of a new swap over the 16 days that remain, at a volatility of 20%.
    with pytest.warns(vs.DataWarning, match="may err either way"):
        quoted = value(VOLATILITY | {"implied_volatility": 20 * math.sqrt(2 / math.pi)}, 95)
    assert quoted.fair_strike > by_quadrature(VOLATILITY, 95)[1] + 1
