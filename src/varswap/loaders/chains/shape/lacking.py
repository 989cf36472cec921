"""What a table lacks to be a chain: some fields, or its whole header."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from varswap.errors import InputError, Option, Problem
from varswap.files.blanks import is_blank
from varswap.files.grid import HEADER_WITHIN
from varswap.files.reader import Table
from varswap.files.sources import RawTable
from varswap.loaders.chains.quotes.kinds import lacking_quotes
from varswap.loaders.chains.shape.contents import Cells
from varswap.loaders.chains.shape.matrix.axes import label_of
from varswap.loaders.chains.shape.matrix.finding import is_row_count

_QUOTES_NEEDED = (
    "a chain needs bid and ask, price, implied_volatility, or bid_volatility and "
    "ask_volatility; with call_ and put_ before them where a call and a put share a row"
)


def lacking_fields(
    table: Table, cells: Cells, prefixes: Sequence[str], *, has_expiry: bool
) -> list[str]:
    """Options' symbols give the strike and the expiry. With `has_expiry`, the user gives that."""
    lacking = lacking_quotes(table, prefixes)
    has_symbols = "symbol" in table and cells.holds_symbols(table.columns["symbol"])
    if not has_symbols and "strike" not in table:
        lacking.insert(0, "strike")
    if not (has_symbols or has_expiry or "expiry" in table or "maturity" in table):
        lacking.append("expiry")
    return lacking


def check_can_be_read(table: Table, lacking: list[str], prefixes: Sequence[str]) -> None:
    """An expiry alone, or what a few symbols may give, is asked for once the rows are read."""
    lacks_quotes = bool(lacking_quotes(table, prefixes))
    if not lacks_quotes and ("strike" in table or "symbol" in table):
        return
    names = ["expiry or maturity" if name == "expiry" else name for name in lacking]
    cause = f"no column holds {', '.join(names)}"
    if not lacks_quotes:
        raise table.missing_all(lacking, cause)
    problem = table.missing_all(lacking, f"{cause} ({_QUOTES_NEEDED})").problem
    others = [
        Option("fields", {prefixes[0] + name: "HEADING"})
        for name in ("price", "implied_volatility")
    ]
    remedy = "to name the columns, give {}"
    raise InputError.of(replace(problem, options=[*problem.options, *others], remedy=remedy))


def missing_header(raw: RawTable) -> Problem | None:
    """The supposed header is a row of quotes if each of its cells is like those below it."""
    kinds = list(map(label_of, raw.header))
    if raw.header_row is None or sum(map(bool, kinds)) < 2 or is_row_count(raw.header):
        return None
    if any(2 * sum(map(bool, row.cells)) > len(raw.header) for row in raw.titles):
        return None  # That row is the header, though it has gaps and no heading is known.
    below = next(raw.blocks(), pd.DataFrame()).head(HEADER_WITHIN)
    if below.empty:
        return None
    for position, (_, column) in enumerate(below.items()):
        usual = {label_of(cell) for cell in map(str, column) if not is_blank(cell)}
        is_gap = position > 0 and is_blank(raw.header[position])
        if usual and not is_gap and kinds[position] not in usual:
            return None
    return Problem(
        "there is no header row, since this row holds values like those below it; "
        "add a first row that names each column, such as expiry,strike,type,bid,ask",
        source=raw.place,
        row=raw.header_row,
    )
