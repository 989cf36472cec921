"""Long tables, in which a column names each row's security."""

from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from varswap.errors import InputError, Option, warn
from varswap.files.cells import matching
from varswap.loaders.closes import words
from varswap.loaders.closes.columns import headed_by, named_columns
from varswap.loaders.closes.layout import Layout

Positions = NDArray[np.intp]

_SYMBOL = Option("symbol")
_TIME_OF_DAY = r"^\d\d?:\d\d"


class Securities:
    def __init__(self, layout: Layout, given: str | None) -> None:
        """`given` is the user's name for the column of symbols."""
        self._layout, self._given = layout, given
        self._groups: dict[int, dict[str, Positions]] = {}
        self._taken_for: str | None = None

    def rows_of(self, symbol: str) -> Positions | None:
        """The security's rows, if a column names it. An exact match comes first."""
        for spelt in (str, str.casefold):
            for groups in map(self._rows_by_name, self._columns):
                names = [name for name in groups if spelt(name) == spelt(symbol)]
                if names:
                    return np.sort(np.concatenate([groups[name] for name in names]))
        security = words.security_in(symbol)
        for groups in map(self._rows_by_name, self._named):
            names = [name for name in groups if words.security_in(name) == security]
            if len(names) == 1:
                return groups[names[0]]
        return None

    def columns_of(self, symbol: str) -> list[int]:
        """The columns under its name. A file that names no security serves any, but only one."""
        layout = self._layout
        columns = headed_by(layout, symbol, layout.undated)
        if columns and not (self._is_nameless and words.is_field(symbol)):  # LOW is a ticker too.
            return columns
        if not self._is_nameless:
            raise self._unknown(symbol)
        self._taken_for = self._taken_for or symbol
        if self._taken_for.casefold() != symbol.casefold():
            cause = f"it names no security, so it cannot serve both {self._taken_for} and {symbol}"
            raise layout.refusal(f"{cause}; give a column for each, or a column of symbols")
        return []

    def check_single(self, dates: int, close: int) -> None:
        """Refuses securities that share days. Those that follow each other may be one, renamed."""
        layout = self._layout
        for column in self._columns:
            rows = self._priced_rows(column, dates, close)
            names = list(rows["name"].unique())
            distinct = rows.drop_duplicates(["day", "close"]).drop_duplicates(["day", "name"])
            clashes = distinct["day"].duplicated().sum()
            # In a column of unknown meaning, one clash may be a corrected close.
            allowed = 0 if column in self._named else 1
            cause = f"the column {layout.label(column)} holds {words.listed(names)}"
            if clashes > allowed:
                raise layout.refusal(cause, _SYMBOL, remedy="give one of them as {}")
            if column in self._named[:1] and len(names) > 1:
                remedy = "to read only one, give {}"
                warn(layout.problem(f"{cause}, which are read as one", _SYMBOL, remedy=remedy))

    def _priced_rows(self, column: int, dates: int, close: int) -> pd.DataFrame:
        names = self._names(column)
        days, closes = self._layout.texts[dates], self._layout.texts[close]
        rows = pd.DataFrame({"name": names, "day": days.to_pandas(), "close": closes.to_pandas()})
        return rows[(names != "") & matching(days, r"\d") & matching(closes, r"\d")]

    def _unknown(self, symbol: str) -> InputError:
        layout = self._layout
        if self._columns:
            held = words.listed(list(self._rows_by_name(self._columns[0])))
        else:
            held = f"the columns {layout.described(layout.numeric)}"
        cause = f"no security {symbol}; it holds {held}"
        return layout.refusal(cause, _SYMBOL, Option("column"), remedy="choose one with {}")

    @cached_property
    def _is_nameless(self) -> bool:
        """Whether no column and no heading names a security."""
        if self._columns:
            return False
        above_numbers = list(map(self._layout.headings.of, self._layout.numeric))
        above_closes = [
            cells
            for cells in above_numbers
            if any(words.is_close_name(cell) or words.only_says_close(cell) for cell in cells)
        ]
        if not above_closes:
            return not any(above_numbers)
        return all(words.is_only_a_field(cell) for cells in above_closes for cell in cells)

    @cached_property
    def _named(self) -> list[int]:
        """The columns whose heading says that they name securities, with the likeliest first."""
        layout = self._layout
        if self._given is not None:
            option = Option("fields", {"symbol": "HEADING"})
            return named_columns(layout, self._given, layout.columns, option)
        names = {at: words.name_of(layout.headings.lowest[at]) for at in layout.undated}
        return [at for symbol in words.SYMBOLS for at, name in names.items() if name == symbol]

    @cached_property
    def _columns(self) -> list[int]:
        """The columns that may name a security, by their heading or by their cells."""
        if self._given is not None:
            return self._named
        others = [at for at in self._layout.undated if at not in self._named]
        return self._named + list(filter(self._repeats_names, others))

    def _repeats_names(self, column: int) -> bool:
        layout = self._layout
        text = layout.texts[column]
        if column in layout.numeric and (layout.block_of(column) > 0 or not layout.dates):
            return False  # A security's number stands to the left of the dates.
        if words.close_rank(layout.headings.lowest[column]) in words.OFFICIAL_RANKS:
            return False  # Settle may repeat T+2.
        if matching(text, _TIME_OF_DAY).any():
            return False
        return 0 < len(self._rows_by_name(column)) <= max(len(text) / 2, 1)

    def _names(self, column: int) -> "pd.Series[str]":
        names: pd.Series[str] = pc.utf8_trim_whitespace(self._layout.texts[column]).to_pandas()
        # Saved as text, a merged cell leaves its name only in its first row.
        if column in self._named and names[names != ""].is_unique:
            return names.mask(names == "").ffill().fillna("")
        return names

    def _rows_by_name(self, column: int) -> dict[str, Positions]:
        if column not in self._groups:
            names = self._names(column)
            groups = names.groupby(names, sort=False).indices
            self._groups[column] = {
                str(name): np.asarray(at) for name, at in groups.items() if name
            }
        return self._groups[column]
