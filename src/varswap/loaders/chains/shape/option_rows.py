"""The rows of a chain that hold options, each with one strike."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from varswap.errors import InputError
from varswap.files.cells import Mask
from varswap.loaders.chains.shape.contents import Cells, side_of
from varswap.loaders.chains.shape.meanings import best_columns, term_column
from varswap.loaders.chains.shape.vocabulary import QUOTES, Meaning
from varswap.market.notes import Notes

_CAPTIONS_READ = 100
_DATE = re.compile(r"\w+[-/. ]+\w+[-/., ]+\d\d")  # Any three parts that end in a year or a day.


def without_captions(table: Cells, meanings: Mapping[int, Meaning], notes: Notes) -> Cells:
    """Footers, totals and headings have no number for a strike or for a quote."""
    numeric = [at for at, each in meanings.items() if each.field in ("strike", *QUOTES)]
    is_caption = ~_any_number(table, numeric)
    if is_caption.all() or not is_caption.any():
        return table
    if not any(each.field == "strike" for each in meanings.values()):
        # An option that is known by its symbol may have no quote.
        is_caption &= table.frame.astype(str).ne("").sum(axis=1).to_numpy() <= 1
    if not any(each.field in ("expiry", "maturity") for each in meanings.values()):
        _check_one_expiry(table, is_caption)
    if is_caption.any():
        first = table.frame.index[is_caption][0]
        notes.add(f"skipped {_rows(is_caption)} with no strike or quote, from row {first}")
    return replace(table, frame=table.frame[~is_caption])


def _check_one_expiry(table: Cells, is_caption: Mask) -> None:
    """Some terminals give each expiry in a caption above its rows, and nowhere else."""
    above_quotes = table.frame[is_caption & ~np.append(is_caption[1:], True)].head(_CAPTIONS_READ)
    texts = {row: " ".join(map(str, cells))[:200] for row, cells in above_quotes.iterrows()}
    dated = {text: row for row, text in texts.items() if _DATE.search(text)}
    if len(dated) > 1 and not any(map(table.holds_symbols, table.positions)):
        raise InputError(
            "the expiries stand in captions between the rows, which are not read; "
            "add a column headed expiry, or keep the rows of one expiry",
            field="expiry",
            row=next(iter(dated.values())),
        )


def without_futures(table: Cells, meanings: Mapping[int, Meaning], notes: Notes) -> Cells:
    """An exchange's daily report lists futures too, with no side and no strike."""
    types_at, strikes_at = term_column(meanings, "option_type"), term_column(meanings, "strike")
    if types_at is None or strikes_at is None:
        return table
    types = table.text(types_at)
    has_side = types.map({cell: bool(side_of(cell)) for cell in types.unique()}).to_numpy(bool)
    if has_side.all() or not has_side.any():
        return table
    has_strike = table.text(strikes_at).str.contains("[1-9]").to_numpy(bool)
    is_future = ~has_side & (~has_strike | types.str.match("(?i)fut").to_numpy(bool))
    if is_future.any():
        notes.add(f"skipped {_rows(is_future)} of futures or other contracts that are not options")
    return replace(table, frame=table.frame[~is_future])


def with_halves_apart(table: Cells, meanings: Mapping[int, Meaning]) -> Cells:
    """Where the halves of a row have their own strikes or expiries, each gets a row to itself.

    In both rows the calls' column then holds the strike, and the other half has no quotes.
    """
    twins = [
        (calls[0], puts[0])
        for name in ("strike", "expiry", "maturity", "symbol")
        if (calls := best_columns(meanings, name, "call"))
        and (puts := best_columns(meanings, name, "put"))
    ]
    differs = np.zeros(len(table.frame), bool)
    for call, put in twins:
        if meanings[call].field != "symbol":
            differs |= (table.text(call) != table.text(put)).to_numpy(bool)
    if not differs.any():
        return table

    frames = [table.frame[~differs].astype(object)]
    for side, other in (("call", "put"), ("put", "call")):
        is_quoted = _any_number(table, _quote_positions(meanings, side))
        half = table.frame[differs & is_quoted].astype(object)
        half[_quote_positions(meanings, other)] = ""
        if side == "put":
            for call, put in twins:
                half[call] = half[put]
        frames.append(half)
    frame = pd.concat(frames)
    if frame.empty:
        raise InputError("no row holds a quote", source=table.raw.place)
    return replace(table, frame=frame)


def _quote_positions(meanings: Mapping[int, Meaning], side: str) -> list[int]:
    return [at for at, each in meanings.items() if each.side == side and each.field in QUOTES]


def _any_number(table: Cells, positions: list[int]) -> Mask:
    has_number = np.zeros(len(table.frame), bool)
    for position in positions:
        if not has_number.all():
            has_number |= table.look_numeric(position)
    return has_number


def _rows(is_counted: Mask) -> str:
    count = int(is_counted.sum())
    return "1 row" if count == 1 else f"{count:,} rows"
