"""American options, against finite differences that share nothing with the tree."""

import json
import warnings
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import solve_banded

import varswap as vs
from varswap.market.tree import STEPS, Contracts, exercise_premium
from varswap.pipeline.config.markets import MarketSet
from varswap.pipeline.market.pricing import study_for_a_set

DAY, SPOT, RATE = "2026-01-30", 100, 0.05
DAYS = (14, 91, 364)
QUARTERLY = (45, 136, 227, 318)  # The days on which a fund goes ex-dividend.


def grid_prices(sign, strikes, days, volatility, *, is_american, q=0.0, dividend=0.0):
    """Black and Scholes' equation in ln S, by implicit steps of half a day or less."""
    a_day = max(2, 400 // days)
    x, dx = np.linspace(-6, 6, 401, retstep=True)
    x, dx = (value * volatility * np.sqrt(days / 365) for value in (x, dx))
    spots, dt = SPOT * np.exp(x), 1 / 365 / a_day
    diffusion, drift = volatility**2 / 2 / dx**2, (RATE - q - volatility**2 / 2) / 2 / dx
    bands = np.outer([-diffusion - drift, 2 * diffusion + RATE, drift - diffusion], 0 * x + dt)
    bands[1] += 1
    bands[1, [0, -1]], bands[0, 1], bands[2, -2] = 1, 0, 0
    values = payoffs = np.maximum(sign * (spots[:, None] - strikes), 0)
    for step in reversed(range(days * a_day)):
        values = solve_banded((1, 1), bands, values, check_finite=False)
        if dividend and step / a_day in QUARTERLY:
            values = np.transpose([np.interp(spots - dividend, spots, each) for each in values.T])
        if is_american:
            values = np.maximum(values, payoffs)
    return values[len(x) // 2]


@cache
def chain(volatility, dividend=0.0, is_american=True):
    tables = []
    for days in DAYS:
        reach = volatility * np.sqrt(days / 365) * np.linspace(-3.5, 3.5, 21)
        strikes = np.round(SPOT * np.exp(reach), 2)
        for sign, kind in ((1, "C"), (-1, "P")):
            style = {"is_american": is_american, "dividend": dividend}
            price = grid_prices(sign, strikes, days, volatility, **style)
            expiry = pd.Timestamp(DAY) + pd.Timedelta(days=days)
            quotes = {"bid": price * 0.995, "ask": price * 1.005}
            tables.append(
                pd.DataFrame({"expiry": expiry, "strike": strikes, "type": kind} | quotes)
            )
    return pd.concat(tables, ignore_index=True)


def named(table, form):
    return table.assign(symbol=[form.format(**row) for row in table.to_dict("records")])


def strikes_of(table, **options):
    return vs.variance_curve(vs.read_market(table, DAY, RATE, **options))["replicated_mid"]


@pytest.mark.parametrize(("sign", "q"), [(-1, 0.0), (-1, 0.03), (1, 0.09), (1, 0.0)])
def test_the_premium_is_that_of_finite_differences(sign, q):
    strikes, ones = np.array([70.0, 90, 100, 110, 130]), np.ones(5)
    american, european = (
        grid_prices(sign, strikes, 365, 0.3, is_american=style, q=q) for style in (True, False)
    )
    forwards = SPOT * np.exp((RATE - q) * np.linspace(0, ones, STEPS + 1))
    premium = exercise_premium(Contracts(sign * ones, strikes, RATE * ones, forwards), 0.3 * ones)
    np.testing.assert_allclose(premium * np.exp(-RATE), american - european, rtol=0.03, atol=0.005)


def test_a_flat_volatility_is_recovered_and_the_premium_is_told():
    market = vs.read_market(chain(0.35), DAY, RATE, american=True)
    np.testing.assert_allclose(vs.variance_curve(market)["replicated_mid"], 35, atol=0.05)
    forwards = SPOT * np.exp(RATE * np.array(DAYS) / 365)
    np.testing.assert_allclose(market.expiries["forward"], forwards, rtol=3e-4)
    note = next(note for note in market.notes if "early exercise was" in note)
    with pytest.warns(vs.DataWarning, match="breaks put-call parity"):
        unconverted = strikes_of(chain(0.35).assign(forward=np.repeat(forwards, 42)))
    assert float(note.split(" and ")[1].split()[0]) == pytest.approx(unconverted[2] - 35, abs=0.05)


def test_a_fund_with_cash_dividends_gives_the_strikes_of_its_european_options():
    expected = strikes_of(chain(0.2, 0.6, is_american=False))
    np.testing.assert_allclose(strikes_of(chain(0.2, 0.6), american=True), expected, atol=0.1)


def test_the_rate_may_come_from_the_file_but_not_from_parity():
    from_file = vs.read_market(chain(0.35).assign(rate=RATE), DAY, american=True)
    given = vs.read_market(chain(0.35), DAY, RATE, american=True)
    pd.testing.assert_frame_equal(from_file.quotes, given.quotes)
    with pytest.raises(vs.InputError, match=r"give rate=\.\.\."):
        vs.read_market(chain(0.35), DAY, american=True)


def test_a_rate_below_the_growth_of_the_forwards_gets_a_warning():
    with pytest.warns(vs.DataWarning, match="more than the rate"):
        vs.read_market(chain(0.35), DAY, 0.01, american=True)


def test_a_far_first_expiry_gets_a_warning():
    with pytest.warns(vs.DataWarning, match="any dividend before it"):
        vs.read_market(chain(0.35), DAY, RATE, american=True, expiry="2027-01-29")


def test_options_known_to_be_european_are_not_converted():
    table = chain(0.2, 0.6, is_american=False).assign(root="XSP")
    with pytest.warns(vs.DataWarning, match="known to be European"):
        market = vs.read_market(table, DAY, RATE, american=True)
    pd.testing.assert_frame_equal(market.quotes, vs.read_market(table, DAY, RATE).quotes)


def test_volatilities_need_neither_a_conversion_nor_a_rate():
    table = pd.DataFrame({"maturity": 1, "strike": [90, 110], "forward": 100, "iv": 0.2})
    market = vs.read_market(table.assign(style="American"), american=True)
    assert list(market.quotes["implied_volatility"]) == [0.2, 0.2]


def test_a_stocks_old_monthly_settles_at_the_close():
    table = chain(0.35).head(42).assign(expiry="2013-12-21", root="XYZ")
    market = vs.read_market(table, "2013-12-06", RATE, american=True, calendar="XNYS")
    assert f"{market.expiries['expiry'][0]:%d %H:%M}" == "20 16:00"


@pytest.mark.parametrize("heading", ["symbol", "key"])
@pytest.mark.parametrize(
    "form",
    [
        "SPY|{expiry:%Y%m%d}|{strike:.2f}{type}",
        "SPY {expiry:%m/%d/%Y} {strike} {type}",
        "SPY US {expiry:%m/%d/%y} {type}{strike} Equity",
        ".SPY{expiry:%y%m%d}{type}{strike:.2f}",
        "SPY {expiry:%d%b%y} {strike} {type}",
    ],
)
def test_a_ticker_is_known_in_any_symbol(form, heading):
    table = named(chain(0.35), form).rename(columns={"symbol": heading})
    with pytest.raises(vs.InputError, match=r"SPY are American.*american=True"):
        vs.read_market(table, DAY)


def test_an_unknown_ticker_gets_a_warning():
    table = named(chain(0.35), "XYZ|{expiry:%Y%m%d}|{strike:.2f}{type}")
    with warnings.catch_warnings(record=True, action="always") as caught:
        vs.read_market(table, DAY)
    assert any("if XYZ is a stock" in str(warning.message) for warning in caught)


def test_a_negative_rate_is_doubted_only_in_dollars():
    strikes = np.arange(80, 121, 5)
    gap = (SPOT - strikes) * np.exp(0.005)
    table = pd.DataFrame({"maturity": 1, "strike": strikes, "call_price": 25 + gap / 2})
    table["put_price"] = 25 - gap / 2
    with pytest.warns(vs.DataWarning, match="-0.50%, and a negative dollar rate"):
        vs.read_market(table, calendar="XNYS")
    assert not any("negative" in note for note in vs.read_market(table, calendar="XETR").notes)


def test_stale_quotes_do_not_make_european_options_american():
    table = named(chain(0.2, 0.6, is_american=False), "XYZ_{expiry:%m%d%y}{type}{strike}")
    is_stale = (table["type"] == "C") & (table["strike"] < 63)
    table.loc[is_stale, ["bid", "ask"]] = 20.0, 20.2
    with pytest.warns(vs.DataWarning, match="if XYZ is a stock"):
        vs.read_market(table, DAY)


def test_a_trade_and_a_parameter_set_take_the_option(tmp_path):
    path = tmp_path / "spy.csv"
    chain(0.35).assign(root="SPY").to_csv(path, index=False)
    trade = {"start": DAY, "end": "2027-01-29", "calendar": "XNYS", "strike": 30}
    trade["vega_notional"] = 1
    valuation = vs.value_trade(trade, market=path, as_of=DAY, rate=RATE, american=True)
    assert valuation.fair_strike == pytest.approx(35 * np.sqrt(364 / 365 * 252 / 250), abs=0.1)
    with pytest.raises(vs.InputError, match="american: it applies only to an option chain"):
        vs.value_trade(trade, american=True)

    with pytest.raises(vs.InputError, match="`american: true` in the set"):
        study_for_a_set(MarketSet(market="spy.csv", as_of=DAY).chain(path))
    terms = MarketSet(market="spy.csv", as_of=DAY, rate=RATE, american=True)
    with warnings.catch_warnings(action="ignore"):  # A flat smile puts the fit on its bounds.
        study = json.loads(study_for_a_set(terms.chain(path)).as_json())
    assert study["curve"][2]["replicated_mid"] == pytest.approx(35, abs=0.05)
