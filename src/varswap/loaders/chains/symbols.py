"""What an option's symbol and its root say."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

import pandas as pd

from varswap.files.rows import Rows

_OCC = re.compile(r"(?:O:|[.^$])?([A-Z]+\d?) *(\d\d)(\d\d)(\d\d)([CP])(\d+)")  # SPXW260202C02800000
_BRACKETED = re.compile(r".*\(([A-Z]+\d?)(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(-\w+)?\)")
_ROOT = re.compile(r"[\^$]?([A-Z]+\d?)(\.\w\w)?")  # Alone, or as before 2010: SXB.KT.

_INDEX_OF = {
    **dict.fromkeys(["SPXW", "SPXQ", "SPXPM", "GSPC", "108105"], "SPX"),  # OptionMetrics' secid.
    **{"NDXP": "NDX", "RUTW": "RUT", "RUTQ": "RUT", "DJXW": "DJX", "VIXW": "VIX"},
}
MORNING_ROOTS = {"SPX", "NDX", "RUT", "DJX"}
AFTERNOON_ROOTS = {*_INDEX_OF, "XSP", "XEO", "XND", "MRUT", "NQX", "MXEA", "MXEF"}
EUROPEAN = MORNING_ROOTS | AFTERNOON_ROOTS | {"VIX"}
EXOTIC_ROOTS = {"BSZ", "SRO"}  # Binary and range options, which DataShop lists under SPX.
AMERICAN = {"OEX", "SPY", "QQQ", "IWM", "DIA", "TLT", "GLD", "SLV", "EEM", "HYG"}
AMERICAN |= {"AAPL", "AMZN", "GOOG", "GOOGL", "META", "MSFT", "NVDA", "TSLA"}


class Symbol(NamedTuple):
    root: str = ""
    expiry: date | None = None
    kind: str = ""
    strike: float = float("nan")
    venue: str = ""  # One exchange's quote, beside the best of all.


def read_symbols(rows: Rows) -> pd.DataFrame:
    """A column for each field of `Symbol`. The `root` column serves where a symbol has none."""
    codes, distinct = pd.factorize(rows["symbol"])
    parsed = pd.DataFrame([_symbol(text[:60].upper()) for text in distinct], dtype=object)
    symbols = parsed.iloc[codes].reset_index(drop=True)
    symbols["root"] = symbols["root"].mask(symbols["root"] == "", rows["root"].str.upper())
    return symbols


def underlying_of(name: str) -> str:
    """`^spx` and `SPXW` → `SPX`. A digit after a root marks an adjusted contract."""
    bare = re.sub(r"^[\^$._]|\.0$|(?<=[A-Z])\d$", "", name.strip().upper())
    return _INDEX_OF.get(bare, bare)


def _symbol(text: str) -> Symbol:
    with suppress(ValueError):
        if match := _OCC.fullmatch(text):
            root, year, month, day, kind, strike = match.groups()
            expiry = date(2000 + int(year), int(month), int(day))
            return Symbol(root, expiry, kind, int(strike) / 1000)
        if match := _BRACKETED.fullmatch(text):
            root, year, day, letter, strike, venue = match.groups("")
            is_put, months = divmod(ord(letter) - ord("A"), 12)  # A to L are the calls' months.
            expiry = date(2000 + int(year), months + 1, int(day))
            return Symbol(root, expiry, "CP"[is_put], float(strike), venue)
    return Symbol(match[1]) if (match := _ROOT.fullmatch(text)) else Symbol()
