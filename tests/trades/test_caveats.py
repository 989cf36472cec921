"""A mark is told the caveats of its chain that bear on it, and no others."""

import re
import warnings
from dataclasses import replace
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from cases import ROOT
from chains import INDEX, SPOT, market_of
from pytest import approx

import varswap as vs
from varswap.trades.pricers.chain.underlyings import are_different

DAY = "2025-01-21"
TRADE = {"start": DAY, "end": "2025-06-20", "calendar": "XNYS", "strike": 20, "vega_notional": 1e5}
TRADE |= {"day_count": "ACT/365F"}
FEBRUARY, MARCH, JUNE, DECEMBER = "2025-02-21", "2025-03-21", "2025-06-20", "2025-12-19"
DAYS = [3, 7, 31, 59, 150, 332]
JUMPY = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.5, mean=-0.15, std=0.1))


def chain(model=INDEX, days=DAYS):
    return replace(market_of(model, np.array(days) / 365), as_of=datetime.fromisoformat(DAY))


def flat(volatilities):
    table = pd.DataFrame({"maturity": np.array(DAYS) / 365, "iv": np.array(volatilities) / 100})
    table = table.merge(pd.Series(np.linspace(-1.5, 1.5, 31), name="k"), how="cross")
    table["strike"] = SPOT * np.exp(table.pop("k") * np.sqrt(table["maturity"]))
    return vs.read_market(table.assign(forward=SPOT, rate=0.03), as_of=DAY)


def cut(market, days, lowest):
    quotes = market.quotes
    is_cut = quotes["maturity"].isin(np.array(days) / 365) & (quotes["strike"] < lowest * SPOT)
    return replace(market, quotes=quotes[~is_cut])


