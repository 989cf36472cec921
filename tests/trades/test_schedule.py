from datetime import date

import exchange_calendars
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import varswap as vs
from varswap.calendars.closures import UNPLANNED, unplanned_days
from varswap.loaders.trades.single_trade import read_trade
from varswap.trades.schedule import schedule_of

TRADE = {"calendar": "XNYS", "strike": 20, "vega_notional": 100_000, "implied_volatility": 20}
FLAT = vs.Heston(v0=0.04, kappa=0, theta=0.04, gamma=0, rho=0, r=0.02)


def stamps(days):
    return np.array([*days, "NaT"], "datetime64[ns]")


def trade(start, end, **terms):
    return TRADE | {"start": start, "end": end} | terms


@pytest.mark.parametrize(
    ("terms", "between"),
    [
        (trade("2024-03-22", "2024-04-12", sampling="weekly"), "04-01 04-05"),  # Good Friday.
        (trade("2024-02-02", "2024-02-21", sampling="Weekly"), "02-09 02-16"),
        (trade("2024-01-31", "2024-05-31", sampling="monthly"), "02-29 03-28 04-30"),
        (trade("2024-02-29", "2024-06-28", sampling="monthly"), "03-28 04-30 05-31"),
        (trade("2024-02-29", "2024-05-29", sampling="monthly"), "03-28 04-29"),
        (trade("2024-01-19", "2024-04-10", sampling="monthly"), "02-20 03-19"),
        (trade("2024-01-19", "2024-03-15", sampling=["2024-02-16"]), "02-16"),
        (trade("2024-05-02", "2024-05-08", calendar=["nyse", "XLON"]), "05-03 05-07"),
        (trade("2024-05-02", "2024-05-08", calendar="XNYS + XLON"), "05-03 05-07"),
        (
            trade("2024-05-02", "2024-05-06", holidays="2024-05-03", extra_days="2024-05-04"),
            "05-04",
        ),
        (trade("2090-12-29", "2091-01-03", calendar="XSHG", holidays=["2091-01-01"]), "01-02"),
    ],
)
def test_the_days_between_start_and_end(terms, between):
    schedule = schedule_of(read_trade(terms))
    assert [f"{day:%m-%d}" for day in schedule.scheduled[1:-1]] == between.split()
    assert schedule.expected_n == len(between.split()) + 1
    assert vs.value_trade(terms).fair_strike == approx(20)


@pytest.mark.parametrize(
    ("sampling", "annualization"),
    [("weekly", 52), ("monthly", 12), (["2024-02-16"], 12), ("2024-01-26, 2024-02-02", 52)],
)
def test_annualization_follows_the_sampling(sampling, annualization):
    terms = read_trade(trade("2024-01-19", "2024-03-15", sampling=sampling))
    assert schedule_of(terms).annualization == annualization


@pytest.mark.parametrize(
    "kind",
    [tuple, set, iter, pd.DatetimeIndex, pd.Series, "; ".join, str, np.array, stamps],
)
def test_any_sequence_of_dates(kind):
    days = ["2024-02-13", "2024-02-15"]
    for key in ("sampling", "holidays", "extra_days", "disrupted"):
        valuation = read_trade(trade("2024-02-12", "2024-02-16", **{key: kind(days)}))
        assert getattr(valuation, key) == {date(2024, 2, 13), date(2024, 2, 15)}


def test_business_time_follows_the_amended_calendar():
    terms = trade("2024-05-01", "2024-05-10", calendar=["XNYS", "XLON"], holidays=["2024-05-08"])
    valuation = vs.value_trade(
        terms | {"day_count": "BUS/252", "payment": "2024-05-14"}, model=FLAT
    )
    assert (valuation.expected_n, valuation.fair_strike) == (5, approx(20))
    assert valuation.discount_factor == approx(np.exp(-0.02 * 7 / 252))


