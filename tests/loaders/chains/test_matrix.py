import numpy as np
import pandas as pd
import pytest

import varswap as vs

VOLATILITIES = np.array([[0.25, 0.2, 0.18], [0.24, 0.21, 0.19]])
YEARS, STRIKES, FORWARD = [0.25, 1], [4500, 5000, 5500], 5000
QUOTES = [
    (years, strike, VOLATILITIES[i, j])
    for i, years in enumerate(YEARS)
    for j, strike in enumerate(STRIKES)
]


def read(tmp_path, text, **arguments):
    path = tmp_path / "matrix.csv"
    path.write_text(text.replace(" | ", "\n"))
    return vs.read_market(path, **arguments)


def assert_quotes(market, expected=QUOTES):
    quotes = market.quotes[["maturity", "strike", "implied_volatility"]]
    np.testing.assert_allclose(quotes.to_numpy(float), expected)


@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize("times", [YEARS, ["3M", "1Y"]])
@pytest.mark.parametrize(
    "labels", [STRIKES, [0.9, 1, 1.1], [90, 100, 110], ["90%", "100%", "110%"]]
)
def test_either_way_round_in_a_frame_or_a_file(tmp_path, is_turned, times, labels):
    frame = pd.DataFrame(VOLATILITIES, times, labels)
    frame = frame.T if is_turned else frame
    assert_quotes(vs.read_market(frame, forward=FORWARD))
    assert_quotes(read(tmp_path, "Surface | " + (100 * frame).to_csv(), forward=FORWARD))


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
def test_dates_in_a_workbook_or_parquet(tmp_path, suffix):
    days = pd.to_datetime(["2024-06-03", "2025-03-04"])
    frame = pd.DataFrame(VOLATILITIES, days, ["4500", "5000", "5500"]).assign(Fwd=FORWARD)
    path = tmp_path / f"matrix.{suffix}"
    frame.to_excel(path, startrow=2, startcol=1) if suffix == "xlsx" else frame.to_parquet(path)
    quotes = vs.read_market(path, "2024-03-04").quotes
    np.testing.assert_allclose(quotes.to_numpy(float), QUOTES, atol=0.002)


@pytest.mark.parametrize(
    "text",
    [
        "K\\T,0.25,1 | Forward,5000,5000 | 4500,25,24 | 5000,20,21 | 5500,18,19 | 6000,0,-",
        "Months;0,9;1;1,1;Forward;Source | 3;0,25;0,2;0,18;5000;a | 12;0,24;0,21;0,19;5000;b",
        # The moneyness is of a spot of 4,000, which the strikes below it show.
        ",Fwd,112.5%,125%,137.5% | ,,4500,5000,5500 | 3M,5000,25,20,18 | 1Y,5000,24,21,19",
    ],
)
def test_a_line_of_forwards(tmp_path, text):
    assert_quotes(read(tmp_path, text))


@pytest.mark.parametrize(
    "text",
    [
        "Tenor,Fwd,90%,ATM,110% | 3M,5000,25,20,18 | 1Y,5000,24,21,19",
        "T,Fwd,ATMF vol,90,110 | 0.25,5000,20,25,18 | 1,5000,21,24,19",
        ",3M,1Y | Fwd,5000,5000 | 0.9,25,24 | atm,20,21 | 1.1,18,19",
        ",Fwd,90%,ATM,110% | ,,4500,5000,5500 | 3M,5010,25,20,18 | 1Y,5030,24,21,19",
        "90%,100%,110%,Tenor,Fwd | 25,20,18,3M,5000 | 24,21,19,1Y,5000",
        "4500,5000,5500,Fwd,Years | 25,20,18,5000,0.25 | 24,21,19,5000,1",
        ",Tenor,Fwd,90%,100%,110% | 0,3M,5000,25,20,18 | 1,1Y,5000,24,21,19",
        'Tenor,Fwd,90%,100%,110% | 3M,"5,000",25,20,18 | 1Y,"$5,000",24,21,19',
        ',Fwd,90%,100%,110% | ,,"4,500","5,000","5,500" | 3M,"5,010",25,20,18 | 1Y,5030,24,21,19',
        "K,3M,1Y,Remark, | Fwd,5000,5000,, | 4500,25,24,wide, | 5000,20,21,, | 5500,18,19,,",
        "ATM vol,Fwd,90%,100%,110% | 3M,5000,25,20,18 | 1Y,5000,24,21,19",
        "Tenor;Fwd;4500;5000;5500 | 3M;5.000;25;20;18 | 1Y;5.000;24;21;19",
        "Tenor,Fwd,90%,100%,110%,120% | 3M,5000,25,20,18,-1 | 1Y,5000,24,21,19,-1",
    ],
)
def test_every_line_of_volatilities_is_read(tmp_path, text):
    assert_quotes(read(tmp_path, text))


