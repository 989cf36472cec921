"""A column of closes as numbers, and what is wrong with each cell that gives none."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from varswap.errors import Problem, warn
from varswap.files.blanks import is_blank
from varswap.files.cells import Floats, Mask, joined, matching
from varswap.files.fields import CURRENCY
from varswap.files.number_columns import NumberReader
from varswap.loaders.closes.layout import SPLIT_NUMBER, Layout


@dataclass(frozen=True)
class Prices:
    numbers: Floats  # NaN where the cell is blank or bad.
    faults: dict[int, Problem]  # Of the bad ones, by position.


def read_prices(layout: Layout, column: int, decimal: str | None) -> Prices:
    numbers = _numbers(layout, column, decimal)
    reader = _reader(layout, decimal)
    faults = {}
    for at in np.flatnonzero(~_is_price(numbers)).tolist():
        text = layout.texts[column][at].as_py()
        if numbers[at] <= 0:
            faults[at] = Problem(f"a close must be above 0, not {numbers[at]:g}")
        elif not is_blank(text):
            faults[at] = reader.fault(re.sub(CURRENCY, "", text))
    if layout.raw.is_comma_separated and layout.heading_width:
        faults |= _rows_too_wide(layout, column) | _split_closes(layout, column)
    numbers[list(faults)] = np.nan
    return Prices(numbers, faults)


def prices_or_nan(layout: Layout, column: int, decimal: str | None) -> Floats:
    """For a column that may not be the closes, so that its faults do not matter."""
    numbers = _numbers(layout, column, decimal)
    return np.where(_is_price(numbers), numbers, np.nan)


def _is_price(numbers: Floats) -> Mask:
    return np.isfinite(numbers) & (numbers > 0)


def _numbers(layout: Layout, column: int, decimal: str | None) -> Floats:
    texts, cells = layout.texts[column], layout.rows[column]
    has_currency = matching(texts, CURRENCY)
    if has_currency.any():
        cells = cells.astype(object)
        cells[has_currency] = [re.sub(CURRENCY, "", str(cell)) for cell in cells[has_currency]]
    own = cells.to_frame()
    numbers, _ = _reader(layout, decimal, own).read(cells)
    if decimal or not matching(texts, r"\d[.,]\d{3}\b").any():
        return numbers
    # Where the closes do not tell 1,234 from 1.234, the other columns may.
    informed, _ = _reader(layout, decimal, own, layout.rows[layout.numeric]).read(cells)
    return np.where(np.isnan(informed), numbers, informed)


def _reader(layout: Layout, decimal: str | None, *evidence: pd.DataFrame) -> NumberReader:
    return NumberReader(
        evidence=lambda: iter(evidence),
        given_mark=decimal,
        usual_mark=layout.raw.usual_decimal,
        is_frame=layout.raw.is_frame,
    )


def _rows_too_wide(layout: Layout, column: int) -> dict[int, Problem]:
    """Unquoted, 5,121.84 is two cells, and moves those that follow it."""
    widths = layout.widths
    is_wide = widths > layout.heading_width
    if is_wide.all():  # Then the heading may just be short.
        up_to_close = range(min(column + 1, len(layout.texts) - 1))
        has_split_number = np.any([_is_split(layout, at) for at in up_to_close], axis=0)
        is_wide = has_split_number | (widths > widths.min())
    remedy = "quote any cell that holds the separator"
    return {
        at: Problem(f"{widths[at]} cells under a header of {layout.heading_width}; {remedy}")
        for at in np.flatnonzero(is_wide).tolist()
    }


def _split_closes(layout: Layout, column: int) -> dict[int, Problem]:
    """The closes that may run on into the next column, if that has no heading of its own."""
    following = column + 1
    if following == len(layout.texts):
        return {}

    def problem(position: int) -> Problem:
        whole = ",".join(layout.texts[at][position].as_py() for at in (column, following))
        return Problem(f"if {whole} is one number, put it in quotes")

    is_split = _is_split(layout, column)
    if not layout.headings.labels[following]:
        return {at: problem(at) for at in np.flatnonzero(is_split).tolist()}
    if is_split.all():
        warn(layout.cell_problem(problem(0), column, 0, "close"))
    return {}


def _is_split(layout: Layout, column: int) -> Mask:
    pairs = joined(*layout.texts[column : column + 2], separator=",")
    return matching(pairs, f"^({SPLIT_NUMBER.pattern})$")
