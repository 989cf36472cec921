import io
from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest
import vendors
from chains import INDEX, SPOT
from vendors import CLOSE, NEW_YORK, plain

import varswap as vs
from varswap.files.options import ReadOptions
from varswap.loaders.chains.reader import read_chain
from varswap.market.records import PRICES
from varswap.parameters.chain_options import Given

DAY = "2024-06-14"


def saved(tmp_path, content, name="chain.csv", **options):
    path = tmp_path / name
    if isinstance(content, str):
        path.write_text(content, encoding="utf-8")
    elif name.endswith(".xlsx"):
        content.to_excel(path, index=False, **options)
    else:
        content.to_csv(path, index=False, **options)
    return path


def assert_is(market, table):
    columns = ["maturity", "strike", *PRICES]
    np.testing.assert_allclose(market.quotes[columns], table[columns], rtol=1e-12)
    forwards = SPOT * np.exp((INDEX.r - INDEX.q) * market.expiries["maturity"])
    np.testing.assert_allclose(market.expiries["forward"], forwards, rtol=1e-6)
    np.testing.assert_allclose(market.expiries["rate"], INDEX.r, atol=1e-5)


FRAMES = {
    "maturity": lambda table: table.drop(columns=["root", "expiry"]),
    "expiry": lambda table: table.drop(columns="maturity").assign(expiry=table["expiry"].dt.date),
    "times": lambda table: table.drop(columns=["maturity", "root"]),
    "cboe": lambda table: pd.read_csv(io.StringIO(vendors.cboe(table)), skiprows=3),
    "mirrored": lambda table: FRAMES["cboe"](table).iloc[:, ::-1],
    "yfinance": vendors.yfinance,
    "indexed": lambda table: vendors.yfinance(table).set_index("contractSymbol"),
    "datashop": vendors.datashop,
    "optionmetrics": vendors.optionmetrics,
    "divided": lambda t: vendors.optionmetrics(t).eval("strike_price = strike_price / 1000"),
}


@pytest.mark.parametrize("layout", FRAMES)
def test_every_layout_gives_the_same_market(layout):
    assert_is(vs.read_market(FRAMES[layout](plain()).sample(frac=1, random_state=0), DAY), plain())


@pytest.mark.parametrize("layout", ["expiry", "yfinance", "datashop", "optionmetrics"])
def test_files_with_decimal_commas(tmp_path, layout):
    path = saved(tmp_path, FRAMES[layout](plain()), sep=";", decimal=",")
    assert_is(vs.read_market(path, DAY), plain())


@pytest.mark.parametrize("write", [vendors.cboe, vendors.bracketed])
def test_cboe_needs_no_time(tmp_path, write):
    market = vs.read_market(saved(tmp_path, write(plain())))
    assert_is(market, plain())
    assert market.as_of == CLOSE
    assert market.expiries["root"].tolist() == [root for root, _ in vendors.SERIES]


def test_a_workbook(tmp_path):
    rows = [line.split(",") for line in vendors.cboe(plain(), "15 juin 2024 à 07:34").split("\n")]
    path = saved(
        tmp_path, pd.DataFrame(map(dict, map(enumerate, rows))), "chain.xlsx", header=False
    )
    assert_is(vs.read_market(path), plain())


def test_a_time_that_cannot_be_known_is_asked_for(tmp_path):
    for source in (saved(tmp_path, vendors.cboe(plain(), None)), vendors.yfinance(plain())):
        with pytest.raises(ValueError, match="give as_of="):
            vs.read_market(source)
        assert vs.read_market(source, "2024-06-16").as_of == CLOSE
    with pytest.warns(UserWarning, match="last trade was on 2024-06-14"):
        vs.read_market(source, "2024-06-13")


def test_the_expiries_tell_the_order_of_the_date():
    now = datetime(2024, 6, 3, 16, 15, tzinfo=NEW_YORK)
    table = vendors.datashop(plain(now), "03/06/2024")
    table["expiration"] = pd.to_datetime(table["expiration"]).dt.strftime("%d/%m/%Y")
    assert vs.read_market(table).as_of == now


def test_datashops_earlier_snapshot():
    table = vendors.datashop(plain())
    alone = table.drop(columns=["bid_eod", "ask_eod"])
    for market in (vs.read_market(table, f"{DAY} 15:45"), vs.read_market(alone)):
        assert market.as_of == CLOSE.replace(hour=15, minute=45)
        np.testing.assert_allclose(market.quotes["put_ask"], plain()["put_ask"] + 1)


