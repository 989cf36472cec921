import json
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import varswap as vs

CLOSES = {"2024-02-12": 1000, "2024-02-13": 990, "2024-02-14": 1005, "2024-02-15": 1001}
BOOK = """\
id,counterparty,start,end,calendar,strike,vega_notional,side,disrupted,dividends,\
model,v0,mu,model.sigma,rho,r,implied_volatility
007,=1+1,2024-02-12,2024-02-15,XNYS,20,"100,000",,2024-02-13; 2024-02-14,,,,,,,,
008,B,2024-02-12,2024-08-01,XNYS XLON,22.5%,5000,short,,2024-02-13: 1.5,\
hull_white,0.04,0.1,0.8,-0.6,3%,
009,C,2024-02-13,2024-03-01,XNYS,20,5000,long,,,,,,,,0.02,25
"""
COMMON = {"start": "2024-02-12", "calendar": "XNYS", "strike": 20, "vega_notional": 5000}
TRADES = [
    {"end": "2024-02-15", "vega_notional": 1e5, "disrupted": ["2024-02-13", "2024-02-14"]},
    {
        "end": "2024-08-01",
        "calendar": ["XNYS", "XLON"],
        "strike": 22.5,
        "side": "short",
        "dividends": {"2024-02-13": 1.5},
        "model": vs.HullWhite(v0=0.04, mu=0.1, sigma=0.8, rho=-0.6, r=0.03),
    },
    {"start": "2024-02-13", "end": "2024-03-01", "rate": 0.02, "implied_volatility": 25},
]
EXPECTED = [vs.value_trade(COMMON | terms, CLOSES) for terms in TRADES]
VALUES = approx([valuation.value for valuation in EXPECTED], rel=1e-12)


@pytest.fixture
def value(varswap):
    pd.Series(CLOSES, name="Close").rename_axis("Date").to_csv("closes.csv")

    def run(book, *flags):
        if "\n" in book:
            Path("book.csv").write_text(book)
            book = "book.csv"
        return varswap("value", book, "--fixings", "closes.csv", *flags)

    return run


def values(result):
    return [float(row["value"]) for row in result.rows]


def test_each_row_is_valued_as_its_trade(value):
    result = value(BOOK)
    first, second, _ = result.rows
    assert (values(result), result.warnings) == (VALUES, "")
    assert (first["id"], first["counterparty"], first["sensitivity_v0"]) == ("007", "'=1+1", "")
    assert float(second["sensitivity_sigma"]) == EXPECTED[1].sensitivities["sigma"]
    assert f"{EXPECTED[1].value:,.2f}" in value(BOOK, "--format", "table").out
    assert [row["value"] for row in json.loads(value(BOOK, "--json").out)] == VALUES


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.parquet"])
def test_a_valued_book_can_be_valued_again(value, name):
    assert not value(BOOK, "-o", name).error
    again = value(name)
    assert (values(again), again.warnings) == (VALUES, "")
    assert [float(row["input_value"]) for row in again.rows] == VALUES


def test_a_regional_book(value):
    book = (
        "Start Date;End;Calendar;Strike (%);Vega Notional (EUR);Rate (%);Implied Volatility\n"
        "13.02.2024;01.03.2024;XNYS;20,0;5.000;2;25,0\n"
    )
    (row,) = value(book).rows
    assert (row["End"], row["Rate (%)"], float(row["value"])) == (
        "2024-03-01",
        "2",
        EXPECTED[2].value,
    )


def test_lists_in_parquet(value):
    terms = COMMON | TRADES[0] | {"disrupted": [date(2024, 2, 13), date(2024, 2, 14)]}
    pd.DataFrame([terms | {"calendar": ["XNYS", "XLON"]}]).to_parquet("book.parquet")
    assert values(value("book.parquet")) == [EXPECTED[0].value]


def test_trades_and_closes_in_one_workbook(varswap):
    with pd.ExcelWriter("desk.xlsx") as file:
        for name in ("Old", "Trades"):
            pd.DataFrame([COMMON | TRADES[2]]).to_excel(file, sheet_name=name, index=False)
        pd.Series(CLOSES, name="Close").rename_axis("Date").to_excel(file, sheet_name="Closes")
    command = "value", "desk.xlsx", "--fixings", "desk.xlsx", "--sheet", "Closes"
    assert "give --book-sheet" in varswap(*command).error
    assert values(varswap(*command, "--book-sheet", "Trades")) == [EXPECTED[2].value]


