"""One chain, written in each shape and under each vendor's headings."""

import numpy as np
import pandas as pd
import pytest
from chains import INDEX, SPOT, prices

import varswap as vs
from varswap.loaders.chains.shape.vocabulary import meaning_of
from varswap.market.records import PRICES

DAY, EXPIRY, YEARS = "2024-01-04", "2024-07-04", 182 / 365
WIDE = prices(INDEX, YEARS, np.arange(2500.0, 5300, 100)).drop(columns="maturity")
FORWARD = SPOT * np.exp((INDEX.r - INDEX.q) * YEARS)


def long(call="C", put="P"):
    halves = [
        pd.DataFrame(
            {"strike": WIDE["strike"], "type": code}
            | {side: WIDE[f"{kind}_{side}"] for side in ("bid", "ask")}
        )
        for kind, code in (("call", call), ("put", put))
    ]
    return pd.concat(halves, ignore_index=True)


def headed(table, headings, **columns):
    return table.set_axis(headings.split(","), axis="columns").assign(**columns)


def read(table, *arguments, **options):
    return vs.read_market(table.assign(maturity=YEARS), *arguments, **options)


def assert_whole(market):
    np.testing.assert_allclose(market.quotes[["strike", *PRICES]], WIDE[["strike", *PRICES]])


def has_note(market, text):
    return any(text in note.lower() for note in market.notes)


@pytest.mark.parametrize(
    "headings",
    [
        "[STRIKE],[C_BID],[C_ASK],[P_BID],[P_ASK]",
        "strike,cBidPx,cAskPx,pBidPx,pAskPx",
        "Strike,Calls Bid,Calls Ask,Puts Bid,Puts Ask",
        "K,bid_call,ask_call,bid_put,ask_put",
        "Strike,Bid,Ask,Bid Put,Ask Put",
        "strikePrice,CE.bidprice,CE.askPrice,PE.bidprice,PE.askPrice",
        "STRIKE_PR,CBID,CASK,PBID,PASK",
        "Strike,Bid,Ask,Bid.1,Ask.1",
        "Strike,Bid,Ask,Bid,Ask",
    ],
)
def test_calls_and_puts_in_one_row(headings):
    assert_whole(read(headed(WIDE, headings, **{"Bid Qty": 5, "Call Bid Size": 7})))


def test_prices_tell_which_half_is_which():
    table = WIDE[["put_bid", "put_ask", "strike", "call_bid", "call_ask"]]
    market = read(headed(table, "Bid,Ask,Strike,Bid,Ask").sample(frac=1, random_state=0))
    assert_whole(market)
    assert has_note(market, "puts are taken to be on the left")


def test_a_second_bid_that_is_no_options_is_refused():
    table = long().drop(columns="type").assign(a=SPOT, b=SPOT + 1)
    with pytest.raises(vs.InputError, match="both give"):
        read(headed(table, "Strike,Bid,Ask,Bid,Ask"))


def test_a_row_above_the_header_labels_the_halves(tmp_path):
    table = WIDE[["put_bid", "put_ask", "strike", "call_bid", "call_ask"]].assign(t=YEARS)
    text = "PUTS,,,CALLS\n" + headed(table, "Bid,Ask,Strike,Bid,Ask,T").to_csv(index=False)
    path = tmp_path / "chain.csv"
    path.write_text(text + text + "Downloaded on 4 January 2024\n")
    market = vs.read_market(path)
    assert_whole(market)
    assert has_note(market, "2 rows with no strike or quote")


def test_each_half_may_have_its_own_strikes():
    puts = WIDE[["strike", "put_bid", "put_ask"]][::-1].reset_index(drop=True)
    table = pd.concat([WIDE[["strike", "call_bid", "call_ask"]], puts], axis="columns")
    assert_whole(read(headed(table, "Strike,Bid,Ask,Strike,Bid,Ask")))


def test_a_named_heading_serves_both_halves():
    fields = {"strike": "Ejercicio", "bid": "Compra", "ask": "Venta"}
    assert_whole(read(headed(WIDE, "Ejercicio,Compra,Venta,Compra,Venta"), fields=fields))


@pytest.mark.parametrize(
    ("headings", "codes"),
    [
        ("Strike,Type,PBid,PAsk", ("C", "P")),
        ("StrkPric,OptnTp,Bid Px,Ask Px", ("CE", "PE")),
        ("strike,CP,best_bid_price,best_ask_price", (1, -1)),
        ("strike,Art,bid,ask", ("Call", "Put")),
        ("details.strike_price,details.contract_type,last_quote.bid,last_quote.ask", ("c", "p")),
    ],
)
def test_a_row_an_option(headings, codes):
    assert_whole(read(headed(long(*codes), headings)))


