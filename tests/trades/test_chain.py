"""Variance swaps marked on an option chain."""

import json
import math
import warnings
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cases import ROOT
from chains import INDEX, SPOT, market_of
from pytest import approx

import varswap as vs
from varswap.loaders.chains import reader
from varswap.trades.pricers.chain import quotes

# Many tests here put a skewed model on a chain with no smile.
pytestmark = pytest.mark.filterwarnings("ignore:.*one_period_excess contradicts")

DAY = "2025-01-21"
DAYS = np.array([31, 59, 150, 332])  # To 21 February, 21 March, 20 June and 19 December.
TRADE = {"start": DAY, "end": "2025-06-20", "calendar": "XNYS", "strike": 20, "vega_notional": 1e5}
TRADE |= {"day_count": "ACT/365F"}
CLOSES = {"2025-01-15": 3900, "2025-01-16": 3980, "2025-01-17": 3920, DAY: SPOT}
JUMPY = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.5, mean=-0.15, std=0.1))
SHIPPED = ROOT / "examples/model_chain.csv"
SHAPES = [
    {},
    {"start": "2025-03-21", "side": "short", "payment": "2025-07-21"},
    {"start": "2025-01-15", "end": "2025-12-19"},
    {"start": "2025-01-15", "sampling": "weekly", "expected_n": 23},
    {"sampling": "monthly"},
]


def dated(market):
    return replace(market, as_of=datetime.fromisoformat(DAY))


def flat(volatilities=(20, 22, 21, 25), rates=0.03):
    """Without a smile, each replicated strike is the expiry's volatility."""
    years = DAYS / 365
    expiries = pd.DataFrame({"maturity": years, "forward": SPOT, "rate": rates})
    table = expiries.assign(implied_volatility=np.array(volatilities) / 100).merge(
        pd.Series(np.linspace(-1.5, 1.5, 31), name="k"), how="cross"
    )
    return table.assign(strike=SPOT * np.exp(table.pop("k") * np.sqrt(table["maturity"])))


def value(market=None, terms=None, **options):
    options = {"as_of": DAY, "model": INDEX} | options
    market = flat() if market is None else market
    return vs.value_trade(TRADE | (terms or {}), CLOSES, market=market, **options)


@pytest.mark.parametrize(("model", "fitted"), [(INDEX, "heston"), (JUMPY, "bates")])
def test_a_chain_that_a_model_made_gives_that_models_value(model, fitted):
    market = dated(market_of(model, DAYS / 365))
    for terms in SHAPES:
        expected = vs.value_trade(TRADE | terms, CLOSES, model=model, as_of=DAY)
        own = vs.value_trade(TRADE | terms | {"model": model}, CLOSES, market=market)
        assert own.correction_model.endswith("given")
        for valuation in (own, value(market, terms, model=fitted)):
            assert valuation.fair_strike == approx(expected.fair_strike, abs=0.002)
            assert valuation.value == approx(expected.value, abs=200)
            assert valuation.discount_factor == approx(expected.discount_factor)
            assert abs(valuation.correction) > 0.01  # So the test would miss it.
            low, high = sorted([valuation.value_at_bid, valuation.value_at_ask])
            assert low < valuation.value < high
            assert (low == valuation.value_at_bid) == (valuation.side == "long")


def test_total_variance_and_rates_are_interpolated_and_the_model_gives_no_level():
    terms = {"start": "2025-03-03", "end": "2025-09-02"}  # In 41 and 224 days.
    chain = flat(rates=[0.01, 0.02, 0.03, 0.05])
    first, last = np.interp([41, 224], DAYS, np.array([20, 22, 21, 25]) ** 2 * DAYS / 365)
    for model in (INDEX, replace(INDEX, v0=0.2, theta=0.2)):
        valuation = value(chain, terms, model=model)
        assert valuation.replicated_variance == approx((last - first) * 252 / valuation.expected_n)
        assert valuation.expected_variance == approx(
            valuation.replicated_variance + valuation.correction_variance
        )
        assert valuation.fair_strike == approx(valuation.replicated_strike + valuation.correction)
        assert abs(valuation.correction) < 0.3
    growth = np.interp(224, [150, 332], [0.03 * 150, 0.05 * 332]) / 365
    assert valuation.discount_factor == approx(math.exp(-growth))
    assert value(chain, terms, rate=0.1).discount_factor == approx(math.exp(-0.1 * 224 / 365))


