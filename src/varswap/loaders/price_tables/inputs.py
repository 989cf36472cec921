"""The inputs of a price table: its columns, and constants that stand for columns."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem, locating, warn
from varswap.files.cells import Floats, Mask
from varswap.files.options import ReadOptions
from varswap.files.reader import Table, read_table
from varswap.files.rows import Numbers, Rows
from varswap.loaders.price_tables.fields import FIELDS
from varswap.numerics.validation import Domain, checked
from varswap.parameters.payoffs import TERMS
from varswap.parameters.units import first_table_slip


class Inputs:
    """Gives an input's values in some rows, whether a column or a constant holds them.

    A constant is the text of one value for all rows. Without a table of the user's
    (`has_table` is false), `table` has one row and no columns.
    """

    def __init__(
        self,
        table: Table,
        constants: Mapping[str, str],
        *,
        has_table: bool = True,
        is_quiet: bool = False,
    ) -> None:
        self.table, self.constants, self.has_table = table, constants, has_table
        self._is_quiet = is_quiet
        self._warned: set[tuple[str, str]] = set()
        self._constant_numbers: dict[str, Numbers] = {}
        # In the output, the constants follow the table's own columns.
        self.header = [*table.raw.header, *constants]
        self.columns = dict(table.columns)
        for position, name in enumerate(constants, start=len(table.raw.header)):
            if name in table and table.columns[name] != table.raw.range_index:
                cause = Problem(
                    f"{name} is given twice",
                    options=[Option(name)],
                    remedy="drop this column or {}",
                )
                raise table.error(cause, name, table.raw.header_row)
            self.columns[name] = position

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def groups(self, rows: Rows, name: str, name_of: Callable[[str], str]) -> dict[str, Mask]:
        """The rows of each model, or of each payoff."""
        if name not in self.constants:
            return rows.groups(name, name_of)
        with locating(argument=name, field=name):
            return {name_of(self.constants[name]): np.ones(len(rows), bool)}

    def numbers(self, rows: Rows, name: str) -> Numbers:
        """Unchecked. They are NaN where a cell is blank, or if nothing gives this input."""
        if name in self.constants:
            return Numbers(*(np.repeat(part, len(rows)) for part in self._constant(name)))
        if name in self.table:
            return rows.numbers(name)
        return Numbers(*np.full((3, len(rows)), np.nan))

    def checked(self, rows: Rows, name: str, values: Floats, domain: Domain) -> Floats:
        """Refuse the first value outside the domain, and warn of one that suggests a wrong unit."""
        try:
            values = np.asarray(checked(name, values, domain), dtype=float)
        except InputError as error:
            (position,) = error.problem.index or (0,)
            problem = replace(error.problem, index=None)
            raise InputError.of(self._problem(rows, name, position, problem)) from None
        if slip := first_table_slip(name, values):
            self.warn_once(rows, name, *slip)
        return values

    def require(self, name: str, needed_by: str) -> None:
        if name not in self:
            raise self._absent(name, f"{needed_by} needs {name}")

    def require_values(self, rows: Rows, name: str, values: Floats, need: str) -> None:
        """Refuse the first row that has no value. `need` says what needs it."""
        is_missing = np.isnan(values)
        if not is_missing.any():
            return
        position = int(np.argmax(is_missing))
        origin = self._origin(rows, name, position)
        if origin not in self:
            raise self._absent(name, need, rows.label(position))
        cell = rows.text(origin)[position]
        lack = f"{cell[:40]!r} is not a number" if cell else "the cell is empty"
        raise self.refusal(rows, name, position, f"{lack}, and {need}")

    def refusal(self, rows: Rows, name: str, position: int, cause: str | Problem) -> InputError:
        """The refusal of a row, which is named even if a constant gave the input at fault."""
        problem = self._problem(rows, name, position, cause)
        if self.has_table:
            problem = rows.problem(problem, None, position)
        return InputError.of(problem)

    def warn_once(
        self, rows: Rows, name: str, position: int, cause: str, topic: str = "unit"
    ) -> None:
        """Once for each input and topic, because a mistake usually runs down a whole column."""
        if not self._is_quiet and (name, topic) not in self._warned:
            self._warned.add((name, topic))
            warn(self._problem(rows, name, position, cause))

    def _constant(self, name: str) -> Numbers:
        if name not in self._constant_numbers:
            self._constant_numbers[name] = _read_constant(name, self.constants[name])
        return self._constant_numbers[name]

    def _absent(self, name: str, need: str, row: object = None) -> InputError:
        """The refusal for an input that has neither a column nor a constant."""
        if not self.has_table:
            return InputError(need, field=name, options=[Option(name)])
        problem = self.table.missing(name, need).problem
        if not self.table.raw.is_frame:  # A DataFrame is priced without constants.
            options = [*problem.options, Option(name, "VALUE")]
            problem = replace(problem, options=options, remedy="add a column, or give {}")
        return InputError.of(problem if row is None else replace(problem, row=row))

    def _origin(self, rows: Rows, name: str, position: int) -> str:
        """The input that gave a row's value: a payoff's term may come from `terms`."""
        may_be_listed = name in TERMS and "terms" in self
        if may_be_listed and np.isnan(self.numbers(rows, name).values[position]):
            return "terms"
        return name

    def _problem(self, rows: Rows, name: str, position: int, cause: str | Problem) -> Problem:
        problem = Problem(cause) if isinstance(cause, str) else cause
        origin = self._origin(rows, name, position)
        if origin in self.constants or not self.has_table:
            return problem.at(argument=origin, field=name)
        return rows.problem(problem, origin, position)


def _read_constant(name: str, text: str) -> Numbers:
    """It is read as the one cell of a table, in which a full stop is the decimal mark."""
    if "," in text:  # A list would pass for one number, with separators.
        cause = "give one number, without commas; put several in a table"
        raise InputError(cause, argument=name, field=name)
    cell = read_table(pd.DataFrame({name: [text]}), [FIELDS[name]], ReadOptions(decimal="."))
    not_a_number = InputError(f"{text[:40]!r} is not a number", argument=name, field=name)
    try:
        numbers = cell.rows().numbers(name)
    except InputError:
        raise not_a_number from None
    if np.isnan(numbers.values).any():
        raise not_a_number
    return numbers
