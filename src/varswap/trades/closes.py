"""The closing prices on which a trade fixes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from varswap.errors import InputError, Problem


@dataclass(frozen=True)
class Closes:
    """One security's closes. A day with a fault has no close."""

    source: str  # For messages.
    by_date: Mapping[date, float] = field(default_factory=dict)
    faults: Mapping[date, Problem] = field(default_factory=dict)

    def check(self, needed: Iterable[date]) -> None:
        """A bad cell matters only on a day that a trade needs."""
        for day in needed:
            if day in self.faults:
                raise InputError.of(self.faults[day])
