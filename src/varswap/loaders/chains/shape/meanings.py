"""What each column of a chain holds, by its heading, the user's word and its cells."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from varswap.files.fields import Matcher, headed
from varswap.files.names import without_unit
from varswap.loaders.chains.clock.dates import month_of
from varswap.loaders.chains.shape.contents import Cells, side_of
from varswap.loaders.chains.shape.vocabulary import (
    FIELDS,
    LOWEST_RANK,
    NAMED_RANK,
    PAIRED,
    QUOTES,
    SIDE_WORDS,
    Meaning,
    lone_side,
    meaning_of,
    meaning_of_joined,
)
from varswap.market.notes import Notes

_LONGEST_MATURITY = 50  # Years.
_VOL = re.compile(r"(?i)vols?\b")
_HIGHEST_VOL = 300  # Percent. Volumes run higher, and are often 0.
_REPEAT_MARK = re.compile(r"(\.1|_[xy])$")  # pandas adds these to a heading that it meets twice.


def read_meanings(
    table: Cells, named: Mapping[str, str], *, splits_words: bool
) -> dict[int, Meaning]:
    """The meaning of each column that has one, by position."""
    header = [_as_first_written(heading, named) for heading in table.raw.header]
    chosen = _named_meanings(header, named)
    taken = {(meaning.field, meaning.side) for meaning in chosen.values()}
    meanings = {}
    for position, heading in enumerate(header):
        meaning = chosen.get(position) or _headed_meaning(table, position, heading)
        if meaning is None and splits_words:
            meaning = meaning_of_joined(heading)
        if meaning is None:
            continue
        is_displaced = not meaning.is_named and (meaning.field, meaning.side) in taken
        if not is_displaced and not _is_unfilled(table, position, meaning):
            meanings[position] = _as_time_or_date(table, position, meaning)
    return _with_side_column(table, meanings)


def with_vol_columns(
    table: Cells, meanings: Mapping[int, Meaning], notes: Notes
) -> dict[int, Meaning]:
    """`Vol` is usually the volume. In a table with no other quote, it may be the volatility."""
    extended = dict(meanings)
    if any(each.field in QUOTES for each in meanings.values()):
        return extended
    for position, heading in enumerate(table.raw.header):
        meaning = meaning_of(_VOL.sub(" iv", heading))
        if meaning and meaning.field == "implied_volatility":
            numbers = pd.Series(table.numbers(position))
            if numbers.min() > 0 and numbers.max() <= _HIGHEST_VOL:
                notes.add(f"{heading} is read as volatility, since there is no other quote")
                extended[position] = meaning
    return extended


def with_symbol_column(table: Cells, meanings: Mapping[int, Meaning]) -> dict[int, Meaning]:
    """A column of options' symbols is known by its content, whatever its heading."""
    headed_so = term_column(meanings, "symbol")
    if headed_so is not None and (meanings[headed_so].is_named or table.holds_symbols(headed_so)):
        return dict(meanings)
    position = next(filter(table.holds_symbols, table.positions), None)
    if position is None:
        return dict(meanings)

    # Beside maturities and all the other terms, symbols have only their roots to add.
    fields = {each.field for each in meanings.values()}
    has_sides = "option_type" in fields or not best_columns(meanings, "bid")
    field = "root" if has_sides and fields >= {"maturity", "strike"} else "symbol"
    if field == "root" and "root" in fields:
        return dict(meanings)
    others = {at: each for at, each in meanings.items() if each.field != field}
    return others | {position: Meaning(field, rank=0)}


def best_columns(meanings: Mapping[int, Meaning], field: str, side: str = "") -> list[int]:
    """The columns with the best claim to a field. There are several if they tie."""
    # Among quotes the kind matters most: a guessed settlement price is better than a last price.
    ranks = {
        position: (meaning.is_guess and field != "price", meaning.rank, meaning.is_guess)
        for position, meaning in meanings.items()
        if (meaning.field, meaning.side) == (field, side)
    }
    return [position for position, rank in ranks.items() if rank == min(ranks.values())]


def term_column(meanings: Mapping[int, Meaning], field: str) -> int | None:
    """The best column for a field that is no quote. Where each half has one, it is the calls'."""
    for side in ("", "call", "put"):
        if claims := best_columns(meanings, field, side):
            return claims[0]
    return None