@pytest.mark.parametrize("code", UNPLANNED)
def test_each_unplanned_closure_is_one_that_the_calendar_records(code):
    calendar = exchange_calendars.get_calendar(code, start="2024-01-02", end="2024-01-31")
    assert unplanned_days(code) <= {pd.Timestamp(day).date() for day in calendar.adhoc_holidays}


@pytest.mark.parametrize("code", ["XHKG", "XTKS", "XSHG", "XBOM", "XTAI", "XSES", "XIDX", "XNZE"])
def test_planned_holidays_get_no_warning(code):
    assert vs.value_trade(trade("2025-01-07", "2025-12-16", calendar=code)).fair_strike == 20


def test_an_irregular_holiday_may_still_be_listed_as_disrupted():
    terms = trade("2025-01-24", "2025-02-04", calendar="XHKG")
    assert vs.value_trade(terms).expected_n == 4
    assert vs.value_trade(terms | {"disrupted": ["2025-01-29"]}).expected_n == 5


def test_a_closure_that_does_not_touch_the_count_gets_no_warning():
    sandy = trade("2012-10-22", "2012-11-05")
    assert vs.value_trade(sandy | {"sampling": "weekly"}).expected_n == 2
    assert vs.value_trade(sandy | {"holidays": ["2012-10-29", "2012-10-30"]}).expected_n == 8
    typhoon = trade("2023-07-14", "2023-07-18", calendar=["XHKG", "XTKS"])  # On Marine Day.
    assert vs.value_trade(typhoon).expected_n == 1


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        (trade("2023-07-14", "2023-07-18", calendar="XHKG"), "special closures of 2023-07-17"),
        (trade("2024-02-12", "2024-02-15", calendar="24/7"), "7 days a week.*annualization"),
        (
            trade(
                "2024-02-05",
                "2024-03-01",
                extra_days=pd.date_range("2024-02-10", periods=3, freq="7D"),
            ),
            "6 days a week.*annualization",
        ),
        (
            trade("2024-01-19", "2024-06-21", sampling="monthly"),
            "short last return, from 2024-06-20",
        ),
        (
            trade("2090-12-29", "2091-06-01", calendar="XSHG", holidays=["2090-10-02"]),
            "any holiday in 2091",
        ),
    ],
)
def test_a_doubtful_schedule(terms, message):
    with pytest.warns(UserWarning, match=message):
        vs.value_trade(terms)


def test_the_clock():
    week = trade("2024-02-05", "2024-02-09")
    with pytest.warns(UserWarning, match="16.62 by the default ACT/365F.* 20.00 by BUS/252"):
        vs.value_trade(week, model=FLAT)
    chosen = vs.value_trade(week | {"day_count": "ACT/365F"}, model=FLAT)
    assert chosen.fair_strike == approx(16.62, abs=0.005)
    # Here BUS/252 would be the clock at fault.
    every_day = week | {"calendar": "24/7", "annualization": 365}
    assert vs.value_trade(every_day, model=FLAT).fair_strike == approx(20)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sampling": "hourly"}, "sampling: must be daily, weekly, monthly or a list"),
        ({"sampling": []}, "sampling: must be"),
        ({"sampling": ["2024-02-19"]}, "no fixing on 2024-02-19"),
        ({"sampling": ["2024-06-03"]}, "2024-06-03 is not from start to end"),
        ({"sampling": ["2024-02-15"]}, "annualization: missing"),
        ({"holidays": ["2024-02-01"]}, "start: 2024-02-01 is listed under holidays"),
        ({"holidays": "2024-02-05", "extra_days": "2024-02-05"}, "extra_days: holidays lists"),
        ({"holidays": "2024-02-05", "disrupted": "2024-02-05"}, "disrupted: holidays lists"),
        ({"calendar": []}, "no exchange is named"),
        ({"calendar": "XSHG", "end": "2090-12-29"}, "its record stops at .* under holidays"),
    ],
)
def test_a_bad_schedule_is_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        vs.value_trade(trade("2024-02-01", "2024-02-29") | changes)
