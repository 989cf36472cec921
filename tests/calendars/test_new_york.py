import exchange_calendars
import pandas as pd

from varswap.calendars.new_york import is_session, settlement


def test_the_rules_give_the_exchanges_days_and_closes():
    closes = exchange_calendars.get_calendar("XNYS", "1996-01-02", "2030-12-31").closes
    days = pd.date_range("1996-01-02", "2030-12-31").date
    assert list(filter(is_session, days)) == list(closes.index.date)
    recent = closes["2004":]
    assert [settlement(day, in_the_morning=False) for day in recent.index.date] == list(recent)
