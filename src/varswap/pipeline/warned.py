"""The warnings of a job, which are cached with its result and printed under its tables."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_ABOUT_NUMBERS = (UserWarning, RuntimeWarning)  # Not a library's news of its next release.
_rows_by_message: dict[str, list[str]] = {}
_inherited: list[str] = []
_row = ""


def notes() -> list[str]:
    """A sentence for each warning of this job, and of the cached results that it has read."""
    return list(dict.fromkeys(_inherited + _own_notes()))


def inherit(cached: Iterable[str]) -> None:
    if _is_recording():
        _inherited.extend(cached)


@contextmanager
def recording() -> Iterator[None]:
    with warnings.catch_warnings():
        for category in _ABOUT_NUMBERS:
            warnings.simplefilter("always", category)
        warnings.showwarning = _record
        try:
            yield
        finally:
            sys.stderr.writelines(f"{note}\n" for note in _own_notes())
            _rows_by_message.clear()
            _inherited.clear()


@contextmanager
def in_row(**columns: object) -> Iterator[None]:
    """Name the row that a warning raised in this block belongs to."""
    global _row
    _row = ", ".join(
        f"{name} = {value:g}" if isinstance(value, float) else f"{name} = {value}"
        for name, value in columns.items()
    )
    try:
        yield
    finally:
        _row = ""


def _is_recording() -> bool:
    return warnings.showwarning is _record


def _record(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
    if issubclass(category, _ABOUT_NUMBERS):
        _rows_by_message.setdefault(" ".join(str(message).split()), []).append(_row)


def _own_notes() -> list[str]:
    sentences = []
    for message, rows in _rows_by_message.items():
        where = f" for {'; '.join(dict.fromkeys(rows))}" if all(rows) else ""
        sentences.append(f"Warning{where}: {message.rstrip('.')}.")
    return sentences
