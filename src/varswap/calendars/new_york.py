"""When index options trade and settle in New York.

The rules are spelt out because exchange_calendars takes longer to load than a chain does to read.
A test holds them to it.
"""

from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from pandas.tseries import holiday

from varswap.calendars.closures import unplanned_days

NEW_YORK = ZoneInfo("America/New_York")
OPEN = time(9, 30)
_DAY = timedelta(1)
_FRIDAY = 4
_RULES = [
    holiday.Holiday("New Year", month=1, day=1, observance=holiday.sunday_to_monday),
    holiday.USPresidentsDay,
    holiday.GoodFriday,
    holiday.USMemorialDay,
    holiday.Holiday("Independence", month=7, day=4, observance=holiday.nearest_workday),
    holiday.USLaborDay,
    holiday.USThanksgivingDay,
    holiday.Holiday("Christmas", month=12, day=25, observance=holiday.nearest_workday),
]
_LATER_RULES = {
    1998: holiday.USMartinLutherKingJr,
    2022: holiday.Holiday("Juneteenth", month=6, day=19, observance=holiday.nearest_workday),
}


def is_session(day: date) -> bool:
    return day.weekday() <= _FRIDAY and day not in _holidays(day.year // 10 * 10)


def last_session(day: date) -> date:
    """This day, or the last before it on which the market was open."""
    while not is_session(day):
        day -= _DAY
    return day


def settlement(day: date, *, in_the_morning: bool) -> datetime:
    is_eve = (day.month, day.day) in ((7, 3), (12, 24))
    follows_thanksgiving = day.month == 11 and day.weekday() == _FRIDAY and 23 <= day.day <= 29
    afternoon = time(13 if is_eve or follows_thanksgiving else 16)
    return datetime.combine(day, OPEN if in_the_morning else afternoon, NEW_YORK)


def close(day: date) -> datetime:
    """Index options trade for a quarter of an hour after the stocks."""
    return settlement(day, in_the_morning=False) + timedelta(minutes=15)


def ends_week(day: date) -> bool:
    """A Friday, or the day that stands in for one that is a holiday."""
    return day.weekday() == _FRIDAY or day == last_session(_friday(day))


def is_monthly(day: date) -> bool:
    return ends_week(day) and 15 <= _friday(day).day <= 21


def monthly_after(day: date) -> date | None:
    """The day of the monthly expiry, if this is the last session before it."""
    expiry = last_session(_friday(day))
    return expiry if is_monthly(expiry) and last_session(expiry - _DAY) == day else None


def _friday(day: date) -> date:
    return day + (_FRIDAY - day.weekday()) * _DAY


@cache
def _holidays(decade: int) -> set[date]:
    """A rule takes pandas about as long for ten years as for one."""
    span = datetime(decade, 1, 1), datetime(decade + 9, 12, 31)
    planned = {day.date() for rule in _RULES for day in rule.dates(*span)}
    for since, rule in _LATER_RULES.items():
        planned |= {day.date() for day in rule.dates(*span) if day.year >= since}
    return planned | unplanned_days("XNYS")
