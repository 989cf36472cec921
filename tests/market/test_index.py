import math

import numpy as np
import pandas as pd
import pytest
from chains import INDEX, SPOT, market_of
from vendors import plain

import varswap as vs
from varswap.market.index_expiries import index_terms


@pytest.mark.parametrize("days", [30, 45])
def test_dense_strikes_give_the_models_strike(days):
    market = market_of(INDEX, np.array([days - 1, days + 1]) / 365, count=600)
    exact = 100 * math.sqrt(vs.continuous_strike(INDEX, days / 365))
    assert vs.volatility_index(market, days) == pytest.approx(exact, abs=0.005)


def test_the_sum_by_hand():
    puts = {50: 0.05, 60: 0, 70: 0, 80: 0.1, 85: 0, 90: 0.5, 95: 1.4, 100: 3}
    puts |= {105: 5.4, 110: 9.4, 120: 19.1}
    table = pd.DataFrame({"maturity": 30 / 365, "strike": list(puts), "put_bid": puts.values()})
    table["put_ask"] = table["put_bid"].replace(0, 0.2)
    table["call_bid"] = table["call_ask"] = table["put_ask"] + 101 - table["strike"]
    # F is 101 and K₀ is 100. The sum skips 85, and stops before 50.
    terms = [(80, 10, 0.1), (90, 7.5, 0.5), (95, 5, 1.4), (100, 5, 3.5), (105, 5, 1.4)]
    terms += [(110, 7.5, 0.4), (120, 10, 0.1)]
    total = 2 * sum(step * price / strike**2 for strike, step, price in terms) - 0.01**2
    index = vs.volatility_index(vs.read_market(table, rate=0))
    assert index == pytest.approx(100 * math.sqrt(total * 365 / 30), rel=1e-12)


def test_a_table_of_volatilities_is_priced():
    flat = {"strike": np.arange(50, 200, 0.25), "forward": 100, "iv": 0.3, "rate": 0.05}
    table = pd.concat([pd.DataFrame(flat | {"maturity": years}) for years in (0.05, 0.1)])
    assert vs.volatility_index(vs.read_market(table)) == pytest.approx(30, abs=0.005)


def test_weeklies_are_the_fridays_and_spx_comes_first():
    terms = index_terms(vs.read_market(plain()), 30)
    assert terms["expiry"].dt.strftime("%m-%d %H").tolist() == ["07-12 16", "07-19 09"]


@pytest.mark.parametrize(
    ("today", "dates", "chosen"),
    [
        ("2024-06-17", "06-21 06-28 07-19 08-16 09-20", "07-19 08-16"),
        ("2024-06-10", "06-21 06-28 07-19 08-16", "06-21 07-19"),
        ("2024-02-26", "03-15 03-22 03-27 03-28 04-05", "03-22 03-28"),  # Good Friday.
    ],
)
def test_the_choice_of_expiries(today, dates, chosen):
    table = pd.DataFrame({"expiry": [f"2024-{day}" for day in dates.split()]})
    market = vs.read_market(table.assign(strike=1, forward=1, iv=0.2), today)
    assert " ".join(index_terms(market, 30)["expiry"].dt.strftime("%m-%d")) == chosen


def test_refusals():
    table = plain()
    with pytest.raises(ValueError, match=r"strikes at 28\.0 days do not cover"):
        vs.volatility_index(vs.read_market(table[table["strike"].between(3900, 4100)]))
    for days in (5, 400):
        with pytest.raises(ValueError, match=f"two expiries around {days} days"):
            vs.volatility_index(vs.read_market(table), days)
    with pytest.raises(ValueError, match="days must be"):
        vs.volatility_index(vs.read_market(table), 0)


def test_options_out_of_the_money_suffice_with_a_forward():
    table = plain().assign(rate=INDEX.r)
    table["forward"] = SPOT * np.exp((INDEX.r - INDEX.q) * table["maturity"])
    whole = vs.volatility_index(vs.read_market(table))
    table.loc[table["strike"] < table["forward"], ["call_bid", "call_ask"]] = np.nan
    table.loc[table["strike"] > table["forward"], ["put_bid", "put_ask"]] = np.nan
    assert vs.volatility_index(vs.read_market(table)) == pytest.approx(whole, abs=1e-4)