@pytest.mark.parametrize("terms", [*SHAPES[1:4], {"start": "2025-03-03", "end": "2025-09-02"}])
def test_sensitivities_against_bumps(terms):
    valuation, level = value(terms=terms), np.array([20, 22, 21, 25])
    bumped = [
        (value(flat(level + step), terms).value - value(flat(level - step), terms).value) / 0.2
        for step in 0.1 * np.eye(4)
    ]
    assert list(valuation.expiry_sensitivities.values()) == approx(bumped, rel=1e-5, abs=0.01)
    up, down = (value(terms=terms, rate=0.03 + step).value for step in (1e-4, -1e-4))
    assert valuation.sensitivities["rate"] == approx((up - down) / 2e-4, rel=1e-5)


@pytest.mark.filterwarnings("ignore:.*rests on the model")
@pytest.mark.parametrize("terms", [{"cap": 1.5}, {"type": "volatility"}])
def test_convexity_is_the_models_at_the_chains_level(terms):
    terms = terms | {"start": "2025-01-15", "end": "2025-03-21"}
    expected = vs.value_trade(TRADE | terms, CLOSES, model=INDEX)
    with pytest.warns(UserWarning, match="convexity .* rests on the model"):
        valuation = value(market_of(INDEX, DAYS / 365), terms)
    assert valuation.convexity < -0.3
    assert valuation.fair_strike == approx(expected.fair_strike, abs=0.003)
    assert valuation.value == approx(expected.value, abs=300)

    # At twice the volatility, the law has the same shape but for the drift of the returns.
    double = replace(INDEX, v0=4 * INDEX.v0, theta=4 * INDEX.theta, gamma=2 * INDEX.gamma)
    valuation, expected = (value(terms=terms, model=model) for model in (INDEX, double))
    assert valuation.convexity == approx(expected.convexity, rel=0.02)
    down, up = (value(flat([20, level, 21, 25]), terms).value for level in (21.9, 22.1))
    assert list(valuation.expiry_sensitivities.values())[1] == approx((up - down) / 0.2, rel=2e-3)


def test_a_day_count_moves_no_expiry_but_is_the_clock_between_them():
    base = value(model=None, market=(market := market_of(INDEX, DAYS / 365)))
    for day_count in ("ACT/360", "BUS/252"):
        assert value(market, {"day_count": day_count}, model=None).value == approx(base.value)
    week = {"start": "2025-02-24", "end": "2025-02-28"}  # 4 of the 20 returns between two expiries.
    total = (22**2 * 59 - 20**2 * 31) / 365
    valuation = value(terms=week | {"day_count": "BUS/252"})
    assert valuation.replicated_variance == approx(total * 252 / 20)
    with pytest.warns(UserWarning, match="the day count between expiries"):
        assert value(terms=week | {"day_count": None}).replicated_variance == approx(total * 9)


@pytest.mark.parametrize(
    ("terms", "options", "message"),
    [
        ({"end": "2025-02-04"}, {}, "before the first expiry"),
        ({"end": "2026-01-21"}, {}, "33 days after the last expiry"),
        ({"implied_volatility": 30}, {}, "implied_volatility is not used"),
        ({}, {"as_of": None}, "has no date, so it is taken as of 2025-01-21"),
    ],
)
def test_warnings(terms, options, message):
    with pytest.warns(UserWarning, match=message):
        valuation = value(flat([20] * 4), terms, **options)
    days = (pd.Timestamp((TRADE | terms)["end"]) - pd.Timestamp(DAY)).days
    assert valuation.replicated_variance == approx(400 * days / 365 * 252 / valuation.expected_n)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"end": "2026-06-22"}, "end: .* too far to extrapolate"),
        ({"type": "gamma", "cap": 2.5}, "cap: .* only a gamma swap.s mean"),
        ({"type": "corridor", "lower": 3000}, "type: .* not price a corridor swap"),
    ],
)
def test_refusals(terms, message):
    with pytest.raises(ValueError, match=message):
        value(terms=terms)


