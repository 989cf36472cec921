"""Gamma swaps marked on an option chain."""

import math
import re
from dataclasses import replace
from datetime import datetime
from functools import cache

import numpy as np
import pandas as pd
import pytest
from chains import INDEX, SPOT, market_of
from pytest import approx

import varswap as vs

DAY = "2025-01-21"
DAYS = np.array([3, 10, 31, 59, 150, 241, 332])
TRADE = {"type": "gamma", "start": DAY, "end": "2025-06-20", "calendar": "XNYS"}
TRADE |= {"strike": 20, "vega_notional": 1e5, "day_count": "ACT/365F"}
CLOSES = {"2025-01-15": 3500, "2025-01-16": 3700, "2025-01-17": 3850, DAY: SPOT}
FALLING = replace(INDEX, v0=0.09, kappa=1.5, theta=0.04, gamma=0.6, r=0.01, q=0.06)
BATES = vs.with_jumps(FALLING, vs.LognormalJumps(intensity=0.5, mean=-0.15, std=0.1))
SHAPES = [
    {},
    {"end": "2025-12-19", "side": "short"},
    {"sampling": "monthly"},
    {"start": "2025-01-15"},
    {"start": "2025-01-15", "end": "2025-02-21", "sampling": "monthly"},  # Between fixings.
    {"start": "2025-03-21", "sampling": "weekly"},
    {"start": "2025-06-20", "end": "2025-12-19"},
]
BOOK = pd.DataFrame([TRADE | {"side": "long", "sampling": "daily"} | terms for terms in SHAPES])


@cache
def chain(model):
    market = market_of(model, DAYS / 365, deviations=(-30, 8), count=200)
    return replace(market, as_of=datetime.fromisoformat(DAY))


def flat(volatilities=(20, 22, 21), carry=0.05, days=(59, 150, 332)):
    years = np.array(days) / 365
    table = pd.DataFrame({"maturity": years, "forward": SPOT * np.exp(carry * years), "rate": 0.03})
    table["implied_volatility"] = np.array(volatilities) / 100
    table = table.merge(pd.Series(np.linspace(-1.5, 1.5, 31), name="k"), how="cross")
    return table.assign(strike=SPOT * np.exp(table.pop("k") * np.sqrt(table["maturity"])))


def value(market, **terms):
    return vs.value_trade(TRADE | terms, CLOSES, market=market, as_of=DAY)


@pytest.mark.filterwarnings("ignore:.*short last return")
@pytest.mark.parametrize("model", [INDEX, BATES], ids=["heston", "bates"])
def test_a_chain_that_a_model_made_gives_that_models_marks(model):
    exact = vs.value_book(BOOK, CLOSES, model=model, as_of=DAY)
    quoted = vs.value_book(BOOK, CLOSES, market=chain(model))
    named = vs.value_book(BOOK, CLOSES, market=chain(model), model=model)
    assert set(quoted["correction_model"]) == {"quotes"}
    assert list(quoted["fair_strike"]) == approx(list(exact["fair_strike"]), abs=0.05)
    assert list(named["fair_strike"]) == approx(list(exact["fair_strike"]), abs=0.01)
    sign = np.where(BOOK["side"] == "long", 1, -1)
    assert (sign * (quoted["value"] - quoted["value_at_bid"]) > 0).all()
    assert (sign * (quoted["value_at_ask"] - quoted["value"]) > 0).all()


def test_one_return_needs_no_assumption():
    marked = value(chain(BATES), end="2025-02-21", sampling="monthly")
    assert marked.returns_remaining == 1
    total = vs.gamma_swap_strike(BATES, 31 / 365, 1) * 31 / 365
    assert marked.expected_variance == approx(1e4 * 12 * total, rel=2e-4)


def test_without_a_smile_each_return_is_weighted_by_its_forward():
    # ∫ σ² e^(ct) dt, whatever the price has done since the first fixing.
    total = 400 * math.expm1(0.05 * 150 / 365) / 0.05
    for start in (DAY, "2025-01-15"):
        marked = value(flat([20, 20, 20]), start=start)
        level = SPOT / CLOSES[start]
        assert marked.replicated_variance == approx(level * total * 252 / marked.expected_n, 1e-3)
        expected = math.sqrt(total * 252 / marked.returns_remaining)
        assert marked.replicated_strike == approx(expected, 1e-3)


@pytest.mark.parametrize("start", ["2025-01-15", "2025-04-01"])
def test_sensitivities_against_bumps(start):
    level, terms = np.array([20, 22, 21]), {"start": start, "end": "2025-09-02"}
    bumped = [
        (value(flat(level + step), **terms).value - value(flat(level - step), **terms).value) / 0.2
        for step in 0.1 * np.eye(3)
    ]
    slopes = value(flat(level), **terms).expiry_sensitivities
    assert list(slopes.values()) == approx(bumped, rel=2e-3, abs=50)


def test_too_few_high_strikes_matter_more_than_to_a_variance_swap():
    table = flat([60], carry=0, days=[332])
    table, sizes = table[table["strike"] < 1.9 * SPOT], {}
    for kind in ("gamma", "variance"):
        with pytest.warns(vs.DataWarning) as caught:
            value(table, end="2025-12-19", type=kind)
        texts = " ".join(str(each.message) for each in caught)
        sizes[kind] = float(re.search(r"unquoted strikes may raise it by up to (\S+)", texts)[1])
    assert sizes["gamma"] > 2 * sizes["variance"]


def test_a_distant_first_expiry_gets_its_warning_with_the_gamma_swaps_sign():
    market = replace(market_of(BATES, DAYS[3:] / 365), as_of=chain(BATES).as_of)
    with pytest.warns(vs.DataWarning, match=r"sampling effect is extrapolated.* adds -0\."):
        marked = value(market)
    exact = vs.value_trade(TRADE, model=BATES)
    assert abs(marked.fair_strike - exact.fair_strike) < marked.correction_allowance
