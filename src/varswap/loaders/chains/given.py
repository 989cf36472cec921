"""What the user says about a chain, beside its file."""

from dataclasses import dataclass
from datetime import date

from varswap.errors import InputError, locating
from varswap.files.numbers import parse_typed_number


@dataclass(frozen=True, kw_only=True)
class Given:
    """These arguments of `read_market`, as they were typed."""

    as_of: str | date | None = None
    rate: float | str | None = None
    underlying: str | None = None
    calendar: str | None = None
    expiry: str | date | None = None
    forward: float | str | None = None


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
