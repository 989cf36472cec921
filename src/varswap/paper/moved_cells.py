"""Which cells or lines of a table differ between two builds, and by how much."""

import csv
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from pyarrow import parquet

_ROUNDED_DIGITS = 6
_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d{1,3}\b)?)")
_EMS = ("em}", "em ")  # What follows a length in LaTeX.


class Tolerance(NamedTuple):
    relative: Decimal
    absolute: Decimal


COMPUTED = Tolerance(Decimal("1e-9"), Decimal("1e-12"))
# A fit stops when its cost gains less than 1e-7, so rounding error moves its parameters further.
FITTED = Tolerance(Decimal("1e-5"), Decimal("1e-9"))
_LENGTH = Tolerance(Decimal(0), Decimal("0.01"))


class Change(NamedTuple):
    relative: Decimal  # infinite where words changed
    description: str


def in_table(kept: Path, rebuilt: Path, tolerance: Tolerance) -> list[str]:
    """CSV or Parquet, read a row at a time, since a sweep may not fit in memory."""
    changes: list[Change] = []
    for line, (old, new) in enumerate(zip_longest(_rows(kept), _rows(rebuilt)), 1):
        if old is None or new is None:
            counts = (sum(1 for _ in _rows(path)) for path in (kept, rebuilt))
            return ["{} → {} lines".format(*counts), *_largest_first(changes)]
        if line == 1:
            columns = old
        if len(old) != len(new) or len(old) != len(columns):
            changes += _changes(f"line {line}", ",".join(old), ",".join(new), tolerance)
        elif old != new:
            for column, before, after in zip(columns, old, new, strict=True):
                place = f"line {line} ({old[0]}), column {column}"
                changes += _changes(place, before, after, tolerance)
    return _largest_first(changes)


def _rows(path: Path) -> Iterator[list[str]]:
    """The headings, and then each row."""
    try:
        if path.suffix == ".csv":
            with path.open(encoding="utf-8", newline="") as file:
                yield from csv.reader(file)
        else:
            with parquet.ParquetFile(path) as table:
                yield table.schema_arrow.names
                for batch in table.iter_batches():
                    yield from (list(map(str, row.values())) for row in batch.to_pylist())
    except csv.Error as error:
        raise ValueError(error) from error


def in_text(kept: Path, rebuilt: Path, tolerance: Tolerance) -> list[str]:
    old, new = _lines(kept), _lines(rebuilt)
    changes = (
        change
        for line, (before, after) in enumerate(zip(old, new, strict=False), 1)
        for change in _changes(f"line {line}", before, after, tolerance)
    )
    if len(old) == len(new):
        return _largest_first(changes)
    # Every line after an added or a lost one differs, so only the first says anything.
    first = next(changes, None)
    return [f"{len(old)} → {len(new)} lines", *([first.description] if first else [])]


def _lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").splitlines()


def _largest_first(changes: Iterable[Change]) -> list[str]:
    return [change.description for change in sorted(changes, key=lambda change: -change.relative)]


def _changes(place: str, before: str, after: str, tolerance: Tolerance) -> Iterator[Change]:
    if before == after:
        return
    # In LaTeX, a minus sign is set as mathematics.
    old, new = (_NUMBER.split(text.replace("$-$", "-")) for text in (before, after))
    if old[::2] != new[::2]:
        yield Change(Decimal("Infinity"), f"{place}: {before!r} → {after!r}")
        return
    for old_text, new_text, unit in zip(old[1::2], new[1::2], old[2::2], strict=True):
        a, b = Decimal(old_text), Decimal(new_text)
        if not _close(a, b, _LENGTH if unit.startswith(_EMS) else tolerance):
            relative = abs(b - a) / max(abs(a), abs(b))
            by = f"by {float(b - a):+.2g} (relative {float(relative):.2g})"
            yield Change(relative, f"{place}: {old_text} → {new_text}, {by}")


def _close(a: Decimal, b: Decimal, tolerance: Tolerance) -> bool:
    """Rounding error can tip the last digit of a long decimal, but hardly that of a short one."""
    size, gap = max(abs(a), abs(b)), abs(a - b)
    last_place = min(int(number.as_tuple().exponent) for number in (a, b))
    long_decimal = last_place < 0 and size.adjusted() - last_place + 1 >= _ROUNDED_DIGITS
    tipped = long_decimal and gap <= Decimal(10) ** last_place
    return tipped or gap <= max(tolerance.relative * size, tolerance.absolute)
