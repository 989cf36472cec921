"""The fields of an option chain, and what a heading says of its column."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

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
)
from varswap.files.names import column_name, without_unit, words_of

PLAIN = ("",)  # The prefixes of the quote fields, in a table with a row for each option.
PAIRED = ("call_", "put_")  # And in one where a call and a put share a row.


def _field(name: str, kind: Kind, headings: str) -> Field:
    """The headings have no separators, and so match with any. Of two, the earlier is read."""
    return Field(name, kind, tuple(headings.split()), required=False, is_ranked=True)


_QUOTE_FIELDS = (
    _field("bid", MONEY, "bideod bestbid bid bid1545 bidprice bidpx bestbidprice"),
    _field(
        "ask",
        MONEY,
        "askeod bestoffer ask offer bestask ask1545 askprice askpx offerprice bestaskprice",
    ),
    _field(
        "price",
        MONEY,
        "settlementprice settleprice settlepr sttlmpric settlement settle "
        "midprice midpoint mid markprice mark optionprice price premium "
        "closeprice closingprice close lastprice lasttradedprice last ltp lastsale",
    ),
    _field(
        "implied_volatility",
        FRACTION,
        "impliedvolatility impliedvol implvolatility iv volatility "
        "implvol impvol ivol midvolatility midvol midiv ivmid markiv",
    ),
    _field(
        "bid_volatility",
        FRACTION,
        "bidvolatility bidvol bidiv ivbid volbid bidimpliedvolatility bidimpliedvol",
    ),
    _field(
        "ask_volatility",
        FRACTION,
        "askvolatility askvol askiv ivask volask askimpliedvolatility askimpliedvol",
    ),
)
_TERM_FIELDS = (
    _field("strike", MONEY, "strike strikeprice k"),
    _field("maturity", YEARS, "maturity timetomaturity timetoexpiry t"),
    _field("expiry", TIMESTAMP, "expiry exdate expiration expirationdate expirydate maturitydate"),
    _field("date", TIMESTAMP, "quotedatetime quotedate asof date tradedate"),
    _field("option_type", TEXT, "optiontype cpflag callput putcall type"),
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
    _field("time", TEXT, "time"),  # Of the quotes, beside their date. Nor may this refuse a file.
)
_PREFIXED_FIELDS = tuple(
    _field(prefix + field.name, field.kind, prefix.removesuffix("_") + field.name)
    for prefix in PAIRED
    for field in _QUOTE_FIELDS
)
FIELDS = _TERM_FIELDS + _QUOTE_FIELDS + _PREFIXED_FIELDS
QUOTES = tuple(field.name for field in _QUOTE_FIELDS)
TERMS = tuple(field.name for field in _TERM_FIELDS)  # All that a chain says besides its quotes.

_DAYS_LEFT = "dte daystoexpiry daystomaturity daysleft expirydays maturitydays days"

# Vendors' headings, spelt out. A column under one of them is a guess: it ranks below the fields'
# own headings, and is read only where the chain needs it.
_VENDORS_HEADINGS = {
    "strike": "exerciseprice",
    "maturity": f"ttm tte yte yearstoexpiry yearstomaturity tau tenor {_DAYS_LEFT}",
    "expiry": (
        "expirydatetime expirytimestamp expirytime expiryday contractdate lasttradedateormonth"
    ),
    "date": (
        "quotereadtime quotetime snapshottime asofdate datadate pricingdate pricingday pricedate "
        "valuationdate tradingdate tradingday businessdate datetime timestamp"
    ),
    "option_type": "cp pc right callputflag putcallflag",
    "bid": "lastquotebid",
    "ask": "lastquoteask",
    "price": "lasttradeprice dayclose",
    "forward": "futureprice futuresprice impliedforward",
    "rate": "riskfreerate rfrate irate",
    "root": "rootsymbol tradingclass",
    "underlying": "tickersymbol underlyingticker underlyingassetticker",
}

_ABBREVIATIONS = {
    short: word
    for word, shorts in {
        "business": "biz",
        "close": "cls",
        "date": "dt",
        "expiry": "exp expir expire expires expiration xpry",
        "forward": "fwd",
        "implied": "imp impl",
        "interest": "int",
        "maturity": "mat",
        "option": "opt optn",
        "price": "px pr prc pric",
        "settlement": "sett settl sttlm",
        "strike": "strk",
        "symbol": "sym symb",
        "ticker": "tckr",
        "trade": "trad trd",
        "type": "tp typ",
        "underlying": "und undl undrlyg",
        "volatility": "volt vola",
    }.items()
    for short in shorts.split()
}
# Words that do not change which field a heading names.
_QUALIFIERS = {"option", "contract", "details", "greeks", "best", "daily", "1"}

SIDE_WORDS = {
    **dict.fromkeys(["calls", "call", "ce", "c"], "call"),
    **dict.fromkeys(["puts", "put", "pe", "p"], "put"),
}
NAMED_RANK = -1
_LONGEST_HEADING = 100  # Characters.


class Meaning(NamedTuple):
    """What a heading says. Of two columns for one field, that of the lower rank is read."""

    field: str  # Without `call_` or `put_`.
    rank: int
    is_guess: bool = False
    side: str = ""  # "call" or "put", where the heading names one.
    is_in_days: bool = False

    @property
    def is_named(self) -> bool:
        """Whether the user has named the column."""
        return self.rank == NAMED_RANK


_OWN = {
    spelling.replace("_", ""): Meaning(field.name, rank)
    for field in _TERM_FIELDS + _QUOTE_FIELDS
    for rank, spelling in enumerate(field.spellings)
}
_KNOWN = {
    heading: Meaning(name, rank, is_in_days=heading in _DAYS_LEFT.split())
    for name, headings in _VENDORS_HEADINGS.items()
    for rank, heading in enumerate(headings.split(), start=len(_OWN))
} | _OWN
LOWEST_RANK = 2 * len(_KNOWN)
_WORDS = {*_KNOWN, *_ABBREVIATIONS, *_ABBREVIATIONS.values(), *_QUALIFIERS, *SIDE_WORDS}
_WORDS |= {"quote", "time", "to", "vol", "years"}
_LONGEST_JOINED = 22  # Letters. The ways to cut them grow exponentially.


def bare(heading: str) -> str:
    """A heading without its unit, its capitals and its separators."""
    return re.sub("(?<=.)[_/](?=.)", "", column_name(heading[:_LONGEST_HEADING]))


def lone_side(text: str) -> str:
    """The side that the text names, if it says nothing else."""
    words = [word for word in words_of(text[:_LONGEST_HEADING]) if not word.startswith("option")]
    return SIDE_WORDS.get(words[0], "") if len(words) == 1 else ""


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning | None:
    """A field's own heading is taken as it stands. Any other is matched by its words."""
    if len(heading) > _LONGEST_HEADING:
        return None
    if meaning := _OWN.get(bare(heading)):
        return meaning
    words = words_of(without_unit(heading)[0])
    if meaning := _by_words(words):
        return meaning._replace(is_guess=True)
    for side, others in _without_side(words):
        if meaning := _by_words(others):
            if meaning.field in QUOTES:
                return meaning._replace(side=side, is_guess=bare(heading) != side + meaning.field)
            if meaning.field in ("strike", "expiry", "symbol") and len(words) > 1:
                return meaning._replace(side=side, is_guess=True)
    return None


