import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import varswap as vs

DAYS = pd.bdate_range("2024-03-01", "2024-03-22")  # Four Fridays, and no holiday.
CLOSES = pd.Series(100 * np.exp(np.random.default_rng(0).normal(0, 0.01, 16).cumsum()), DAYS)
TRADE = {
    "start": "2024-03-01",
    "end": "2024-03-22",
    "calendar": "XNYS",
    "strike": 20,
    "vega_notional": 100_000,
    "day_count": "BUS/252",
}
WEEKLY = TRADE | {"sampling": "weekly"}
FLAT = vs.Heston(v0=0.04, kappa=0, theta=0.04, gamma=0, rho=0, r=0.05)


def move(first, last, dividend=0):
    return math.log(CLOSES[f"2024-03-{last:02}"] / (CLOSES[f"2024-03-{first:02}"] - dividend))


def test_the_short_marked_at_a_quoted_strike():
    days = pd.bdate_range("2024-01-01", periods=64)
    closes = pd.Series(np.exp(0.26 / 252**0.5 * np.arange(6)), days[:6])
    terms = {"start": days[0], "end": days[-1], "calendar": "24/5", "strike": 34, "side": "short"}
    terms |= {"variance_notional": 1, "implied_volatility": "46%"}
    valuation = vs.value_trade(terms, closes)
    assert valuation.value == approx(-845.71, abs=0.005)
    assert valuation.units["value"] == "currency, to the short side"
    for key, level in (("implied_volatility", 46), ("rate", 0)):
        low, high = (vs.value_trade(terms | {key: level + h}, closes).value for h in (-1e-4, 1e-4))
        assert valuation.sensitivities[key] == approx((high - low) / 2e-4)


@pytest.mark.parametrize("cap", [None, 1.1])
def test_the_short_mirrors_the_long(cap):
    long, short = (
        vs.value_trade(TRADE | {"side": side, "cap": cap}, model=FLAT, paths=2000)
        for side in ("long", "Short")
    )
    assert (short.value, short.fair_strike) == (approx(-long.value), long.fair_strike)
    assert short.value_standard_error == approx(long.value_standard_error)
    assert short.sensitivities == approx({key: -x for key, x in long.sensitivities.items()})


@pytest.mark.parametrize(
    "dividends",
    [
        {"2024-03-01": 9, "2024-03-09": 1, "2024-03-15": 0.5, "2024-03-25": 9},
        pd.Series([1, 0.5], pd.to_datetime(["2024-03-11", "2024-03-12"])),
        pd.DataFrame({"ex": pd.to_datetime(["2024-03-11"]), "amount": [1.5]}),
        [("2024-03-12", 1), ("2024-03-12", 0.5)],
        "2024-03-11: 1, 2024-03-12=0,5",
    ],
)
def test_dividends_come_off_the_previous_fixing(dividends):
    valuation = vs.value_trade(WEEKLY | {"dividends": dividends}, CLOSES)
    squares = move(1, 8) ** 2 + move(8, 15, 1.5) ** 2 + move(15, 22) ** 2
    assert valuation.realized_variance == approx(1e4 * 52 / 3 * squares)


def test_a_disrupted_day_matters_only_if_it_is_sampled():
    valuation = vs.value_trade(WEEKLY | {"disrupted": ["2024-03-08", "2024-03-19"]}, CLOSES)
    assert valuation.realized_variance == approx(
        1e4 * 52 / 3 * (move(1, 15) ** 2 + move(15, 22) ** 2)
    )


def test_between_two_fixings_the_move_so_far_counts():
    terms, points = WEEKLY | {"dividends": {"2024-03-11": 1}}, 1e4 * 52 / 3
    valuation = vs.value_trade(terms, CLOSES, as_of="2024-03-13", model=FLAT)
    realized, x, drift = points * move(1, 8) ** 2, move(8, 13, 1), (0.05 - 0.02) / 252
    rest = (x + 2 * drift) ** 2 + (5 * drift) ** 2 + 0.04 * 7 / 252
    assert (valuation.returns_remaining, valuation.realized_variance) == (2, approx(realized))
    assert valuation.expected_variance == approx(realized + points * rest, rel=1e-12)
    quoted = vs.value_trade(terms | {"implied_volatility": 30}, CLOSES, as_of="2024-03-13")
    assert quoted.expected_variance == approx(realized + points * x**2 + 900 * 1.4 / 3)
    capped = vs.value_trade(terms | {"cap": 9}, CLOSES[:"2024-03-13"], model=FLAT)
    assert capped.value == approx(valuation.value)
    with pytest.warns(UserWarning, match="no close for 2024-03-13.* from 2024-03-08"):
        vs.value_trade(terms, CLOSES[::5], as_of="2024-03-13", model=FLAT)


def test_a_finished_trade_is_discounted_until_it_pays():
    paid, terms = vs.value_trade(TRADE, CLOSES).value, TRADE | {"payment": "2024-03-26"}
    for key, mark in (("r", {"model": FLAT}), ("rate", {"rate": "5%", "implied_volatility": 50})):
        valuation = vs.value_trade(terms | mark, CLOSES)
        assert (valuation.status, valuation.value) == (
            "finished",
            approx(paid * math.exp(-0.1 / 252)),
        )
        assert valuation.sensitivities == {key: approx(-2 / 252 * valuation.value)}
        assert vs.value_trade(terms | mark, CLOSES, as_of="2024-03-26").value == paid
    with pytest.warns(UserWarning, match="not discounted; give rate"):
        assert vs.value_trade(terms, CLOSES).value == paid


