"""The quote fields of a chain, and which kind of quote is read."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from varswap.errors import InputError
from varswap.files.cells import Floats
from varswap.files.fields import FRACTION, MONEY, Field
from varswap.files.reader import Table
from varswap.files.rows import Rows
from varswap.market.notes import Notes

PLAIN = ("",)  # The prefixes of a table with a row for each option.
PAIRED = ("call_", "put_")  # And of one where a call and a put share a row.

_ROUNDING = 1e-6  # Of the dearest option. A computed price may fall that far below 0.
_HIGHEST_VOLATILITY = 3  # Of a table's median. Above it they are percents.

# The headings have no separators, and so match with any. Of two, the earlier is read.
_HEADINGS = {
    "bid": "bideod bestbid bid bid1545 bidprice bidpx bestbidprice",
    "ask": "askeod bestoffer ask offer bestask ask1545 askprice askpx offerprice bestaskprice",
    "price": (
        "settlementprice settleprice settlepr settlement settle "
        "midprice mid markprice mark optionprice price premium "
        "closeprice closingprice close lastprice lasttradedprice last ltp lastsale"
    ),
    "implied_volatility": (
        "impliedvolatility impliedvol implvolatility iv volatility midiv ivmid markiv"
    ),
    "bid_volatility": "bidvolatility bidvol bidiv ivbid volbid bidimpliedvolatility",
    "ask_volatility": "askvolatility askvol askiv ivask volask askimpliedvolatility",
}


def _field(prefix: str, name: str) -> Field:
    kind = FRACTION if name.endswith("volatility") else MONEY
    headings = _HEADINGS[name].split()
    if prefix:  # `call_bid` comes before any vendor's name for it.
        headings.sort(key=lambda heading: heading not in ("bid", "ask"))
    aliases = tuple(prefix.removesuffix("_") + heading for heading in headings)
    return Field(prefix + name, kind, aliases, required=False, is_ranked=True)


QUOTE_FIELDS = tuple(_field(prefix, name) for prefix in PLAIN + PAIRED for name in _HEADINGS)

# The fields of each kind of quote, from the best kind to the worst.
_KINDS = (("bid", "ask"), ("implied_volatility",), ("bid_volatility", "ask_volatility"), ("price",))


def has_quotes(table: Table, prefixes: Sequence[str]) -> bool:
    """Whether the table has the columns of some kind of quote, under all these prefixes."""
    return any(_has(table, prefixes, kind) for kind in _KINDS)


def missing_quotes(table: Table, prefixes: Sequence[str]) -> InputError:
    """The refusal of a table without quotes. It names the first bid or ask that is lacking."""
    names = [prefix + side for prefix in prefixes for side in ("bid", "ask")]
    name = next(name for name in names if name not in table)
    needed = (
        "a chain needs bid and ask, price, implied_volatility, or bid_volatility and "
        "ask_volatility; with call_ and put_ before them where a call and a put share a row"
    )
    return table.missing(name, f"no column holds {name} ({needed})")


def read_quotes(
    rows: Rows, prefixes: Sequence[str], options: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    """`options`, with the columns of its quotes.

    It holds `rows` once for each prefix, in order, and has each option's `maturity`, `strike`,
    `forward` and `kind`. The kind is "call" or "put", or "" where the table does not tell.
    """
    table = rows.table
    if "implied_volatility" in table.options.fields or not _has(table, prefixes, ("bid", "ask")):
        volatilities = [
            _volatilities(rows, f"{each}implied_volatility", notes) for each in prefixes
        ]
        return options.assign(kind="", implied_volatility=np.concatenate(volatilities))
    if prefixes == PLAIN:
        name = "option_type" if "option_type" in rows else "symbol"
        rows.refuse(name, options["kind"] == "", "is neither a call nor a put")
    bid, ask = ([_prices(rows, each + side) for each in prefixes] for side in ("bid", "ask"))
    return options.assign(bid=np.concatenate(bid), ask=np.concatenate(ask))


def _has(table: Table, prefixes: Sequence[str], kind: Sequence[str]) -> bool:
    return all(prefix + name in table for prefix in prefixes for name in kind)


def _prices(rows: Rows, name: str) -> Floats:
    prices = rows.numbers(name).values
    rounding = _ROUNDING * np.nanmax(prices, initial=0)
    rows.refuse(name, prices < -rounding, "is a negative price")
    return np.maximum(prices, 0)


def _volatilities(rows: Rows, name: str, notes: Notes) -> Floats:
    volatilities = rows.numbers(name).values
    rows.refuse(name, volatilities < 0, "is a negative volatility")
    has_unit = rows.table.unit(name) or rows.text(name).str.contains("%").any()
    if not has_unit and pd.Series(volatilities[volatilities > 0]).median() > _HIGHEST_VOLATILITY:
        notes.add("the volatilities are too high for fractions, and are read as percents")
        volatilities = volatilities / 100
    rows.refuse(name, volatilities > 10, "is above 1,000%; write 25% or 0.25")
    return volatilities
