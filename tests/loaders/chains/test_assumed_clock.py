"""What a file says of its clock is read, and what it leaves open is warned of if it matters."""

import re
from datetime import datetime

import pandas as pd
import pytest
import vendors
from vendors import CLOSE, NEW_YORK, plain

import varswap as vs

DAY = "2024-06-14"
MONTHLY, WEEKLY = ("SPX", "2024-06-21 09:30"), ("SPXW", "2024-06-21 16:00")
TEN = datetime(2024, 6, 14, 10, tzinfo=NEW_YORK)


def options(*series, now=CLOSE):
    rows = vendors.options(plain(now, series or (MONTHLY,))).rename(columns={"kind": "type"})
    return rows.assign(expiry=rows["expiry"].dt.strftime("%Y-%m-%d"))


def nameless(*series, now=CLOSE, **columns):
    return options(*series, now=now).drop(columns=["symbol", "root"]).assign(**columns)


def settlements(*arguments, **given):
    return [f"{when:%d %H:%M}" for when in vs.read_market(*arguments, **given).expiries["expiry"]]


def with_row_times(table, start, step):
    times = pd.date_range(start, periods=len(table), freq=step)
    return table.assign(timestamp=times.strftime("%Y-%m-%d %H:%M:%S"))


@pytest.mark.parametrize(
    ("root", "columns"),
    [
        ("SPX", {"underlying": "I:SPX"}),
        ("NDX", {"secid": 102480}),
        ("NDX", {"secid": 102480, "am_set_flag": 0}),
        ("RUT", {"underlying": "Russell 2000"}),
        ("RLV", {}),
    ],
)
def test_the_symbols_own_root_is_trusted(root, columns):
    table = options((root, MONTHLY[1])).drop(columns="root").assign(**columns)
    assert settlements(table, DAY) == ["21 09:30"]


@pytest.mark.parametrize("heading", ["root", "tradingClass"])
@pytest.mark.parametrize("rival", ["symbol", "root_symbol"])
def test_the_more_exact_root_wins(heading, rival):
    table = options(MONTHLY, WEEKLY).drop(columns="symbol").rename(columns={"root": heading})
    assert settlements(table.assign(**{rival: "SPX"}), DAY) == ["21 09:30", "21 16:00"]


def test_a_less_exact_root_loses():
    assert settlements(nameless(WEEKLY, symbol="SPXW", root="SPX"), DAY) == ["21 16:00"]


def test_an_expirys_time_wins_unless_it_is_a_vendors_close():
    table = nameless(root="SPX")
    assert settlements(table.assign(expiry_datetime="2024-06-21 12:00"), DAY) == ["21 12:00"]
    assert settlements(table.assign(expiry_datetime="2024-06-21 20:00Z"), DAY) == ["21 09:30"]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"[QUOTE_READTIME]": f"{DAY} 10:00"}, TEN),
        ({"timestamp": int(TEN.timestamp())}, TEN),
        ({"quote_time": "10:00:00"}, TEN),
        ({"Time": "10:00 AM"}, TEN),
        ({"timestamp": f"{DAY} 22:00"}, CLOSE),
        ({"timestamp": "2024-06-17 10:00"}, CLOSE),
        ({"time": "regular"}, CLOSE),
    ],
)
def test_a_time_in_the_session_wins_over_its_date(columns, expected):
    table = options().assign(**columns)
    assert vs.read_market(table.assign(quote_date=DAY)).as_of == expected
    assert vs.read_market(table.assign(date=DAY), f"{DAY} 12:00").as_of.hour == 12


def test_times_beside_a_date_tell_snapshots_apart():
    table = pd.concat([options().assign(date=DAY, time=time) for time in ("10:00", "10:01")])
    with pytest.raises(vs.InputError, match="quotes of 2 times"):
        vs.read_market(table)
    assert vs.read_market(table, TEN).as_of == TEN


@pytest.mark.parametrize("heading", ["timestamp", "quote_datetime"])
@pytest.mark.parametrize("as_of", [None, DAY])
def test_rows_quoted_within_minutes_are_one_snapshot(heading, as_of):
    table = with_row_times(options(), f"{DAY} 10:00", "1s")
    market = vs.read_market(table.rename(columns={"timestamp": heading}), as_of)
    assert market.as_of == TEN + pd.Timedelta(seconds=len(table) - 1)
    assert len(market.quotes) == len(vs.read_market(options(), DAY).quotes)


def test_each_of_several_days_may_have_a_time_on_each_row():
    days = [with_row_times(options(), f"{day} 10:00", "1s") for day in ("2024-06-13", DAY)]
    assert f"{vs.read_market(pd.concat(days), DAY).as_of:%d %H}" == "14 10"


