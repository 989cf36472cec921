"""Read one trade: from a file, a mapping, or a row of a DataFrame."""

import re
from collections.abc import Iterator, Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from varswap.errors import InputError, Problem, locating, warn
from varswap.files import units
from varswap.files.blanks import is_blank
from varswap.files.cells import cell_text
from varswap.files.fields import Field, Matcher, NumberKind, own_names
from varswap.files.names import without_unit
from varswap.files.yaml import read_yaml, validate
from varswap.loaders.trades.book import with_index_terms
from varswap.loaders.trades.nesting import nested
from varswap.loaders.trades.option_columns import unread_option
from varswap.loaders.trades.term_fields import (
    ALL_FIELDS,
    ANY_TERM,
    NO_LIMIT,
    NUMBER_LISTS,
    POINTS,
    other_strikes,
    read_as_volatility,
    term_fields,
    unread_terms,
)
from varswap.models.catalog import PARAMETERS
from varswap.trades.lists import is_absent, items
from varswap.trades.terms import Trade

TradeSource: TypeAlias = "str | PathLike[str] | Mapping[str, Any] | pd.Series[Any] | pd.DataFrame"


def place_of(source: TradeSource) -> str:
    return str(source) if isinstance(source, str | PathLike) else "trade"


def is_row(source: TradeSource) -> bool:
    """A mapping is a row if, like `row.to_dict()`, it has the model's parameters at its top."""
    if isinstance(source, Mapping):
        terms = {
            field.name: value
            for key, value in source.items()
            if (field := ANY_TERM.field_of(str(key)))
        }
        return isinstance(terms.get("model"), str) or "v0" in terms
    return not isinstance(source, str | PathLike)


def read_trade(source: TradeSource, headings: Mapping[str, str] | None = None) -> Trade:
    """`headings` gives the heading of each named field, in a row."""
    with locating(source=place_of(source)):
        if isinstance(source, str | PathLike):
            terms = read_yaml(Path(source))
        elif isinstance(source, Mapping) and not is_row(source):
            terms = _present(source)
        else:
            terms = nested(_row_terms(_cells(source), headings or {}))
        if isinstance(terms.get("model"), Mapping) and not isinstance(source, str | PathLike):
            terms["model"] = _present(terms["model"])
        return validate(Trade, _without_units(terms), place_of(source))


def passed_over(
    source: TradeSource, headings: Mapping[str, str], trade: Trade, day: date
) -> Iterator[Problem]:
    """What a row's unread cells say otherwise. Any other source has no unread keys."""
    if is_row(source):
        for heading, cell in _present(_cells(source)).items():
            if heading not in headings.values():
                yield from unread_option(heading, [cell_text(cell)], [day])
                yield from other_strikes(heading, [cell_text(cell)], [trade.strike])


def _cells(row: Any) -> dict[str, Any]:
    if isinstance(row, pd.DataFrame):
        if len(row) != 1:
            cause = f"give one row of the DataFrame, not {len(row)}; value_book takes several"
            raise InputError(cause)
        row = with_index_terms(row, {}).iloc[0]
    if hasattr(row, "_asdict"):  # From `itertuples`.
        row = row._asdict()
    if not isinstance(row, Mapping | pd.Series):
        raise InputError(f"give a file, a mapping or a row, not {type(row).__name__}")
    return {str(heading): cell for heading, cell in row.items()}


def _row_terms(cells: Mapping[str, Any], headings: Mapping[str, str]) -> dict[str, Any]:
    """The cells that are not blank, under the names of their fields and in their own units."""
    named, filled = own_names(headings, ALL_FIELDS), _present(cells)
    # A blank cell cannot clash with another of the same field.
    header = [heading for heading in cells if heading in filled or not ANY_TERM.field_of(heading)]
    header += [heading for heading in named.values() if heading in cells and heading not in header]

    def headings_of(fields: list[Field]) -> dict[str, str]:
        return {name: header[at] for name, at in Matcher(fields, named).columns(header).items()}

    basic = headings_of(term_fields([], named, has_strikes=True))
    model, strike = (filled.get(basic.get(name, ""), "") for name in ("model", "strike"))
    fields = term_fields([model], named, has_strikes=not is_blank(str(strike)))
    heading_of = headings_of(fields)
    # A blank parameter is that of another row's model.
    unread = [heading for heading in header if heading not in heading_of.values()]
    unread = [heading for heading in unread if heading in filled or heading not in PARAMETERS]
    present = {*heading_of, *(field.name for field in map(ANY_TERM.field_of, cells) if field)}
    for problem in unread_terms(unread, fields, present):
        warn(problem.at(source="trade"))

    terms = {}
    for field in fields:
        heading = heading_of.get(field.name)
        if heading in filled and not _means_nothing(field, filled[heading]):
            terms[field.name] = _in_own_unit(field, heading, _bare(field, filled[heading]))
    return terms


def _means_nothing(field: Field, cell: object) -> bool:
    if field.name in ("cap", "upper") and str(cell).strip().lower() in NO_LIMIT:
        return True
    # NA is a bank's ticker.
    return isinstance(cell, str) and is_blank(cell) and field.name != "symbol"


def _bare(field: Field, cell: Any) -> Any:
    """Without what a book's cell may hold beside its number, such as a currency."""
    if isinstance(cell, str) and isinstance(field.kind, NumberKind) and field.kind.ornament:
        return re.sub(field.kind.ornament, "", cell).strip()
    return cell


def _without_units(terms: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """A key such as `r (%)` loses its unit, and its value is converted. Other keys stay."""
    plain: dict[str, Any] = {}
    for key, value in terms.items():
        name, unit = without_unit(str(key))
        field = ANY_TERM.field_of(prefix + name) if unit else None
        if isinstance(value, Mapping) and name.lower() in ("model", "jumps"):
            value = _without_units(value, "jumps." if name.lower() == "jumps" else "")
        elif field and value is not None:
            value = _in_own_unit(field, key, value)
        name = name if field else key
        if name in plain:
            raise InputError(f"{name} is given twice", key=key)
        plain[name] = value
    return plain


def _in_own_unit(field: Field, key: str, value: Any) -> Any:
    """The value as a trade file would hold it under the field's bare name."""
    unit = without_unit(key)[1]
    is_percent = False
    if unit and isinstance(field.kind, NumberKind) and ANY_TERM.field_of(unit) != field:
        with locating(key=key, field=field.name):
            is_percent = field.kind.divisor(unit) == units.PERCENT
    for problem in read_as_volatility(field.name, key):
        warn(problem)
    if not is_percent or field.kind is POINTS:
        return value
    if field.name in NUMBER_LISTS:
        return list(map(_as_percentage, items(value)))
    return _as_percentage(value)


def _as_percentage(value: object) -> str:
    return str(value).strip().removesuffix("%") + "%"


def _present(terms: Mapping[Any, Any]) -> dict[str, Any]:
    """Without what is absent, and with Python's numbers for NumPy's."""
    return {
        str(key): value.item() if isinstance(value, np.number | np.str_) else value
        for key, value in terms.items()
        if not is_absent(value)
    }
