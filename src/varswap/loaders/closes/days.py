"""A column of dates as the days of an exchange."""

import warnings
from datetime import date

from varswap.files.date_column import fitting_order
from varswap.files.stamps import local_day, read_stamp
from varswap.loaders.closes.layout import Layout


class Days:
    def __init__(self, layout: Layout, column: int, date_order: str | None) -> None:
        self._layout, self._column = layout, column
        encoded = layout.texts[column].dictionary_encode()
        self.codes = encoded.indices.to_numpy()  # Each row's place among the distinct texts.
        self._stamps = {text: read_stamp(text) for text in encoded.dictionary.to_pylist()}
        found = {text: stamp.readings for text, stamp in self._stamps.items() if stamp.readings}
        self._order = fitting_order(found, date_order, self._error)
        self._by_zones: dict[tuple[str, ...], list[date | None]] = {}

    def in_zones(self, zones: tuple[str, ...]) -> list[date | None]:
        """The day of each distinct text."""
        if zones not in self._by_zones:
            found = {
                text: local_day(stamp.readings[self._order], stamp.clock, zones)
                for text, stamp in self._stamps.items()
                if stamp.readings
            }
            if text := next((text for text, local in found.items() if local.other), None):
                cause = (
                    f"{text!r} is read as {found[text].day}, but in {zones[0]} it could mean "
                    f"{found[text].other}; write the dates without times to settle it"
                )
                warnings.warn(str(self._error(text, cause)), stacklevel=2)
            self._by_zones[zones] = [found[t].day if t in found else None for t in self._stamps]
        return self._by_zones[zones]

    def _error(self, text: str, cause: str) -> ValueError:
        row = self._layout.rows.index[self._layout.texts[self._column].index(text).as_py()]
        return self._layout.table.error(row, cause, self._column)
