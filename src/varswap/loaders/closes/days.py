"""A column of dates as the days of an exchange."""

from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from varswap.errors import InputError, Problem, warn
from varswap.files.date_order import fitting_order
from varswap.files.timestamps import read_timestamp
from varswap.loaders.closes.layout import Layout
from varswap.loaders.closes.local_days import local_days


class Days:
    def __init__(self, layout: Layout, column: int, date_order: str | None) -> None:
        self._layout, self._column = layout, column
        encoded = layout.texts[column].dictionary_encode()
        self.codes = encoded.indices.to_numpy()  # Each row's place among the distinct texts.
        texts = encoded.dictionary.to_pylist()
        self._stamps = {text: read_timestamp(text, layout.raw.epoch) for text in texts}
        self._order = fitting_order(
            [self._stamps],
            date_order,
            lambda text, problem: InputError.of(self._placed(text, problem)),
        )
        self._by_zones: dict[tuple[str, ...], list[date | None]] = {}

    def in_zones(self, zones: tuple[str, ...]) -> list[date | None]:
        """The day of each distinct text, or None where it is no date."""
        if zones not in self._by_zones:
            self._by_zones[zones] = self._days(list(map(ZoneInfo, zones)))
        return self._by_zones[zones]

    def _days(self, zones: list[ZoneInfo]) -> list[date | None]:
        home = zones[0] if zones else None
        # A time in a zone that is not known is taken as it is written, like one with no zone.
        moments = {
            text: datetime.combine(
                stamp.readings[self._order], stamp.clock or time(0), stamp.zone(self._order, home)
            )
            for text, stamp in self._stamps.items()
            if stamp.readings
        }
        days = local_days(moments, zones)
        for text, (day, other) in days.items():
            if other:
                cause = f"{text!r} is read as {day}, but in {home} it could mean {other}"
                warn(self._placed(text, Problem(f"{cause}; write the dates without times")))
                break
        return [days[text].day if text in days else None for text in self._stamps]

    def _placed(self, text: str, problem: Problem) -> Problem:
        position = self._layout.texts[self._column].index(text).as_py()
        return self._layout.cell_problem(problem, self._column, position, "date")
