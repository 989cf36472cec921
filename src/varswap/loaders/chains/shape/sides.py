"""Which of a chain's quotes are calls, and which are puts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from varswap.files.cells import Column, Floats
from varswap.files.fields import rival_columns
from varswap.files.rows import Rows
from varswap.loaders.chains.shape.contents import Cells, side_of
from varswap.loaders.chains.shape.meanings import best_columns
from varswap.loaders.chains.shape.vocabulary import PLAIN, QUOTES, SIDE_WORDS, Meaning, lone_side
from varswap.market.notes import Notes

_SIDES = ("call", "put")
_PRICES = ("ask", "bid", "price")
_FEWEST_ROWS = 3  # That show a trend.
_LEAST_CONTRAST = 1.1  # Between two halves' trends. Calls are near -1, and puts near 1.


def with_sides(table: Cells, meanings: Mapping[int, Meaning], notes: Notes) -> dict[int, Meaning]:
    """The meanings, with a side for each column that belongs to one half of the table."""
    if len(best_columns(meanings, "option_type")) == 1:
        return _without_stray_sides(table, meanings)

    headed_sides = {each.side for each in meanings.values() if each.field in QUOTES} - {""}
    claims = [best_columns(meanings, name) for name in (*_PRICES, *QUOTES)]
    unsided = [claim for claim in claims if claim]  # The most telling quote comes first.
    if len(headed_sides) == 1 and all(len(claim) != 2 for claim in unsided):
        return _beside_one_headed_side(table, meanings, headed_sides.pop())

    is_mirrored = bool(unsided) and len(unsided[0]) == 2
    if not is_mirrored or best_columns(meanings, "bid", "call"):
        return dict(meanings)
    halves = _labelled_halves(table) or _halves_by_prices(table, meanings, unsided[0], notes)
    return _in_halves(table, meanings, halves)


def _beside_one_headed_side(
    table: Cells, meanings: Mapping[int, Meaning], side: str
) -> dict[int, Meaning]:
    """`Bid` beside `Bid Put` is the calls' bid."""
    unsided = {name for name in QUOTES if best_columns(meanings, name)}
    twinned = {name for name in unsided if best_columns(meanings, name, side)}
    if not twinned or "bid" in unsided - twinned:
        return _without_stray_sides(table, meanings)
    other = "put" if side == "call" else "call"
    return {
        position: each._replace(side=other) if each.field in QUOTES and not each.side else each
        for position, each in meanings.items()
    }


def _in_halves(
    table: Cells, meanings: Mapping[int, Meaning], halves: list[str]
) -> dict[int, Meaning]:
    """Of each field with two columns, the left one has the first side, and the right the second."""
    sided = dict(meanings)
    for name in {each.field for each in meanings.values()}:
        pair = best_columns(meanings, name)
        if len(pair) != 2:
            continue
        # Tickers that differ between the halves are the options' own.
        are_symbols = name == "underlying" and table.sample(pair[0]) != table.sample(pair[1])
        field = "symbol" if are_symbols else name
        for position, side in zip(pair, halves, strict=True):
            sided[position] = meanings[position]._replace(field=field, side=side)
    return sided


def _without_stray_sides(table: Cells, meanings: Mapping[int, Meaning]) -> dict[int, Meaning]:
    """Without a `CBid`, the P of `PBid` stands for price."""
    mended = dict(meanings)
    if any(each.side == "call" for each in meanings.values()):
        return mended
    for position, meaning in meanings.items():
        is_spelt_out = "put" in table.raw.header[position].lower()
        if meaning.side and not is_spelt_out and not meaning.is_named:
            mended[position] = meaning._replace(side="", is_guess=True)
    return mended


def _labelled_halves(table: Cells) -> list[str] | None:
    """The order of `Calls` and `Puts` in the header, in a row above it, or in the first row."""
    first_row = [str(cell) for cell in table.frame.iloc[0]]
    for row in [table.raw.header, *(row.cells for row in reversed(table.raw.titles)), first_row]:
        sides = list(dict.fromkeys(filter(None, map(lone_side, row))))
        if len(sides) == 2:
            return sides
    return None


def _halves_by_prices(
    table: Cells, meanings: Mapping[int, Meaning], pair: list[int], notes: Notes
) -> list[str]:
    """Calls fall as the strike rises, and puts rise."""
    name, strikes = meanings[pair[0]].field, best_columns(meanings, "strike")
    if not strikes or name not in _PRICES or len(table.frame) < _FEWEST_ROWS:
        return _usual_halves(notes)
    series = [
        table.text(claim[0]).to_numpy()
        for term in ("date", "underlying", "expiry", "maturity")
        if len(claim := best_columns(meanings, term)) == 1
    ]
    left = _trend(table.numbers(pair[0]), table.numbers(strikes[0]), series)
    right = _trend(table.numbers(pair[1]), table.numbers(strikes[-1]), series)
    if not abs(left - right) > _LEAST_CONTRAST:
        if _agree(table, pair):  # Then they are volatilities, whatever their headings.
            return _usual_halves(notes)
        raise rival_columns(name, table.raw.header, pair)  # One may be the underlying's quote.
    halves = ["call", "put"] if left < right else ["put", "call"]
    notes.add(f"the {halves[0]}s are taken to be on the left, as their prices show")
    return halves


def _usual_halves(notes: Notes) -> list[str]:
    notes.add("the calls are taken to be on the left, as is usual; nothing else shows it")
    return ["call", "put"]


def _trend(prices: Floats, strikes: Floats, series: list[NDArray[np.object_]]) -> float:
    """The rank correlation of prices with strikes, within each series; 0 if the prices are flat."""
    quotes = pd.DataFrame({"price": np.where(prices > 0, prices, np.nan), "strike": strikes})
    quotes = quotes.where(quotes.notna().all(axis="columns"))
    ranks = quotes.groupby(series or np.zeros(len(quotes))).rank(pct=True)
    return float(ranks.corr().fillna(0).to_numpy()[0, 1])


def _agree(table: Cells, pair: list[int]) -> bool:
    left, right = (pd.Series(table.numbers(position)) for position in pair)
    return bool((abs(left - right) < left / 4).mean() > 0.75)


def choose_prefixes(meanings: Mapping[int, Meaning]) -> tuple[str, ...]:
    """The prefixes of the quote fields that are read, where a table has some of each sort."""

    def has(side: str, *names: str) -> bool:
        return all(best_columns(meanings, name, side) for name in names)

    quotes = [each for each in meanings.values() if each.field in QUOTES]
    sided = tuple(f"{side}_" for side in _SIDES if any(each.side == side for each in quotes))
    if named := [each for each in quotes if each.is_named]:
        if any(each.side for each in named):
            return sided
        if any(each.field not in ("bid", "ask") for each in named):
            return PLAIN
    if all(has(side, "bid", "ask") for side in _SIDES):
        return sided
    if has("", "bid", "ask") or has("", "implied_volatility", "forward"):
        return PLAIN
    return sided or PLAIN


def stated_sides(rows: Rows, symbols: pd.DataFrame) -> Column:
    """Each row's side, from its own column or else from its symbol; "" where neither tells."""
    written = rows["option_type"]
    sides = written.map({cell: side_of(cell) for cell in written.unique()})
    return sides.where(sides != "", symbols["kind"].str.lower().map(SIDE_WORDS)).fillna("")