def test_negative_forward_variance_that_no_neighbours_can_replace_is_refused():
    with pytest.raises(ValueError, match="negative"):
        value(flat([20, 20, 20, 12]), {"start": "2025-06-20", "end": "2025-12-19"})


@pytest.mark.parametrize("wrong", [12, 40])
def test_a_point_that_makes_total_variance_fall_is_not_marked_on(wrong):
    with pytest.warns(vs.DataWarning, match="0.161644y is left out, since .* fall"):
        valuation = value(flat([20, wrong, 20, 20]), {"end": "2025-03-21"})
    assert valuation.replicated_variance == approx(400 * 59 / 365 * 252 / valuation.expected_n)
    assert list(valuation.expiry_sensitivities.values())[1] == 0


@pytest.mark.parametrize(
    ("volatilities", "start", "end", "message"),
    [
        ([20, 28, 22, 22], "2025-02-21", "2025-03-21", "implausible: .* before and .* after"),
        ([20, 16, 20, 22], "2025-02-21", "2025-03-21", "implausible: a volatility of 9.7"),
        ([20, 20, 20, 40], "2025-06-20", "2025-12-19", "implausible: .* just before; check"),
    ],
)
def test_implausible_forward_variance_gets_a_warning(volatilities, start, end, message):
    with pytest.warns(vs.DataWarning, match=message):
        value(flat(volatilities), {"start": start, "end": end}, model=None)


@pytest.mark.parametrize("volatilities", [[60, 52, 42, 35], [10, 13, 18, 22]])
def test_a_steep_curve_is_plausible(volatilities):
    terms = {"start": "2025-02-21", "end": "2025-03-21"}
    assert value(flat(volatilities), terms, model=None).value  # A warning would be an error.


def test_forward_variance_that_the_band_cannot_tell_from_zero_gets_a_warning():
    chain = flat().drop(columns="implied_volatility")
    chain = chain.assign(bid_volatility=0.16, ask_volatility=0.24)
    with pytest.warns(vs.DataWarning, match="within the bids and asks it could be 0"):
        value(chain, {"start": "2025-02-21", "end": "2025-03-21"}, model=None)


@pytest.mark.filterwarnings("ignore:.*the short last return")
@pytest.mark.parametrize("model", [INDEX, JUMPY])
def test_the_quotes_alone_give_the_value_of_the_model_that_made_them(model):
    market = dated(market_of(model, np.r_[3, 10, DAYS] / 365))
    seasoned = {"start": "2025-01-15", "sampling": "weekly"}
    for shape in ({}, {"start": "2025-02-21"}, seasoned, {"sampling": "monthly"}):
        terms = shape | {"end": "2025-03-21"}  # The stated accuracy holds to three months.
        expected = vs.value_trade(TRADE | terms, CLOSES, model=model, as_of=DAY)
        valuation = value(market, terms, model=None)
        assert valuation.correction_model == "quotes"
        assert valuation.fair_strike == approx(expected.fair_strike, abs=0.04)


@pytest.mark.filterwarnings("ignore:.*rests on the model")
def test_a_fitted_model_gives_only_the_convexity_around_the_quotes_mean():
    market, terms = market_of(INDEX, DAYS / 365), {"end": "2025-02-21", "type": "volatility"}
    linear = value(market, {"end": terms["end"]}, model=None)
    valuation = value(market, terms, model=None)
    assert valuation.correction_model == "quotes; convexity by heston, fitted"
    assert valuation.expected_variance == linear.expected_variance
    expected = vs.value_trade(TRADE | terms, model=INDEX)
    assert valuation.fair_strike == approx(expected.fair_strike, abs=0.04)


