"""Long tables, in which a column names each row's security."""

import warnings
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from varswap.files.cells import matching
from varswap.loaders.closes import words
from varswap.loaders.closes.columns import headed_by, value_columns
from varswap.loaders.closes.layout import Layout

Positions = NDArray[np.intp]


class Securities:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._groups: dict[int, dict[str, Positions]] = {}
        self._taken_for: str | None = None

    def rows_of(self, symbol: str) -> Positions | None:
        for spelt in (str, str.casefold):
            for column in self._columns:
                groups = self._rows_by_name(column)
                if found := [name for name in groups if spelt(name) == spelt(symbol)]:
                    return np.sort(np.concatenate([groups[name] for name in found]))
        for groups in map(self._rows_by_name, self._named):
            found = [
                name for name in groups if words.security_in(name) == words.security_in(symbol)
            ]
            if len(found) == 1:
                return groups[found[0]]
        return None

    def columns_of(self, symbol: str) -> list[int]:
        """Those under its name. A file that names no security serves any, but only one."""
        layout = self._layout
        columns = headed_by(layout, symbol, value_columns(layout))
        if columns and not (self._is_nameless and words.is_field(symbol)):  # LOW is a ticker too.
            return columns
        if not self._is_nameless:
            raise self._unknown(symbol)
        self._taken_for = self._taken_for or symbol
        if self._taken_for.casefold() != symbol.casefold():
            cause = f"it names no security, so it cannot serve both {self._taken_for} and {symbol}"
            raise layout.refusal(f"{cause}; give a column for each, or a column of symbols")
        return []

    def _unknown(self, symbol: str) -> ValueError:
        layout = self._layout
        held = f"the columns {layout.described(layout.numeric)}"
        if self._columns:
            held = words.listed(list(self._rows_by_name(self._columns[0])))
        return layout.refusal(f"no security {symbol}; it holds {held}; see --symbol and --column")

    def check_single(self, dates: int, close: int) -> None:
        """Refuses securities that share days. Those that follow each other may be one, renamed."""
        layout = self._layout
        for column in self._columns:
            names = self._names(column)
            rows = pd.DataFrame({"name": names, "day": layout.texts[dates].to_pandas()})
            rows["close"] = layout.texts[close].to_pandas()
            rows = rows[(names != "") & matching(layout.texts[dates], r"\d")]
            rows = rows[rows["close"].str.contains(r"\d")]
            held = list(rows["name"].unique())
            clashes = rows.drop_duplicates(["day", "close"]).drop_duplicates(["day", "name"])
            shared = clashes["day"].duplicated().sum()
            cause = f"the column {layout.table.header[column]} holds {words.listed(held)}"
            if shared >= (1 if column in self._named else 2):
                raise layout.refusal(f"{cause}; give one of them as --symbol")
            if self._named[:1] == [column] and len(held) > 1:
                message = f"{layout.raw.place}: {cause}, which are read as one; see --symbol"
                warnings.warn(message, stacklevel=2)

    @cached_property
    def _is_nameless(self) -> bool:
        layout = self._layout
        above = [layout.headings.of(at) for at in layout.numeric]
        closes = [cells for cells in above if any(words.close_rank(c) is not None for c in cells)]
        is_plain = all(words.is_only_a_field(cell) for cells in closes for cell in cells)
        return not self._columns and is_plain and bool(closes or not any(above))

    @cached_property
    def _named(self) -> list[int]:
        lowest = self._layout.headings.spread[:1]
        found = [(at, words.name_of(cell)) for row in lowest for at, cell in enumerate(row)]
        columns = [at for symbol in words.SYMBOLS for at, name in found if name == symbol]
        return [at for at in columns if at not in self._layout.dates]

    @cached_property
    def _columns(self) -> list[int]:
        """Those that may name a security: by their heading, or since they repeat a few names."""
        layout = self._layout
        others = [
            at
            for at, text in enumerate(layout.texts)
            if at not in (*layout.dates, *self._named)
            and (at not in layout.numeric or at < min(layout.dates, default=0))
            and not matching(text, r"^\d\d?:\d\d").any()
            and 0 < len(self._rows_by_name(at)) <= max(len(text) / 2, 1)
        ]
        return self._named + others

    def _names(self, column: int) -> "pd.Series[str]":
        names: pd.Series[str] = pc.utf8_trim_whitespace(self._layout.texts[column]).to_pandas()
        if column in self._named and names[names != ""].is_unique:  # As merged cells leave them.
            return names.mask(names == "").ffill().fillna("")
        return names

    def _rows_by_name(self, column: int) -> dict[str, Positions]:
        if column not in self._groups:
            names = self._names(column)
            groups = names.groupby(names, sort=False).indices
            self._groups[column] = {str(k): np.asarray(at) for k, at in groups.items() if k}
        return self._groups[column]
