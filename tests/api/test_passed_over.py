"""What a book or a price table says is read, or gets a warning."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import varswap as vs

TERMS = {"start": "2025-03-03", "end": "2025-06-20", "calendar": "XNYS"}
TERMS |= {"variance_notional": 2000, "implied_volatility": 13}
TRADE = TERMS | {"strike": 12}
VALUE = 2000 * (13**2 - 12**2)
SET = {"model": "heston", "v0": 0.04, "kappa": 2, "theta": 0.05, "gamma": 0.5, "rho": -0.7}
SET |= {"r": 0.03, "maturity": 1, "n": 252}


@pytest.fixture
def run(varswap):
    def run(command, rows, *flags, below=""):
        Path("table.csv").write_text(pd.DataFrame(rows).to_csv(index=False) + below)
        return varswap(command, "table.csv", *flags)

    return run


def values(result):
    return [float(row["value"]) for row in result.rows]


def test_a_variance_strike(run, varswap):
    terms = TERMS | {"Variance Strike": 144}
    for trade in (terms, pd.Series(terms), terms | {"strike": 12}):
        assert vs.value_trade(trade).value == approx(VALUE)
    mixed = run("value", [terms, TRADE])
    assert (values(mixed), mixed.warnings) == (approx([VALUE, VALUE]), "")
    del terms["variance_notional"]
    run("value", [terms | {"vega_notional": 48_000}], "-o", "values.csv")
    again = varswap("value", "values.csv")
    assert (values(again), again.warnings) == (approx([VALUE]), "")


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"variance_strike": -1}, "variance_strike: .*greater than 0"),
        ({"variance_strike": "1.44%"}, "give variance points"),
        ({"variance_strike (%)": 1.44}, "give variance points"),
        ({"strike (variance)": 144}, "call a strike variance_strike"),
    ],
)
def test_a_bad_variance_strike(terms, message):
    with pytest.raises(vs.InputError, match=message):
        vs.value_trade(TERMS | terms)
    with pytest.raises(vs.InputError, match=message):
        vs.value_book(pd.DataFrame([TERMS | terms]))


def test_a_trades_two_strikes_must_agree():
    with pytest.raises(vs.InputError, match="not the square of strike, 12"):
        vs.value_trade(TRADE | {"variance_strike": 400})


@pytest.mark.parametrize("own", ["144", "0.0144", "see the term sheet", "1,44%", "400"])
def test_beside_strikes_a_variance_strike_is_the_users_own(run, own):
    result = run("value", [TRADE | {"variance_strike": own}])
    assert (values(result), result.rows[0]["variance_strike"]) == (approx([VALUE]), own)
    assert ("400 is not the square of 12" in result.warnings) == bool(result.warnings)
    assert bool(result.warnings) == (own == "400")


def test_a_variance_taken_for_a_volatility_and_the_reverse(run):
    book = [TERMS | {"Var Strike": 144}]
    assert "give --field variance_strike=Var Strike" in run("value", book).error
    assert values(run("value", book, "--field", "variance_strike=Var Strike")) == approx([VALUE])
    assert "says variance" in run("value", book, "--field", "strike=Var Strike").warnings
    with pytest.warns(vs.DataWarning, match="says variance"):
        vs.value_trade(TERMS | {"strike (in variance points)": 144})
    assert "call it strike" in run("value", [TERMS | {"variance_strike": 12}]).warnings
    assert "20% is 400" in run("value", [TERMS | {"variance_strike": 0.0144}]).warnings


@pytest.mark.parametrize(
    ("heading", "cell", "advice"),
    [
        ("as_of", "2025-02-03", "valued as of 2025-03-03; --as-of"),
        ("Valuation Date", "2025-02-03", "--as-of"),
        ("fixings", "closes.csv", "--fixings"),
        ("seed", 1, "--seed"),
        ("Qty", 5, "multiply the notional"),
        ("lambda", 0.3, "jumps.intensity"),
    ],
)
def test_an_unread_column_of_a_book(run, heading, cell, advice):
    result = run("value", [TRADE | {heading: cell}])
    assert values(result) == approx([VALUE])
    assert advice in result.warnings
    with pytest.warns(vs.DataWarning, match=f"column {heading} is not read"):
        vs.value_trade(pd.Series(TRADE | {heading: cell}))


def test_a_date_that_agrees_needs_no_warning(run):
    assert not run("value", [TRADE | {"as_of": "2025-02-03"}], "--as-of", "2025-02-03").warnings


@pytest.mark.parametrize("heading", ["Dividend", "annualization", "jump_freq", "up_probability"])
def test_an_unread_column_of_a_price_table(run, heading):
    assert f"column {heading}: kept, but not used" in run("price", [SET | {heading: 1}]).warnings


@pytest.mark.parametrize("model", ["heston", "schobel_zhu"])
def test_a_variance_given_for_a_models_volatility(run, model):
    row = {"currentVar" if key == "v0" else key: x for key, x in (SET | {"model": model}).items()}
    result = run("price", [row], "--field", "v0=currentVar")
    assert ("says variance" in result.warnings) == (model == "schobel_zhu")


@pytest.mark.parametrize(("command", "row"), [("value", TRADE), ("price", SET)])
class TestComments:
    @pytest.mark.parametrize("first", [{}, {"id": "A"}])
    @pytest.mark.parametrize("comment", ["# by me, in 2024", "#note, 2024", "# a" + ", b" * 20])
    def test_prose_is_skipped(self, run, command, row, first, comment):
        result = run(command, [first | row], below=comment)
        assert (len(result.rows), result.warnings) == (1, "")

    def test_a_row_that_may_have_an_id_is_read(self, run, command, row):
        result = run(command, [{"id": name} | row for name in ("A", "#B")])
        assert len(result.rows) == 2
        assert result.warnings.count("row 3: '#B' starts with #, but may be an id") == 1
        assert not run(command, [{"id": name} | row for name in ("#1", "#2")]).warnings

    def test_a_row_that_cannot_have_an_id_is_left_out(self, run, command, row):
        result = run(command, [row], below="#" + ",".join(map(str, row.values())))
        assert len(result.rows) == 1
        assert "left out as a comment" in result.warnings

    def test_a_failed_formula_is_no_comment(self, run, command, row):
        assert "row 3" in run(command, [row, row | {next(iter(row)): "#REF!"}]).error