def test_futures_are_skipped():
    futures = pd.DataFrame({"strike": [0, None], "type": ["XX", ""], "bid": 4000, "ask": 4001})
    market = read(pd.concat([futures, long()], ignore_index=True))
    assert_whole(market)
    assert has_note(market, "2 rows of futures")


@pytest.mark.parametrize("kept", ["call", "put", "out of the money"])
@pytest.mark.filterwarnings("ignore:.*do not confirm the forward")  # The strikes are few.
def test_prices_tell_the_side_that_no_column_does(kept):
    table = long("call", "put").assign(forward=FORWARD, rate=INDEX.r)
    is_out = (table["type"] == "put") == (table["strike"] < FORWARD)
    table = table[is_out if kept == "out of the money" else table["type"] == kept]
    market = read(table.drop(columns="type"))
    pd.testing.assert_frame_equal(market.quotes, read(table).quotes)
    assert has_note(market, "by their prices")


@pytest.mark.parametrize(
    "columns",
    [
        {"Exp Date": EXPIRY, "DataDate": DAY, "DTE": 1},
        {"dtExpiry": EXPIRY, "dtTrade": DAY, "Fwd": 1},
        {"XpryDt": EXPIRY, "TradDt": DAY},
        {"Maturity": EXPIRY, "Date": DAY},
        {"[DTE]": 182},
        {"Tenor": "182D"},
        {"Expiry": YEARS},
        {"Expiry (days)": 182},
    ],
)
def test_the_term_under_other_headings(columns):
    market = vs.read_market(WIDE.assign(**columns))
    assert market.expiries["maturity"][0] == pytest.approx(YEARS, abs=0.5 / 365)
    assert market.expiries["forward"][0] == pytest.approx(FORWARD)


def test_whole_numbers_under_expiry_have_no_known_unit():
    with pytest.raises(vs.InputError, match=r"head it `Expiry \(days\)`"):
        vs.read_market(WIDE.assign(Expiry=30), DAY)


@pytest.mark.parametrize(
    "columns",
    [
        {"timestamp": [f"2024-01-04 10:{minute:02}" for minute in range(len(WIDE))]},
        {"trade_date": [f"2024-01-03 10:{minute:02}" for minute in range(len(WIDE))]},
        {"timestamp": "2024-01-06 09:00"},
        {"Fwd": "n/a yet", "Risk Free Rate": 5.3, "TTM": 3, "Last": "x", "LAST": "y"},
    ],
)
def test_a_guessed_column_that_is_not_needed_changes_nothing(columns):
    table = WIDE.assign(expiry=EXPIRY)
    market, expected = (vs.read_market(each, DAY) for each in (table.assign(**columns), table))
    pd.testing.assert_frame_equal(market.expiries, expected.expiries)


def test_volatilities_are_better_than_prices_without_a_side():
    table = long().query("type == 'C'").drop(columns="type").assign(iv=0.2, forward=FORWARD)
    assert not read(table).has_prices


def test_small_premiums_do_not_pass_for_strikes_in_thousandths():
    table = long().eval(f"bid = bid / {SPOT}").eval(f"ask = ask / {SPOT}")
    with pytest.raises(vs.InputError, match="premium"):
        read(table.rename(columns={"strike": "strike_price"}))


@pytest.mark.parametrize(
    "heading",
    ["Bid Qty", "bid1Size", "underlying_bid", "UnderlyingPrice", "Vol", "cVolu", "PrvsClsgPric"],
)
def test_a_heading_that_only_looks_like_a_field(heading):
    assert meaning_of(heading) is None


def test_one_side_a_strike_is_not_taken_for_strikes_in_thousandths():
    table = long().query("(type == 'P' and strike < 2900) or (type == 'C' and strike > 5100)")
    market = read(table.rename(columns={"strike": "Strike Price"}), forward=FORWARD)
    assert market.quotes["strike"].min() == 2500


def test_expiries_in_captions_are_refused_for_that_cause():
    captions = [pd.DataFrame({"strike": [f"{day}-Jul-24; CSize 100"]}) for day in (5, 12)]
    table = pd.concat([captions[0], WIDE, captions[1], WIDE], ignore_index=True)
    with pytest.raises(vs.InputError, match="row 0: the expiries stand in captions"):
        vs.read_market(table, DAY, expiry=EXPIRY)


@pytest.mark.parametrize(
    "header",
    ["CALLS,,Strike,PUTS\nBid,Ask,,Bid,Ask\n", "CALLS,,,PUTS\nBid,Ask,,Bid,Ask\n,,Strike\n"],
)
def test_the_strikes_heading_may_stand_in_another_row(tmp_path, header):
    table = WIDE[["call_bid", "call_ask", "strike", "put_bid", "put_ask"]]
    path = tmp_path / "chain.csv"
    path.write_text(header + table.to_csv(index=False, header=False))
    assert_whole(vs.read_market(path, DAY, expiry=EXPIRY))