@pytest.mark.parametrize(
    ("name", "cell"), [("12O%", 17), ("", 17), ("ATM", 20), ("Div", 0), ("Spot", 5000)]
)
def test_numbers_that_are_not_read_get_a_warning(tmp_path, name, cell):
    text = f"T,Fwd,{name},90%,100%,110% | 3M,5000,{cell},25,20,18 | 1Y,5000,{cell},24,21,19"
    with pytest.warns(vs.DataWarning, match=f"not read: {name or 'one with no label'};"):
        assert_quotes(read(tmp_path, text))


def test_an_atm_line_of_strikes_is_not_read_as_volatilities(tmp_path):
    with pytest.warns(vs.DataWarning, match="not read: ATM"):
        market = read(tmp_path, "Tenor,ATM,90%,110% | 3M,100,25,18 | 1Y,101,24,19")
    assert len(market.quotes) == 4


def test_moneyness_needs_no_forward_and_a_note_says_what_it_is_of(tmp_path):
    market = read(tmp_path, "Tenor,90,100,110 | 3M,25,20,18 | 1Y,24,21,19")
    assert_quotes(market, np.array(QUOTES) / [1, 50, 1])
    assert "over the forward" in " ".join(map(str, market.notes))


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        (",4500,5000 | 3M,25,20 | 1Y,24,21", {}, "needs the forward.*forward="),
        (",75,100,155 | 3M,25,20,18", {}, "forward=.*'moneyness': 'across'"),
        (",90,100,110 | 3M,25,20,18", {"forward": 104}, "strikes or moneyness.*'strike': 'across'"),
        (",0.9,1,1.1 | 0.5,25,20,18 | 1,24,21,19", {}, "either side.*'moneyness': 'across'"),
        (",0.9,1,1.1 | 60,25,20,18 | 120,24,21,19", {"forward": 100}, "either side"),
        ('T,Fwd,4,5,6 | 3M,"5,010",25,20,18', {}, "could be 5010 or 5.01.*decimal="),
        ("90%,100%,110% | 25,20,18 | 24,21,19", {}, "no column of the matrix holds its expiries"),
        (",10D,25D | 3M,25,20 | 1Y,24,21", {}, "deltas are not read"),
        (",90%,100% | 3M,25,20 | 1Y,24,2x", {}, "row 3.*'2x' is not a number"),
        (",90%,100% | 3M,25,20 | 6M,25,20 | 1YY,24,21", {}, "row 4: '1YY' is not a label"),
        (",90%,100% | 3M,25,20 | 3M,24,21", {}, "3M stands twice"),
        ("Plazo,Ejercicio,Compra,Venta | 0.5,90,100,110 | 1,80,100,110", {}, "no column holds"),
    ],
)
def test_what_cannot_be_told_is_refused(tmp_path, text, arguments, message):
    with pytest.raises(vs.InputError, match=message):
        read(tmp_path, text, **arguments)


def test_a_field_says_which_side_is_moneyness(tmp_path):
    market = read(
        tmp_path, ",0.9,1,1.1 | 0.5,25,20,18 | 1,24,21,19", fields={"moneyness": "across"}
    )
    assert sorted(set(market.quotes["maturity"])) == [0.5, 1]