def test_the_move_since_the_last_fixing_meets_the_drift_to_come():
    model = replace(INDEX, r=0.15, q=0)
    market, closes = dated(market_of(model, DAYS / 365)), CLOSES | {"2025-01-15": 3400}
    trade = TRADE | {"start": "2025-01-15", "end": "2025-02-21", "sampling": ["2025-02-21"]}
    trade |= {"annualization": 10}
    with warnings.catch_warnings(action="ignore"):  # Of so large a move.
        expected = vs.value_trade(trade, closes, model=model)
        valuation = vs.value_trade(trade, closes, market=market)
    assert valuation.fair_strike == approx(expected.fair_strike, abs=0.002)


def test_a_named_model_that_the_quotes_contradict_gets_one_warning():
    market = market_of(INDEX, DAYS / 365)
    wild = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.3, mean=-0.4, std=0.2))
    book = pd.DataFrame([TRADE | {"model": model} for model in (INDEX, wild, wild)])
    with pytest.warns(vs.DataWarning, match="one_period_excess .*likewise row") as caught:
        corrections = vs.value_book(book, market=market, as_of=DAY)["correction"]
    assert len(caught) == 1
    assert corrections[1] > corrections[0] + 1


def test_an_expiry_without_a_number_is_stepped_over():
    chain = flat()
    chain = chain[(chain["maturity"] != 150 / 365) | (chain["strike"] > SPOT)]
    with pytest.warns(UserWarning, match="no replicated strike for 0.41"):
        valuation = value(chain)
    total = np.interp(150, [59, 332], [22**2 * 59, 25**2 * 332]) / 365
    assert valuation.replicated_variance == approx(total * 252 / valuation.expected_n)
    assert len(valuation.expiry_sensitivities) == 3


def test_only_convexity_or_a_named_model_needs_a_fit():
    market = market_of(INDEX, DAYS / 365)
    for kind in ("call", "put"):  # No quote is liquid.
        market.quotes[f"{kind}_bid"] *= 0.01
    assert value(market, model=None).correction_model == "quotes"
    with pytest.raises(ValueError, match="more strikes are needed"):
        value(market, model="heston")
    with (
        pytest.warns(UserWarning, match="rests on the model"),
        pytest.raises(ValueError, match=r"cap: .* none can be fitted: .*more strikes are needed"),
    ):
        value(market, {"cap": 2.5}, model=None)


def test_the_chains_day_is_the_valuations():
    terms, later = TRADE | {"start": "2025-01-15"}, CLOSES | {"2025-01-22": 5100}
    closes = {day: 1.25 * close for day, close in CLOSES.items()}
    valuation = vs.value_trade(terms, later | closes, market=SHIPPED, model=INDEX)
    assert (str(valuation.as_of), valuation.returns_observed) == (DAY, 3)
    with pytest.warns(UserWarning, match="is of 2025-01-21, but the valuation is as of 2025-01-22"):
        rolled = vs.value_trade(terms, later | closes, market=SHIPPED, as_of="2025-01-22")
    assert 0.98 < rolled.replicated_variance / valuation.replicated_variance < 0.999
    with pytest.raises(ValueError, match="give that day's chain"):
        vs.value_trade(TRADE, market=SHIPPED, as_of="2025-01-10")
    with pytest.raises(ValueError, match=r"no close for 2025-01-21.*on the chain's day"):
        vs.value_trade(terms, dict(list(closes.items())[:-1]), market=SHIPPED)
    with pytest.warns(UserWarning, match="another underlying"):
        value(SHIPPED)


def test_as_of_dates_a_chain_that_has_no_stamp():
    chain = pd.read_csv(SHIPPED).drop(columns="quote_date")
    valuation = vs.value_trade(TRADE, market=chain, as_of=DAY)
    assert valuation.value == approx(vs.value_trade(TRADE, market=SHIPPED).value)
    with pytest.raises(ValueError, match=r"as.of"):
        vs.value_trade(TRADE, market=chain)


def test_a_finished_trade_of_any_type_is_only_discounted():
    terms = {"start": "2025-01-15", "end": DAY, "payment": "2025-02-20", "type": "volatility"}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert value(terms=terms).value == approx(
            vs.value_trade(TRADE | terms | {"rate": 0.03}, CLOSES).value
        )


