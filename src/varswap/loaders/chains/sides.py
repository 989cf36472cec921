"""Which of a chain's quotes are calls, and which are puts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from varswap.files.cells import Column
from varswap.files.fields import rival_columns
from varswap.files.rows import Rows
from varswap.loaders.chains.columns import Cells, best_columns, is_named
from varswap.loaders.chains.quotes import PLAIN
from varswap.loaders.chains.vocabulary import QUOTES, SIDE_WORDS, Meaning, lone_side
from varswap.market.notes import Notes

_SIDES = ("call", "put")
_PRICES = ("ask", "bid", "price")
_CODES = SIDE_WORDS | {"1": "call", "+1": "call", "-1": "put"}
_STEADY = 0.8  # The least share of the steps between strikes that a trend must account for.


def with_sides(table: Cells, meanings: Mapping[int, Meaning], notes: Notes) -> dict[int, Meaning]:
    """The meanings, with a side for each column that belongs to one half of the table."""
    meanings = dict(meanings)
    quotes = {at: each for at, each in meanings.items() if each.field in QUOTES}
    sides = {each.side for each in quotes.values()} - {""}
    has_side_column = len(best_columns(meanings, "option_type")) == 1

    if has_side_column:
        return _without_stray_sides(table, meanings)

    pairs = {name: best_columns(meanings, name) for name in QUOTES}
    if len(sides) == 1 and not any(len(pair) == 2 for pair in pairs.values()):
        # `Bid` beside `Bid Put` is the calls' bid.
        (side,), (other,) = sides, set(_SIDES) - sides
        twins = [name for name in QUOTES if pairs[name] and best_columns(meanings, name, side)]
        if twins and ("bid" in twins or not pairs["bid"]):
            unsided = {at: each for at, each in quotes.items() if not each.side}
            return meanings | {at: each._replace(side=other) for at, each in unsided.items()}
        return _without_stray_sides(table, meanings)

    leading = next((pairs[name] for name in (*_PRICES, *QUOTES) if pairs[name]), [])
    if len(leading) != 2 or (sides and best_columns(meanings, "bid", "call")):
        return meanings
    halves = _labelled_halves(table) or _halves_by_prices(table, meanings, leading, notes)
    for name in {each.field for each in meanings.values()}:
        if len(pair := best_columns(meanings, name)) == 2:
            for position, side in zip(pair, halves, strict=True):
                meanings[position] = meanings[position]._replace(side=side)
                if name == "underlying" and _differ(table, pair):  # Each option's own ticker.
                    meanings[position] = meanings[position]._replace(field="symbol")
    return meanings


def _without_stray_sides(table: Cells, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """Without a `CBid`, the P of `PBid` stands for price."""
    if any(each.side == "call" for each in meanings.values()):
        return meanings
    for position, meaning in meanings.items():
        is_spelt_out = "put" in table.raw.header[position].lower()
        if meaning.side and not is_spelt_out and not is_named(meaning):
            meanings[position] = meaning._replace(side="", is_guess=True)
    return meanings


def _differ(table: Cells, pair: list[int]) -> bool:
    return table.sample(pair[0]) != table.sample(pair[1])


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
    """By parity, a call's price less a put's falls as the strike rises."""
    strikes, trend = best_columns(meanings, "strike"), 0.0
    if strikes and meanings[pair[0]].field in _PRICES:
        left, right = (pd.Series(table.numbers(position)) for position in pair)
        series = [
            table.text(position)
            for name in ("date", "underlying", "expiry", "maturity")
            for position in best_columns(meanings, name)
        ]
        first, last = (pd.Series(table.numbers(at)) for at in (strikes[0], strikes[-1]))
        if first.equals(last):
            steps = _steps(left - right, first, series)
        else:  # Each half has its own strikes.
            steps = pd.concat([_steps(left, first, series), -_steps(right, last, series)])
        trend = steps.sum()
        if abs(trend) < steps.abs().sum() / 2:  # One may be the underlying's own quote.
            raise rival_columns(meanings[pair[0]].field, table.raw.header, pair)
    halves = ["put", "call"] if trend > 0 else ["call", "put"]
    reason = "as their prices show" if trend else "as is usual; no heading or price shows it"
    notes.add(f"the {halves[0]}s are taken to be on the left, {reason}")
    return halves


def choose_prefixes(meanings: Mapping[int, Meaning]) -> tuple[str, ...]:
    """The prefixes of the quote fields that are read, where a table has some of each sort."""

    def has(side: str, *names: str) -> bool:
        return all(best_columns(meanings, name, side) for name in names)

    quotes = [each for each in meanings.values() if each.field in QUOTES]
    sided = tuple(f"{side}_" for side in _SIDES if any(each.side == side for each in quotes))
    if named := [each for each in quotes if is_named(each)]:
        if any(each.side for each in named):
            return sided
        if any(each.field not in ("bid", "ask") for each in named):
            return PLAIN
    if all(has(side, "bid", "ask") for side in _SIDES):
        return sided
    if has("", "bid", "ask") or has("", "implied_volatility", "forward"):
        return PLAIN
    return sided or PLAIN


def side_of(cell: str) -> str:
    """ "call" or "put", or "" if the cell names neither."""
    return _CODES.get(cell.lower().removesuffix(".0")) or lone_side(cell)


def stated_sides(rows: Rows, symbols: pd.DataFrame) -> Column:
    """Each row's side, from its own column or else from its symbol; "" where neither tells."""
    written = rows["option_type"]
    sides = written.map({cell: side_of(cell) for cell in written.unique()})
    return sides.where(sides != "", symbols["kind"].str.lower().map(SIDE_WORDS)).fillna("")