def test_rows_quoted_hours_apart_give_no_time():
    table = with_row_times(options(), f"{DAY} 09:30", "1min")
    with pytest.raises(vs.InputError, match=r"too far apart.*as_of="):
        vs.read_market(table)
    with pytest.warns(vs.DataWarning, match=r"may be of 12:17.*as_of='2024-06-14T12:17-04:00'"):
        assert vs.read_market(table, DAY).as_of == CLOSE


def test_the_warning_gives_the_move_that_the_other_reading_makes():
    with pytest.warns(vs.DataWarning, match=r"close of its date.*morning.*calendar=") as caught:
        assumed = vs.read_market(nameless(), DAY)
    assert "the exchange is unknown" in assumed.notes[-1]
    other = vs.read_market(nameless(), DAY, calendar="XNYS")
    strikes = [vs.variance_curve(market)["replicated_mid"][0] for market in (assumed, other)]
    stated = float(re.search(r"about (\S+) points", str(caught[0].message))[1])
    assert stated == pytest.approx(strikes[1] - strikes[0], abs=0.02)


@pytest.mark.parametrize(
    ("columns", "given", "said", "settled"),
    [
        ({"expiry": "2024-06-22"}, {}, "weekend", "22 16:00"),
        ({"expiry": "2024-06-19"}, {}, "holiday", "19 16:00"),
        ({}, {"as_of": "2024-06-15", "expiry": "2024-06-21 09:30"}, "last quoted", "21 09:30"),
        ({"root": "QZX", "style": "E"}, {"calendar": "XNYS"}, "am_settlement", "21 16:00"),
        ({}, {"calendar": "XETR"}, "noon", "21 17:30"),
        ({"expiry": "2024-06-20", "symbol": "SPX"}, {}, "eve of a third Friday", "20 16:00"),
        ({"expiry": "2024-06-20", "tradingClass": "SPX"}, {}, "next morning", "21 09:30"),
        ({"root": "QZX", "style": "E"}, {"as_of": "2024-06-21 10:00"}, "expired", "21 16:00"),
    ],
)
def test_an_assumption_that_matters_is_warned_of(columns, given, said, settled):
    with pytest.warns(vs.DataWarning, match=said):
        assert settlements(nameless(**columns), **{"as_of": DAY} | given) == [settled]


def test_volatilities_are_in_doubt_through_their_smile():
    strikes = pd.Series(range(80, 111))
    smile = {"strike": strikes, "forward": 100, "iv": 0.15 + 0.02 * abs(strikes - 102)}
    with pytest.warns(vs.DataWarning, match="never on a weekend"):
        vs.read_market(pd.DataFrame(smile).assign(expiry="2024-06-22"), DAY)


def test_a_third_friday_among_weeklies_needs_its_root():
    table = nameless(MONTHLY, ("SPXW", "2024-06-28 16:00"), underlying="SPX")
    with pytest.warns(vs.DataWarning, match="settle in the morning.*headed root"):
        assert settlements(table, DAY) == ["21 09:30", "28 16:00"]


def test_a_clock_that_is_known_or_does_not_matter_is_silent():
    volatilities = {"expiry": "2024-06-21", "strike": [90, 110], "forward": 100, "iv": 0.2}
    for table, settled in (
        (nameless(("SPX", "2024-12-20 09:30")), "20 16:00"),
        (nameless(am_settlement="PM"), "21 16:00"),
        (nameless(underlying="I:SPX"), "21 09:30"),
        (nameless(expiry="2024-06-20", tradingClass="SPXW"), "20 16:00"),
        (pd.DataFrame(volatilities), "21 16:00"),
    ):
        assert settlements(table, DAY) == [settled]


def test_rut_trades_overnight_since_2026(tmp_path):
    now = datetime(2026, 2, 2, 16, 15, tzinfo=NEW_YORK)
    path, table = tmp_path / "download.csv", plain(now, (("RUT", "2026-12-18 09:30"),))
    path.write_text(vendors.cboe(table, "2026-02-03 04:47"))
    assert vs.read_market(path).as_of.day == 2
    path.write_text(vendors.cboe(table, "2026-03-03 04:47"))
    with pytest.warns(vs.DataWarning, match="overnight session"):
        vs.read_market(path)


def test_calls_alone_are_weighed_too():
    calls = nameless(("SPXW", "2024-06-20 16:00"), MONTHLY).query("type == 'C'")
    with pytest.warns(vs.DataWarning) as caught:
        vs.read_market(calls, DAY, rate=0.04, forward=4000)
    assert any("move the strike of 2024-06-21" in str(each.message) for each in caught)
