"""The fields of an option chain, and the shape that its headings give it."""

from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path

import pandas as pd

from varswap.files.fields import (
    FRACTION,
    MONEY,
    NAME,
    TEXT,
    TIMESTAMP,
    YEARS,
    Field,
    FlagKind,
    Kind,
    Matcher,
    own_names,
)
from varswap.files.names import column_name
from varswap.files.options import ReadOptions
from varswap.files.reader import Table, TableSource, checked_source
from varswap.files.sources import open_table
from varswap.loaders.chains.quotes import PAIRED, PLAIN, QUOTE_FIELDS, missing_quotes
from varswap.loaders.chains.symbols import find_symbols
from varswap.market.records import PRICES


def _field(name: str, kind: Kind, headings: str) -> Field:
    """The headings have no separators, and so match with any. Of two, the earlier is read."""
    return Field(name, kind, tuple(headings.split()), required=False, is_ranked=True)


FIELDS = (
    _field("strike", MONEY, "strike strikeprice k"),
    _field("maturity", YEARS, "maturity timetomaturity timetoexpiry t"),
    _field("expiry", TIMESTAMP, "expiry exdate expiration expirationdate expirydate maturitydate"),
    _field("date", TIMESTAMP, "quotedatetime quotedate asof date tradedate"),
    _field("option_type", TEXT, "optiontype cpflag callput putcall type"),
    *QUOTE_FIELDS,
    _field("forward", MONEY, "forward"),
    _field("rate", FRACTION, "rate interestrate r"),
    _field("symbol", TEXT, "contractsymbol optionsymbol calls symbol"),
    _field("root", TEXT, "root"),
    _field("underlying", NAME, "underlyingsymbol ticker underlying"),
    _field("secid", NAME, "secid securityid"),
    _field("exercise_style", TEXT, "exercisestyle exercisetype optionstyle exercise style"),
    _field("american", FlagKind(("a", "american"), ("e", "european")), "american isamerican"),
    _field("am_settlement", FlagKind(yes=("am",), no=("pm",)), "amsettlement amsetflag"),
    _field("expiry_indicator", TEXT, "expiryindicator"),
    _field("ss_flag", FlagKind(yes=("e",)), "ssflag"),
    # It only prompts a warning, so a cell that is no date must not refuse the file.
    _field("last_trade_date", TEXT, "lasttradedate"),
)


class Shape(Enum):
    """How a table holds its quotes. Each value lists the fields that hold them."""

    ROW_PER_STRIKE = tuple(PRICES)
    ROW_PER_OPTION = ("bid", "ask", "option_type")
    VOLATILITIES = ("implied_volatility",)


@dataclass(frozen=True)
class Layout:
    """A chain's table, with only those fields that its shape reads."""

    table: Table
    shape: Shape
    is_cboe_download: bool

    @property
    def is_us_listing(self) -> bool:
        """Vendors of US exchanges' quotes use these layouts, so New York's calendar applies."""
        return self.is_cboe_download or self.shape is Shape.ROW_PER_OPTION

    def is_headed(self, name: str, heading: str) -> bool:
        """Whether the field's column has this heading, which is written without separators."""
        return name in self.table and _bare(self.table.heading(name)) == heading


def open_layout(source: TableSource, options: ReadOptions, *, at_1545: bool) -> Layout:
    """With `at_1545`, DataShop's quotes of 15:45 are read in place of its closing ones."""
    named = own_names(options.fields, FIELDS)
    matcher = Matcher(FIELDS, named)
    raw = open_table(_with_keys(checked_source(source), matcher), matcher.count_in, options)

    header = [_as_first_written(heading, matcher) for heading in raw.header]
    bare = list(map(_bare, header))
    is_cboe_download = _is_side_by_side(bare) and not named.keys() & set(PRICES)
    if is_cboe_download:
        header = _told_apart(header)
    if at_1545 and {"bid1545", "ask1545"} <= set(bare):
        named = {side: header[bare.index(f"{side}1545")] for side in ("bid", "ask")} | named
    raw = replace(raw, header=header)

    named |= find_symbols(Table(raw, FIELDS, replace(options, fields=named)))
    whole = Table(raw, FIELDS, replace(options, fields=named))
    _check_terms(whole)
    shape = _shape(whole)
    layout = Layout(whole, shape, is_cboe_download)
    unread = {name for other in Shape if other is not shape for name in other.value}
    unread.discard("option_type")
    has_expiries = "expiry" in whole or "symbol" in whole
    if layout.is_us_listing and has_expiries and "maturity" not in named:
        unread.add("maturity")  # No vendor gives it. A user has added it, in an unknown unit.
    fields = [field for field in FIELDS if field.name not in unread]
    named = {name: heading for name, heading in named.items() if name not in unread}
    return replace(layout, table=Table(raw, fields, replace(options, fields=named)))


def _check_terms(table: Table) -> None:
    """An option's symbol may stand in for its strike and its expiry."""
    if "symbol" in table:
        return
    if "strike" not in table:
        raise table.missing("strike")
    if "expiry" not in table and "maturity" not in table:
        raise table.missing("expiry", "no column holds expiry or maturity")


def _shape(table: Table) -> Shape:
    """Prices are preferred to volatilities, unless the user has named the volatilities' column."""
    if "implied_volatility" not in table.options.fields:
        if all(name in table for name in PRICES):
            return Shape.ROW_PER_STRIKE
        if "bid" in table and "ask" in table and ("option_type" in table or "symbol" in table):
            return Shape.ROW_PER_OPTION
    if "implied_volatility" not in table:
        raise missing_quotes(table, PAIRED if any(name in table for name in PRICES) else PLAIN)
    if "forward" not in table:
        raise table.missing("forward", "no column holds forward, which volatilities need")
    return Shape.VOLATILITIES


def _with_keys(source: Path | pd.DataFrame, matcher: Matcher) -> Path | pd.DataFrame:
    """A DataFrame's index counts as columns, if it is named for fields."""
    if isinstance(source, Path):
        return source
    keys = [str(name) for name in source.index.names if name not in source]
    return source.reset_index() if matcher.count_in(keys) else source


def _as_first_written(heading: str, matcher: Matcher) -> str:
    """pandas renames the second `Bid` of a file to `Bid.1`."""
    first_written = heading.removesuffix(".1")
    if matcher.field_of(first_written) and heading not in matcher.named.values():
        return first_written
    return heading


def _is_side_by_side(bare: list[str]) -> bool:
    """Cboe's download has a half for `Calls` and a half for `Puts`, each with `Bid` and `Ask`."""
    counts = [bare.count(heading) for heading in ("calls", "puts", "bid", "ask")]
    return counts == [1, 1, 2, 2]


def _told_apart(header: list[str]) -> list[str]:
    """Each `Bid` and `Ask` is named for its half. Of other repeated columns the first is read."""
    bare = list(map(_bare, header))
    halves = ("call", "put") if bare.index("calls") < bare.index("puts") else ("put", "call")
    headings = []
    for position, heading in enumerate(header):
        repeats = bare[:position].count(bare[position])
        if bare[position] in ("bid", "ask"):
            headings.append(f"{halves[repeats]} {heading}")
        else:
            headings.append("" if repeats else heading)
    return headings


def _bare(heading: str) -> str:
    return column_name(heading[:100]).replace("_", "").replace("/", "")
