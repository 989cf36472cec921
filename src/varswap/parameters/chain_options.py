"""What the user says about a chain, beside its file."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date
from typing import Any, Self

from varswap.errors import InputError, locating
from varswap.files.numbers import parse_typed_number
from varswap.files.options import ReadOptions


@dataclass(frozen=True, kw_only=True)
class Given:
    """The options of a chain, as they were typed. `read_market` describes them.

    This is their one declaration. The keys of a parameter set are made from it, and each function
    and command that reads a chain has an argument for each.
    """

    as_of: str | date | None = None
    rate: float | str | None = None
    american: bool = False
    calendar: str | None = None
    expiry: str | date | None = None
    forward: float | str | None = None
    underlying: str | None = None
    fields: Mapping[str, str] | None = None
    date_order: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.american not in (True, False):
            raise InputError(f"must be True or False, not {self.american!r}", argument="american")

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """From the `locals()` of a public function, which has other arguments too."""
        return cls(**{option.name: arguments[option.name] for option in fields(cls)})

    @property
    def read_options(self) -> ReadOptions:
        """Those that any table has."""
        return ReadOptions(
            encoding=self.encoding,
            decimal=self.decimal,
            sheet=self.sheet,
            date_order=self.date_order,
            fields={} if self.fields is None else self.fields,
        )

    @property
    def for_chain_alone(self) -> dict[str, object]:
        """Those that were given, and that mean nothing to a valuation without a chain."""
        shared = {"as_of", *(option.name for option in fields(ReadOptions))}
        own = [option for option in fields(self) if option.name not in shared]
        given = [option.name for option in own if getattr(self, option.name) != option.default]
        return {name: getattr(self, name) for name in given}


def read_rate(rate: object) -> float | None:
    if rate is None:
        return None
    with locating(argument="rate"):
        value = parse_typed_number(str(rate))
        if abs(value) >= 1:
            raise InputError(f"{rate} is too large for a yearly rate; write 4% or 0.04")
    return value


def read_forward(forward: object) -> float | None:
    if forward is None:
        return None
    with locating(argument="forward"):
        value = parse_typed_number(str(forward))
        if not 0 < value < float("inf"):
            raise InputError(f"{forward} is not a positive price")
    return value
