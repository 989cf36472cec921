"""Lists of dates and dividends: as any sequence, or as the text of one cell."""

import re
import reprlib
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from varswap.errors import InputError

# A comma or a space may lie within a date or an amount, so it parts items only before a date.
_BETWEEN = re.compile(r"[;|\n]|(?<=\d)[,\s]+(?=\d{1,4}[-/.]\w{1,3}[-/.]\d|\d{8}\b)")
_DIVIDEND = re.compile(r"(.*\d) ?[:= ] ?[$€£¥]?([-\d.,]+)")
_WRAPPING = str.maketrans("", "", "[]{}'\"")


def is_absent(value: object) -> bool:
    """None, NaN, NaT, NA, or no text."""
    if isinstance(value, str):
        return not value.strip()
    return pd.api.types.is_scalar(value) and bool(pd.isna(value))


def is_word(value: object) -> bool:
    """Text with too few digits to hold a date."""
    return isinstance(value, str) and sum(map(str.isdigit, value)) < 3


def items(value: Any) -> list[Any]:
    """One item stands for a list of it."""
    if isinstance(value, str):
        value = [part.strip(" ,\r\t") for part in _BETWEEN.split(value.translate(_WRAPPING))]
    elif isinstance(value, np.ndarray):
        value = value.ravel()
    listed = value if isinstance(value, Iterable) else [value]
    return [item for item in listed if not is_absent(item)]


def dividend_pairs(value: Any) -> list[tuple[Any, Any]]:
    """Ex-dates with amounts, from a mapping, a Series, rows, or `2024-02-13: 0.5; ...`."""
    if isinstance(value, pd.DataFrame) and value.shape[1] == 1:
        value = value.iloc[:, 0]
    if hasattr(value, "items") and not isinstance(value, pd.DataFrame):
        return [(day, amount) for day, amount in value.items() if not is_absent(amount)]
    rows = np.asarray(value).tolist() if getattr(value, "ndim", 0) == 2 else items(value)
    pairs: list[tuple[Any, Any]] = []
    for item in rows:
        if isinstance(item, dict) and len(item) == 2 and all(map(is_word, item)):
            day, amount = sorted(item, key=lambda key: "date" not in key.lower())
            pairs.append((item[day], item[amount]))
        elif isinstance(item, dict):
            pairs += dividend_pairs(item)
        elif isinstance(item, str) and (match := _DIVIDEND.fullmatch(" ".join(item.split()))):
            pairs.append((match[1], match[2]))
        elif isinstance(item, list | tuple) and len(item) == 2:
            pairs.append((item[0], item[1]))
        else:
            example = "such as 2024-02-13: 0.5"
            raise InputError(f"{reprlib.repr(item)} is not an ex-date with an amount, {example}")
    return pairs


def some(days: Sequence[date]) -> str:
    """The first few of these days, for a message."""
    return ", ".join(map(str, days[:5])) + (f" and {len(days) - 5} later days" if days[5:] else "")
