"""A trade as one flat row: which headings are terms, and how they nest."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from varswap.files.names import Columns, column_name
from varswap.models.catalog import MODELS, PARAMETERS, model_name
from varswap.parameters.model_terms import JumpTerms
from varswap.parameters.names import SYNONYMS
from varswap.parameters.schema import misspelt
from varswap.trades.terms import Trade

JUMPS = {f"jumps.{key}": key for key in JumpTerms.model_fields}
_KEYS = (*Trade.model_fields, *PARAMETERS, *JUMPS)
_SPELLINGS = {
    **{name: key for name, key in SYNONYMS.items() if name not in _KEYS},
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
# Such as mean and std. Unless a row's model has them, these columns are the user's own.
_FURTHER = set(PARAMETERS).difference(
    *(MODELS[name].domains for name in ("heston", "hull_white", "schobel_zhu"))
)
# Words under which a desk may keep a term whose default would then apply in silence.
_KINDRED = {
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
    "rate": "discount_rate",
    "jumps.intensity": "intensity jumps",
}


def term_columns(models: Iterable[object] = ()) -> Columns:
    """The headings that are terms, in a table whose rows name these models."""
    keys = _keys(models)
    return Columns(keys, {name: key for name, key in _SPELLINGS.items() if key in keys})


def _keys(models: Iterable[object]) -> tuple[str, ...]:
    unused = set(_FURTHER)
    for model in models:
        with suppress(ValueError):  # The row at fault will be named in its turn.
            unused -= MODELS[model_name(str(model))].domains.keys()
    return tuple(key for key in _KEYS if key not in unused)


def unread(headings: Iterable[str], models: Collection[object]) -> Iterator[str]:
    """A warning for each heading that is no term, but may have been meant as one."""
    headings, known = list(headings), term_columns(models)
    present = {known.name_of(heading) for heading in headings}
    present |= {"rate"} if "r" in present else set()
    for heading in (heading for heading in headings if not known.name_of(heading)):
        name = column_name(heading)
        words = {name, *re.split(r"[_./]", name)}
        akin = [key for key, kin in _KINDRED.items() if words & {key, *kin.split()} - {"rate"}]
        akin = [key for key in akin if key not in present and not name.startswith("sensitivity_")]
        if meant := misspelt(name, _keys(models)) or akin:
            yield f"column {heading} is not read; if it holds {meant[0]}, give it that name"
        elif name.startswith(("model.", "jumps.")):
            yield f"column {heading} is not read: no row's model has such a parameter"


def nested(row: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of a trade file, from the cells of a row that are not blank, named as terms."""
    terms = {key: value for key, value in row.items() if key not in (*PARAMETERS, *JUMPS)}
    parameters = {key: row[key] for key in PARAMETERS if key in row}
    jumps = {key: row[name] for name, key in JUMPS.items() if name in row}
    if "r" in parameters and terms.setdefault("rate", parameters["r"]) != parameters.pop("r"):
        raise ValueError("rate: r is given as well, and differs")
    if _has_agreeing_notionals(terms):
        del terms["vega_notional"]
    if not isinstance(terms.get("model"), str):
        if stray := [key for key, value in (parameters | jumps).items() if value and key != "q"]:
            raise ValueError(f"model: {stray[0]} is given, but no model is named")
        return terms
    try:
        name = model_name(terms["model"])
    except ValueError as error:
        raise ValueError(f"model: {error}") from None
    # A table of several models may hold 0 for a parameter that a row's model lacks.
    model = {key: x for key, x in parameters.items() if x or key in MODELS[name].domains}
    if "rate" in terms:
        model["r"] = terms.pop("rate")
    has_jumps = any(value for key, value in jumps.items() if key != "name")
    return terms | {"model": model | {"name": name} | ({"jumps": jumps} if has_jumps else {})}


def _has_agreeing_notionals(terms: Mapping[str, Any]) -> bool:
    """As in a book that has been valued once."""
    try:
        implied = terms["vega_notional"] / (2 * terms["strike"])
        return math.isclose(terms["variance_notional"], implied, abs_tol=0.005)
    except (KeyError, TypeError, ZeroDivisionError):
        return False
