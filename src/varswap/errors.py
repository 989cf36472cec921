"""Errors and warnings about a user's input. Each carries its place and its remedy as data.

No code reads a message. Python shows the option that would settle a problem as a keyword, and the
command shows it as a flag.
"""

import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self


class Option(NamedTuple):
    """A keyword of a public function, and perhaps the value to give it."""

    name: str
    value: str | bool | Mapping[str, str] | None = None


Spelling = Callable[[Option], str]
"""How an option is written for the reader of a message."""


def as_keyword(option: Option) -> str:
    if option.value is None:
        return f"{option.name}=..."
    return f"{option.name}={option.value!r}"


@dataclass(frozen=True)
class Problem:
    """What is wrong, where it is, and what would settle it."""

    message: str
    source: str | None = None  # A file, with its sheet; or the name of an argument.
    row: object = None  # As an editor shows it, or the label of a DataFrame's row.
    field: str | None = None  # Our own name for the input at fault.
    heading: str | None = None  # The user's name for that input, if it is a column.
    key: str | None = None  # The user's name for it, if it is a key of a file or a mapping.
    argument: str | None = None  # The option whose own value is at fault.
    index: tuple[int, ...] | None = None  # Of the first bad item, if the input is an array.
    options: Sequence[Option] = ()  # Any one of these would settle it.
    remedy: str = "give {}"  # The options take the place of the braces.
    row_id: str | None = None  # The user's own name for the row.

    def at(self, **place: Any) -> "Problem":
        """The same problem, with those parts of its place that it lacked."""
        lacking = {name: value for name, value in place.items() if getattr(self, name) is None}
        return replace(self, **lacking)

    def text(self, spell: Spelling = as_keyword) -> str:
        parts = [self._place(spell), self.key if self.heading is None else None, self.message]
        statement = ": ".join(part for part in parts if part)
        if self.index and self.row is None:
            statement += f" (at index {', '.join(map(str, self.index))})"
        if not self.options:
            return statement
        choices = " or ".join(map(spell, self.options))
        return f"{statement}; {self.remedy.replace('{}', choices)}"

    def _place(self, spell: Spelling) -> str:
        parts = [self.source]
        if self.row_id:
            parts.append(f"id {self.row_id}")
        if self.row is not None:
            parts.append(f"row {self.row}")
        if self.heading is not None:
            parts.append(f"column {self.heading}")
        if self.argument is not None:
            parts.append(spell(Option(self.argument)).removesuffix("=..."))
        return ", ".join(part for part in parts if part)


class _Report(Exception):
    """One or more problems, as an exception or a warning."""

    def __init__(self, message: str, **details: Any) -> None:
        super().__init__(message)
        self.problems: tuple[Problem, ...] = (Problem(message, **details),)

    @classmethod
    def of(cls, first: Problem, *others: Problem) -> Self:
        report = cls(first.message)
        report.problems = (first, *others)
        return report

    @property
    def problem(self) -> Problem:
        return self.problems[0]

    @property
    def source(self) -> str | None:
        return self.problem.source

    @property
    def row(self) -> object:
        return self.problem.row

    @property
    def field(self) -> str | None:
        return self.problem.field or self.problem.key

    def at(self, **place: Any) -> Self:
        """The same report, with those parts of its place that it lacked."""
        return self.of(*(problem.at(**place) for problem in self.problems))

    def text(self, spell: Spelling = as_keyword) -> str:
        return "\n".join(problem.text(spell) for problem in self.problems)

    def __str__(self) -> str:
        return self.text()


class InputError(_Report, ValueError):
    """An input that cannot be used. It is a `ValueError`.

    Parameters
    ----------
    message : str
        What is wrong.
    **details
        The place of the fault, such as `source`, `row` and `field`.

    Attributes
    ----------
    source : str or None
        The file at fault, with its sheet, or a name such as "the DataFrame".
    row : object or None
        The row's number as an editor or a spreadsheet shows it, or its label in a DataFrame.
    field : str or None
        The input at fault, by the name that the manual gives it, such as "rho".

    Examples
    --------
    >>> import varswap as vs
    >>> try:
    ...     vs.Heston(v0=0.04, kappa=2, theta=0.04, gamma=0.5, rho=-7)
    ... except vs.InputError as error:
    ...     print(error.field)
    rho
    """


class DataWarning(_Report, UserWarning):
    """An input that is valid, but may not be what was meant. It is a `UserWarning`.

    Parameters
    ----------
    message : str
        What was noticed, and what was assumed.
    **details
        Its place. The attributes `source`, `row` and `field` are those of `InputError`.

    Examples
    --------
    >>> import warnings
    >>> import varswap as vs
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", vs.DataWarning)  # Stop at any such input.
    """


class ConvergenceWarning(UserWarning):
    """A fit or a simulation whose result may be less accurate than it seems. It is a `UserWarning`.

    Parameters
    ----------
    message : str
        What fell short.

    Examples
    --------
    >>> import warnings
    >>> import varswap as vs
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", vs.ConvergenceWarning)
    """

    def __init__(self, message: str) -> None:
        super().__init__(message)


def warn(warning: Problem | Warning) -> None:
    """Issue a warning, from the line of the user's program that called into the package."""
    if isinstance(warning, Problem):
        warning = DataWarning.of(warning)
    frame, level = sys._getframe(), 1
    # Python drops a warning from a module with no name, as a Snakefile is, so we stop before one.
    while (
        frame.f_back
        and frame.f_back.f_globals.get("__name__", "") is not None
        and frame.f_globals.get("__name__", "").startswith(("varswap.", "functools"))
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def problem_of(error: ValueError) -> Problem:
    """Any other ValueError is a problem with no place."""
    return error.problem if isinstance(error, InputError) else Problem(str(error))


@contextmanager
def locating(**place: Any) -> Iterator[None]:
    """Give an error that the block raises those parts of this place that it lacks."""
    try:
        yield
    except InputError as error:
        raise error.at(**place) from None
    except ValueError as error:
        raise InputError(str(error), **place) from None
