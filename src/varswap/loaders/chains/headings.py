"""Open a table of quotes, and tell from its headings which column holds what."""

import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from varswap.files.grid import HEADER_WITHIN, MAX_BYTES, Row, best_row
from varswap.files.names import Columns, column_name
from varswap.files.readers import PARQUET, parquet_table, read_grid, read_table, table_below
from varswap.files.table import Table
from varswap.files.text import read_bytes
from varswap.market.records import PRICES

# What a column holds, and its headings without separators. Of two, the earlier is read.
_HEADINGS = {
    "strike": "strike strikeprice k",
    "maturity": "maturity timetomaturity timetoexpiry t",
    "expiry": "expiry exdate expiration expirationdate expirydate maturitydate",
    "time": "quotedatetime quotedate asof date tradedate",
    "last_trade": "lasttradedate",
    "symbol": "contractsymbol optionsymbol calls symbol",
    "root": "root",
    "underlying": "underlyingsymbol ticker underlying",
    "secid": "secid securityid",
    "kind": "optiontype cpflag callput putcall type",
    "morning": "amsettlement amsetflag",
    "cycle": "expiryindicator",
    "style": "exercisestyle exercisetype optionstyle exercise style",
    "american": "american isamerican",
    "special": "ssflag",
    "bid": "bideod bestbid bid bid1545",
    "ask": "askeod bestoffer ask offer bestask ask1545",
    **{name: name.replace("_", "") for name in PRICES},
    "implied_volatility": "impliedvolatility impliedvol implvolatility iv volatility",
    "forward": "forward",
    "rate": "rate interestrate r",
}
_KNOWN = set(" ".join(_HEADINGS.values()).split())
_NEEDED = (
    "strike; maturity or expiry; and either call_bid, call_ask, put_bid and put_ask, "
    "or bid and ask with option_type or contractSymbol, or implied_volatility and forward"
)


@dataclass(frozen=True)
class Layout:
    """`table.columns` has the keys of `_HEADINGS`."""

    table: Table
    titles: list[Row]  # Above the header of Cboe's download.
    is_listed: bool  # From a vendor of American exchanges' quotes, so on New York's calendar.

    def heading(self, name: str) -> str:
        return _bare(self.table.header[self.table.columns[name]])


def open_layout(
    source: Path | pd.DataFrame, sheet: str | None, encoding: str | None, *, at_1545: bool
) -> Layout:
    table, titles = _opened(source, sheet, encoding)
    headings = list(map(_bare, table.header))
    columns = _side_by_side(headings)
    is_cboe = bool(columns)
    if at_1545 and {"bid1545", "ask1545"} <= set(headings):
        columns = {name: headings.index(f"{name}1545") for name in ("bid", "ask")}
    for name, spellings in _HEADINGS.items():
        for heading in [each for each in spellings.split() if each in headings][:1]:
            if headings.count(heading) > 1 and not is_cboe:
                raise table.error(table.header_row, f"two columns give {name}")
            columns.setdefault(name, headings.index(heading))

    is_long = {"bid", "ask"} <= columns.keys() and bool({"kind", "symbol"} & columns.keys())
    if columns.keys() >= set(PRICES):
        unread = ["bid", "ask", "kind", "implied_volatility"]
    elif is_long:
        unread = [*PRICES, "implied_volatility"]
    else:
        unread = [*PRICES, "bid", "ask", "kind"]
    if (is_cboe or is_long) and columns.keys() & {"expiry", "symbol"}:
        unread.append("maturity")  # A user's own count, in who knows what days.
    table.columns = {name: at for name, at in columns.items() if name not in unread}
    _check_complete(table)
    return Layout(table, titles if is_cboe else [], is_cboe or "bid" in table.columns)


def _opened(
    source: Path | pd.DataFrame, sheet: str | None, encoding: str | None
) -> tuple[Table, list[Row]]:
    nothing = Columns(())  # Cboe's headings come twice, which a table would refuse.
    if isinstance(source, pd.DataFrame):
        is_keyed = _score([str(name) for name in source.index.names if name not in source])
        return read_table(source.reset_index() if is_keyed else source, nothing), []
    if (data := read_bytes(source, MAX_BYTES)).startswith(PARQUET):
        return parquet_table(source, data, nothing), []
    grid = read_grid(source, data, _score, encoding, sheet)
    points, header = best_row(grid.head, _score)
    if not points:
        raise ValueError(f"{source}: no header in the first {HEADER_WITHIN} rows; give {_NEEDED}")
    titles = [row for row in grid.head if row.number < header.number]
    return table_below(grid, header, nothing), titles


def _bare(heading: str) -> str:
    """pandas reads the second `Bid` as `Bid.1`."""
    return re.sub(r"\.1$|[_/]", "", column_name(heading)) if len(heading) < 100 else ""


def _score(cells: list[str]) -> int:
    return len(_KNOWN.intersection(map(_bare, cells)))


def _side_by_side(headings: list[str]) -> dict[str, int]:
    kinds = [heading.removesuffix("s") for heading in headings if heading in ("calls", "puts")]
    if sorted(kinds) != ["call", "put"] or not headings.count("bid") == headings.count("ask") == 2:
        return {}
    places = {s: [at for at, each in enumerate(headings) if each == s] for s in ("bid", "ask")}
    return {f"{kind}_{s}": places[s][half] for half, kind in enumerate(kinds) for s in places}


def _check_complete(table: Table) -> None:
    names = table.columns.keys()
    if not names & {"strike", "symbol"}:
        missing = "strike"
    elif not names & {"maturity", "expiry", "symbol"}:
        missing = "maturity or expiry"
    elif not names & {"call_bid", "bid", "implied_volatility"}:
        missing = "full set of bids and asks"
    elif "implied_volatility" in names and "forward" not in names:
        missing = "forward"
    else:
        return
    raise table.error(table.header_row, f"the columns hold no {missing}; give {_NEEDED}")
