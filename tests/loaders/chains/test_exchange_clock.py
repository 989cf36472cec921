"""Chains on their own exchange's clock."""

import subprocess
import sys
from datetime import date, datetime
from pathlib import Path

import pandas as pd
import pytest
import vendors
from chains import INDEX
from vendors import CLOSE, NEW_YORK, plain

import varswap as vs
from varswap.market.index_expiries import index_terms

DAY = "2024-06-14"


def long_table(*expiries, **columns):
    """A row for each option, with nothing that names an exchange."""
    rows = vendors.options(plain(series=vendors.SERIES[:1]))[["strike", "kind", "bid", "ask"]]
    rows = rows.rename(columns={"kind": "type"}).assign(**columns)
    return pd.concat([rows.assign(expiry=expiry) for expiry in expiries], ignore_index=True)


def settlements(market):
    return [when.isoformat(timespec="minutes") for when in market.expiries["expiry"]]


@pytest.mark.parametrize("name", ["", "SPX"])
def test_an_expirys_own_time_stands(name):
    table = long_table("2024-06-21T12:00+02:00", "2024-06-23T08:00Z", underlying=name)
    market = vs.read_market(table, "2024-06-17T17:30+02:00")
    hours = market.expiries["maturity"] * 365 * 24
    assert hours.tolist() == pytest.approx([90.5, 136.5])


def test_a_columns_time_completes_the_symbols_date():
    table = vendors.yfinance(plain(series=vendors.SERIES[3:5]))
    market = vs.read_market(table.assign(expiry="2024-07-19 15:00"), DAY)
    assert settlements(market) == ["2024-07-19T09:30-04:00", "2024-07-19T15:00-04:00"]


def test_us_rules_need_a_file_that_is_known_to_be_of_us_options():
    table = long_table("2025-09-19", "2025-09-28", date="2025-09-01")  # Labor Day.
    with pytest.warns(vs.DataWarning, match="the exchange is unknown"):
        unknown = vs.read_market(table)
    assert (unknown.as_of.date(), unknown.calendar) == (date(2025, 9, 1), None)
    assert settlements(unknown) == ["2025-09-19T16:00-04:00", "2025-09-28T16:00-04:00"]
    for market in (
        vs.read_market(table.assign(root="SPX")),
        vs.read_market(table.rename(columns={"type": "cp_flag"})),
        vs.read_market(table, calendar="nyse"),
    ):
        assert (market.as_of.date(), market.calendar) == (date(2025, 8, 29), "XNYS")
        assert settlements(market) == ["2025-09-19T09:30-04:00", "2025-09-26T16:00-04:00"]


def test_a_calendar_gives_the_zone_the_close_and_the_holidays():
    table = long_table("2025-04-18", "2025-06-20 13:00")  # The first is Good Friday.
    market = vs.read_market(table, "2025-03-22", calendar="XETR")
    assert (market.as_of.isoformat(), market.calendar) == ("2025-03-21T17:30:00+01:00", "XETR")
    assert settlements(market) == ["2025-04-17T17:30+02:00", "2025-06-20T13:00+02:00"]
    assert "in Berlin" in market.notes[0]


def test_a_calendar_keeps_its_hours_beyond_its_record():
    market = vs.read_market(long_table("2040-06-26"), "2026-07-31", calendar="XBOM")
    assert settlements(market) == ["2040-06-26T15:30+05:30"]


def test_a_market_that_never_closes():
    table = long_table("2020-05-23")
    market = vs.read_market(table, "2020-05-17", calendar="24/7")
    assert settlements(market) == ["2020-05-23T23:59+00:00"]
    assert market.expiries["maturity"][0] == pytest.approx(6 / 365)
    with pytest.warns(vs.DataWarning, match="24/7 has no close"):
        vs.read_market(table, "2020-05-17 08:00", calendar="24/7")


@pytest.mark.parametrize(
    ("as_of", "expiry"),
    [("2026-07-31T15:30+05:30", "2026-08-04"), ("2026-07-31", "2026-08-04T15:30+05:30")],
)
def test_another_zone_beside_a_bare_date_is_warned_of(as_of, expiry):
    with pytest.warns(vs.DataWarning, match="calendar="):
        vs.read_market(long_table(expiry), as_of, rate=0.04)
    market = vs.read_market(long_table(expiry), as_of, rate=0.04, calendar="XBOM")
    assert market.expiries["maturity"][0] == pytest.approx(4 / 365)


def test_an_unknown_calendar_is_refused():
    with pytest.raises(vs.InputError, match="calendar: unknown exchange 'Mars'"):
        vs.read_market(long_table("2024-07-05"), DAY, calendar="Mars")


def test_no_calendar_is_loaded_unless_one_is_named():
    program = (
        "import sys, varswap as vs;"
        "vs.volatility_index(vs.read_market('examples/model_chain.csv'));"
        "sys.exit('exchange_calendars' in sys.modules)"
    )
    root = Path(__file__).parents[3]
    assert subprocess.run([sys.executable, "-c", program], cwd=root, check=False).returncode == 0