def test_jumps_in_columns(value):
    jumps = {"intensity": 0.11, "mean": -0.14, "std": 0.15}
    model = {"v0": 0.04, "mu": 0.1, "sigma": 0.8, "rho": -0.6}
    terms = COMMON | {"end": "2024-08-01"}
    row = terms | model | {"model": "hull_white"} | {f"jumps.{k}": x for k, x in jumps.items()}
    given = vs.with_jumps(vs.HullWhite(**model), vs.LognormalJumps(**jumps))
    valuation = value(pd.DataFrame([row]).to_csv(index=False))
    assert values(valuation) == [vs.value_trade(terms, CLOSES, model=given).value]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("22.5%", "abc", "row 3, column strike: 'abc' is not a number"),
        ("22.5%", "", "row 3, column strike: missing"),
        ("-0.6", "-6", "row 3, column rho: rho must be between"),
        ("0.8,", "-0.8,", "row 3, column model.sigma: sigma must be"),
        ("hull_white", "black", "row 3, column model: unknown model"),
        ("XLON", "MOON", "row 3, column calendar: unknown exchange 'MOON'"),
        ("2024-03-01", "2024-03-02", "row 4, column end: XNYS has no fixing on 2024-03-02"),
        ("; 2024-02-14", "; soon", "row 2, column disrupted: 'soon' is not a date"),
        (": 1.5", "", "row 3, column dividends: '2024-02-13' is not an ex-date with an amount"),
        ("C,2024-02-13", "C,2024-02-09", "row 4: closes.csv: no close for 2024-02-09"),
        ("0.02,25", "0.02,", "row 4, column model: missing from the trade"),
        ("vega_notional", "vega_notional (000s)", "the unit '000s' is not understood"),
        ("calendar", "place", "row 1: no column holds calendar; the headings are id, "),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_written(value, old, new, message):
    Path("out.csv").write_text("kept")
    assert message in value(BOOK.replace(old, new), "-o", "out.csv").error
    assert Path("out.csv").read_text() == "kept"


def test_the_closes_are_not_overwritten(value):
    assert "would overwrite the input" in value(BOOK, "-o", "closes.csv").error


@pytest.mark.parametrize(("key", "heading"), [("side", "Buy/Sell"), ("disrupted", "disrputed")])
def test_a_near_miss_is_not_ignored_in_silence(value, key, heading):
    assert (
        f"column {heading} is not read; if it holds {key}"
        in value(BOOK.replace(key, heading)).warnings
    )


def test_a_warning_is_told_once_with_its_rows(value):
    book = pd.DataFrame([COMMON | TRADES[2] | {"strike": 0.2}] * 30).to_csv(index=False)
    assert value(book).warnings == (
        "book.csv, row 2, column strike: strike is 0.2 volatility points; did you mean 20? "
        "(likewise rows 3, 4, 5, 6, 7, 8, 9, 10 and 21 more)"
    )


def test_each_symbol_has_its_own_closes(value):
    closes = pd.DataFrame({"AAA": CLOSES, "NA": dict.fromkeys(CLOSES, 50)}).rename_axis("Date")
    closes.to_csv("closes.csv")
    book = pd.DataFrame([COMMON | TRADES[0] | {"disrupted": None}] * 3)
    book["symbol"] = ["AAA", "NA", None]
    moving = vs.value_trade(book.iloc[0], CLOSES).value
    assert values(value(book.to_csv(index=False), "--symbol", "AAA")) == [moving, -1e6, moving]
    assert vs.value_trade(book.iloc[1], closes).value == -1e6


def test_a_blotter_s_words_for_a_side_and_for_no_limit(value):
    row = "2024-02-12,2024-02-15,XNYS,20,5000,SPX"
    book = "start,end,calendar,strike,vega_notional,symbol,side,cap,upper\n"
    book += f"{row},B,No,inf\n{row},S,uncapped,\n"
    long = vs.value_trade(COMMON | {"end": "2024-02-15"}, CLOSES).value
    assert values(value(book)) == approx([long, -long])


