"""The fields of a trade: their headings, and the kind of cell that each holds."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from varswap.errors import InputError, Option, Problem
from varswap.files import units
from varswap.files.fields import (
    COUNT,
    CURRENCY,
    DATE,
    FRACTION,
    MONEY,
    NAME,
    TEXT,
    Field,
    Kind,
    Matcher,
    NumberKind,
    TimeKind,
)
from varswap.files.names import column_name
from varswap.files.numbers import literal
from varswap.models.catalog import BATES, MODELS, PARAMETERS, model_name
from varswap.models.jump_laws import LognormalJumps
from varswap.parameters.model_terms import JumpTerms
from varswap.parameters.names import LIKE_JUMPS, SYNONYMS, says_variance
from varswap.parameters.schema import misspelt
from varswap.trades.lists import dividend_pairs, is_word, items
from varswap.trades.terms import NOT_A_PRICE, NOT_VARIANCE_POINTS, Trade, is_square_of

_NOT_POINTS = re.compile(r"(?i)000|thousand|million|decimal|\b(k|m|mm|mn|bps?)\b|^var|²|\^2")
_NOT_VARIANCE = re.compile(r"(?i)000|thousand|million|decimal|\b(k|m|mm|mn|bps?)\b|%|vol|cent|pct")
_SQUARED = re.compile(r"(?i)²|\^2|squared")
_IN_VARIANCE = {"strike": "variance_strike", "vega_notional": "variance_notional"}


def _of_points(unit: str) -> float:
    """A volatility point is one percent, whether or not the heading says so."""
    if _NOT_POINTS.search(unit):
        other = ", or call a strike variance_strike" if says_variance(unit) else ""
        raise units.not_understood(unit, f"use volatility points{other}")
    return units.PERCENT


def _of_variance_points(unit: str) -> float:
    if _NOT_VARIANCE.search(unit) and not _SQUARED.search(unit):
        raise units.not_understood(unit, NOT_VARIANCE_POINTS)
    return 1.0


def _of_barrier(unit: str) -> float:
    if units.of_fraction(unit) == units.PERCENT:
        raise InputError(NOT_A_PRICE)
    return 1.0


def _sampling_dates(cell: Any) -> list[Any]:
    return [] if is_word(cell) else items(cell)


def _ex_dates(cell: Any) -> list[Any]:
    return [day for day, _ in dividend_pairs(cell)]


POINTS = NumberKind(_of_points)
BARRIER = NumberKind(_of_barrier, ornament=CURRENCY)
JUMPS = {f"jumps.{key}": key for key in JumpTerms.model_fields}
NUMBER_LISTS = tuple(name for name in JUMPS if name.endswith(("rates", "weights")))
NO_LIMIT = frozenset({"no", "uncapped", "inf", "infinity", "∞"})  # Under cap or upper.

_NAMES = (*Trade.model_fields, *PARAMETERS, *JUMPS)
_REQUIRED = ("start", "end", "calendar", "strike", "vega_notional")
_ALTERNATIVES = {"vega_notional": "variance_notional"}
_KINDS: dict[str, Kind] = {
    **dict.fromkeys((*PARAMETERS, *JUMPS, "annualization"), FRACTION),
    **dict.fromkeys(("rate", "r", "q", "v0", "theta"), NumberKind(units.of_strict_fraction)),
    **dict.fromkeys(("start", "end", "payment"), DATE),
    **dict.fromkeys(("holidays", "extra_days", "disrupted"), TimeKind(split=items)),
    **dict.fromkeys(("strike", "implied_volatility"), POINTS),
    "variance_strike": NumberKind(_of_variance_points),
    **dict.fromkeys(("vega_notional", "variance_notional"), MONEY),
    **dict.fromkeys(("lower", "upper"), BARRIER),
    **dict.fromkeys(("calendar", "type", "side", "day_count", "model", "jumps.name"), TEXT),
    "sampling": TimeKind(split=_sampling_dates),
    "dividends": TimeKind(split=_ex_dates),
    "cap": NumberKind(units.of_fraction, ornament="[xX×]\\s*$"),
    "expected_n": COUNT,
    "symbol": NAME,
}
_ALIASES = {
    **{name: key for name, key in SYNONYMS.items() if name not in _NAMES},
    **{f"{key}_date": key for key in ("start", "end", "payment")},
    **{f"{key}_barrier": key for key in ("lower", "upper")},
    **{f"model{mark}name": "model" for mark in "._"},
    **{f"model{mark}{name}": name for mark in "._" for name in PARAMETERS},
    **{
        prefix + key: name
        for name, key in JUMPS.items()
        for prefix in ("model.jumps.", "model_jumps_", "jumps_", "jump_")
    },
}
ALL_FIELDS = tuple(
    Field(
        name,
        _KINDS[name],
        aliases=tuple(alias for alias, meant in _ALIASES.items() if meant == name),
        required=name in _REQUIRED,
        alternative=_ALTERNATIVES.get(name, ""),
    )
    for name in _NAMES
)
ANY_TERM = Matcher(ALL_FIELDS, {})

# Such as mean and std. Unless a row's model has them, these columns are the user's own.
_RARE_PARAMETERS = set(PARAMETERS).difference(
    *(MODELS[name].domains for name in ("heston", "hull_white", "schobel_zhu"))
)
# Words under which a desk may keep a term whose default would then apply in silence.
_DESK_WORDS = {
    "side": "direction position buy sell long short bs b/s",
    "type": "payoff product instrument kind",
    "lower": "barrier floor",
    "upper": "barrier ceiling",
    "sampling": "frequency freq observation observations",
    "symbol": "ticker underlying underlier",
    "payment": "settlement settle pay",
    "cap": "capped",
    "dividends": "dividend div divs",
    "disrupted": "disruption disruptions",
    "holidays": "holiday",
    "day_count": "daycount basis",
    "annualization": "annualisation",
    "expected_n": "n",
    "rate": "discount_rate rf riskfree risk_free interest ir zero_rate",
    "jumps.intensity": "intensity jumps",
}
# Headings of what would move a value, but is no term of ours; and what to do instead.
_NOT_TERMS = {
    r"(contract_)?(quantity|qty|units|lots|contracts|multiplier)|fx(_rate)?": (
        "if it scales the trade, multiply the notional by it"
    ),
    r"(initial|final|start|closing)_(index_)?(level|price|fixing)": (
        "if it is a fixing, put it in the closes"
    ),
    r"(accrued|past)_(var|variance|vol|volatility)|reali[sz]ed_(var|vol)|realised_.*": (
        "what is realised comes from the closes"
    ),
    r"mean_adjust.*|demean.*|(subtract|remove)_mean|returns?_type": (
        "returns are logarithmic, and no mean is removed"
    ),
}


def term_fields(
    models: Iterable[object], named: Collection[str], *, has_strikes: bool
) -> list[Field]:
    """The fields of a table whose rows name these models. The user gave headings for `named`.

    If every row has a `strike`, a column `variance_strike` may be the user's own, in any unit.
    """
    unused = _RARE_PARAMETERS | ({"variance_strike"} if has_strikes else set())
    unused = unused.difference(named)
    for model in models:
        with suppress(ValueError):  # The row at fault will be named in its turn.
            name = model_name(str(model))
            unused -= MODELS[name].domains.keys()
            if name == BATES:
                unused -= LognormalJumps.domains.keys()
    return [
        field if field.name != "strike" or has_strikes else replace(field, required=False)
        for field in ALL_FIELDS
        if field.name not in unused
    ]


def read_as_volatility(name: str, heading: str) -> Iterator[Problem]:
    """A warning if this term is in volatility points, but its heading speaks of variance."""
    if name in (*_IN_VARIANCE, "implied_volatility") and says_variance(heading):
        cause = f"{heading} says variance, but is read as {name}, in terms of volatility"
        if other := _IN_VARIANCE.get(name):
            remedy = f"to read it as {other}, use that name alone, or give {{}}"
            yield Problem(cause, options=[Option("fields", {other: heading})], remedy=remedy)
        else:
            yield Problem(f"{cause}; if it is a variance, give its square root")


def other_strikes(
    heading: str, texts: Iterable[str], strikes: Iterable[float]
) -> Iterator[Problem]:
    """A warning if an unread `variance_strike` is not the strike squared, nor that as a decimal."""
    if (field := ANY_TERM.field_of(heading)) and field.name == "variance_strike":
        for number, strike in zip(map(literal, texts), strikes, strict=True):
            if number > 0 and not any(is_square_of(unit * number, strike) for unit in (1, 1e4)):
                cause = f"{number:g} is not the square of {strike:g}"
                yield Problem(f"column {heading} is not read, since strike is given; but {cause}")
                return


def unread_terms(
    unread: Iterable[str], fields: Sequence[Field], present: Collection[str]
) -> Iterator[Problem]:
    """A warning for each unread heading that may have been meant as a term.

    `present` names the fields that have a column.
    """
    matcher, names = Matcher(fields, {}), [field.name for field in fields]
    present = {*present, "rate"} if "r" in present else present
    present = {*present, "jumps.intensity"} if "intensity" in present else present
    for heading in unread:
        if matcher.field_of(heading):  # The user has chosen another column for its field.
            continue
        name = column_name(heading)
        absent = [key for key in _by_desk_words(name) if key not in present]
        if meant := misspelt(name, names) or absent:
            yield Problem(
                f"column {heading} is not read",
                options=[Option("fields", {meant[0]: heading})],
                remedy=f"if it holds {meant[0]}, give it that name, or give {{}}",
            )
        elif LIKE_JUMPS.fullmatch(name) and "jumps.intensity" not in present:
            cure = "name jumps.intensity, jumps.mean and jumps.std"
            yield Problem(f"column {heading} is not read; if it describes jumps, {cure}")
        elif name.startswith(("model.", "jumps.")):
            yield Problem(f"column {heading} is not read: no row's model has such a parameter")
        else:
            for pattern, advice in _NOT_TERMS.items():
                if re.fullmatch(pattern, name):
                    yield Problem(f"column {heading} is not read; {advice}")


def _by_desk_words(name: str) -> list[str]:
    """The terms that a column of this name may hold."""
    if name.startswith("sensitivity_"):  # A result, in a book that has been valued once.
        return []
    words = {name, *re.split(r"[_./]", name)} - {"rate"}  # Many things have a rate.
    return [key for key, kin in _DESK_WORDS.items() if words & {key, *kin.split()}]
