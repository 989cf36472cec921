"""The one reader of tables. A loader gives it a list of fields, and gets typed rows.

It alone finds the header, matches headings, applies units, and parses numbers, times and blanks.
So a cell means the same in every table.
"""

from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from varswap.errors import InputError, Problem, locating
from varswap.files.fields import Field, Matcher, NumberKind, missing_columns, own_names
from varswap.files.grid import check_size
from varswap.files.names import without_unit
from varswap.files.number_columns import NumberReader
from varswap.files.options import ReadOptions
from varswap.files.rows import Rows
from varswap.files.sources import RawTable, open_table

TableSource: TypeAlias = str | PathLike[str] | pd.DataFrame


def read_table(source: TableSource, fields: Sequence[Field], options: ReadOptions) -> "Table":
    """The header is the row that holds most fields. A required field must have a column."""
    named = own_names(options.fields, fields)
    raw = open_table(checked_source(source), Matcher(fields, named).count_in, options)
    return Table(raw, fields, options)


def checked_source(source: object) -> Path | pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, str | PathLike):
        return Path(source)
    raise InputError(f"a table must be a path or a DataFrame, not a {type(source).__name__}")


def _headings_to_match(raw: RawTable, matcher: Matcher) -> list[str]:
    """An index that counts the rows, such as `t`, yields to a column that gives the same field."""
    if raw.range_index is None:
        return raw.header
    stored = raw.header[: raw.range_index]
    field = matcher.field_of(raw.header[raw.range_index])
    if field and field.name not in matcher.named and field in map(matcher.field_of, stored):
        return stored
    return raw.header


class Table:
    """A table whose headings have been matched to fields.

    Where the cells decide which fields there are, make a second `Table` of the same `raw`.
    A loader that has chosen the columns itself gives each field's position in `columns`.
    """

    def __init__(
        self,
        raw: RawTable,
        fields: Sequence[Field],
        options: ReadOptions,
        columns: Mapping[str, int] | None = None,
    ) -> None:
        check_size(raw.place, columns=len(raw.header))
        self.raw, self.options = raw, options
        self.fields: Mapping[str, Field] = {field.name: field for field in fields}
        if columns is None:
            matcher = Matcher(fields, own_names(options.fields, fields))
            with locating(source=raw.place, row=raw.header_row):
                columns = matcher.columns(_headings_to_match(raw, matcher))
        self.columns: Mapping[str, int] = columns
        required = [field for field in fields if field.required and field.alternative not in self]
        if lacking := [field for field in required if field.name not in self]:
            names = [" or ".join(filter(None, (each.name, each.alternative))) for each in lacking]
            cause = f"no column holds {', '.join(names)}"
            raise self.missing_all([field.name for field in lacking], cause)
        self.number_reader = NumberReader(
            evidence=lambda: (block[list(self.columns.values())] for block in raw.blocks()),
            given_mark=None if options.is_fallback else options.decimal,
            fallback_mark=options.decimal,
            usual_mark=raw.usual_decimal,
            is_frame=raw.is_frame,
        )

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def blocks(self) -> Iterator[Rows]:
        """The rows, some thousands at a time. A table without any is refused."""
        is_empty = True
        for block in self.raw.blocks():
            is_empty = False
            yield Rows(self, block)
        if is_empty:
            raise self.error("there are no rows below the header", row=self.raw.header_row)

    def rows(self) -> Rows:
        """All the rows at once."""
        return Rows(self, pd.concat([rows.cells for rows in self.blocks()]))

    def heading(self, name: str) -> str:
        return self.raw.header[self.columns[name]]

    def unit(self, name: str) -> str:
        """What the field's heading has in brackets, unless that is only a name for the field."""
        unit = without_unit(self.heading(name))[1]
        return "" if Matcher([self.fields[name]], {}).field_of(unit) else unit

    def divisor(self, name: str) -> float:
        """What the unit in its heading divides a field's numbers by."""
        kind = self.fields[name].kind
        assert isinstance(kind, NumberKind)
        with locating(**self.place(name, self.raw.header_row)):
            return kind.divisor(self.unit(name)) if name in self else 1.0

    def place(self, name: str | None = None, row: object = None) -> dict[str, Any]:
        """The parts of a `Problem` that say where it is."""
        heading = self.heading(name) if name and name in self else None
        return {"source": self.raw.place, "row": row, "field": name, "heading": heading}

    def problem(self, cause: str | Problem, name: str | None = None, row: object = None) -> Problem:
        problem = Problem(cause) if isinstance(cause, str) else cause
        return problem.at(**self.place(name, row))

    def error(
        self, cause: str | Problem, name: str | None = None, row: object = None
    ) -> InputError:
        return InputError.of(self.problem(cause, name, row))

    def missing(self, name: str, cause: str | None = None) -> InputError:
        """The refusal for a field that has no column. It lists the table's headings."""
        return self.missing_all([name], cause or f"no column holds {name}")

    def missing_all(self, names: Sequence[str], cause: str) -> InputError:
        """One refusal for several such fields, so that they can be mended in one go."""
        error = missing_columns(names, self.raw.header, cause)
        return error.at(source=self.raw.place, row=self.raw.header_row)
