"""Read one trade: from a file, a mapping, or a row of a DataFrame."""

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from varswap.files.names import without_unit
from varswap.files.yaml import read_yaml, validate
from varswap.loaders.trades.term_fields import nested, term_columns, unread
from varswap.models.catalog import PARAMETERS
from varswap.trades.lists import is_absent
from varswap.trades.terms import Trade

TradeSource: TypeAlias = "str | PathLike[str] | Mapping[str, Any] | pd.Series[Any] | pd.DataFrame"


def place_of(source: TradeSource) -> str:
    return str(source) if isinstance(source, str | PathLike) else "trade"


def read_trade(source: TradeSource) -> Trade:
    if isinstance(source, str | PathLike):
        return validate(Trade, read_yaml(Path(source)), source)
    if isinstance(source, Mapping) and not _is_flat(source):
        terms = _present(source)
    else:
        terms = _row_terms(_cells(source))
    if isinstance(terms.get("model"), Mapping):
        terms["model"] = _present(terms["model"])
    return validate(Trade, terms, place_of(source))


def _is_flat(terms: Mapping[str, Any]) -> bool:
    """As `row.to_dict()` is: with the model's parameters beside the other terms."""
    known = term_columns()
    names = {known.name_of(str(key)): value for key, value in terms.items()}
    return isinstance(names.get("model"), str) or "v0" in names


def _cells(row: Any) -> Mapping[Any, Any]:
    if isinstance(row, pd.DataFrame):
        if len(row) != 1:
            raise ValueError(f"trade: give one row of the DataFrame, not {len(row)}")
        row = row.iloc[0]
    if hasattr(row, "_asdict"):  # From `itertuples`.
        return dict(row._asdict())
    if not isinstance(row, Mapping | pd.Series):
        raise ValueError(f"trade: give a file, a mapping or a row, not {type(row).__name__}")
    return dict(row.items())


def _row_terms(cells: Mapping[Any, Any]) -> dict[str, Any]:
    row, present = dict[str, Any](), _present(cells)
    name_of = term_columns().name_of
    models = [value for heading, value in present.items() if name_of(heading) == "model"]
    known = term_columns(models)
    # A blank parameter is that of another row's model.
    headings = [name for name in map(str, cells) if name in present or name not in PARAMETERS]
    for text in unread(headings, models):
        warnings.warn(f"trade: {text}", stacklevel=4)
    for heading, value in present.items():
        if name := known.name_of(heading):
            if without_unit(heading)[1]:
                raise ValueError(f"trade: {heading}: name it {name}, with no unit")
            if name in row:
                raise ValueError(f"trade: {heading}: {name} is given twice")
            row[name] = value
    try:
        return nested(row)
    except ValueError as error:
        raise ValueError(f"trade: {error}") from None


def _present(terms: Mapping[Any, Any]) -> dict[str, Any]:
    """Without what is absent, and with Python's numbers for NumPy's."""
    return {
        str(key): value.item() if isinstance(value, np.number | np.str_) else value
        for key, value in terms.items()
        if not is_absent(value)
    }
