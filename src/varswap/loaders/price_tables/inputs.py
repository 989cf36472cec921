"""The inputs of the rows that are to be priced, and the checks of their values."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from varswap.errors import InputError, Option, Problem, locating, warn
from varswap.files.fields import NumberKind
from varswap.files.numbers import INFINITY, Numbers, literal, parse_number
from varswap.loaders.price_tables.fields import FIELDS
from varswap.numerics.types import Floats, Mask
from varswap.numerics.validation import Domain, checked
from varswap.parameters.units import first_table_slip


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """One row, whose inputs are all constants. `TableInputs` adds the columns of a table.

    A constant is the text of one value for all rows.
    """

    constants: Mapping[str, str]
    warned: set[tuple[str, str]] = field(default_factory=set)  # Each input and topic.
    is_quiet: bool = False

    def __len__(self) -> int:
        return 1

    def __contains__(self, name: str) -> bool:
        return name in self.names

    @property
    def names(self) -> Collection[str]:
        """The inputs that are given, in the order of the output's columns."""
        return self.constants

    def where(self, is_kept: Mask) -> Self:
        """The inputs of some of the rows, which must be at least one."""
        return self

    def groups(self, name: str, name_of: Callable[[str], str]) -> dict[str, Mask]:
        """The rows of each model, or of each payoff."""
        with locating(argument=name, field=name):
            return {name_of(self.constants[name]): np.ones(len(self), bool)}

    def numbers(self, name: str) -> Numbers:
        """Unchecked. They are NaN where a cell is blank, or if nothing gives this input."""
        if name not in self.constants:
            return Numbers(*np.full((3, len(self)), np.nan))
        text = self.constants[name]
        value = _read_constant(name, text)
        return Numbers(*(np.full(len(self), part) for part in (value, value, literal(text))))

    def listed_terms(self, payoff: str) -> dict[str, Floats]:
        """The terms that the column `terms` gives."""
        return {}

    def are_empty(self, name: str) -> Mask:
        """Which cells hold nothing, not even a mark such as #N/A."""
        return np.zeros(len(self), bool)

    def checked(self, name: str, values: Floats, domain: Domain) -> Floats:
        """Refuse the first value outside the domain, and warn of one that suggests a wrong unit."""
        try:
            values = np.asarray(checked(name, values, domain), dtype=float)
        except InputError as error:
            (position,) = error.problem.index or (0,)
            problem = replace(error.problem, index=None)
            raise InputError.of(self._problem(name, position, problem)) from None
        if slip := first_table_slip(name, values):
            self.warn_once(name, *slip)
        return values

    def require(self, name: str, needed_by: str) -> None:
        if name not in self:
            raise self._lack(name, f"{needed_by} needs {name}")

    def require_values(self, name: str, values: Floats, need: str) -> None:
        """Refuse the first row that has no value. `need` says what needs it."""
        is_missing = np.isnan(values)
        if is_missing.any():
            raise self._lack(name, need, int(np.argmax(is_missing)))

    def refusal(self, name: str, position: int, cause: str | Problem) -> InputError:
        return InputError.of(self._problem(name, position, cause))

    def warn_once(self, name: str, position: int, cause: str, topic: str = "unit") -> None:
        """Once for each input and topic, because a mistake usually runs down a whole column."""
        if not self.is_quiet and (name, topic) not in self.warned:
            self.warned.add((name, topic))
            warn(self._problem(name, position, cause))

    def _lack(self, name: str, need: str, position: int | None = None) -> InputError:
        """The refusal for an input that has no value, in one row or in all."""
        return InputError(need, field=name, options=[Option(name)])

    def _problem(self, name: str, position: int, cause: str | Problem) -> Problem:
        problem = Problem(cause) if isinstance(cause, str) else cause
        return problem.at(argument=name, field=name)


def _read_constant(name: str, text: str) -> float:
    """It means what a cell does in a table whose decimal mark is a full stop."""
    if "," in text:  # A list would pass for one number, with separators.
        cause = "give one number, without commas; put several in a table"
        raise InputError(cause, argument=name, field=name)
    kind = FIELDS[name].kind
    assert isinstance(kind, NumberKind)
    if kind.may_be_infinite and re.match(INFINITY, text):
        return math.inf
    if math.isfinite(value := literal(text)):
        return value
    with suppress(InputError):
        return parse_number(text, ".")
    raise InputError(f"{text[:40]!r} is not a number", argument=name, field=name)
