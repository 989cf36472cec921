"""A JSON file's list of records as a table, wherever in the file the list stands."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from varswap.errors import InputError, locating
from varswap.files.grid import BLOCK_ROWS, MAX_COLUMNS, Score, check_size
from varswap.files.numbers import StoredNumber
from varswap.files.text import decode, detect_encoding

MAX_DEPTH = 20
_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels"
_LONGEST_KEY = 100  # Characters.
_SNIFFED = 4096  # Bytes.
_OPENING = re.compile(r'[\ufeff\s]*(\{\s*["}]|\[\s*[{\[\]])')
_SPACE = re.compile(r"\s*")
_LIST_HEADING = "type"  # Of the column that tells joined lists apart, such as calls and puts.


class _Record(NamedTuple):
    list_path: str  # Such as data.options.
    position: int
    cells: dict[str, str]


@dataclass(frozen=True)
class JsonTable:
    header: list[str]
    keys: list[str]  # Each column's key in the records.
    records: list[_Record]

    def blocks(self) -> Iterator[pd.DataFrame]:
        """Each row is named as a program would reach it: data.options[0]."""
        for start in range(0, len(self.records), BLOCK_ROWS):
            records = self.records[start : start + BLOCK_ROWS]
            rows = [[record.cells.get(key, "") for key in self.keys] for record in records]
            names = [f"{record.list_path}[{record.position}]" for record in records]
            yield pd.DataFrame(rows, index=names, dtype=object)


def read_json(path: Path, data: bytes, score: Score, encoding: str | None) -> JsonTable | None:
    """The list whose keys have the highest score, with any lists like it. None if it is no JSON."""
    if not _OPENING.match(data[:_SNIFFED].replace(b"\0", b"").decode(errors="ignore")):
        return None
    text = decode(data, encoding or detect_encoding(data), path)
    with locating(source=str(path)):
        if (document := _parsed(text)) is None:
            return None
        lists = [records for records in _lists_in(document, "", 0) if records]
        if not lists:
            raise InputError("the JSON holds no list of records; give a record for each row")
        records = _joined(_best_lists(lists, score))
    keys = list(_keys(records))
    check_size(path, rows=len(records), columns=len(keys))
    return JsonTable(_headings(keys, score), keys, records)


def _parsed(text: str) -> object:
    """Several documents, as in JSON Lines, make a list. None if a table follows a title in JSON."""
    decoder = json.JSONDecoder(parse_float=StoredNumber, parse_int=StoredNumber, parse_constant=str)
    documents: list[object] = []
    position = len(text) - len(text.lstrip())
    try:
        while position < len(text):
            if documents and text[position] not in "{[]},":
                return None
            document, end = decoder.raw_decode(text, position)
            documents.append(document)
            position = space.end() if (space := _SPACE.match(text, end)) else end
    except json.JSONDecodeError as error:
        cause = f"not valid JSON at line {error.lineno}, column {error.colno}"
        raise InputError(f"{cause}: {error.msg.removesuffix(' at').lower()}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    return documents[0] if len(documents) == 1 else documents


def _lists_in(value: object, path: str, depth: int) -> Iterator[list[_Record]]:
    if depth > MAX_DEPTH:
        raise InputError(_TOO_DEEP)
    if isinstance(value, dict):
        for key, item in value.items():
            if isinstance(item, dict | list):
                yield from _lists_in(item, _dotted(path, key), depth + 1)
    elif isinstance(value, list):
        records = []
        for position, item in enumerate(value):
            if isinstance(item, dict | list):
                # This comes first, as it checks the depth.
                yield from _lists_in(item, f"{path}[{position}]", depth + 1)
            if isinstance(item, dict):
                records.append(_Record(path, position, dict(_flattened(item, ""))))
        yield records


def _flattened(record: dict[str, object], path: str) -> Iterator[tuple[str, str]]:
    """The cells of a record and of the objects in it. A list or a null is no cell."""
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, _dotted(path, key))
        elif value is not None and not isinstance(value, list):
            yield _dotted(path, key), _text(value)


def _dotted(path: str, key: str) -> str:
    name = " ".join(_text(key[:_LONGEST_KEY]).split())
    return f"{path}.{name}" if path else name


def _text(value: object) -> str:
    """JSON can spell half of a surrogate pair, which is no character."""
    if isinstance(value, StoredNumber):
        return value
    return str(value).encode(errors="replace").decode()


def _keys(records: list[_Record]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(key for record in records for key in record.cells))


def _headings(keys: list[str], score: Score) -> list[str]:
    """`details.strike_price` is headed `strike_price`, if only that is known and it is unique."""
    endings = [key.rpartition(".")[2] for key in keys]
    counts = Counter(endings)
    return [
        ending if counts[ending] == 1 and score([ending]) > score([key]) else key
        for key, ending in zip(keys, endings, strict=True)
    ]


def _best_lists(lists: list[list[_Record]], score: Score) -> list[list[_Record]]:
    """A list is like the best one if it has most of its keys."""

    @cache
    def points(keys: tuple[str, ...]) -> int:
        return score(_headings(list(keys[:MAX_COLUMNS]), score))

    best = set(_keys(max(lists, key=lambda records: (points(_keys(records)), len(records)))))
    return [records for records in lists if 2 * len(best.intersection(_keys(records))) >= len(best)]


def _joined(lists: list[list[_Record]]) -> list[_Record]:
    """A record that another list repeats is read once."""
    if len(lists) == 1:
        return lists[0]
    joined: list[_Record] = []
    earlier: set[frozenset[tuple[str, str]]] = set()
    for records in lists:
        for record in records:
            record.cells.setdefault(_LIST_HEADING, record.list_path.rpartition(".")[2])
        contents = [frozenset(record.cells.items()) for record in records]
        joined += [
            r for r, content in zip(records, contents, strict=True) if content not in earlier
        ]
        earlier.update(contents)
    return joined
