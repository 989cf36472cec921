"""The one reader of tables, driven by a list of fields."""

import pickle
import tracemalloc
from datetime import date, datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from varswap import InputError
from varswap.files.fields import DATE, FRACTION, MONEY, TEXT, TIMESTAMP, YEARS, Field, FlagKind
from varswap.files.options import ReadOptions
from varswap.files.reader import read_table

FIELDS = [
    Field("rate", FRACTION, aliases=("r",)),
    Field("maturity", YEARS, required=False),
    Field("price", MONEY, required=False),
    Field("start", DATE, required=False),
    Field("expiry", TIMESTAMP, aliases=("exdate",), required=False),
    Field("morning", FlagKind(), required=False),
    Field("note", TEXT, required=False),
]


@pytest.fixture
def read(tmp_path):
    def rows(text, **options):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return read_table(tmp_path / "t.csv", FIELDS, ReadOptions(**options)).rows()

    return rows


def test_each_kind_of_cell(read):
    rows = read(
        "A title\nR (% p.a.);Maturity (days);Price (EUR);Start;Ex-Date;Morning;Note\n"
        "3,19;73;€1.234,5;01/02/2024;13/02/2024 3:00 p.m.;1,0;first\n"
        "4%;n/a;;;;no;N/A\n"
    )
    assert rows["rate"].tolist() == [0.0319, 0.04]
    np.testing.assert_array_equal(rows["maturity"], [0.2, np.nan])
    np.testing.assert_array_equal(rows["price"], [1234.5, np.nan])
    assert rows["start"].tolist() == [date(2024, 2, 1), None]
    assert rows["expiry"].tolist() == [datetime(2024, 2, 13, 15), None]
    assert rows["morning"].tolist() == [True, False]
    assert rows["note"].tolist() == ["first", ""]


def test_a_field_without_a_column_is_blank(read):
    rows = read("r\n0.03\n")
    assert np.isnan(rows["price"][0])
    assert [rows[name][0] for name in ("start", "morning", "note")] == [None, None, ""]


def test_a_refusal_knows_its_place(read):
    with pytest.raises(
        InputError, match=r"t\.csv, row 3, column R: 'high' is not a number"
    ) as caught:
        read("R\n0.03\nhigh\n")["rate"]
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.source[-5:], error.row, error.field) == ("t.csv", 3, "rate")


def test_a_missing_column_lists_the_headings_and_the_option(read):
    with pytest.raises(InputError, match=r"headings are Zins, Wert.*fields=\{'rate': 'HEADING'\}"):
        read("Zins,Wert\n0.03,2\n")
    assert read("Zins,Wert\n0.03,2\n", fields={"r": "zins"})["rate"].tolist() == [0.03]


def test_a_named_column_displaces_the_usual_one(read):
    assert read("r,price\n0.03,0.05\n", fields={"rate": "price"})["rate"].tolist() == [0.05]
    with pytest.raises(InputError, match="columns r and rate both give rate"):
        read("r,rate\n0.03,0.05\n")
    with pytest.raises(InputError, match="no field yield"):
        read("r\n0.03\n", fields={"yield": "r"})


@pytest.mark.parametrize("unit", ["bp", "per day", "vol %", "1/day"])
def test_a_unit_that_is_not_understood_is_refused(read, unit):
    with pytest.raises(InputError, match="is not understood"):
        read(f"r ({unit})\n3\n")["rate"]


def test_an_evenly_spaced_index_of_a_parquet_file_is_a_column(tmp_path):
    frame = pd.DataFrame({"r": [0.03, 0.04]}, pd.RangeIndex(1001, 1003, name="price"))
    frame.to_parquet(tmp_path / "t.parquet")
    rows = read_table(tmp_path / "t.parquet", FIELDS, ReadOptions()).rows()
    assert rows["price"].tolist() == [1001, 1002]


def test_a_merged_cell_belongs_to_each_of_its_rows(tmp_path):
    index = pd.MultiIndex.from_product([["a", "b"], [0.03], [1, 2]], names=["note", "r", "price"])
    pd.DataFrame({"maturity": 1}, index).to_excel(tmp_path / "t.xlsx")
    rows = read_table(tmp_path / "t.xlsx", FIELDS, ReadOptions()).rows()
    assert rows["note"].tolist() == ["a", "a", "b", "b"]
    assert rows["rate"].tolist() == [0.03] * 4


def test_a_row_that_is_merged_whole_counts_once(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["r", "price"])
    book.active.append([0.03, 5])
    for cells in ("A2:A3", "B2:B3"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "t.xlsx")
    assert len(read_table(tmp_path / "t.xlsx", FIELDS, ReadOptions()).rows()) == 1


def test_a_serial_number_counts_from_its_workbooks_epoch(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.append(["r", "start"])
    book.active.append([0.03, (date(2024, 2, 12) - date(1904, 1, 1)).days])
    book.save(tmp_path / "t.xlsx")
    rows = read_table(tmp_path / "t.xlsx", FIELDS, ReadOptions()).rows()
    assert rows["start"].tolist() == [date(2024, 2, 12)]


def test_a_small_table_reserves_little_memory(read):
    tracemalloc.start()
    read("r\n0.03\n")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 20e6


def test_brackets_are_an_accountants_minus(read):
    rows = read('rate,price\n(0.7),"($1,260.5)"\n( 3% ),0.5\n')
    assert (rows["rate"].tolist(), rows["price"].tolist()) == ([-0.7, -0.03], [-1260.5, 0.5])
