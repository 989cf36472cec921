"""The closing prices on which a trade fixes."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import pairwise, repeat

import numpy as np

from varswap.calendars.exchanges import Exchange
from varswap.errors import InputError, Problem
from varswap.numerics.kernels import Real
from varswap.trades.splits import Split, likely_splits


@dataclass(frozen=True)
class Closes:
    """One security's closes. A day with a fault has no close."""

    source: str  # For messages.
    by_date: Mapping[date, float] = field(default_factory=dict)
    faults: Mapping[date, Problem] = field(default_factory=dict)
    adjusted: Mapping[date, float] = field(default_factory=dict)  # Only to tell splits by.

    @cached_property
    def days(self) -> list[date]:
        """Those that have a close, in order."""
        return sorted(self.by_date)

    @cached_property
    def splits(self) -> list[Split]:
        return list(likely_splits(self.days, self.prices(self.days), self.adjusted))

    def between(self, first: date, last: date) -> list[date]:
        return self.days[bisect_left(self.days, first) : bisect_right(self.days, last)]

    def prices(self, days: Sequence[date]) -> Real:
        """NaN where there is no close."""
        return np.fromiter(map(self.by_date.get, days, repeat(math.nan)), float, len(days))

    def moves_while_shut(self, exchange: Exchange) -> list[date]:
        """In order, over the years for which the exchange is loaded.

        Many files repeat the last close on holidays, which says nothing about the calendar.
        """
        if (key := (exchange.code, exchange.loaded)) not in self._moves:
            self._moves[key] = [
                day
                for before, day in pairwise(self.between(*exchange.loaded))
                if not exchange.is_open(day) and self.by_date[day] != self.by_date[before]
            ]
        return self._moves[key]

    @cached_property
    def _moves(self) -> dict[tuple[str, tuple[date, date]], list[date]]:
        return {}

    def check(self, needed: Iterable[date]) -> None:
        """A bad cell matters only on a day that a trade needs."""
        if self.faults and (day := next(filter(self.faults.__contains__, needed), None)):
            raise InputError.of(self.faults[day])