def test_python_gives_what_the_command_gives(value):
    rows = value(BOOK).rows
    frame = vs.value_book("book.csv", "closes.csv")
    assert (list(frame.columns), list(frame.index)) == (list(rows[0]), [0, 1, 2])
    assert list(frame["value"]) == VALUES


def test_a_frame_may_hold_lists_mappings_and_models():
    book = pd.DataFrame([COMMON | terms for terms in TRADES], index=["A", "A", "B"])
    valued = vs.value_book(book, CLOSES)
    assert (list(valued["value"]), list(valued.index)) == (VALUES, ["A", "A", "B"])


@pytest.mark.parametrize(
    "cells",
    [
        {"dividends": pd.Series({"2024-02-14": 1.0})},
        {"holidays": pd.DatetimeIndex(["2024-02-21"])},
        {"vega_notional": "$100,000.00", "cap": float("inf"), "side": "n/a"},
    ],
)
def test_a_cell_means_the_same_in_a_book_and_in_its_row(cells):
    book = pd.DataFrame([COMMON | TRADES[2] | cells])
    valued = vs.value_book(book, CLOSES)["value"][0]
    assert valued == vs.value_trade(book.iloc[0], CLOSES).value != EXPECTED[2].value


@pytest.mark.parametrize("kind", ["frame", "parquet", "xlsx"])
def test_an_index_holds_ids_and_terms(tmp_path, kind):
    """pandas merges the cells of `side` in a workbook."""
    book = pd.DataFrame([COMMON | TRADES[2]] * 3)
    book = book.assign(side=["short", "short", "long"], id=[7, 8, 9]).set_index(["side", "id"])
    if kind == "frame":
        valued = vs.value_book(book, CLOSES).reset_index()
    else:
        write = book.to_parquet if kind == "parquet" else book.to_excel
        write(path := tmp_path / f"book.{kind}")
        valued = vs.value_book(path, CLOSES)
    long = EXPECTED[2].value
    assert (list(valued["value"]), list(map(int, valued["id"]))) == (
        [-long, -long, long],
        [7, 8, 9],
    )


def test_any_column_can_be_named(value):
    book = BOOK.replace("strike", "K").replace("side", "Way")
    assert "give --field strike=HEADING" in value(book).error
    result = value(book, "--field", "strike=K", "--field", "side=Way", "--field", "close=Close")
    assert (values(result), result.warnings) == (VALUES, "")
    assert "there is no field colour" in value(BOOK, "--field", "colour=id").error


def test_an_error_has_its_place_and_names_a_keyword():
    book = pd.DataFrame([COMMON | TRADES[2]] * 2, index=["A", "B"])
    with pytest.raises(vs.InputError) as caught:
        vs.value_book(book.assign(strike=[20, -1]), CLOSES)
    assert (caught.value.row, caught.value.field) == ("B", "strike")
    with pytest.raises(vs.InputError, match=r"row A: no close for .* closes=\.\.\.$"):
        vs.value_book(book, as_of="2024-02-15")
    with pytest.raises(vs.InputError, match=r"no close for .* closes=\.\.\.$"):
        vs.value_trade(book.iloc[0], as_of="2024-02-15")


def test_a_key_with_a_unit_is_read_as_a_heading_is(tmp_path):
    terms = {key: x for key, x in (COMMON | TRADES[1]).items() if key not in ("model", "strike")}
    terms |= {"strike (%)": 22.5}
    parameters = {"v0 (%)": 4, "mu": 0.1, "sigma (pct)": 80, "rho": -0.6, "r (%)": "3%"}
    row = terms | parameters | {"model": "hull_white", "cap": "uncapped"}
    keys = terms | {"model": {"name": "hull_white", **parameters}}
    (path := tmp_path / "trade.yaml").write_text(json.dumps(keys))
    for trade in (row, pd.Series(row), keys, path):
        assert vs.value_trade(trade, closes=CLOSES) == EXPECTED[1]
    assert vs.value_book(pd.DataFrame([row]), CLOSES)["value"][0] == EXPECTED[1].value
    with pytest.raises(vs.InputError, match=r"rate \(bp\): the unit 'bp' is not understood"):
        vs.value_trade(COMMON | {"end": "2024-02-15", "rate (bp)": 200}, CLOSES)
