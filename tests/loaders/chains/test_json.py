import json

import pandas as pd
import pytest
import vendors

import varswap as vs

DAY = "2024-06-14"


@pytest.fixture(scope="module")
def table():
    return vendors.yfinance(vendors.plain(series=vendors.SERIES[:2]))[
        ["contractSymbol", "bid", "ask"]
    ]


def saved(tmp_path, content, encoding="utf-8"):
    path = tmp_path / "chain.json"
    path.write_text(content if isinstance(content, str) else json.dumps(content), encoding)
    return path


def nested(record):
    quote = {"bid": str(record["bid"]), "ask": str(record["ask"]), "sizes": [1, 2]}
    return {"details": {"ticker": "O:" + record["contractSymbol"]}, "last_quote": quote}


def by_side(records):
    return {
        name: [record for record in records if record["contractSymbol"][-9] == name[0].upper()]
        for name in ("calls", "puts")
    }


FORMS = {
    "list": lambda records: records,
    "under keys": lambda records: {"errors": [{"code": 0}], "data": {"options": records}},
    "nested": lambda records: {"results": list(map(nested, records))},
    "by side": lambda records: {"result": [{"quote": {"bid": 1}, "options": [by_side(records)]}]},
    "repeated": lambda records: {"all": {"data": records}, "near": {"data": records[:20]}},
    "lines": lambda records: "\n".join(map(json.dumps, records)),
}


@pytest.mark.parametrize("form", FORMS)
def test_records_give_the_same_market_as_their_table(tmp_path, table, form):
    market = vs.read_market(saved(tmp_path, FORMS[form](table.to_dict("records"))), DAY)
    expected = vs.read_market(table, DAY)
    pd.testing.assert_frame_equal(market.quotes, expected.quotes)
    assert market.notes == expected.notes


def test_an_error_names_the_record(tmp_path, table):
    records = table.to_dict("records")
    records[3]["bid"] = "\ud800"
    with pytest.raises(vs.InputError, match=r"row data.options\[3\], column bid: .* not a number"):
        vs.read_market(saved(tmp_path, {"data": {"options": records}}, "utf-16"), DAY)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"data": [{"bid": 1},\n{"bid"', "not valid JSON at line 2"),
        ("[" * 100_000, "nested deeper than the limit"),
        ('[{"a":' * 50 + "1" + "}]" * 50, "nested deeper than the limit"),
        ('{"bids": [\n1, 2, 3,\n4, 5, 6],\n"asks": [1]}', "no list of records"),
        ('{"data": []}', "no list of records"),
        (json.dumps([{str(key): 1} for key in range(1001)]), "limit of 1,000 columns"),
    ],
    ids=["cut short", "endless", "deep", "columns", "empty", "wide"],
)
def test_bad_json_is_refused_in_a_line(tmp_path, text, message):
    with pytest.raises(vs.InputError, match=message):
        vs.read_market(saved(tmp_path, text), DAY)


def test_a_title_in_json_leaves_a_text_file_as_it_was(tmp_path, table):
    path = saved(tmp_path, '{"version": 1}\n' + table.to_csv(index=False))
    assert len(vs.read_market(path, DAY).quotes) == len(vs.read_market(table, DAY).quotes)
