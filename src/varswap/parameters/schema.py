"""The base of every schema: keys in any spelling, and no unknown ones."""

from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any

import pydantic

from varswap.errors import InputError
from varswap.files.names import folded
from varswap.parameters.names import canonical


class Schema(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        if data.keys() <= cls.model_fields.keys():  # As in each row of a book.
            return data
        fields = _by_canonical_name(tuple(cls.model_fields))
        renamed = canonical_keys(data)
        for typed, key in zip(data, renamed, strict=True):
            if key not in fields:
                hint = _hint(folded(str(typed)), fields.values())
                raise InputError(f"unknown key; {hint}", key=str(typed))
        return {fields[key]: value for key, value in renamed.items()}


def canonical_keys(data: dict[str, Any]) -> dict[str, Any]:
    renamed = {}
    for key, value in data.items():
        if (name := canonical(str(key))) in renamed:
            raise InputError(f"{name} is given twice", key=str(key))
        renamed[name] = value
    return renamed


def misspelt(typed: str, keys: Iterable[str]) -> list[str]:
    """The keys that this misspells or abbreviates.

    Mere likeness is not enough: `implied_variance` is like `implied_volatility`, but its square.
    """
    return [key for key in keys if _is_typo(typed, key) or _abbreviates(typed, key)]


@lru_cache
def _by_canonical_name(fields: tuple[str, ...]) -> dict[str, str]:
    return {canonical(field): field for field in fields}


def _hint(typed: str, keys: Collection[str]) -> str:
    kinds = [key for key in keys if key.endswith(f"_{typed}")]
    meant = kinds if len(kinds) > 1 else misspelt(typed, keys)
    return f"did you mean {' or '.join(meant)}?" if meant else f"the keys are {', '.join(keys)}"


def _is_typo(typed: str, key: str) -> bool:
    """Whether one letter was added or dropped, or two were swapped.

    A changed letter counts only in a long key, since it can make another short word: date, rate.
    """
    typed, key = typed.replace("_", ""), key.replace("_", "")
    if min(len(typed), len(key)) < 3 or typed[0] != key[0]:
        return typed == key
    ours, theirs = typed, key
    while ours and ours[:1] == theirs[:1]:
        ours, theirs = ours[1:], theirs[1:]
    while ours and ours[-1:] == theirs[-1:]:
        ours, theirs = ours[:-1], theirs[:-1]
    if len(ours) == len(theirs) == 1:
        return len(key) > 5
    return len(ours + theirs) <= 1 or (len(ours) == 2 and ours == theirs[::-1])


def _abbreviates(typed: str, key: str) -> bool:
    ours, theirs = typed.split("_"), key.split("_")
    pairs = zip(ours, theirs, strict=False)
    return len(ours) == len(theirs) and all(len(a) > 2 and b.startswith(a) for a, b in pairs)
