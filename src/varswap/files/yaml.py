"""The one YAML loader: strict, bounded, and validated against a schema.

Scalars stay text until the schema reads them, so `1e-9`, `1/12` and `no` mean what they say.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, TypeVar

import pydantic
import yaml

from varswap.errors import InputError, Problem, problem_of, warn
from varswap.files.numbers import parse_typed_number
from varswap.files.text import LEGACY_ENCODING, decode, detect_encoding, read_bytes

MAX_BYTES = 1_000_000
MAX_DEPTH = 20
MAX_VALUES = 100_000  # After aliases are expanded.


def _number(value: Any) -> Any:
    return parse_typed_number(value) if isinstance(value, str) else value


def _listed(value: Any) -> Any:
    """One item stands for a list of it, and no value for an empty list."""
    if value is None:
        return []
    return value if isinstance(value, list | tuple) else [value]


Listed = pydantic.BeforeValidator(_listed)
Number = Annotated[float, pydantic.BeforeValidator(_number)]
Whole = Annotated[int, pydantic.BeforeValidator(_number)]
SchemaType = TypeVar("SchemaType", bound=pydantic.BaseModel)


def validate(schema: type[SchemaType], data: Any, place: object) -> SchemaType:
    """The data as the schema; an error names the place, the key and the cause."""
    try:
        return schema.model_validate(data)
    except pydantic.ValidationError as errors:
        problems = map(_problem, errors.errors())
        raise InputError.of(*problems).at(source=str(place) or None) from None


def read_yaml(path: Path) -> dict[str, Any]:
    data = read_bytes(path, MAX_BYTES)
    encoding = detect_encoding(data)
    if encoding == LEGACY_ENCODING:
        warn(Problem(f"it is not UTF-8, so it is read as {encoding}", source=str(path)))
    return parse_yaml(decode(data, encoding, path), path)


def parse_yaml(text: str, path: Path) -> dict[str, Any]:
    text = unicodedata.normalize("NFC", text)
    hint = "; indent with spaces, not tabs" if "\n\t" in text else ""
    text = text.replace("\xa0", " ").expandtabs(4)
    try:
        documents = _Builder(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))).all()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{error.problem}{hint}", source=str(path), row=line) from None
    except yaml.YAMLError as error:
        cause = getattr(error, "reason", "it is not YAML")
        raise InputError(cause, source=str(path)) from None
    if len(documents) != 1 or not isinstance(documents[0], dict):
        raise InputError("expected one set of `key: value` lines", source=str(path))
    return documents[0]


def _problem(error: Any) -> Problem:
    """One of pydantic's errors. A key that a validator names lies within the key that it checks."""
    if error["type"] == "missing":
        problem = Problem("missing")
    elif error["type"] in ("model_type", "dict_type"):
        problem = Problem("expected `key: value` lines")
    elif error["input"] is None:
        problem = Problem("has no value")
    elif error["type"] == "value_error":
        problem = problem_of(error["ctx"]["error"])
    else:
        problem = Problem(error["msg"])
    keys = [*map(str, error["loc"]), *filter(None, [problem.key])]
    return replace(problem, key=".".join(keys) or None)


class _Builder:
    """Builds plain data from parser events, which lets it stop as soon as a limit is passed."""

    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def all(self) -> list[Any]:
        documents = [self.node(e, 0) for e in self.events if isinstance(e, yaml.NodeEvent)]
        return [document for document in documents if document is not None]

    def node(self, event: Any, depth: int) -> Any:
        before = self.count
        value: Any
        if depth > MAX_DEPTH:
            raise _error(event, f"nested deeper than the limit of {MAX_DEPTH} levels")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise _error(event, f"*{event.anchor} refers to nothing complete before it")
            value, size = self.anchors[str(event.anchor)]
            self.count += size
        elif isinstance(event, yaml.ScalarEvent):
            is_null = not event.style and event.value in ("", "~", "null")
            value = None if is_null else event.value.strip()
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(depth + 1)
        else:
            value = self.mapping(depth + 1)
        self.count += 1
        if self.count > MAX_VALUES:
            raise _error(event, f"more than the limit of {MAX_VALUES:,} values, aliases expanded")
        if event.anchor:
            self.anchors[event.anchor] = value, self.count - before
        return value

    def children(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def sequence(self, depth: int) -> list[Any]:
        items = [(event, self.node(event, depth)) for event in self.children()]
        joined = [
            (event, f"{left},{right}")
            for (event, left), (following, right) in pairwise(items)
            if following.start_mark.index == event.end_mark.index + 1
        ]
        # [1,2,3] is three numbers, but the spacing of [0,5, 0,7] shows that two were meant.
        for event, text in joined if len(joined) < len(items) - 1 else []:
            if re.fullmatch(r"-?\d+,\d+%?", text):
                cure = "write decimals with a full stop, and a space after each comma of a list"
                raise _error(event, f"{text} could be one number or two; {cure}")
        return [item for _, item in items]

    def mapping(self, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for event in self.children():
            key = self.node(event, depth)
            if not isinstance(key, str):
                raise _error(event, "a key must be plain text")
            if key in own:
                raise _error(event, f"{key}: duplicate key")
            own[key] = self.node(next(self.events), depth)
            if key == "<<" and not isinstance(own[key], dict):
                raise _error(event, "<< takes one mapping")
        return {**own.pop("<<", {}), **own}


def _error(event: Any, problem: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=event.start_mark)