def told(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = function(*arguments, **options)
    return result, [str(warning.message) for warning in caught]


def mark(market, model=None, **terms):
    valuation, texts = told(vs.value_trade, TRADE | terms, market=market, model=model, as_of=DAY)
    return valuation, "\n".join(texts)


def figures(pattern, text):
    found = re.search(pattern.replace("#", r"([-+]?\d+\.\d+)"), text)
    assert found, text
    return [float(number) for number in found.groups()]


@pytest.mark.parametrize("start", [DAY, MARCH])
def test_an_extrapolated_sampling_effect_is_told_in_the_trades_own_points(start):
    market = chain(JUMPY, DAYS[2:])
    valuation, text = mark(market, start=start)
    adds, low, high = figures("extrapolated .* adds # points .* could add # to #", text)
    assert adds == approx(valuation.correction, abs=0.005)
    assert valuation.correction_allowance == approx(max(adds - low, high - adds), abs=0.011)
    exact = vs.value_trade(TRADE | {"start": start}, model=JUMPY, as_of=DAY).fair_strike
    assert low < exact - valuation.replicated_strike < high


def test_long_returns_or_a_model_need_no_short_expiry():
    market = chain(days=DAYS[2:])
    assert "extrapolated" in mark(market)[1]
    assert mark(market, sampling="monthly")[1] == ""
    valuation, text = mark(market, INDEX)
    assert (valuation.correction_allowance, text) == (None, "")


def test_the_mark_and_the_curve_say_what_rests_on_the_far_bids():
    market = chain(JUMPY)
    valuation, text = mark(market)
    (most,) = figures("farthest bids .* give or take #", text)
    assert most == approx(valuation.correction_allowance, abs=0.005)
    curve, (warning,) = told(vs.variance_curve, market)
    assert "farthest bids" in warning
    assert curve["daily_allowance"][4] == approx(most, rel=0.15)  # Its periods are equal.
    smooth, text = mark(chain())
    assert smooth.correction_allowance < 0.005 and text == ""


def test_a_skew_that_only_the_farthest_puts_have_is_wholly_in_doubt():
    market = flat([20] * 6)
    quotes = market.quotes
    depth = -np.log(quotes["strike"] / SPOT) / np.sqrt(quotes["maturity"])  # Out to 1.5.
    steep = quotes.assign(implied_volatility=0.2 + 0.3 * np.maximum(depth - 0.5, 0))
    plain, skewed = mark(market)[0], mark(replace(market, quotes=steep))[0]
    assert plain.correction_allowance < 1e-4 and skewed.correction > plain.correction + 0.005
    assert skewed.correction_allowance == approx(skewed.correction - plain.correction, rel=0.03)


def test_short_wings_raise_a_trade_that_ends_there_and_lower_one_that_starts_there():
    market = cut(chain(days=[3, 7, 150]), [150], 0.72)
    curve, _ = told(vs.variance_curve, market)
    valuation, text = mark(market)
    (up,) = figures("unquoted strikes may raise it by up to # points", text)
    scale = valuation.replicated_strike / curve["replicated_mid"][2]
    assert up == approx(scale * curve["wing_allowance"][2], abs=0.01)
    market = cut(chain(days=[3, 7, 59, 332]), [59], 0.82)
    assert "lower it by up to" in mark(market, start=MARCH, end=DECEMBER)[1]
    assert mark(market, end="2025-01-28")[1] == ""


def test_borrowed_wings_reach_only_the_trades_that_rest_on_them():
    market = cut(chain(), [59], 0.88)
    (spot,) = figures("wings .* other expiries.* # points", mark(market, end=MARCH)[1])
    (forward,) = figures("wings .* # points", mark(market, start=FEBRUARY, end=MARCH)[1])
    assert forward == approx(spot * 59 / 28, rel=0.15)
    assert mark(market, end=FEBRUARY)[1] == mark(market, end=DECEMBER)[1] == ""


def test_an_expiry_without_a_strike_matters_only_near_the_trades_ends():
    market = cut(flat([20] * 6), [59], 1)
    slope = "no replicated strike .* moves this trade's strike by #"
    assert figures(slope, mark(market, end=MARCH)[1]) == approx([1], abs=0.05)
    assert figures(slope, mark(market, start=FEBRUARY, end=MARCH)[1]) == approx([2.1], abs=0.1)
    assert mark(market, end=FEBRUARY)[1] == mark(market, end=JUNE)[1] == ""


def test_a_dropped_point_is_told_with_what_it_would_do():
    market = flat([20, 20, 20, 12, 20, 20])
    valuation, text = mark(market, end=MARCH)
    (move,) = figures("left out, since it makes total variance fall.* by # points", text)
    assert move == approx(valuation.fair_strike * (12 / 20 - 1), abs=0.02)
    assert mark(market, end=FEBRUARY)[1] == mark(market, end=JUNE)[1] == ""


def test_a_fall_that_no_neighbour_can_mend_is_told():
    market = flat([20, 20, 20, 20, 20, 12])
    assert "total variance falls" in mark(market, end=DECEMBER)[1]
    assert mark(market, end=FEBRUARY)[1] == ""


def test_an_assumed_hour_is_told_only_to_the_trades_that_it_moves():
    table = market_of(INDEX, np.array([3, 304]) / 365).quotes
    # Both are third Fridays, on which the options may settle in the morning.
    expiries = np.where(table.pop("maturity") < 0.1, FEBRUARY, DECEMBER)
    table = table.assign(expiry=expiries, date="2025-02-18", rate=0.04)
    _, read = told(vs.read_market, table)
    assert any(f"would move the strike of {FEBRUARY}" in text for text in read)
    trades = (TRADE | {"start": "2025-02-18", "end": end} for end in (FEBRUARY, DECEMBER))
    (_, short), (_, long) = (told(vs.value_trade, trade, market=table) for trade in trades)
    assert any("would move this trade's strike" in text for text in short)
    assert not any("would move" in text for text in long)


@pytest.mark.parametrize(
    "name", ["^GSPC", "SPXW", "I:SPX", "S&P 500", "s&p500 index", "$SPX.X", "XSP", "108105"]
)
def test_spellings_of_one_index(name):
    assert not are_different(name, "SPX") and not are_different("SPX", name)


@pytest.mark.parametrize(
    ("name", "same", "other"),
    [
        ("TSLA US Equity", "TSLA", "SPX"),
        ("NASDAQ:TSLA", "TSLA.O", "NDX"),
        ("Nasdaq-100", "NDXP", "SPX"),
        ("BRK.B", "BRKB", "BRO"),
        ("S&P 100", "OEX", "SPX"),
        ("SPDR S&P 500 ETF (SPY)", "SPY", "SPX"),
        ("^STOXX50E", "OESX", "DAX"),
    ],
)
def test_other_underlyings(name, same, other):
    assert are_different(name, other) and not are_different(name, same)


def test_a_trade_on_another_underlying_names_both():
    table = pd.read_csv(ROOT / "examples/model_chain.csv").assign(root="SPXW")
    assert re.search("on NDX, but .* on SPX", mark(table, symbol="NDX")[1])
    assert "options on" not in mark(table, symbol="^GSPC")[1] + mark(table)[1]
    market = vs.read_market(table)
    closes = {DAY: 5000}
    _, texts = told(vs.value_trade, TRADE | {"symbol": "TSLA"}, closes, market=market)
    assert "on TSLA" in texts[0]


def test_a_book_merges_only_equal_warnings_and_names_its_rows_by_id():
    rows = [{"cap": 2.5}, {"type": "volatility"}, {"cap": 2.5}, {"type": "volatility"}]
    book = pd.DataFrame([TRADE | {"end": FEBRUARY} | row for row in rows])
    book["ID"] = ["C1", "V1", "C2", None]
    _, (capped, volatility) = told(vs.value_book, book, market=chain(), model=INDEX)
    assert re.search(r"id C1, .* 1 to 3 .*\(likewise C2\)", capped)
    assert re.search(r"id V1, .* 2 to 7 .*\(likewise row 3\)", volatility)


def test_a_large_book_names_the_rows_whose_warnings_it_does_not_show():
    book = pd.DataFrame([TRADE | {"implied_volatility": 20}] * 23)
    book = book.assign(strike=np.arange(11, 34) / 100, id=[f"T{row}" for row in range(23)])
    _, texts = told(vs.value_book, book)
    assert len(texts) == 21 and "did you mean 30?" in texts[19]
    assert "not shown, for T20, T21, T22" in texts[20]