def test_the_index_prefers_fridays_only_on_new_yorks_clock():
    table = long_table("2024-07-12", "2024-07-16", "2024-07-19")

    def days(**given):
        return index_terms(vs.read_market(table, DAY, **given), 30)["expiry"].dt.day.tolist()

    assert days() == [12, 19]
    assert days(calendar="XETR") == [12, 16]


def test_options_on_coins_settle_at_eight_unless_a_time_is_given():
    table = long_table("").drop(columns="expiry")
    table["name"] = "ETH-5JUL24-" + table["strike"].map("{:g}-".format) + table["type"]
    for expiry, settles in (
        (None, "08:00"),
        ("2024-07-05", "08:00"),
        ("2024-07-05 12:00", "12:00"),
    ):
        market = vs.read_market(table, f"{DAY} 20:00", calendar="24/7", expiry=expiry)
        assert settlements(market) == [f"2024-07-05T{settles}+00:00"]


def test_vix_options_settle_in_the_morning():
    table = vendors.yfinance(plain(series=(("VIXW", "2024-06-26 09:30"),)))
    assert settlements(vs.read_market(table, DAY)) == ["2024-06-26T09:30-04:00"]


def test_the_user_supplies_or_chooses_the_expiry():
    undated = long_table("").drop(columns="expiry")
    with pytest.raises(vs.InputError, match="expiry='YYYY-MM-DD'"):
        vs.read_market(undated, DAY)
    several = long_table("2024-07-05", "2024-07-12")
    for table in (undated, several):
        market = vs.read_market(table, DAY, expiry="2024-07-05 13:00")
        assert settlements(market) == ["2024-07-05T13:00-04:00"]
    with pytest.raises(vs.InputError, match="no option expires on 2024-07-08, only on 2024-07-05"):
        vs.read_market(several, DAY, expiry="2024-07-08")


@pytest.mark.parametrize("form", ["%Y%m", "%B-%Y", "%Y-%m", "%m/%Y", "%b%y"])
def test_a_month_is_no_expiry(form):
    table = long_table(*(f"{date(2024, month, 1):{form}}" for month in (7, 11)))
    with pytest.raises(vs.InputError, match=r"is a month.*expiry="):
        vs.read_market(table, DAY)
    assert settlements(vs.read_market(table, DAY, expiry="2024-11-14")) == [
        "2024-11-14T16:00-05:00"
    ]


def counted_from(year):
    table = vendors.optionmetrics(plain())
    for heading in ("date", "exdate"):
        days = pd.to_datetime(table[heading].astype(str)) - pd.Timestamp(year, 1, 1)
        table[heading] = days.dt.days
    return table


def test_day_numbers_count_from_1960_with_a_warning():
    with pytest.warns(vs.DataWarning, match="23541 under date is read as 2024-06-14"):
        assert vs.read_market(counted_from(1960)).as_of == CLOSE


@pytest.mark.parametrize("year", [1960, 1970])
def test_symbols_tell_what_day_numbers_count_from(year):
    table = counted_from(year).assign(symbol=vendors.options(plain())["symbol"])
    assert vs.read_market(table).as_of == CLOSE


def download(tmp_path, now, stamp, spot):
    path = tmp_path / "download.csv"
    path.write_text(vendors.cboe(plain(now), stamp).replace("4000.01", str(spot)))
    return path


@pytest.mark.parametrize("stamp", ["2024-06-17 04:47", "2024-06-16 22:00"])
def test_an_overnight_download_is_live_if_its_forward_has_left_the_close(tmp_path, stamp):
    now = datetime.fromisoformat(stamp).replace(tzinfo=NEW_YORK)
    with pytest.warns(vs.DataWarning, match=r"taken as live.*as_of="):
        market = vs.read_market(download(tmp_path, now, stamp, 4050))
    assert market.as_of == now
    assert market.expiries["maturity"][0] == pytest.approx(plain(now)["maturity"][0])
    assert not any("last close" in note for note in market.notes)
    with pytest.warns(vs.DataWarning, match=r"may be live.*as_of="):
        assert vs.read_market(download(tmp_path, CLOSE, stamp, 4000)).as_of == CLOSE


@pytest.mark.parametrize("stamp", ["2024-06-14 22:00", "2024-06-15 04:47", "2024-06-16 18:00"])
def test_a_download_while_nothing_trades_is_of_the_last_close(tmp_path, stamp):
    assert vs.read_market(download(tmp_path, CLOSE, stamp, 4050)).as_of == CLOSE


def test_a_trade_is_marked_on_the_day_of_the_chains_own_zone():
    table = plain(series=vendors.SERIES[-1:]).drop(columns=["root", "maturity"])
    table = table.assign(expiry="2024-12-13", date="2024-06-14T09:30+09:00")  # New York's 13th.
    trade = {"start": DAY, "end": "2024-12-13", "calendar": "XTKS", "day_count": "ACT/365F"}
    trade |= {"strike": 20, "vega_notional": 1}
    valuation = vs.value_trade(trade, market=table, calendar="XTKS", model=INDEX)
    assert valuation.as_of == date(2024, 6, 14)
    with pytest.raises(vs.InputError, match="XTKS applies only to an option chain"):
        vs.value_trade(trade, calendar="XTKS", model=INDEX)
