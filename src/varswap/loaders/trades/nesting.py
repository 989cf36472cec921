"""From the flat row of a book to the nested keys of a trade file."""

import math
from collections.abc import Mapping
from typing import Any

from varswap.errors import InputError, locating
from varswap.loaders.trades.term_fields import JUMPS
from varswap.models.catalog import BATES, MODELS, PARAMETERS, model_name
from varswap.models.jump_laws import LognormalJumps

_OF_MODEL = frozenset({*JUMPS, *PARAMETERS})


def nested(row: Mapping[str, Any]) -> dict[str, Any]:
    """`row` holds the cells that are not blank, under the names of their fields."""
    terms = {key: value for key, value in row.items() if key not in _OF_MODEL}
    parameters = {key: row[key] for key in PARAMETERS if key in row}
    jumps = {key: row[name] for name, key in JUMPS.items() if name in row}
    if "r" in parameters:
        rate = parameters.pop("r")
        if terms.setdefault("rate", rate) != rate:
            raise InputError("r is given as well, and differs", key="rate")
    if _has_agreeing_notionals(terms):
        del terms["vega_notional"]
    if isinstance(terms.get("model"), str):
        if "rate" in terms:
            parameters["r"] = terms.pop("rate")
        return terms | {"model": _model_terms(terms["model"], parameters, jumps)}
    if stray := [key for key, value in (parameters | jumps).items() if value and key != "q"]:
        raise InputError(f"{stray[0]} is given, but no model is named", key="model")
    return terms


def _model_terms(
    written_name: str, parameters: Mapping[str, Any], jumps: Mapping[str, Any]
) -> dict[str, Any]:
    with locating(key="model"):
        name = model_name(written_name)
    # A table of several models may hold 0 for a parameter that a row's model lacks.
    own = {*MODELS[name].domains}
    has_jumps = any(value for key, value in jumps.items() if key != "name")
    if name == BATES and not has_jumps:
        own |= LognormalJumps.domains.keys()
        has_jumps = "intensity" in jumps and "intensity" not in parameters
    model = {key: value for key, value in parameters.items() if value or key in own or key == "r"}
    model["name"] = name
    if has_jumps:
        model["jumps"] = jumps
    return model


def _has_agreeing_notionals(terms: Mapping[str, Any]) -> bool:
    """As in a book that has been valued once."""
    try:
        strike = terms.get("strike") or math.sqrt(terms["variance_strike"])
        implied = terms["vega_notional"] / (2 * strike)
        return math.isclose(terms["variance_notional"], implied, abs_tol=0.005)
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return False
