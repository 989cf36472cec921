"""The closing prices on which a trade fixes."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import pairwise, repeat

import numpy as np

from varswap.errors import InputError, Problem
from varswap.numerics.kernels import Real


@dataclass(frozen=True)
class Closes:
    """One security's closes. A day with a fault has no close."""

    source: str  # For messages.
    by_date: Mapping[date, float] = field(default_factory=dict)
    faults: Mapping[date, Problem] = field(default_factory=dict)

    @cached_property
    def days(self) -> list[date]:
        """Those that have a close, in order."""
        return sorted(self.by_date)

    def between(self, first: date, last: date) -> list[date]:
        return self.days[bisect_left(self.days, first) : bisect_right(self.days, last)]

    def prices(self, days: Sequence[date]) -> Real:
        """NaN where there is no close."""
        return np.fromiter(map(self.by_date.get, days, repeat(math.nan)), float, len(days))

    @cached_property
    def repeats(self) -> frozenset[date]:
        """The days whose close is the same as the one before."""
        prices = self.by_date
        return frozenset(day for last, day in pairwise(self.days) if prices[day] == prices[last])

    def check(self, needed: Iterable[date]) -> None:
        """A bad cell matters only on a day that a trade needs."""
        if self.faults and (day := next(filter(self.faults.__contains__, needed), None)):
            raise InputError.of(self.faults[day])
