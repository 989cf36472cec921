"""Options that were given for another table settle only what this one leaves open."""

from datetime import date

import pandas as pd
import pytest

from varswap.files.fields import DATE, MONEY, TEXT, Field
from varswap.files.options import ReadOptions
from varswap.files.reader import read_table

FIELDS = [Field("day", DATE), Field("price", MONEY), Field("name", TEXT)]
OPTIONS = ReadOptions(
    decimal=",", date_order="dmy", encoding="cp1251", sheet="Second", is_fallback=True
)


def first_row(path):
    rows = read_table(path, FIELDS, OPTIONS).rows()
    return [rows[field.name][0] for field in FIELDS]


@pytest.mark.parametrize(
    ("row", "encoding", "expected"),
    [
        ("02/13/2024;1.25;да", "utf-8", [date(2024, 2, 13), 1.25, "да"]),
        ("01/02/2024;1,250;да", "cp1251", [date(2024, 2, 1), 1.25, "да"]),
    ],
)
def test_in_a_text_file(tmp_path, row, encoding, expected):
    (path := tmp_path / "table.csv").write_text(f"day;price;name\n{row}\n", encoding=encoding)
    assert first_row(path) == expected


@pytest.mark.parametrize("sheets", [["Only"], ["First", "Second"]])
def test_in_a_workbook(tmp_path, sheets):
    with pd.ExcelWriter(path := tmp_path / "table.xlsx") as file:
        for name in sheets:
            row = {"day": "2024-02-13", "price": 1, "name": name}
            pd.DataFrame([row]).to_excel(file, sheet_name=name, index=False)
    assert first_row(path)[2] == sheets[-1]
