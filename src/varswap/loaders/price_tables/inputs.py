"""The inputs of a table of parameter sets: columns, or flags that stand for them."""

import math
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.files import cells
from varswap.files.cells import Column, Floats, Mask
from varswap.files.numbers import NO_VALUE, parse_typed_number, readings
from varswap.files.table import Table
from varswap.loaders.price_tables.columns import optional_columns
from varswap.models.base import RATES
from varswap.numerics.validation import Domain, checked
from varswap.parameters.payoffs import TERMS
from varswap.parameters.units import first_table_slip, is_in_percent

_INFINITY = r"(?i)^\s*\+?(inf|infinity|∞)\s*$"
_BLANK = rf"(?i)^\s*({'|'.join(NO_VALUE)})\s*$"


class Parameter(NamedTuple):
    values: Floats
    shown: Floats  # In the unit of the heading.
    is_misleading: Mask  # Where a plainer program would not read `shown` in the cell.


class Inputs:
    """Reads and checks blocks of rows, in which each flag is a further column."""

    def __init__(self, table: Table | None, flags: Mapping[str, str]) -> None:
        """Without a table, there is one row of flags."""
        self._table, self.flags = table, flags
        self._doubted: set[tuple[str, str]] = set()
        self.header = [*(table.header if table else []), *flags]
        self.columns = (table.columns if table else {}) | optional_columns(table, flags)
        self._in_percent = {
            name for name, at in self.columns.items() if table and _is_in_percent(table, name, at)
        }
        for index, name in enumerate(flags, start=len(self.header) - len(flags)):
            if table and name in self.columns:
                cause = f"--{name} is given as well"
                raise table.error(table.header_row, cause, self.columns[name])
            self.columns[name] = index
        self.has_payoffs = "payoff" in self.columns
        for name in ("model", "maturity", "n"):
            self.require(name, "pricing")
        if table and "r" not in self.columns:
            warnings.warn(f"{table.place} has no column r, so r is 0", stacklevel=3)

    def blocks(self) -> Iterator[pd.DataFrame]:
        block = None
        for block in self._table.blocks() if self._table else [pd.DataFrame(index=[1])]:
            for name, text in self.flags.items():
                block[self.columns[name]] = text
            yield block
        if self._table and block is None:
            raise self._table.error(self._table.header_row, "there are no rows below the header")

    def require(self, name: str, needed_by: str) -> None:
        if name in self.columns:
            return
        if not self._table:
            raise ValueError(f"{needed_by} needs {name}: give --{name}")
        cure = "add a column" if self._table.is_frame else f"add a column, or --{name}"
        raise self._table.error(self._table.header_row, f"{needed_by} needs {name}: {cure}")

    def groups(
        self, block: pd.DataFrame, name: str, name_of: Callable[[str], str]
    ) -> dict[str, Mask]:
        """The rows of each model, or of each payoff."""
        encoded = cells.as_text(block[self.columns[name]]).dictionary_encode()
        codes, found = encoded.indices.to_numpy(), dict[str, Mask]()
        for code, text in enumerate(encoded.dictionary.to_pylist()):
            try:
                group = name_of(text)
            except ValueError as error:
                raise self._error(block, name, int(np.argmax(codes == code)), error) from None
            found[group] = found.get(group, False) | (codes == code)
        return found

    def parameter(self, rows: pd.DataFrame, name: str, domain: Domain) -> Parameter:
        if name == "n" and self.has_payoffs:
            read = self.optional(rows, name)
            for position in np.flatnonzero(np.isnan(read.values))[:1].tolist():
                raise self.missing(rows, name, position, "pricing needs n")
        elif self._table and name not in self.flags:
            blank = 0.0 if name in RATES else None
            read = self._scaled(rows, name, *self._table.numbers(rows[self.columns[name]], blank))
        else:
            read = self._flag(rows, name)
        values = self.checked(rows, name, read.values, domain)
        if name in self._in_percent:
            return read._replace(values=values)
        return Parameter(values, values, read.is_misleading | (values != read.values))

    def optional(self, rows: pd.DataFrame, name: str) -> Parameter:
        """Unchecked numbers, which may be infinite, and are NaN where the cell is blank."""
        if name in self.flags:
            return self._flag(rows, name)
        column = rows[self.columns[name]]
        literals = cells.literals(cells.as_text(column))
        read = self._scaled(rows, name, self.numbers_or_blank(column), literals)
        return read._replace(is_misleading=read.is_misleading & ~np.isnan(read.values))

    def numbers_or_blank(self, column: Column) -> Floats:
        assert self._table
        text = cells.as_text(column)
        values = np.where(cells.matching(text, _INFINITY), math.inf, np.nan)
        if (is_number := np.isnan(values) & ~cells.matching(text, _BLANK)).any():
            values[is_number] = self._table.numbers(column[is_number]).values
        return values

    def checked(self, rows: pd.DataFrame, name: str, values: Floats, domain: Domain) -> Floats:
        try:
            values = np.asarray(checked(name, values, domain), dtype=float)
        except ValueError:
            for position, value in enumerate(values.tolist()):
                try:
                    checked(name, value, domain)
                except ValueError as error:
                    raise self._error(rows, name, position, error) from None
            raise
        if slip := first_table_slip(name, values):
            self.doubt(rows, name, *slip)
        return values

    def doubt(
        self, rows: pd.DataFrame, name: str, position: int, cause: str, topic: str = "unit"
    ) -> None:
        """Warn once for each column and topic: a slip usually runs all the way down."""
        if (name, topic) not in self._doubted:
            self._doubted.add((name, topic))
            warnings.warn(str(self._error(rows, name, position, cause)), stacklevel=2)

    def check_unused(self, rows: pd.DataFrame, name: str, model: str) -> None:
        column = rows[self.columns[name]]
        text = cells.as_text(column)
        for cell in text.unique().to_pylist():
            if cell.strip().lower() not in NO_VALUE and 0 not in readings(cell).values():
                cause = f"{model} has no {name}; leave it out"
                raise self._error(rows, name, text.index(cell).as_py(), cause)

    def refusal(self, rows: pd.DataFrame, name: str, position: int, cause: str) -> ValueError:
        """Of a row as a whole, which is named even if a flag gave the input."""
        error = self._error(rows, name, position, cause)
        if self._table and name in self.flags:
            return self._table.error(rows.index[[position]].tolist()[0], error)
        return error

    def missing(self, rows: pd.DataFrame, name: str, position: int, need: str) -> ValueError:
        if not self._table:
            return ValueError(f"{need}: give --{name}")
        if self._source(rows, name, position) in self.columns:
            return self.refusal(rows, name, position, f"the cell is empty, and {need}")
        flag = "" if self._table.is_frame else f", or --{name}"
        row = rows.index[[position]].tolist()[0]
        return self._table.error(row, f"{need}: add a column {name}{flag}")

    def _scaled(self, rows: pd.DataFrame, name: str, values: Floats, literals: Floats) -> Parameter:
        shown = values
        if name in self._in_percent:
            has_sign = cells.matching(cells.as_text(rows[self.columns[name]]), "%")
            shown = np.where(has_sign, cells.shifted(values, 2), values)
            values = np.where(has_sign, values, cells.shifted(values, -2))
        return Parameter(values, shown, shown != literals)

    def _flag(self, rows: pd.DataFrame, name: str) -> Parameter:
        text = self.flags[name]
        try:
            if "," in text:  # A list would pass for one number, with separators.
                raise ValueError("give one number, without commas; put several in a table")
            is_infinite = self.has_payoffs and re.match(_INFINITY, text)
            values = np.full(len(rows), math.inf if is_infinite else parse_typed_number(text))
        except ValueError as error:
            raise ValueError(f"--{name}: {error}") from None
        literals = cells.literals(cells.as_text(rows[self.columns[name]]))
        return Parameter(values, values, values != literals)

    def _source(self, rows: pd.DataFrame, name: str, position: int) -> str:
        """The input that gave a row's value: a payoff's term may come from `terms`."""
        if name not in TERMS or "terms" not in self.columns:
            return name
        if name not in self.columns:
            return "terms"
        cell = cells.as_text(rows[self.columns[name]])[position].as_py()
        return "terms" if re.match(_BLANK, cell) else name

    def _error(self, rows: pd.DataFrame, name: str, position: int, cause: object) -> ValueError:
        name = self._source(rows, name, position)
        if self._table and name in self.columns and name not in self.flags:
            return self._table.cell_error(rows[self.columns[name]], position, cause)
        return ValueError(f"--{name}: {cause}")


def _is_in_percent(table: Table, name: str, index: int) -> bool:
    try:
        return is_in_percent(name, table.header[index])
    except ValueError as error:
        raise table.error(table.header_row, error, index) from None