def test_the_command(varswap):
    Path("trade.yaml").write_text(json.dumps(TRADE))
    command = "value", "trade.yaml", "--market", SHIPPED
    valuation = json.loads(varswap(*command, "--json", "--model", "bates", "--rate", 0.05).out)
    assert (
        valuation["value"] == vs.value_trade(TRADE, market=SHIPPED, model="bates", rate=0.05).value
    )
    assert valuation["units"]["expiry_sensitivities"] == "currency per volatility point"
    slopes = valuation["expiry_sensitivities"]
    assert max(slopes, key=slopes.get) == "2025-06-20"
    assert "give --market" in varswap(*command[:2], "--rate", 0.05).error
    assert "give --market" in varswap(*command[:2], "--model", "bates").error
    Path("chain.csv").write_bytes(SHIPPED.read_bytes())
    assert "overwrite" in varswap(*command[:3], "chain.csv", "-o", "chain.csv").error


def test_a_book_reads_the_chain_once_and_fits_nothing(varswap, monkeypatch):
    closes = {day: 1.25 * close for day, close in CLOSES.items()}
    trades = [TRADE | terms for terms in ({"start": "2025-01-15", "end": DAY}, *SHAPES)]
    expected = [vs.value_trade(trade, closes, market=SHIPPED).value for trade in trades]
    pd.DataFrame(trades).to_csv("book.csv", index=False)
    pd.Series(closes, name="Close").rename_axis("Date").to_csv("closes.csv")
    calls = []

    def counted(function):
        return lambda *given, **named: calls.append(function) or function(*given, **named)

    monkeypatch.setattr(reader, "read_chain", counted(reader.read_chain))
    for name in ("replicated_curve", "calibrate"):
        monkeypatch.setattr(quotes, name, counted(getattr(quotes, name)))
    flags = "--fixings", "closes.csv", "--market", SHIPPED
    rows = varswap("value", "book.csv", *flags).rows
    assert len(calls) == 2
    assert [float(row["value"]) for row in rows] == approx(expected)
    assert [row["correction_model"] for row in rows[:2]] == ["", "quotes"]
    for name in ("values.xlsx", "values.parquet"):
        assert not varswap("value", "book.csv", *flags, "-o", name).error
        again = varswap("value", name, *flags)
        assert "column" not in again.warnings
        assert [float(row["value"]) for row in again.rows] == approx(expected)


def test_a_chain_that_needs_the_valuation_s_options_is_opened_once(varswap, monkeypatch):
    Path("trade.yaml").write_text(json.dumps(TRADE))
    chain = pd.read_csv(SHIPPED).drop(columns="quote_date").rename(columns={"strike": "level"})
    with pd.ExcelWriter("chain.xlsx") as file:
        chain.head(3).to_excel(file, sheet_name="Old", index=False)
        chain.to_excel(file, sheet_name="New", index=False)
    expected = vs.value_trade(TRADE, market=SHIPPED, rate=0.04).value
    opened, open_path = [], Path.open

    def recorded(path, *given, **named):
        opened.append(path.name)
        return open_path(path, *given, **named)

    monkeypatch.setattr(Path, "open", recorded)
    flags = "--as-of", DAY, "--sheet", "New", "--field", "strike=level", "--rate", "4%"
    result = varswap("value", "trade.yaml", "--market", "chain.xlsx", *flags, "--json")
    assert json.loads(result.out)["value"] == approx(expected)
    assert opened.count("chain.xlsx") == 1


def test_a_field_of_both_the_book_and_the_chain_takes_a_prefix():
    book = pd.DataFrame([TRADE]).rename(columns={"strike": "K"})
    options = {"market": flat().rename(columns={"strike": "level"}), "as_of": DAY, "model": INDEX}
    with pytest.raises(vs.InputError, match=r"fields=\{'market.strike'"):
        vs.value_book(book, fields={"strike": "K"}, **options)
    valued = vs.value_book(book, fields={"strike": "K", "market.strike": "level"}, **options)
    assert valued["value"][0] == approx(value().value)