def _is_unfilled(table: Cells, position: int, meaning: Meaning) -> bool:
    """A column of prices that is blank, zero or the same throughout yields to the next best."""
    if meaning.field != "price" or meaning.is_named:
        return False
    figures = sum(bool(re.search("[1-9]", text)) for text in table.sample(position))
    return figures < min(2, len(table.frame))


def _as_first_written(heading: str, named: Mapping[str, str]) -> str:
    return heading if heading in named.values() else _REPEAT_MARK.sub("", heading)


def _headed_meaning(table: Cells, position: int, heading: str) -> Meaning | None:
    """A column headed `Calls` or `Put` holds prices if it holds numbers."""
    side = lone_side(heading)
    if side and table.holds_numbers(position):
        return Meaning("price", LOWEST_RANK, side=side)
    meaning = meaning_of(heading)
    if meaning and position == table.raw.range_index:
        return meaning._replace(rank=LOWEST_RANK)  # It may only count the rows.
    return meaning


def _named_meanings(header: list[str], named: Mapping[str, str]) -> dict[int, Meaning]:
    """A heading that stands in both halves of a table is named in both."""
    is_mirrored = any(name in QUOTES and len(headed(header, named[name])) == 2 for name in named)
    meanings = {}
    for name, heading in named.items():
        positions = headed(header, heading)
        is_in_both_halves = is_mirrored or name in ("strike", "expiry")
        if not (len(positions) == 2 and is_in_both_halves and not name.startswith(PAIRED)):
            positions = [Matcher(FIELDS, named).named_column(header, name)]
        side, field = name.split("_", 1) if name.startswith(PAIRED) else ("", name)
        for position in positions:
            as_headed = meaning_of(header[position])
            is_in_days = bool(as_headed and as_headed.is_in_days)
            meanings[position] = Meaning(field, NAMED_RANK, side=side, is_in_days=is_in_days)
    return meanings


def _as_time_or_date(table: Cells, position: int, meaning: Meaning) -> Meaning:
    """`Maturity` may head dates, and `Expiry` may head years."""
    heading = table.raw.header[position]
    if meaning.field == "maturity" and not meaning.is_in_days and table.holds_dates(position):
        return Meaning("expiry", LOWEST_RANK, is_guess=True)
    if meaning.field != "expiry" or table.holds_dates(position):
        return meaning
    if all(map(month_of, table.sample(position))):  # 07/2024 is no fraction of a year.
        return meaning
    numbers = table.numbers(position)
    numbers = numbers[np.isfinite(numbers)]
    if 2 * len(numbers) <= len(table.frame):
        return meaning
    is_in_years = numbers.max() <= _LONGEST_MATURITY and (numbers % 1 != 0).any()
    if is_in_years or without_unit(heading)[1]:
        return Meaning("maturity", LOWEST_RANK, is_guess=True)
    return meaning


def _with_side_column(table: Cells, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """A column of the words call and put gives the side, whatever its heading."""
    headed_so = [at for at, each in meanings.items() if each.field == "option_type"]
    if any(meanings[at].is_named or table.holds_sides(at) for at in headed_so):
        return _without_other_types(table, meanings, headed_so)
    for position in table.positions:
        is_unclaimed = position not in meanings
        if is_unclaimed and table.holds_sides(position):
            sides = {SIDE_WORDS.get(text.lower()) for text in table.sample(position)}
            if sides >= {"call", "put"}:  # A lone `C` or `P` could be any code.
                others = {at: each for at, each in meanings.items() if at not in headed_so}
                return others | {position: Meaning("option_type", LOWEST_RANK, is_guess=True)}
    return _without_other_types(table, meanings, headed_so)


def _without_other_types(
    table: Cells, meanings: dict[int, Meaning], headed_so: list[int]
) -> dict[int, Meaning]:
    """`type` may head something else: the kind of security, or the name of a list in JSON."""
    samples = {at: table.sample(at) for at in headed_so if not meanings[at].is_named}
    others = [at for at in samples if not (table.holds_sides(at) or all(map(side_of, samples[at])))]
    if not any(samples.get(at) for at in headed_so if at not in others):
        # Several words may be the sides in another language. The cells' refusal will show them.
        others = [at for at in others if len(samples[at]) == 1]
    return {at: each for at, each in meanings.items() if at not in others}
