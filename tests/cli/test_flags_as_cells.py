"""Flags are read and written without pandas and pyarrow, yet must act as a table's one row does."""

import io
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from varswap.files.output import csv_text
from varswap.files.records import RECORD_WRITERS
from varswap.files.writers import WRITERS, as_block
from varswap.loaders.price_tables.fields import CONSTANTS

HESTON = {"model": "Heston", "v0": "0.04", "kappa": "2", "theta": "0.040", "gamma": "0.5"}
HESTON |= {"rho": "-0.7", "r": "3%", "maturity": "1/2", "n": "126"}
SPELLINGS = ["+.5", "5.", "1E-7", "1e-00002", "0.001%", "1/3", "(0.02)", "−0.02", "-0", "０.２"]
SPELLINGS += ["'0.2", "1.234", "1 000", "1_0", "0x1", "1e999", "inf", "nan", "#N/A", "=1", "abc"]
CHANGES = [
    *({"r": text} for text in SPELLINGS),
    *({"n": text} for text in ("251.99999999999997", "1e30", "2.5", "inf")),
    *({"payoff": "var swap", "n": text} for text in ("12", "Infinity", "+inf", "∞", "-inf")),
    {"model": "=heston"},
    {"mu": "0"},
    {"mu": "1"},
    {"intensity": "1", "mean": "-10%", "std": "0.1"},
    {"payoff": "simple", "power": "3"},
]


@pytest.mark.parametrize("change", CHANGES, ids=str)
def test_flags_give_what_a_row_gives(varswap, change):
    cells = HESTON | change
    flags = [f"--{name}={text}" for name, text in cells.items()]
    names = [name for name in CONSTANTS if name in cells]  # The order of the flags' columns.
    lines = (",".join(names), ",".join(cells[name] for name in names))
    Path("set.csv").write_text("\n".join(lines), encoding="utf-8")
    for style in ("csv", "json", "table"):
        from_flags = varswap("price", *flags, "--format", style)
        from_row = varswap("price", "set.csv", "--decimal", ".", "--format", style)
        assert from_flags.out == from_row.out
        assert bool(from_flags.error) == bool(from_row.error) != bool(from_row.out)
        assert from_flags.warnings.partition(": ")[2] in from_row.warnings
        assert bool(from_flags.warnings) == bool(from_row.warnings)


@pytest.mark.parametrize(
    ("suffix", "read"), [("parquet", pd.read_parquet), ("xlsx", pd.read_excel)]
)
def test_flags_fill_a_binary_file_as_a_row_does(varswap, suffix, read):
    Path("set.csv").write_text(csv_text([list(HESTON), list(HESTON.values())]))
    varswap("price", "set.csv", "-o", f"row.{suffix}")
    varswap(
        "price", *(f"--{name}={text}" for name, text in HESTON.items()), "-o", f"flags.{suffix}"
    )
    pd.testing.assert_frame_equal(read(f"flags.{suffix}"), read(f"row.{suffix}"), check_exact=True)


@given(st.floats(), st.integers(0, 2**63 - 1), st.text('a1-=+ ",\n\ré', min_size=1))
@example(1e-6, 0, "-1")
@example(9.9e-7, 0, "-1%")
@example(9_999_999_999.0, 0, "=1")
@example(1e10, 0, " ")
def test_a_record_has_the_bytes_of_a_block(number, count, text):
    record = {"number": number, "count": count, "text": text}
    for style, write_record in RECORD_WRITERS.items():
        write_record(record, from_record := io.BytesIO())
        WRITERS[style]([as_block(record)], from_block := io.BytesIO())
        assert from_record.getvalue() == from_block.getvalue()
