"""Which underlying a chain is on, and whether its options are European."""

from datetime import date

import pandas as pd

from varswap.errors import Option, Problem
from varswap.files.cells import Column
from varswap.files.names import first_few
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of
from varswap.loaders.chains.headings import Layout, Shape
from varswap.loaders.chains.symbols import AMERICAN, EUROPEAN, underlying_of
from varswap.market.notes import Notes

_ONE_ROOT_SINCE = date(2010, 6, 1)  # Until then an index had a root for each range of strikes.
_PRICE = r"[\d.,]+[.,]\d+"
_WHY_EUROPEAN = "early exercise breaks parity and replication, so give European options, as on SPX"


def one_underlying(
    rows: Rows, roots: Column, wanted: object, when: date | None
) -> tuple["pd.Series[bool]", str]:
    """Which rows are on the chosen underlying, and its name if the file has one."""
    columns = [_as_underlyings(column) for column in _naming_columns(rows, roots, when)]
    names = columns[0]
    held = sorted(set(names) - {""})
    listed = first_few([name[:20] for name in held], 5)
    if wanted is None and len(held) > 1:
        cause = f"there are quotes on {len(held)} underlyings ({listed})"
        choice = Problem(cause, options=[Option("underlying")], remedy="choose one with {}")
        raise rows.table.error(choice)
    if wanted is None or not held:
        return pd.Series(True, roots.index), held[0] if held else ""
    for column in columns:
        is_wanted = column == underlying_of(str(wanted))
        if is_wanted.any():
            return is_wanted, names[is_wanted].iloc[0]
    raise rows.table.error(f"there are no quotes on {wanted}, only on {listed}")


def check_european(layout: Layout, rows: Rows, underlying: str, notes: Notes) -> None:
    """Refuse options that are known to be American, and warn of those that may be."""
    styles = rows["exercise_style"].str.upper()
    cause = f"marks an American option; {_WHY_EUROPEAN}"
    rows.refuse("exercise_style", styles.str.match("A($|M)"), cause)
    rows.refuse("american", rows["american"].eq(True), cause)
    if styles.str.startswith("E").all():
        return
    if underlying in AMERICAN and layout.shape is not Shape.VOLATILITIES:
        raise rows.table.error(f"options on {underlying} are American; {_WHY_EUROPEAN}")
    if layout.is_us_listing and underlying and underlying not in EUROPEAN:
        notes.warn(
            f"the options are taken as European; if {underlying} is a stock or a fund, "
            "they are American, and the results are biased"
        )


def _naming_columns(rows: Rows, roots: Column, when: date | None) -> list[Column]:
    """The columns that name each row's underlying, the most readable first."""
    columns = []
    # Under that heading, some files give the underlying's price.
    if "underlying" in rows and not rows["underlying"].str.fullmatch(_PRICE).all():
        columns.append(rows["underlying"])
    if "secid" in rows:
        columns.append(rows["secid"])
    if columns:
        return columns
    is_old = when is not None and day_of(when) < _ONE_ROOT_SINCE
    return [_known_roots(roots) if is_old else roots]


def _as_underlyings(column: Column) -> Column:
    return column.map({text: underlying_of(text) for text in column.unique()})


def _known_roots(roots: Column) -> Column:
    """Old roots that name an underlying. The others go with it, if there is only one."""
    known = {root for root in roots.unique() if underlying_of(root) in EUROPEAN | AMERICAN}
    names = set(map(underlying_of, known))
    return roots.where(roots.isin(known), names.pop() if len(names) == 1 else "")
