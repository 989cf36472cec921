import csv
import io
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from varswap.files import cells, delimited
from varswap.files.numbers import parse_number
from varswap.files.options import ReadOptions
from varswap.files.sources import read_grid

CELLS = ["", "a", " a", "a ", "é", '"a,b"', '" a"', ' "a"', '"a\nb"', '"a""b"', 'a"b', '""', '"a"b']
LINES = st.lists(st.sampled_from(CELLS), min_size=2, max_size=3).map(",".join) | st.just("")


def filled(rows):
    return [(number, {at: cell for at, cell in enumerate(row) if cell}) for number, row in rows]


@given(st.lists(LINES, max_size=8), st.sampled_from([8, 20, 1000]))
def test_a_grid_has_the_cells_and_row_numbers_that_the_csv_module_finds(lines, stretch):
    text = "".join(f"{line}\n" for line in lines)
    reader = csv.reader(io.StringIO(text), skipinitialspace=True, strict=True)
    with patch.object(delimited, "_STRETCH", stretch):
        blocks = read_grid(Path("t.csv"), text.encode(), lambda _: 1, ReadOptions()).blocks(1)
        rows = (row for block in blocks for row in zip(block.index, block.to_numpy(), strict=True))
        try:
            records = [(row, reader.line_num + 1) for row in reader]
        except csv.Error:
            with pytest.raises(ValueError, match="check its quotes"):
                list(rows)
            return
        starts = [1, *(following for _, following in records)]
        assert filled(rows) == filled(zip(starts, (row for row, _ in records), strict=False))


PIECES = ["-", "0", "1", "234", ".", ",", "%", "e", "e-2", "/", " "]


@given(
    st.lists(st.lists(st.sampled_from(PIECES), max_size=5).map("".join), max_size=30),
    st.sampled_from([".", ",", None]),
)
def test_a_column_is_parsed_as_each_of_its_cells_would_be(texts, decimal):
    expected = np.full(len(texts), np.nan)
    for index, text in enumerate(texts):
        with suppress(ValueError):
            expected[index] = parse_number(text, decimal)
    np.testing.assert_array_equal(cells.parsed(pa.array(texts, cells.TEXT), decimal), expected)
