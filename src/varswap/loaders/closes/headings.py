"""The rows above a table's first date."""

from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile, takewhile

from varswap.loaders.closes.words import is_date_name

_LABEL_ROWS = 3


@dataclass(frozen=True)
class Headings:
    rows: list[list[str]]  # All as wide as the table.
    dates: list[int]
    width: int

    @cached_property
    def lowest(self) -> list[str]:
        """The lowest row that has any heading. It is empty throughout if there is none."""
        return self.spread[0] if self.spread else [""] * self.width

    @cached_property
    def spread(self) -> list[list[str]]:
        """The rows from the lowest up, with each heading above every column that it covers."""
        rows = [row for row in reversed(self.rows) if any(row)]
        if not rows:
            return []
        return [self._spread_lowest(rows[0]), *map(self._spread_upper, rows[1:])]

    @cached_property
    def labels(self) -> list[str]:
        """A name for each column in messages, or else nothing. Titles are left out."""
        upwards = dropwhile(lambda row: not any(row), reversed(self.rows))
        adjoining = list(takewhile(any, upwards))[:_LABEL_ROWS]
        upper = [self._spread_upper(row) for row in adjoining[1:] if any(row[1:])]
        downwards = [*reversed(upper), self.lowest]
        labels = []
        for at in range(self.width):
            distinct = dict.fromkeys(row[at] for row in downwards)
            labels.append(" ".join(" ".join(distinct).split()))
        return labels

    def of(self, column: int) -> list[str]:
        return [row[column] for row in self.spread if row[column]]

    def apart_from(self, column: int, other: int) -> list[str]:
        """The headings that the other column lacks, and so no title."""
        return [heading for heading in self.of(column) if heading not in self.of(other)]

    def _spread_lowest(self, row: list[str]) -> list[str]:
        """Where securities stand side by side, each name may be above the dates, not the closes."""
        spread = list(row)
        if len(self.dates) > 1:
            for at in self.dates:
                if at + 1 < self.width and not row[at + 1] and not is_date_name(row[at]):
                    spread[at + 1] = row[at]
        return spread

    def _spread_upper(self, row: list[str]) -> list[str]:
        """An upper heading covers the empty cells to its right, up to the next dates."""
        spread = list(row)
        for at in range(1, len(row)):
            if not row[at] and at not in self.dates:
                spread[at] = spread[at - 1]
        return spread
