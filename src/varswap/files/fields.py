"""The fields that a loader reads: their names, and the kind of cell that each holds."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from varswap.errors import InputError, Option
from varswap.files import units
from varswap.files.names import column_name, first_few, folded

_LONGEST_HEADING = 100  # Characters.
_HEADINGS_LISTED = 40


@dataclass(frozen=True)
class TextKind:
    """A word or a name."""

    is_verbatim: bool = False  # Then NA is a name, as it is a bank's ticker, and not a blank.


@dataclass(frozen=True)
class NumberKind:
    divisor: Callable[[str], float]  # From the unit in the heading. It refuses an unknown one.
    ornament: str = ""  # A pattern for what a cell may hold beside its number.
    may_be_infinite: bool = False


@dataclass(frozen=True)
class FlagKind:
    """Yes or no. These words add to the usual ones."""

    yes: tuple[str, ...] = ()
    no: tuple[str, ...] = ()


@dataclass(frozen=True)
class TimeKind:
    """A date, or with `keeps_time` a timestamp. With `split`, a cell holds a list of dates."""

    keeps_time: bool = False
    split: Callable[[Any], Sequence[Any]] | None = None


Kind = TextKind | NumberKind | FlagKind | TimeKind

CURRENCY = r"[$€£¥]|\b(EUR|USD|GBP|CHF|JPY)\b"

TEXT, NAME = TextKind(), TextKind(is_verbatim=True)
FRACTION = NumberKind(units.of_fraction)
COUNT = NumberKind(units.of_count)
YEARS = NumberKind(units.of_years)
MONEY = NumberKind(units.of_money, ornament=CURRENCY)
DATE, TIMESTAMP = TimeKind(), TimeKind(keeps_time=True)


@dataclass(frozen=True)
class Field:
    """Headings match the name and the aliases in any case, and with a unit in brackets.

    A name that is written without separators also matches with them: `exdate` matches `Ex-Date`.
    """

    name: str
    kind: Kind
    aliases: tuple[str, ...] = ()
    required: bool = True
    is_ranked: bool = False  # Of two columns, the one with the earlier name is read.
    alternative: str = ""  # A field that may stand in for this required one.

    @property
    def spellings(self) -> list[str]:
        """A ranked field whose aliases include its name has that name in their order."""
        names = self.aliases if self.name in self.aliases else (self.name, *self.aliases)
        return list(map(folded, names))


@dataclass(frozen=True)
class Matcher:
    """Finds each field's column among headings. `named` holds the headings that the user gave."""

    fields: Sequence[Field]
    named: Mapping[str, str]

    def field_of(self, heading: str) -> Field | None:
        """By the field's own names."""
        if len(heading) > _LONGEST_HEADING:
            return None
        return self._by_spelling.get(self._spelling(heading))

    def count_in(self, headings: Sequence[str]) -> int:
        """How many fields a row would give, if it were the header."""
        names = {field.name for field in map(self.field_of, headings) if field}
        names |= {name for name, heading in self.named.items() if headed(headings, heading)}
        return len(names)

    def columns(self, headings: Sequence[str]) -> dict[str, int]:
        """The position of each field that has a column, from left to right."""
        columns = {name: self.named_column(headings, name) for name in self.named}
        candidates: dict[Field, list[int]] = {}
        for position, heading in enumerate(headings):
            field = self.field_of(heading)
            if field and field.name not in self.named and position not in columns.values():
                candidates.setdefault(field, []).append(position)
        for field, positions in candidates.items():
            columns[field.name] = self._only_column(field, headings, positions)
        return dict(sorted(columns.items(), key=lambda column: column[1]))

    def named_column(self, headings: Sequence[str], name: str) -> int:
        heading = str(self.named[name])
        positions = headed(headings, heading)
        if len(positions) == 1:
            return positions[0]
        if not positions and heading.isdecimal() and 1 <= int(heading) <= len(headings):
            return int(heading) - 1
        if positions:
            cause = f"{len(positions)} columns are headed {heading}"
            option = Option("fields", {name: str(positions[0] + 1)})
            remedy = "name one by its position, as in {}"
            raise InputError(cause, field=name, options=[option], remedy=remedy)
        raise missing_columns([name], headings, f"no column is headed {heading}")

    def _only_column(self, field: Field, headings: Sequence[str], positions: list[int]) -> int:
        if field.is_ranked:
            ranks = {at: field.spellings.index(self._spelling(headings[at])) for at in positions}
            positions = [at for at in positions if ranks[at] == min(ranks.values())]
        if len(positions) == 1:
            return positions[0]
        raise rival_columns(field.name, headings, positions)

    def _spelling(self, heading: str) -> str:
        name = column_name(heading)
        if name in self._by_spelling:
            return name
        return re.sub("(?<=.)[_/](?=.)", "", name)  # Only within a name: `_n` is not `n`.

    @cached_property
    def _by_spelling(self) -> dict[str, Field]:
        return {spelling: field for field in reversed(self.fields) for spelling in field.spellings}


def own_names(named: Mapping[str, str], fields: Sequence[Field]) -> dict[str, str]:
    """The user's choice of headings, under each field's own name. An unknown field is refused."""
    matcher, headings = Matcher(fields, {}), {}
    for name, heading in named.items():
        if not (field := matcher.field_of(str(name))):
            names = ", ".join(field.name for field in fields)
            raise InputError(f"there is no field {name}; the fields are {names}", argument="fields")
        headings[field.name] = str(heading)
    return headings


def missing_columns(names: Sequence[str], headings: Sequence[str], cause: str) -> InputError:
    """The refusal that lists a table's headings, and the option that names the fields' columns."""
    shown = [" ".join(heading.split())[:40] for heading in headings if heading.strip()]
    held = names[0] if len(names) == 1 else "each"
    return InputError(
        f"{cause}; the headings are {first_few(shown, _HEADINGS_LISTED)}",
        field=names[0],
        options=[Option("fields", dict.fromkeys(names, "HEADING"))],
        remedy=f"if one of them holds {held}, give {{}}",
    )


def rival_columns(name: str, headings: Sequence[str], positions: Sequence[int]) -> InputError:
    """The refusal of two columns that have an equal claim to a field."""
    first, second = (headings[at] for at in positions[:2])
    chosen = str(positions[0] + 1) if first == second else first
    return InputError(
        f"columns {first} and {second} both give {name}",
        field=name,
        options=[Option("fields", {name: chosen})],
        remedy="choose one, as in {}",
    )


def headed(headings: Sequence[str], wanted: str) -> list[int]:
    """The columns under this heading. An exact match comes first."""
    spellings: tuple[Callable[[str], str], ...] = str.strip, folded, column_name
    for spelt in spellings:
        positions = [
            position
            for position, heading in enumerate(headings)
            if len(heading) <= _LONGEST_HEADING and spelt(heading) == spelt(wanted)
        ]
        if positions:
            return positions
    return []