def test_old_expiries_settle_before_their_saturday():
    now = datetime(2008, 2, 13, 16, 15, tzinfo=NEW_YORK)
    series = ("SPX", "2008-03-20 09:30"), ("SPX", "2008-09-19 09:30")  # Good Friday was the 21st.
    table = vendors.optionmetrics(plain(now, series), date(2008, 2, 13))
    table["exdate"] = table["exdate"].map({20080320: 20080322, 20080919: 20080920})
    table["symbol"] = np.where(table["strike_price"] > 4e6, "SXB.CT", "SZP.CA")
    assert_is(vs.read_market(table.drop(columns=["am_settlement", "secid"])), plain(now, series))


def test_one_day_and_one_underlying_must_be_chosen():
    ours = vendors.optionmetrics(plain())
    other = ours.assign(best_offer=ours["best_offer"] + 1)
    table = pd.concat(
        [other.assign(date=20240613), ours, other.assign(secid=7, exercise_style="A")]
    )
    for arguments, message in (
        ({}, "2 days.*as_of="),
        ({"as_of": "2024-06-12"}, "no quotes of 2024-06-12"),
        ({"as_of": DAY}, "2 underlyings.*underlying="),
        ({"as_of": DAY, "underlying": "NDX"}, "no quotes on NDX"),
        ({"as_of": DAY, "underlying": "7"}, "column exercise_style: 'A' marks an American"),
    ):
        with pytest.raises(ValueError, match=message):
            vs.read_market(table, **arguments)
    for name in ("108105", "^spx"):
        assert_is(vs.read_market(table, DAY, underlying=name), plain())


def test_options_on_stocks_and_funds_are_american():
    table = plain(series=vendors.SERIES[:2])
    with pytest.raises(ValueError, match="SPY are American"):
        vs.read_market(vendors.yfinance(table.assign(root="SPY")), DAY)
    with pytest.warns(UserWarning, match="American"):
        vs.read_market(vendors.yfinance(table.assign(root="XYZ")), DAY)


def test_bad_quotes_are_counted_and_move_no_forward():
    table = plain()
    at = table.index[table["strike"] == 4000]
    table.loc[at[0], PRICES] = 0
    table.loc[at[1], "call_bid"] += 50
    table.loc[at[5], ["put_bid", "put_ask"]] += 90
    expired = table.iloc[:3].assign(maturity=-0.001)
    market = vs.read_market(pd.concat([table, expired, table.iloc[:2]]))
    for count in ("6 expired", "4 repeated", "2 with no ask", "1 crossed", "1 stale"):
        assert count in market.notes[-1]
    pd.testing.assert_frame_equal(market.expiries, vs.read_market(plain()).expiries, atol=1e-5)


def test_contracts_of_other_kinds_are_dropped():
    table = vendors.datashop(plain())
    others = [table.assign(root=root, bid_eod=0.5, ask_eod=0.5) for root in ("BSZ", "SPX1")]
    assert_is(vs.read_market(pd.concat([*others, table])), plain())


def test_a_rate_replaces_the_files():
    table = plain().assign(**{"Rate (%)": 3})
    assert set(vs.read_market(table).expiries["rate"]) == {0.03}
    assert set(vs.read_market(table, rate=0).expiries["rate"]) == {0}
    with pytest.raises(ValueError, match="rate: 4 is too large"):
        vs.read_market(table, rate=4)


@pytest.mark.parametrize(
    ("heading", "cell"), [("iv", "0.25"), ("IV", "25%"), ("iv (%)", "25"), ("iv", "25")]
)
def test_volatilities_as_percents(tmp_path, heading, cell):
    path = saved(tmp_path, f"Maturity (days),strike,forward,{heading}\n73,90,100,{cell}\n")
    assert vs.read_market(path).quotes.to_numpy().tolist() == [[0.2, 90, 0.25]]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1,abc,100,0.2", "row 3, column strike: 'abc' is not a number"),
        ("1,,100,0.2", "row 3, column strike: the cell is empty"),
        ("91,95,100,0.2", "row 3, column maturity: '91' is not a maturity in years"),
        ("1,95,100,-0.2", "row 3, column iv: '-0.2' is a negative"),
        ("1,90,100,0.3", "row 3: row 2 has another quote"),
        ("1,95,120,0.2", "column forward: 100 differs"),
    ],
)
def test_a_fault_names_its_place(tmp_path, row, message):
    with pytest.raises(ValueError, match=message):
        vs.read_market(saved(tmp_path, f"maturity,strike,forward,iv\n1,90,100,0.2\n{row}\n"))


def test_missing_columns_are_named():
    with pytest.raises(ValueError, match="no column holds put_ask"):
        vs.read_market(plain().drop(columns="put_ask"))


