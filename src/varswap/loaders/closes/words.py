"""What headings and cells say. Names only settle what the content of a column cannot."""

import re
from functools import lru_cache

from varswap.files.fields import CURRENCY
from varswap.files.names import column_name, first_few, unaccented, without_unit
from varswap.files.numbers import readings
from varswap.files.timestamps import read_timestamp

# Each in order of preference. Contracts fix on the official close, not on an adjusted one.
DATES = (
    *("date", "trade_date", "observation_date", "effective_date", "datum"),
    *("datetime", "timestamp", "time", "dates", "data", "fecha", "day", "open_time", "time_period"),
)
_OFFICIAL = ("official_close", "px_official_close", "settle", "settlement_price", "px_settle")
_CLOSES = (
    *("close", "close/last", "closing_price", "close_price"),
    *_OFFICIAL,
    *("px_last", "last", "last_price"),
    *("fixing", "price", "schluss", "schlusskurs", "cloture", "cierre", "chiusura", "fechamento"),
    *("slot", "slotkoers", "zamkniecie", "zuletzt", "letzter", "dernier", "ultimo", "laatste"),
    *("ostatnio", "prc", "dlyprc"),
)
SYMBOLS = (
    *("permno", "symbol", "ticker", "tic", "ric", "isin", "cusip", "secid", "gvkey", "security"),
    *("instrument", "underlying", "asset", "stock", "code", "key", "series", "id", "name"),
)
ADJUSTED = len(_CLOSES) + 1
"""The `close_rank` of an adjusted close, which is the worst."""
OFFICIAL_RANKS = frozenset(map(_CLOSES.index, _OFFICIAL))

_ADJUSTED = {"adj", "adjusted", "adjclose"}
_NOT_THE_CLOSE = {"prev", "previous", "prior", "change", "chg", "time", "date", "bid", "ask"}
_FIELDS = {"open", "high", "low", "close", "volume", "last", "price", "px", *_ADJUSTED}
_CLOSE_WORDS = {*_CLOSES, "closing", "cerrar", "fechar"} - {"price", "prc"}
_OF_ADJUSTED = re.compile(r"adj(usted|close)?|ajust(e|ee|ado)|bereinigt(er)?")
_OF_SETTLEMENT = re.compile(r"settle(ment)?|official|soq|edsp")
_KINDS = {"index", "equity", "curncy", "comdty"}
_OTHER_DATES = re.compile(
    r"(expiry|expiration|maturity|settle(ment)?|delivery|pay(ment)?|record|div(idend)?|ex|prev(ious)?"
    r"|updated?|(down)?load(ed)?|created|last|date|day|time|at|on|_)+"
)


@lru_cache(100_000)
def name_of(heading: str) -> str:
    """`Clôture (EUR)` → `cloture`. pandas renames a second Close to Close.1."""
    return re.sub(r"(?<=\D)\.\d{1,3}$", "", unaccented(column_name(heading[:200])))


def close_rank(heading: str) -> int | None:
    """The lower, the likelier that the heading stands above closes."""
    if (name := name_of(heading)) in _CLOSES:
        return _CLOSES.index(name)
    words = _words(heading)
    if {"close", "adjclose"}.isdisjoint(words) or _NOT_THE_CLOSE.intersection(words):
        return None
    return ADJUSTED if _ADJUSTED.intersection(words) else len(_CLOSES)


def is_close_name(heading: str) -> bool:
    return close_rank(heading) is not None


def says_close(heading: str) -> bool:
    """Whether it has a word for a close, as `Precio de cierre` does, and none for another field."""
    words = set(_words(heading))
    others = _NOT_THE_CLOSE | {"open", "high", "low", "volume"}
    return bool(words & _CLOSE_WORDS) and not words & others


def only_says_close(heading: str) -> bool:
    """Whether it has no other words, as `Cerrar/último` has none."""
    return says_close(heading) and _CLOSE_WORDS.issuperset(_words(heading))


def is_adjusted_close(heading: str) -> bool:
    """`Adj Close`, `adjClose` or `SPX.Adjusted`, but not `Adj. Open`."""
    words = _words(heading)
    is_adjusted = any(map(_OF_ADJUSTED.fullmatch, words))
    return is_adjusted and {"open", "high", "low", "volume", "factor"}.isdisjoint(words)


def other_words(heading: str) -> list[str]:
    """Those that do not describe a close, and so may name its security."""
    known = _CLOSE_WORDS | _FIELDS | _KINDS
    return [w for w in _words(heading) if w not in known and not _OF_ADJUSTED.fullmatch(w)]


def is_settlement(heading: str) -> bool:
    """`Settle` or `Final Settlement Price`, but not `Prior Settle`."""
    words = _words(heading)
    return any(map(_OF_SETTLEMENT.fullmatch, words)) and _NOT_THE_CLOSE.isdisjoint(words)


def is_field(heading: str) -> bool:
    """Whether the heading names part of a day's record, such as Open, Close or Volume."""
    return is_close_name(heading) or not _FIELDS.isdisjoint(_words(heading))


def is_only_a_field(heading: str) -> bool:
    """`Adj Close`, but not `SPX Close`."""
    is_plain = name_of(heading) in _CLOSES or _FIELDS.issuperset(_words(heading))
    is_plain = is_plain or only_says_close(heading)
    return is_plain and not re.sub(CURRENCY, "", without_unit(heading)[1])


def is_date_name(heading: str) -> bool:
    return name_of(heading) in DATES or "date" in name_of(heading)


def is_other_date(heading: str) -> bool:
    """The date of something else, such as an expiry."""
    name = name_of(heading)[:30]
    return name not in DATES and bool(_OTHER_DATES.fullmatch(name))


@lru_cache(100_000)
def security_in(heading: str) -> str:
    """`SPX Index`, `^SPX` and `SPX.Close` all give `spx`."""
    words = re.findall(r"[^\W_]+", heading.casefold())
    return " ".join(word for word in words if word not in _FIELDS | _KINDS) or heading


def is_date(cell: str) -> bool:
    return bool(read_timestamp(cell).readings)


def is_number(cell: str) -> bool:
    return cell.replace(".", "", 1).isdecimal() or bool(readings(re.sub(CURRENCY, "", cell)))


def listed(names: list[str], most: int = 12) -> str:
    return first_few([name[:80] for name in names], most)


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", name_of(heading))
