"""Which underlying a chain is on, and whether its options are European."""

from datetime import date

import numpy as np
import pandas as pd

from varswap.errors import Option, Problem
from varswap.files.cells import Column
from varswap.files.names import first_few
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of
from varswap.loaders.chains.symbols import AMERICAN, EUROPEAN, underlying_of
from varswap.market.notes import Notes

_ONE_ROOT_SINCE = date(2010, 6, 1)  # Until then an index had a root for each range of strikes.
_PRICE = r"[\d.,]+[.,]\d+"
_FEWEST_PAIRS = 9
_LEAST_BEND = 5e-4  # Of the strike. Rounding to cents can bend parity by less.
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


def check_european(rows: Rows, underlying: str) -> None:
    """Refuse options that the table marks as American, and prices of well-known American ones."""
    styles = rows["exercise_style"].str.upper()
    cause = f"marks an American option; {_WHY_EUROPEAN}"
    rows.refuse("exercise_style", styles.str.match("A($|M)"), cause)
    rows.refuse("american", rows["american"].eq(True), cause)
    if _must_be_priced(rows):
        _refuse_well_known(rows, underlying)


def check_early_exercise(
    rows: Rows, symbols: pd.DataFrame, underlying: str, options: pd.DataFrame, notes: Notes
) -> None:
    """Judge prices on an underlying that is not a known index. Volatilities need no exercise style.

    US options on anything but an index are American. No list of indices is complete, so they are
    refused only if their prices show it too.
    """
    if "bid" not in options or underlying in {"", *EUROPEAN} or _is_marked_european(rows):
        return
    _refuse_well_known(rows, underlying)
    is_us = symbols["is_us"].any()
    if is_us and any(_is_parity_bent(expiry) for _, expiry in options.groupby("maturity")):
        raise rows.table.error(
            f"options on {underlying} are American: it is not a known index, and its calls and "
            f"puts stray from parity; {_WHY_EUROPEAN}"
        )
    is_on_coin = not is_us and symbols["expiry"].notna().any()
    if is_us or ("bid" in rows and not is_on_coin):
        notes.warn(
            f"the options are taken as European; if {underlying} is a stock or a fund, "
            "they are American, and the results are biased"
        )


def _is_marked_european(rows: Rows) -> bool:
    is_european = rows["exercise_style"].str.upper().str.startswith("E")
    return bool((is_european | rows["american"].eq(False)).all())


def _must_be_priced(rows: Rows) -> bool:
    """Whether the headings alone show that prices will be read, and not volatilities."""
    if not any("volatility" in name for name in rows.table.columns):
        return True
    has_bids = "call_bid" in rows or ("bid" in rows and ("option_type" in rows or "symbol" in rows))
    return has_bids and not any("volatility" in name for name in rows.table.options.fields)


def _refuse_well_known(rows: Rows, underlying: str) -> None:
    if underlying in AMERICAN and not _is_marked_european(rows):
        raise rows.table.error(f"options on {underlying} are American; {_WHY_EUROPEAN}")


def _is_parity_bent(expiry: pd.DataFrame) -> bool:
    """Whether call less put is so concave in the strike that no line fits within the spreads.

    For European options it is a line. An American put gains most from early exercise at the
    highest strikes, which bends the line down. Means over thirds of the strikes damp stale quotes.
    """
    quoted = expiry[expiry["ask"] > 0]
    calls, puts = (quoted[quoted["kind"] == kind] for kind in ("call", "put"))
    pairs = calls.merge(puts, on="strike", suffixes=("_call", "_put")).sort_values("strike")
    if len(pairs) < _FEWEST_PAIRS:
        return False
    bounds = pd.DataFrame(
        {
            "strike": pairs["strike"],
            "least": pairs["bid_call"].fillna(0) - pairs["ask_put"],
            "most": pairs["ask_call"] - pairs["bid_put"].fillna(0),
        }
    )
    thirds = bounds.groupby(3 * np.arange(len(bounds)) // len(bounds)).mean()
    middle, ends = thirds.iloc[1], thirds.iloc[[0, 2]]
    chord = np.interp(middle["strike"], ends["strike"], ends["most"])
    return bool(middle["least"] - chord > _LEAST_BEND * middle["strike"])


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