def test_a_quoted_strike_cannot_value_a_cap_as_an_option():
    with pytest.warns(UserWarning, match="no distribution"):
        valuation = vs.value_trade(TRADE | {"cap": 2, "implied_volatility": 50})
    assert (valuation.value, valuation.sensitivities["implied_volatility"]) == (
        2500 * (1600 - 400),
        0,
    )


def test_a_row_of_a_frame_is_a_trade():
    parameters = {"v0": 0.04, "kappa": 0, "theta": 0.04, "gamma": 0, "rho": 0, "model.r": 0.05}
    rows = [TRADE | {"id": 1, "model": "heston", **parameters}, TRADE | {"id": 2, "cap": 2}]
    frame = pd.DataFrame(rows).assign(start=DAYS[0], payment=pd.NaT, expected_n=np.int64(15))
    expected = vs.value_trade(TRADE, model=FLAT)
    first = frame.iloc[0]
    named = next(frame.rename(columns={"model.r": "rate"}).itertuples())
    for row in (first, first.to_dict(), frame.head(1), named, pd.Series(TRADE | {"model": FLAT})):
        assert vs.value_trade(row) == expected
    assert vs.value_trade(frame.iloc[1], CLOSES) == vs.value_trade(TRADE | {"cap": 2}, CLOSES)
    assert (
        vs.value_trade(TRADE | {"model": replace(FLAT, r=0), "cap": math.nan}).discount_factor == 1
    )
    with pytest.warns(UserWarning, match="column capp is not read; if it holds cap"):
        vs.value_trade(frame.rename(columns={"cap": "capp"}).iloc[0])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"variance_notional": 2500}, "not both"),
        ({"vega_notional": None}, "vega_notional: missing; give it, or variance_notional"),
        ({"vega_notional": -1}, "side: short"),
        ({"strike": 1e200}, "the payment overflows"),
        ({"side": "flat"}, "side: .*'long' or 'short'"),
        ({"model": FLAT, "implied_volatility": 20}, "not both"),
        ({"model": FLAT, "rate": 0.01}, "rate: a model discounts at its own r"),
        ({"payment": "2024-03-21"}, "payment: 2024-03-21 is before end"),
        ({"dividends": {"2024-03-05": 500}}, "trade: dividends: 500 on 2024-03-05 leaves nothing"),
        ({"dividends": {"2024-03-05": "2%"}}, "not a yield"),
        ({"dividends": ["2024-03-05"]}, "not an ex-date with an amount"),
        ({"var_notional": 1}, r"did you mean variance_notional\?"),
        ({"annualisation": 1}, r"did you mean annualization\?"),
        *(
            ({key: 1}, f"{key}: unknown key; the keys are")
            for key in ("as_of", "implied_variance", "dividend_yield", "date", "size")
        ),
    ],
)
def test_bad_terms_are_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        vs.value_trade(TRADE | changes, CLOSES)


def test_a_side_left_empty_in_a_file_is_not_taken_for_long(tmp_path):
    lines = [f"{key}: {value}" for key, value in TRADE.items()]
    (path := tmp_path / "trade.yaml").write_text("\n".join([*lines, "disrupted:", "cap:", "side:"]))
    with pytest.raises(ValueError, match=r"^[^\n]*: side: has no value$"):
        vs.value_trade(path, CLOSES)


def test_a_code_picks_its_closes_from_a_long_series():
    closes = pd.concat({6758: CLOSES**2, 7203: CLOSES}, names=["code", "date"])
    valuation = vs.value_trade(pd.Series(TRADE | {"symbol": 7203.0}), closes)
    assert valuation.value == approx(vs.value_trade(TRADE, CLOSES).value)


@pytest.mark.parametrize(
    "dividends",
    [pd.DataFrame({"Dividends": [2.0]}, DAYS[3:4]), [{"amount": 2, "ex_date": DAYS[3]}]],
)
def test_dividends_as_a_frame_or_as_records(dividends):
    valuation = vs.value_trade(TRADE | {"dividends": dividends}, CLOSES)
    assert valuation.value == vs.value_trade(TRADE | {"dividends": {DAYS[3]: 2}}, CLOSES).value


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"sampling": "weekly", "annualization": 252}, "weekly sampling has 52 returns a year"),
        ({"strike": 0.04}, "did you mean 4, or 20 if it is a variance"),
    ],
)
def test_a_term_in_another_unit_is_warned_of(changes, warning):
    with pytest.warns(UserWarning, match=warning):
        vs.value_trade(TRADE | changes, CLOSES)


def test_a_notional_with_two_readings_is_shown_how_to_be_written():
    with pytest.raises(ValueError, match=r"write 312\.1250 or 312125"):
        vs.value_trade(TRADE | {"vega_notional": "312.125"}, CLOSES)
