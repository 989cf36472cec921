"""A price table's columns, with the constants that stand for columns that it lacks."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem
from varswap.files.fields import Matcher
from varswap.files.numbers import Numbers
from varswap.files.reader import Table
from varswap.files.rows import Rows
from varswap.loaders.price_tables.fields import FIELDS
from varswap.loaders.price_tables.inputs import Inputs
from varswap.loaders.price_tables.needs import ALWAYS_NEEDED, known_names
from varswap.models.base import RATES
from varswap.models.catalog import MODELS, model_name
from varswap.numerics.types import Floats, Mask
from varswap.parameters.payoffs import PAYOFFS, TERMS


class PriceTable:
    def __init__(self, table: Table, constants: Mapping[str, str]) -> None:
        self.table, self.constants = table, constants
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

    def blocks(self, *, is_quiet: bool = False) -> Iterator["TableInputs"]:
        warned: set[tuple[str, str]] = set()
        for rows in self.table.blocks():
            yield TableInputs(
                source=self, rows=rows, constants=self.constants, warned=warned, is_quiet=is_quiet
            )

    def absent(self, name: str, need: str, row: object = None) -> InputError:
        """The refusal for an input that has neither a column nor a constant, and any others."""
        others = [other for other in self._lacking() if other != name]
        if others:
            need += f", and no column holds {', '.join(others)} either"
        problem = self.table.missing_all([name, *others], need).problem
        if not self.table.raw.is_frame:  # A DataFrame is priced without constants.
            added = "columns" if others else "a column"
            options = [*problem.options, Option(name, "VALUE")]
            problem = replace(problem, options=options, remedy=f"add {added}, or give {{}}")
        return InputError.of(problem if row is None else replace(problem, row=row))

    def _lacking(self) -> list[str]:
        """The inputs that pricing or some row's model needs, and that nothing gives."""
        texts = {self.constants.get("model", "")}
        for rows in self.table.blocks() if "model" in self.table else ():
            texts.update(rows.text("model"))
        models = sorted(known_names(texts, model_name))
        parameters = [name for model in models for name in MODELS[model].domains]
        # An optional field's column is not among `columns` until it is known to be needed.
        headed = map(Matcher(list(FIELDS.values()), {}).field_of, self.table.raw.header)
        given = {*self.columns, *RATES, *(field.name for field in headed if field)}
        return [name for name in dict.fromkeys([*ALWAYS_NEEDED, *parameters]) if name not in given]


@dataclass(frozen=True, kw_only=True)
class TableInputs(Inputs):
    """The inputs of some rows of a table, whether a column or a constant holds them."""

    source: PriceTable
    rows: Rows

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def names(self) -> Collection[str]:
        return self.source.columns

    def where(self, is_kept: Mask) -> Self:
        return replace(self, rows=self.rows.where(is_kept))

    def groups(self, name: str, name_of: Callable[[str], str]) -> dict[str, Mask]:
        if name in self.constants:
            return super().groups(name, name_of)
        return self.rows.groups(name, name_of)

    def numbers(self, name: str) -> Numbers:
        if name in self.constants or name not in self:
            return super().numbers(name)
        return self.rows.numbers(name)

    def listed_terms(self, payoff: str) -> dict[str, Floats]:
        """The column `terms` gives them all in one cell, with spaces between."""
        rows, names = self.rows, list(PAYOFFS[payoff].terms)
        if "terms" not in self or not names:
            return {}
        if len(names) == 1:
            return {names[0]: rows.numbers("terms").values}
        lists = [str(cell).split() or [""] * len(names) for cell in rows.items("terms")]
        for position, words in enumerate(lists):
            if len(words) != len(names):
                cause = f"{payoff} takes {' and '.join(names)}, with a space between"
                raise rows.error(cause, "terms", position)
        words_by_term = pd.DataFrame(lists, rows.cells.index, names)
        return {name: rows.numbers("terms", words_by_term[name]).values for name in names}

    def are_empty(self, name: str) -> Mask:
        return (self.rows.text(name) == "").to_numpy()

    def refusal(self, name: str, position: int, cause: str | Problem) -> InputError:
        """The row is named even if a constant gave the input at fault."""
        return self.rows.error(self._problem(name, position, cause), None, position)

    def _lack(self, name: str, need: str, position: int | None = None) -> InputError:
        if position is None:
            return self.source.absent(name, need)
        origin = self._origin(name, position)
        if origin not in self:
            return self.source.absent(name, need, self.rows.label(position))
        cell = self.rows.text(origin)[position]
        lack = f"{cell[:40]!r} is not a number" if cell else "the cell is empty"
        return self.refusal(name, position, f"{lack}, and {need}")

    def _problem(self, name: str, position: int, cause: str | Problem) -> Problem:
        origin = self._origin(name, position)
        if origin in self.constants:
            return super()._problem(name, position, cause)
        return self.rows.problem(cause, origin, position)

    def _origin(self, name: str, position: int) -> str:
        """The input that gave a row's value: a payoff's term may come from `terms`."""
        may_be_listed = name in TERMS and "terms" in self
        if may_be_listed and np.isnan(self.numbers(name).values[position]):
            return "terms"
        return name
