"""The kinds of quote, and which of a table's is read."""

from collections.abc import Sequence

from varswap.files.reader import Table
from varswap.files.rows import Rows

# Each kind of quote is the fields that hold it.
QuoteKind = tuple[str, ...]
BID_AND_ASK: QuoteKind = ("bid", "ask")
PRICE: QuoteKind = ("price",)
VOLATILITY: QuoteKind = ("implied_volatility",)
VOLATILITY_BAND: QuoteKind = ("bid_volatility", "ask_volatility")
_KINDS = (VOLATILITY, VOLATILITY_BAND, PRICE, BID_AND_ASK)


def has_kind(table: Table, prefixes: Sequence[str], kind: QuoteKind) -> bool:
    return all(prefix + name in table for prefix in prefixes for name in kind)


def is_kind_named(table: Table, prefixes: Sequence[str], kind: QuoteKind) -> bool:
    """A field without a prefix may name a heading that both halves of a table have."""
    return any(prefix + name in table.options.fields for prefix in ("", *prefixes) for name in kind)


def lacking_quotes(table: Table, prefixes: Sequence[str]) -> list[str]:
    """The bids and asks that have no column, if the table has no other kind of quote."""
    if any(has_kind(table, prefixes, kind) for kind in _KINDS):
        return []
    names = [prefix + name for prefix in prefixes for name in BID_AND_ASK]
    return [name for name in names if name not in table]


def best_kind(rows: Rows, prefixes: Sequence[str], expiry_count: int) -> QuoteKind:
    """The kind that the user named, or else the best that is filled in."""
    present = [kind for kind in _KINDS if has_kind(rows.table, prefixes, kind)]
    for kind in present:
        if is_kind_named(rows.table, prefixes, kind):
            return kind

    # Volatilities need a forward, which the prices of calls and puts give by themselves.
    if "forward" in rows:
        best_first = [BID_AND_ASK, VOLATILITY, VOLATILITY_BAND, PRICE]
    else:
        best_first = [BID_AND_ASK, PRICE, VOLATILITY, VOLATILITY_BAND]
    present.sort(key=best_first.index)
    for kind in present:
        figures = max(_distinct_figures(rows, prefix + kind[-1]) for prefix in prefixes)
        # A column with one price for each expiry holds the underlying's.
        if figures > (expiry_count if kind == PRICE else 0):
            return kind
    return present[0]


def _distinct_figures(rows: Rows, name: str) -> int:
    """How many different cells hold a number above 0. It parses none, and so refuses none."""
    cells = rows.text(name).drop_duplicates()
    return int(cells.str.match("[^-−]*[1-9]").sum())
