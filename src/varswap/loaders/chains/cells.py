"""The cells of a table of quotes, by what their column holds."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time
from functools import cached_property

import numpy as np
import pandas as pd

from varswap.calendars.new_york import NEW_YORK
from varswap.files.cells import Column, Floats, Mask, as_text, matching
from varswap.files.date_column import fitting_order
from varswap.files.names import without_unit
from varswap.files.numbers import NO_VALUE
from varswap.files.stamps import Stamp, read_stamp
from varswap.files.table import Table


@dataclass(frozen=True)
class Cells:
    """What it returns is indexed by position. `error` finds the row as the user sees it."""

    table: Table
    rows: pd.DataFrame
    date_order: str | None

    def __contains__(self, name: str) -> bool:
        return name in self.table.columns

    def where(self, is_kept: "Mask | pd.Series[bool]") -> "Cells":
        return replace(self, rows=self.rows[np.asarray(is_kept)])

    def error(self, name: str, position: int, cause: str) -> ValueError:
        return self.table.cell_error(self._column(name), position, cause)

    def refuse(self, name: str, is_bad: "Mask | pd.Series[bool]", cause: str) -> None:
        for position in np.flatnonzero(is_bad).tolist():
            cell = self.text(name)[position]
            raise self.error(name, position, f"{cell[:40]!r} {cause}" if cell else "it is empty")

    def unit(self, name: str) -> str:
        return without_unit(self.table.header[self.table.columns[name]])[1].lower()

    def text(self, name: str) -> Column:
        """Empty where the cell, or the whole column, is missing."""
        if name not in self:
            return pd.Series("", range(len(self.rows)), object)
        codes, distinct = pd.factorize(self._column(name))
        texts = [text.strip() for text in as_text(pd.Series(distinct)).to_pylist()]
        return pd.Series(np.array([*texts, ""], object)[codes], dtype=object)

    def numbers(self, name: str) -> Floats:
        """NaN where there is no value."""
        column = self._column(name)
        values = self.table.numbers_or_nan(column).values
        unread = np.flatnonzero(~np.isfinite(values))
        cells = as_text(column.iloc[unread]).to_pylist()
        for position, cell in zip(unread.tolist(), cells, strict=True):
            if cell.strip().lower() not in NO_VALUE:
                raise self.error(name, position, self.table.fault(cell))
        return values

    def fractions(self, name: str) -> Floats:
        """Numbers, of which the heading may say that they are percents."""
        values = self.numbers(name)
        if self.unit(name) not in ("%", "in %", "percent"):
            return values
        return np.where(matching(as_text(self._column(name)), "%"), values, values / 100)

    def moments(self, name: str) -> Column:
        """Dates, or times in New York where the cell has a time of day."""
        stamps, order = self._stamps[name], self._order(name)
        found = {text: moment(stamp.readings[order], stamp.clock) for text, stamp in stamps.items()}
        return pd.Series([found[text] for text in self.text(name)], dtype=object)

    def _order(self, name: str) -> str:
        """One day's date seldom tells day from month, but the expiries beside it do."""
        found = {text: stamp.readings for text, stamp in self._stamps[name].items()}
        for stamps in self._stamps.values():
            found |= {text: stamp.readings for text, stamp in stamps.items() if stamp.readings}

        def error(text: str, cause: str) -> ValueError:
            home = next(each for each in (name, *self._stamps) if text in self._stamps[each])
            return self.error(home, int(np.argmax(self.text(home) == text)), cause)

        return fitting_order(found, self.date_order, error)

    @cached_property
    def _stamps(self) -> dict[str, dict[str, Stamp]]:
        names = [name for name in ("time", "expiry") if name in self]
        return {n: {text: read_stamp(text) for text in self.text(n).unique()} for n in names}

    def _column(self, name: str) -> Column:
        return self.rows[self.table.columns[name]]


def read_cells(table: Table, date_order: str | None) -> Cells:
    blocks = [block[sorted(set(table.columns.values()))] for block in table.blocks()]
    if not blocks:
        raise table.error(None, "there are no quotes under the header")
    return Cells(table, pd.concat(blocks), date_order)


def moment(day: date, clock: time | None) -> date:
    """Midnight is how programs write a bare date. A time with no zone is New York's."""
    if clock is None or clock.replace(tzinfo=None) == time(0):
        return day
    return datetime.combine(day, clock, clock.tzinfo or NEW_YORK).astimezone(NEW_YORK)


def day_of(when: date) -> date:
    return when.date() if isinstance(when, datetime) else when
