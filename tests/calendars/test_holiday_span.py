"""A calendar is built with pandas's span of holidays narrowed to the years that are needed."""

from datetime import date

import exchange_calendars
import pytest
from pandas.tseries.holiday import AbstractHolidayCalendar

from varswap.calendars import exchanges


@pytest.mark.parametrize("code", ["XNYS", "XLON", "XTAE"])
def test_its_days_are_the_same_and_the_span_is_restored(code, monkeypatch):
    monkeypatch.setattr(exchanges, "_EXCHANGES", {})
    span = AbstractHolidayCalendar.start_date, AbstractHolidayCalendar.end_date
    ours = exchanges.exchange(code, date(2022, 6, 1), date(2026, 6, 1))
    assert (AbstractHolidayCalendar.start_date, AbstractHolidayCalendar.end_date) == span
    wider = exchange_calendars.get_calendar(code, start="2020-06-01", end="2028-06-01")
    assert ours.sessions == list(wider.sessions_in_range(*map(str, ours.loaded)).date)