def meaning_of_joined(heading: str) -> Meaning | None:
    """For camel case that has been put in one case: `CBIDPX` is `c bid px`."""
    letters = "".join(words_of(without_unit(heading)[0]))
    if len(letters) > _LONGEST_JOINED:
        return None
    phrases = (" ".join(words) for words in sorted(_splits(letters), key=len))
    return next(filter(None, map(meaning_of, phrases)), None)


def _splits(letters: str) -> Iterator[list[str]]:
    """Each way to cut the letters into words of the vocabulary."""
    if not letters:
        yield []
    for length in range(1, len(letters) + 1):
        if letters[:length] in _WORDS:
            yield from ([letters[:length], *rest] for rest in _splits(letters[length:]))


def _by_words(words: list[str]) -> Meaning | None:
    """As written, spelt out, without qualifiers, and backwards: `dtExpiry` is `expiry date`."""
    spelt_out = [_ABBREVIATIONS.get(word, word) for word in words]
    essential = [word for word in spelt_out if word not in _QUALIFIERS]
    for phrase in (words, spelt_out, essential, essential[::-1]):
        if meaning := _KNOWN.get("".join(phrase)):
            return meaning
    # A sum of money may be called a price: `Fwd Px`, and `PBid` once its `P` is no put.
    meaning = _KNOWN.get("".join(word for word in essential if word != "price"))
    return meaning if meaning and meaning.field in ("bid", "ask", "price", "forward") else None


def _without_side(words: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each way to take a side out of a heading: as a word, or from the start of `callbid`."""
    for position, word in enumerate(words):
        if word in SIDE_WORDS:
            yield SIDE_WORDS[word], words[:position] + words[position + 1 :]
    if len(words) == 1:
        for word, side in SIDE_WORDS.items():
            if words[0].startswith(word):
                yield side, [words[0].removeprefix(word)]
