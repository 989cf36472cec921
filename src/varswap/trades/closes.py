"""How closes are to be read, and what comes of it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What settles a doubt about a table of closes. Each is a flag of `varswap value`."""

    column: str | int | None = None
    date_column: str | int | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Closes:
    """One security's closes. A day with a fault has no close."""

    source: str  # For messages.
    by_date: Mapping[date, float] = field(default_factory=dict)
    faults: Mapping[date, str] = field(default_factory=dict)

    def check(self, needed: Iterable[date]) -> None:
        """A bad cell matters only on a day that a trade needs."""
        for day in needed:
            if day in self.faults:
                raise ValueError(self.faults[day])
