"""The rows of a chain that are read, with what is known of them."""

from dataclasses import dataclass, replace

import pandas as pd

from varswap.calendars.hours import Hours
from varswap.files.rows import Rows
from varswap.loaders.chains.shape.layout import Layout
from varswap.market.notes import Notes


@dataclass(frozen=True)
class Chain:
    layout: Layout
    rows: Rows
    symbols: pd.DataFrame  # What each row's symbol says, as `read_symbols` gives it.
    hours: Hours  # Of the exchange.
    notes: Notes
    underlying: str = ""  # Where the file names it.
    is_american: bool = False  # The user says so, and the file does not show otherwise.

    def where(self, is_kept: "pd.Series[bool]") -> "Chain":
        symbols = self.symbols[is_kept].reset_index(drop=True)
        return replace(self, rows=self.rows.where(is_kept), symbols=symbols)
