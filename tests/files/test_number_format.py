import json
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest

from varswap import DataWarning, InputError, read_market
from varswap.files.fields import COUNT, FRACTION, MONEY, YEARS, Field
from varswap.files.number_format import displayed
from varswap.files.options import ReadOptions
from varswap.files.reader import read_table


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.03, "General", "0.03"),
        (0.0319, "0%", "3.19%"),
        (0.03, "0.00%_)", "3%"),
        (0.03, '0.0%" p.a."', "3%"),
        (0.03, "%0.00", "3%"),
        (-0.03, r"0.00%_);[Red]\(0.00%\)", "-3%"),
        (0.03, '0.00%;-0.00%;"-";@', "3%"),
        (-0.03, "0.00%;;", "-3%"),
        (0.5, '0.00"%"', "0.5%"),
        (0.5, r"0.00\ \%", "0.5%"),
        (0.5, '0.00" ; %"', "0.5%"),
        (0.5, "0.00_%", "0.5"),
        (0.5, "0.00*%", "0.5"),
        (0.5, '0.00" at 95%"', "0.5"),
        (0.5, "0.00;0.00%", "0.5"),
        (-0.5, "0.00;0.00%", "-50%"),
        (0.5, '[Blue][<1]0%;0"%"', "50%"),
        (5, '[Blue][<1]0%;0"%"', "5%"),
    ],
)
def test_a_cell_means_what_it_displays(value, number_format, text):
    assert displayed(value, number_format) == text


@pytest.mark.parametrize("heading", ["r", "r (%)"])
def test_a_rate_is_priced_as_it_is_displayed(varswap, heading):
    book = openpyxl.Workbook()
    book.active.append([heading, "model", "v0", "mu", "sigma", "rho", "maturity", "n"])
    for value, number_format in [("3%", "@"), (0.03, "0.00%_)"), (3, '0.00"%"')]:
        book.active.append([value, "hull_white", 0.04, 0, 0.5, -0.5, 1, 4])
        book.active.cell(book.active.max_row, 1).number_format = number_format
    book.save("sets.xlsx")
    assert not varswap("price", "sets.xlsx", "--output", "out.json").error
    typed, *stored = json.loads(Path("out.json").read_bytes())
    assert stored == [typed, typed]


def read_cell(tmp_path, kind, heading, value, number_format):
    book = openpyxl.Workbook()
    book.active.append([heading])
    book.active.append([value])
    book.active["A2"].number_format = number_format
    book.save(tmp_path / "t.xlsx")
    return read_table(tmp_path / "t.xlsx", [Field("x", kind)], ReadOptions()).rows()["x"][0]


@pytest.mark.parametrize(
    ("kind", "heading", "number_format"),
    [
        (YEARS, "x", '0" months"'),
        (YEARS, "x", r"0\M"),
        (YEARS, "x", '0" day(s)"'),
        (YEARS, "x", '[=1]0" year";0" weeks"'),
        (YEARS, "x (months)", '0.0" yrs"'),
        (YEARS, "x (days)", '0" trading days"'),
        (FRACTION, "x", r"0\ \b\p"),
        (FRACTION, "x", '0" pct"'),
        (FRACTION, "x (%)", '0.0%" per month"'),
        (MONEY, "x", '"$"0.0"m"'),
        (MONEY, "x", "0K"),
        (COUNT, "x", '0" per year"'),
    ],
)
def test_a_displayed_unit_that_is_not_the_fields(tmp_path, kind, heading, number_format):
    with pytest.raises(InputError, match=r"row 2, column x.*displays .* not read in that unit"):
        read_cell(tmp_path, kind, heading, 6, number_format)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("kind", "heading", "number_format", "expected"),
    [
        (YEARS, "x", '0" years"', 6),
        (YEARS, "x", '"T = "General', 6),
        (YEARS, "x", "0.0E+00", 6),
        (YEARS, "x (months)", '0" mo."', 0.5),
        (FRACTION, "x (%)", '0.0" p.a."', 0.06),
        (FRACTION, "x", '0.0"x"', 6),
        (MONEY, "x", '#,##0.000,"k"', 6),
        (MONEY, "x", '#,##0" Kč"', 6),
        (MONEY, "x", '_([$K-455]* #,##0_);_(* "-"??_)', 6),
        (COUNT, "x", '0" days"', 6),
    ],
)
def test_words_that_change_nothing(tmp_path, kind, heading, number_format, expected):
    assert read_cell(tmp_path, kind, heading, 6, number_format) == expected


@pytest.mark.parametrize(("kind", "word"), [(YEARS, "Monate"), (COUNT, "daily")])
def test_a_word_that_may_be_a_unit_gets_a_warning(tmp_path, kind, word):
    with pytest.warns(DataWarning, match=f"displays 6 with '{word}', which is ignored"):
        assert read_cell(tmp_path, kind, "x", 6, f'0" {word}"') == 6


@pytest.mark.parametrize("is_turned", [False, True])
def test_a_matrix_whose_maturities_display_months(tmp_path, is_turned):
    rows = [["", 4500, 5000, 5500], [3, 0.25, 0.2, 0.18], [6, 0.24, 0.21, 0.19]]
    book = openpyxl.Workbook()
    for row in zip(*rows, strict=True) if is_turned else rows:
        book.active.append(row)
    for place in ("B1", "C1") if is_turned else ("A2", "A3"):
        book.active[place].number_format = '0"M"'
    book.save(tmp_path / "m.xlsx")
    with pytest.raises(InputError, match="displays 6 with 'M'"):
        read_market(tmp_path / "m.xlsx", forward=5000)


@pytest.mark.filterwarnings("error")
def test_what_openpyxl_would_drop_on_saving_needs_no_warning(tmp_path):
    read_cell(tmp_path, YEARS, "x", 6, "0")
    end = b'<extLst><ext uri="{78C0D931-6437-407d-A8EE-F0AAD7539E65}"/></extLst></worksheet>'
    with ZipFile(tmp_path / "t.xlsx") as plain, ZipFile(tmp_path / "e.xlsx", "w") as extended:
        for name in plain.namelist():
            extended.writestr(name, plain.read(name).replace(b"</worksheet>", end))
    assert read_table(tmp_path / "e.xlsx", [Field("x", YEARS)], ReadOptions()).rows()["x"][0] == 6