def sides_by_prices(rows: Rows, terms: pd.DataFrame) -> tuple[Column, str] | None:
    """For a table that names no side: each row's side, and what the quotes are taken for.

    Calls fall as the strike rises, and puts rise. Options out of the money peak at the forward.
    """
    name = next((name for name in _PRICES if name in rows), None)
    if name is None or terms.duplicated(["maturity", "strike"]).mean() > 1 - _STEADY:
        return None
    steps = _steps(rows[name].where(rows[name] > 0), terms["strike"], [terms["maturity"]])
    steps = steps[steps != 0]
    is_below = terms["strike"] < terms["forward"]
    readings = {
        "calls, as their prices fall with the strike": pd.Series(False, terms.index),
        "puts, as their prices rise with the strike": pd.Series(True, terms.index),
        "puts below the forward and calls above it, as their prices peak there": is_below,
    }
    fits = {why: ((steps > 0) == is_put[steps.index]).mean() for why, is_put in readings.items()}
    best = max(fits, key=fits.__getitem__)
    if not fits[best] >= _STEADY:
        return None
    # Without a forward, a long wing of puts and a short one of calls would pass for puts alone.
    if best.startswith(("calls", "puts,")) and _turns(rows[name], terms, best.startswith("puts")):
        return None
    return readings[best].map({True: "put", False: "call"}), best


def _turns(prices: Column, terms: pd.DataFrame, are_puts: bool) -> bool:
    """Whether the options deepest in the money are far from the dearest, at most expiries."""
    quoted = terms.assign(price=prices)[prices > 0].sort_values("strike", ascending=are_puts)
    by_expiry = quoted.groupby("maturity")["price"]
    return bool((by_expiry.last() < by_expiry.max() / 2).mean() > 0.5)


def _steps(values: Column, strikes: Column, series: list[Column]) -> Column:
    """The sign of each value's change from the strike below it, within each series."""
    order = strikes[values.notna() & strikes.notna()].sort_values().index
    keys = [key[order].to_numpy() for key in series] or [np.zeros(len(order))]
    return values[order].groupby(keys).diff().dropna().apply(np.sign)
