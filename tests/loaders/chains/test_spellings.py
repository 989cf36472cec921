"""Other spellings of one chain give the same market, and what it lacks is said in one refusal."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import varswap as vs

DAY, EXPIRY = "2024-03-04", "2024-06-04"


def chain(volatility=0.2):
    strikes = np.arange(80.0, 125, 5)
    deviation = volatility / 2
    upper = np.log(100 / strikes) / deviation + deviation / 2
    calls = 100 * norm.cdf(upper) - strikes * norm.cdf(upper - deviation)
    prices = np.append(calls, calls - 100 + strikes)
    terms = {"expiry": EXPIRY, "strike": np.tile(strikes, 2), "type": np.repeat(["C", "P"], 9)}
    return pd.DataFrame(terms | {"bid": prices * 0.99, "ask": prices * 1.01}).round(4)


def assert_reads_as(expected, source, **arguments):
    quotes = vs.read_market(source, DAY, **arguments).quotes
    pd.testing.assert_frame_equal(quotes, vs.read_market(expected, DAY).quotes)


@pytest.mark.parametrize("one", ["1.0000", "1,00", "1e0"])
def test_a_type_is_any_spelling_of_one(one):
    assert_reads_as(chain(), chain().replace({"type": {"C": one, "P": f"-{one}"}}))


@pytest.mark.parametrize("mark", [-1, -99.99])
@pytest.mark.parametrize("name", ["bid", "ask"])
def test_a_mark_for_no_quote_is_a_blank(name, mark):
    marked, blank = chain(), chain()
    marked.loc[9, name], blank.loc[9, name] = mark, np.nan
    assert_reads_as(blank, marked)
    marked.loc[9, name] = -1.5
    with pytest.raises(vs.InputError, match="is a negative price"):
        vs.read_market(marked, DAY)


def test_bids_and_asks_that_are_all_marks_yield_to_prices():
    prices = chain().drop(columns="ask").rename(columns={"bid": "close"})
    assert_reads_as(prices, prices.assign(bid=-1, ask=-1))


@pytest.mark.parametrize("codes", [("call", "put"), (1, -1)])
@pytest.mark.parametrize("keys", [("results", "results"), ("page1", "page2")])
def test_json_in_pages_keeps_its_own_types(tmp_path, keys, codes):
    table = chain().assign(contract_type=np.repeat(codes, 9)).drop(columns="type")
    records = table.to_dict("records")
    path = tmp_path / "pages.json"
    path.write_text(json.dumps([{keys[0]: records[:5]}, {keys[1]: records[5:]}]))
    assert_reads_as(chain(), path)


@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_camel_case_in_one_case(case):
    wide = chain().pivot(index=["expiry", "strike"], columns="type").reset_index()
    headings = ["expirDate", "strikePx", "cBidPx", "pBidPx", "callAskPrice", "putAskPrice"]
    assert_reads_as(chain(), wide.set_axis(list(map(case, headings)), axis="columns"))


def test_joined_words_do_not_disturb_a_table_that_is_whole():
    assert_reads_as(chain(), chain().assign(TRADEDT="2024-01-02", UNDSYM="SPY"))


def test_a_digit_tells_underlyings_apart():
    table = pd.concat([chain().assign(underlying="HO1"), chain(0.3).assign(underlying="HO2")])
    table = table.assign(style="European").reset_index(drop=True)
    assert_reads_as(chain(), table, underlying="ho1")
    assert_reads_as(chain(0.3), table, underlying="HO2")
    assert_reads_as(chain(), table.head(18), underlying="HO")
    for wanted in (None, "HO"):
        with pytest.raises(vs.InputError, match=r"2 underlyings \(HO1, HO2\)"):
            vs.read_market(table, DAY, underlying=wanted)
    with pytest.raises(vs.InputError, match="no quotes on HO2, only on HO1"):
        vs.read_market(table.head(18), DAY, underlying="HO2")


def test_options_on_successive_futures_are_one_chain():
    later = chain().assign(underlying="ESM5", expiry="2025-06-04")
    table = pd.concat([chain().assign(underlying="ESM4"), later]).assign(style="European")
    with pytest.warns(vs.DataWarning, match="names ESM4, ESM5 are taken to be of one"):
        assert len(vs.read_market(table, DAY).expiries) == 2


def test_roots_that_differ_in_a_digit_are_read_together_with_a_warning():
    later = chain().assign(root="EW2", expiry="2024-06-11")
    table = pd.concat([chain().assign(root="EW1"), later]).assign(style="European")
    with pytest.warns(vs.DataWarning, match="roots EW1, EW2 are taken to be of one"):
        assert len(vs.read_market(table, DAY).expiries) == 2
    assert_reads_as(chain(), table, underlying="EW1")


@pytest.mark.parametrize("first", ["expiry", "type", "strike"])
def test_a_chain_with_no_header_is_told_so(tmp_path, first):
    path = tmp_path / "chain.csv"
    chain().set_index(first).to_csv(path, header=False)
    with pytest.raises(vs.InputError, match="row 1: there is no header row"):
        vs.read_market(path, DAY)


def test_columns_named_by_position_do_not_lose_a_row_in_silence(tmp_path):
    path = tmp_path / "chain.csv"
    chain().to_csv(path, header=False, index=False)
    fields = {name: str(at) for at, name in enumerate(chain(), start=1)}
    with pytest.warns(vs.DataWarning, match="a row is not read: there is no header row"):
        vs.read_market(path, DAY, fields=fields)


def test_a_refusal_lists_every_missing_field():
    table = chain().set_axis(["Vence", "Ejercicio", "type", "Compra", "Venta"], axis="columns")
    with pytest.raises(vs.InputError, match="no column holds strike, bid, ask, expiry or maturity"):
        vs.read_market(table, DAY)
    with pytest.raises(vs.InputError, match=r"no column holds strike, bid, ask \("):
        vs.read_market(table, DAY, expiry=EXPIRY)
