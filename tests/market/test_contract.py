"""The contract's own strike, and the term structure that it shares with the marks."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from chains import INDEX, SPOT, market_of
from pytest import approx

import varswap as vs

JUMPY = vs.with_jumps(INDEX, vs.LognormalJumps(intensity=0.5, mean=-0.15, std=0.1))
FRIDAY = "2025-01-17"  # New York is shut on the Monday after.
EXPIRIES = ["2025-01-21 16:00", "2025-01-24 16:00", "2025-02-21 09:30", "2025-02-21 16:00"]
EXPIRIES += ["2025-03-21 09:30", "2025-06-20 09:30"]
TERMS = {"calendar": "XNYS", "strike": 20, "vega_notional": 1e5, "day_count": "ACT/365F"}


def chain(stamp, expiries=EXPIRIES, model=INDEX, calendar="XNYS", zone="America/New_York"):
    as_of, expiries = pd.Timestamp(stamp, tz=zone), pd.DatetimeIndex(expiries, tz=zone)
    market = market_of(model, (expiries - as_of) / pd.Timedelta(days=365), count=60)
    dated = market.expiries.assign(expiry=expiries)
    return replace(market, as_of=as_of.to_pydatetime(), expiries=dated, calendar=calendar)


def mark(market, start, end, **terms):
    trade = TERMS | {"start": start, "end": end} | terms
    return vs.value_trade(trade, {FRIDAY: SPOT}, market=market)


def moved(market, row, shift, half_width):
    """As volatilities of 20, with a band of 1% of them, but for this row of the expiries."""
    mid = np.where(market.quotes["maturity"] == market.expiries["maturity"][row], 0.2 + shift, 0.2)
    band = np.where(mid == 0.2, 0.002, half_width)
    quotes = market.quotes[["maturity", "strike"]].assign(
        implied_volatility=mid, bid_volatility=mid - band, ask_volatility=mid + band
    )
    return replace(market, quotes=quotes)


# In two days, a jump is beyond the strikes.
@pytest.mark.filterwarnings("ignore:.*(wing_allowance|missing wings|unquoted strikes)")
@pytest.mark.parametrize(
    "stamp", [f"{FRIDAY} 16:15", f"{FRIDAY} 11:00", f"{FRIDAY} 21:00", "2025-01-19 21:00"]
)
def test_the_contracts_strike_is_the_mark_of_that_trade(stamp):
    market = chain(stamp, model=JUMPY)
    curve = vs.variance_curve(market)
    assert curve["returns"].tolist() == [1, 4, 23, 23, 43, 105]
    for row in curve.itertuples():
        valuation = mark(market, FRIDAY, row.expiry.date())
        assert valuation.expected_n == row.returns
        assert valuation.fair_strike == approx(row.contract_strike, abs=1e-9)


@pytest.mark.parametrize("model", [INDEX, JUMPY])
def test_the_contracts_strike_is_that_of_the_model_that_made_the_chain(model):
    curve = vs.variance_curve(chain(f"{FRIDAY} 16:00", model=model))
    for row in curve[curve["maturity"] <= 0.25].itertuples():  # The stated accuracy holds so far.
        times = vs.observation_times("XNYS", FRIDAY, row.expiry.date())
        variance = 252 / row.returns * vs.expected_squared_returns(model, times)
        assert row.contract_strike == approx(100 * math.sqrt(variance), abs=0.04)


def test_intraday_quotes_leave_out_the_rest_of_their_day():
    market = moved(chain(f"{FRIDAY} 11:00", [f"{FRIDAY} 16:00", *EXPIRIES]), 0, 0.1, 0.002)
    today, tuesday = vs.variance_curve(market).head(2).itertuples()
    assert today.returns == 0
    assert math.isnan(today.contract_strike)
    total = 20**2 * tuesday.maturity - 30**2 * today.maturity
    assert tuesday.contract_strike == approx(math.sqrt(252 * total), abs=0.02)


def test_returns_are_counted_on_the_chains_calendar_or_else_on_new_yorks():
    expiries = ["2025-01-24 17:30", "2025-02-21 17:30"]
    market = chain(f"{FRIDAY} 17:30", expiries, calendar="XETR", zone="Europe/Berlin")
    curve = vs.variance_curve(market)
    assert curve["returns"].tolist() == [5, 25]
    valuation = mark(market, FRIDAY, "2025-02-21", calendar="XETR")
    assert valuation.fair_strike == approx(curve["contract_strike"][1])
    unknown = chain(f"{FRIDAY} 16:15", calendar=None)
    assert vs.variance_curve(unknown)["returns"].tolist()[:3] == [1, 4, 23]


def test_a_chain_without_dates_has_no_contract():
    curve = vs.variance_curve(market_of(INDEX, [0.25]))
    assert curve[["returns", "contract_strike"]].isna().all(axis=None)


@pytest.mark.parametrize(("half_width", "used"), [(0.002, 3), (0.03, 2)])
def test_a_day_has_one_point_the_last_unless_its_band_is_much_wider(half_width, used):
    market = moved(chain(f"{FRIDAY} 16:15"), 3, 0.005, half_width)
    slopes = list(mark(market, FRIDAY, "2025-02-21").expiry_sensitivities.values())
    assert len(slopes) == len(EXPIRIES)
    assert np.argmax(slopes) == used
    assert slopes[5 - used] == 0


def test_forward_starts_do_not_jump_at_a_day_with_two_series():
    market = moved(chain(f"{FRIDAY} 16:15"), 3, 0.02, 0.002)
    eve, day = (mark(market, start, "2025-03-21") for start in ("2025-02-20", "2025-02-21"))
    # The day between them has its share of the variance from 24 January, and no more.
    one_day = (22**2 * 35 - 20**2 * 7) / 365 / 28
    totals = [each.replicated_variance * each.expected_n / 252 for each in (eve, day)]
    assert totals[0] - totals[1] == approx(one_day, rel=0.01)
