"""The rows above a table's first date."""

from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from varswap.loaders.closes.words import is_date_name

_LABEL_ROWS = 3


@dataclass(frozen=True)
class Headings:
    rows: list[list[str]]  # All as wide as the table.
    dates: list[int]
    width: int

    @cached_property
    def spread(self) -> list[list[str]]:
        """From the lowest row up. An upper heading, as if merged, reaches to the next dates."""
        rows = [row for row in reversed(self.rows) if any(row)]
        return [*map(self._lowest, rows[:1])] + [self._spread(row) for row in rows[1:]]

    @cached_property
    def labels(self) -> list[str]:
        """A name for each column in messages, or else nothing. Titles are left out."""
        upwards = list(reversed(self.rows))
        lowest = next((at for at, row in enumerate(upwards) if any(row)), 0)
        rows = list(takewhile(any, upwards[lowest:]))[:_LABEL_ROWS]
        rows = [*map(self._lowest, rows[:1])] + [
            self._spread(row) for row in rows[1:] if any(row[1:])
        ]
        columns = ([row[at] for row in reversed(rows) if row[at]] for at in range(self.width))
        return [" ".join(" ".join(dict.fromkeys(cells)).split()) for cells in columns]

    def of(self, column: int) -> list[str]:
        return [row[column] for row in self.spread if row[column]]

    def _lowest(self, row: list[str]) -> list[str]:
        """Side by side, a security's name may stand above its dates."""
        named = [at for at in self.dates if len(self.dates) > 1 and not is_date_name(row[at])]
        return [cell or (row[at - 1] if at - 1 in named else "") for at, cell in enumerate(row)]

    def _spread(self, row: list[str]) -> list[str]:
        found: list[str] = []
        for at, cell in enumerate(row):
            found.append(cell or ("" if not at or at in self.dates else found[-1]))
        return found
