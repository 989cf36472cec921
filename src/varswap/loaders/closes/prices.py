"""A column of closes as numbers, and what is wrong with each cell that gives none."""

import warnings
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from varswap.files.cells import Floats, Mask, joined, matching
from varswap.files.table import Table
from varswap.loaders.closes import words
from varswap.loaders.closes.layout import SPLIT_NUMBER, Layout


@dataclass(frozen=True)
class Prices:
    numbers: Floats  # NaN where the cell is missing or bad.
    causes: dict[int, str]  # Of the bad ones, by position.


def read_prices(layout: Layout, column: int, decimal: str | None) -> Prices:
    texts, cells = layout.texts[column], layout.rows[column]
    if matching(texts, words.CURRENCY.pattern).any():
        bare = [words.CURRENCY.sub("", c) if words.CURRENCY.search(str(c)) else c for c in cells]
        cells = pd.Series(bare, cells.index, object, column)
    table = _table(layout, cells.to_frame(), decimal)
    numbers = table.numbers_or_nan(cells).values
    if not decimal and (np.isnan(numbers) & matching(texts, r"\d[.,]\d")).any():
        # The other columns may tell 1,234 from 1.234.
        others = _table(layout, layout.rows[layout.numeric], decimal).numbers_or_nan(cells).values
        numbers = np.where(np.isnan(numbers), others, numbers)
    causes = {}
    for at in np.flatnonzero(~(np.isfinite(numbers) & (numbers > 0))).tolist():
        if numbers[at] <= 0:
            causes[at] = f"a close must be above 0, not {numbers[at]:g}"
        elif not words.is_missing(text := texts[at].as_py()):
            causes[at] = table.fault(words.CURRENCY.sub("", text))
    if layout.raw.is_comma_separated and layout.headed:
        causes |= _split_cells(layout, column)
    numbers[list(causes)] = np.nan
    return Prices(numbers, causes)


def _table(layout: Layout, evidence: pd.DataFrame, decimal: str | None) -> Table:
    table = replace(
        layout.table,
        blocks=lambda: iter([evidence]),
        decimal=decimal,
        usual_decimal=layout.raw.usual_decimal,
        is_frame=layout.raw.is_frame,
    )
    table.columns = {str(at): at for at in evidence.columns.to_numpy()}
    return table


def _split_cells(layout: Layout, column: int) -> dict[int, str]:
    """Unquoted, 5,121.84 is two cells, and moves those that follow it."""
    widths, headed = layout.widths, layout.headed
    is_wide = widths > headed
    if is_wide.all():  # Then the heading may just be short.
        splits = [_is_split(layout, at) for at in range(min(column + 1, len(layout.texts) - 1))]
        is_wide = np.any(splits, axis=0) | (widths > widths.min())
    cure = "quote any cell that holds the separator"
    causes = {
        at: f"{widths[at]} cells under a header of {headed}; {cure}"
        for at in np.flatnonzero(is_wide).tolist()
    }
    if column + 1 < len(layout.texts):
        is_split = _is_split(layout, column)
        for at in np.flatnonzero(is_split).tolist():
            whole = ",".join(text[at].as_py() for text in layout.texts[column : column + 2])
            cause = f"if {whole} is one number, put it in quotes"
            if layout.headings.labels[column + 1]:
                if is_split.all():
                    error = layout.table.error(layout.rows.index[at], cause, column)
                    warnings.warn(str(error), stacklevel=2)
                break
            causes[at] = cause
    return causes


def _is_split(layout: Layout, column: int) -> Mask:
    pairs = joined(*layout.texts[column : column + 2], separator=",")
    return matching(pairs, f"^({SPLIT_NUMBER.pattern})$")
