"""What an option's symbol and its root say."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

import pandas as pd

from varswap.files.cells import Column
from varswap.files.dates import date_readings
from varswap.files.rows import Rows

_OCC = re.compile(r"(?:O:|[.^$])?([A-Z]+\d?) *(\d\d)(\d\d)(\d\d)([CP])(\d+)")  # SPXW260202C02800000
_BRACKETED = re.compile(r".*\(([A-Z]+\d?)(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(-\w+)?\)")
_BROKER = re.compile(r"([A-Z]+\d?)_(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)")  # MSFT_052121P215
# BTC-29MAR24-60000-C or BTC-USD-240329-60000-C. Some exchanges write 0.625 as 0d625.
_COIN = re.compile(
    r"([A-Z]+)(?:[-_]USD[A-Z]?)?-(\d\d?[A-Z]{3}\d\d|\d{6})-(\d+(?:[.D]\d+)?)-([CP])(?:-[A-Z]+)?"
)
_ROOT = re.compile(r"[\^$]?([A-Z]+\d?)(\.\w\w)?")  # Alone, or as before 2010: SXB.KT.
# In any other symbol, a ticker comes before a date and a strike: SPY|20210115|25.00C.
_TICKER = re.compile(r"(?:[A-Z]+:|US\.|[-.^$@])?([A-Z]{1,6})(?![A-Z])(?=(?:\D*\d){5})")
_HAS_SIDE = re.compile(r"(?<![A-Z])(C|P|CALL|PUT)(?![A-Z])")

_INDEX_OF = {
    **dict.fromkeys(["SPXW", "SPXQ", "SPXPM", "GSPC", "108105"], "SPX"),  # OptionMetrics' secid.
    **{"NDXP": "NDX", "RUTW": "RUT", "RUTQ": "RUT", "DJXW": "DJX", "VIXW": "VIX"},
}
MORNING_ROOTS = {"SPX", "NDX", "RUT", "DJX", "RUI", "RLG", "RLV"}
AFTERNOON_ROOTS = {*_INDEX_OF, "XSP", "XEO", "XND", "MRUT", "NQX", "MXEA", "MXEF"}
EUROPEAN = MORNING_ROOTS | AFTERNOON_ROOTS | {"VIX"}
EUROPEAN |= {"NANOS", "SPESG", "SPEQX", "MXACW", "MXUSA", "MXWLD", "CBTX"}
EUROPEAN |= {"MBTX", "SOX", "XAU", "OSX", "HGX", "UTY", "BKX", "MNX", "SPIKE", "VOLQ"}
EXOTIC_ROOTS = {"BSZ", "SRO"}  # Binary and range options, which DataShop lists under SPX.
AMERICAN = {"OEX", "SPY", "QQQ", "IWM", "DIA", "TLT", "GLD", "SLV", "EEM", "HYG"}
AMERICAN |= {"AAPL", "AMZN", "GOOG", "GOOGL", "META", "MSFT", "NVDA", "TSLA"}


class Symbol(NamedTuple):
    root: str = ""
    expiry: date | None = None
    kind: str = ""
    strike: float = float("nan")
    venue: str = ""  # One exchange's quote, beside the best of all.
    is_us: bool = False  # Whether it is written as US exchanges write theirs.


def read_symbols(rows: Rows) -> pd.DataFrame:
    """A column for each field of `Symbol`. `name` is the root that names the underlying.

    The `root` column serves where a symbol has no root, or a less exact one: SPX beside SPXW.
    """
    symbols, in_roots = _parsed(rows["symbol"]), _parsed(rows["root"])
    roots = rows["root"].str.upper().mask(in_roots["expiry"].notna(), in_roots["root"])
    symbols["name"] = symbols["root"].mask(symbols["root"] == "", roots)
    is_more_exact = symbols["expiry"].isna() & pd.Series(
        map(str.startswith, roots, symbols["name"])
    )
    symbols["root"] = symbols["name"].mask(is_more_exact, roots)
    if (symbols["name"] == "").all() and len(tickers := _tickers(rows["symbol"])) == 1:
        symbols["name"] = tickers.pop()
    symbols["is_us"] = (symbols["is_us"] | in_roots["is_us"]).astype(bool)
    return symbols


def is_option_symbol(text: str) -> bool:
    return _symbol(text).expiry is not None or _ticker(text) in AMERICAN


def underlying_of(name: str) -> str:
    """`^spx` and `SPXW` → `SPX`. A digit after a root marks an adjusted contract."""
    bare = re.sub(r"^[\^$._]|\.0$|(?<=[A-Z])\d$", "", name.strip().upper())
    return _INDEX_OF.get(bare, bare)


def _parsed(texts: Column) -> pd.DataFrame:
    codes, distinct = pd.factorize(texts)
    parsed = pd.DataFrame([_symbol(text) for text in distinct], dtype=object)
    return parsed.iloc[codes].reset_index(drop=True)


def _symbol(text: str) -> Symbol:
    text = text.strip()[:60].upper()
    with suppress(ValueError):
        if match := _OCC.fullmatch(text):
            root, year, month, day, kind, strike = match.groups()
            expiry = date(2000 + int(year), int(month), int(day))
            return Symbol(root, expiry, kind, int(strike) / 1000, is_us=True)
        if match := _BRACKETED.fullmatch(text):
            root, year, day, letter, strike, venue = match.groups("")
            is_put, months = divmod(ord(letter) - ord("A"), 12)  # A to L are the calls' months.
            expiry = date(2000 + int(year), months + 1, int(day))
            return Symbol(root, expiry, "CP"[is_put], float(strike), venue, is_us=True)
        if match := _BROKER.fullmatch(text):
            root, month, day, year, kind, strike = match.groups()
            expiry = date(2000 + int(year), int(month), int(day))
            return Symbol(root, expiry, kind, float(strike), is_us=True)
        if match := _COIN.fullmatch(text):
            root, day, strike, kind = match.groups()
            return Symbol(root, _coin_expiry(day), kind, float(strike.replace("D", ".")))
    if (ticker := _ticker(text)) in AMERICAN:
        return Symbol(ticker, is_us=True)
    return Symbol(match[1]) if (match := _ROOT.fullmatch(text)) else Symbol()


def _ticker(text: str) -> str:
    """The word that opens an option's symbol of an unknown form, or ""."""
    text = text.strip()[:60].upper()
    match = _TICKER.match(text)
    return match[1] if match and _HAS_SIDE.search(text, match.end()) else ""


def _tickers(texts: Column) -> set[str]:
    """An unknown word is a name only if every symbol opens with it."""
    return set(map(_ticker, texts.unique())) - {""}


def _coin_expiry(text: str) -> date | None:
    """`29MAR24` or `240329`."""
    if text.isdecimal():
        return date.fromisoformat(f"20{text}")
    return date_readings(f"{text[:-5]} {text[-5:-2]} 20{text[-2:]}").get("dmy")