def test_old_roots_still_tell_underlyings_apart():
    table = plain(datetime(2005, 9, 15, 16, 15, tzinfo=NEW_YORK), (("SPX", "2005-10-21 09:30"),))
    rows = vendors.datashop(table, "2005-09-15").drop(columns="underlying_symbol")
    assert_is(
        vs.read_market(rows.assign(root=np.where(rows["strike"] < 4000, "SPX", "SXB"))), table
    )
    both = pd.concat([rows, rows.assign(root="RUT", strike=rows["strike"] / 2)])
    with pytest.raises(ValueError, match="2 underlyings"):
        vs.read_market(both)
    assert_is(vs.read_market(both, underlying="SPX"), table)
    with pytest.raises(ValueError, match="SPY are American"):
        vs.read_market(rows.assign(root="SPY"))


def test_a_root_outranks_the_morning_flag_of_its_whole_index():
    rows = vendors.optionmetrics(plain()).drop(columns="am_settlement")
    symbols = vendors.options(plain())["symbol"]
    assert_is(vs.read_market(rows.assign(am_set_flag=1, symbol=symbols)), plain())


def test_a_computed_price_may_be_a_rounding_error_below_zero():
    table = plain()
    table.loc[0, ["put_bid", "put_ask"]] = -1e-11, 0.05
    assert vs.read_market(table).quotes["put_bid"][0] == 0


def test_maturities_that_look_like_days_are_warned_of():
    table = plain(series=vendors.SERIES[:2]).drop(columns="expiry")
    with pytest.warns(UserWarning, match="up to 28 are read as years"):
        vs.read_market(table.assign(maturity=(365 * table["maturity"]).round()))


@pytest.mark.parametrize("column", [{"rate": 0.24}, {"forward": SPOT}])
def test_a_rate_or_forward_that_the_quotes_contradict_is_warned_of(column):
    with pytest.warns(UserWarning, match="breaks put-call parity"):
        vs.read_market(plain().assign(**column))


@pytest.mark.parametrize(
    "mark", [{"exercise_type": "American"}, {"is_american": True}, {"ticker": "SPY"}]
)
def test_a_plain_table_may_be_marked_as_american(mark):
    with pytest.raises(ValueError, match="American"):
        vs.read_market(plain().assign(**mark))


def smile(**columns):
    return pd.DataFrame({"strike": [90], "forward": 100, "iv": 0.2} | columns)


@pytest.mark.parametrize("cell", ["2024-03-04 3:00 p.m.", "2024-03-04 21:00 CET"])
def test_a_time_means_the_same_in_a_cell_and_as_an_argument(cell):
    expected = datetime(2024, 3, 4, 15, tzinfo=NEW_YORK)
    assert vs.read_market(smile(expiry="2024-03-05 16:00", quote_datetime=cell)).as_of == expected
    assert vs.read_market(smile(expiry="2024-03-05 16:00"), cell).as_of == expected


@pytest.mark.parametrize(
    ("unit", "cell"), [("dte", 73), ("days to expiry", 73), ("year fraction", 0.2), ("m", 2.4)]
)
def test_units_in_headings(unit, cell):
    market = vs.read_market(smile(**{f"maturity ({unit})": cell, "rate (pct)": 0.5}))
    assert market.expiries[["maturity", "rate"]].iloc[0].tolist() == pytest.approx([0.2, 0.005])


def test_any_column_can_be_named():
    headings = {"expiration": "Vence", "bid_eod": "Compra", "ask_eod": "Venta"}
    table = vendors.datashop(plain()).drop(columns=["bid_1545", "ask_1545"])
    table = table.rename(columns=headings)
    with pytest.raises(vs.InputError, match=r"the headings are .*Vence.*give fields=") as refusal:
        vs.read_market(table)
    assert refusal.value.field == "bid"
    fields = {"expiry": "Vence", "bid": "Compra", "ask": "Venta"}
    assert_is(vs.read_market(table, fields=fields), plain())


def test_a_named_expiry_outranks_the_symbols():
    table = smile(symbol="SPXW240705C00090000", settles="2024-07-12")
    market = vs.read_market(table, DAY, fields={"expiry": "settles"})
    assert market.expiries["expiry"][0].date() == date(2024, 7, 12)


def test_named_volatilities_are_read_in_place_of_prices():
    table = plain().assign(forward=SPOT, vol=0.2)
    assert not vs.read_market(table, fields={"implied_volatility": "vol"}).has_prices


def test_a_fallback_time_serves_only_a_chain_that_needs_it():
    def day(table):
        reading = ReadOptions(is_fallback=True)
        market = read_chain(table, reading, Given(as_of=DAY))
        return market.as_of and str(market.as_of.date())

    undated = smile(expiry="2024-12-20")
    earlier = undated.assign(date="2024-06-13")
    assert day(undated) == day(pd.concat([earlier, undated.assign(date=DAY)])) == DAY
    assert day(earlier) == "2024-06-13"
    assert day(smile(maturity=1)) is None
