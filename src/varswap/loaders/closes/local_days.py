"""The day of an exchange to which the timestamp of a close belongs."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

_MIDNIGHT, _MORNING, _EVENING, _NIGHT = time(0), time(7), time(19), time(21)
_LAST_MINUTE = time(23, 59)
_CLOSING_HOURS = range(15, 18)
_SATURDAY = 5
_DAY = timedelta(1)


class LocalDay(NamedTuple):
    day: date
    other: date | None = None  # The day that it might be instead.


def local_days(moments: Mapping[str, datetime], zones: Sequence[ZoneInfo]) -> dict[str, LocalDay]:
    """The day of each text in a column, for exchanges in these zones."""
    if not zones:
        return {text: LocalDay(moment.date()) for text, moment in moments.items()}
    days = {text: _local_day(moment, zones) for text, moment in moments.items()}
    timed = {text: moment for text, moment in moments.items() if not _is_whole_day(moment)}
    if timed and all(map(_is_eve_of_utc_day, timed.values())):
        days |= _days_of_evenings(timed, days)
    return days


def _days_of_evenings(
    evenings: Mapping[str, datetime], usual: Mapping[str, LocalDay]
) -> dict[str, LocalDay]:
    """19:00-05:00 may be that evening, or the next day's date in UTC as New York shows it.

    Closes are not dated on weekends, and only a time in UTC moves when the clocks change.
    """
    written = {text: moment.date() for text, moment in evenings.items()}
    on_weekends = sum(day.weekday() >= _SATURDAY for day in written.values())
    before_weekends = sum((day + _DAY).weekday() >= _SATURDAY for day in written.values())
    moves_with_clocks = len({moment.time() for moment in evenings.values()}) > 1
    if moves_with_clocks or on_weekends > before_weekends:
        return {text: LocalDay(day + _DAY) for text, day in written.items()}
    if on_weekends < before_weekends:
        return {text: LocalDay(day) for text, day in written.items()}
    return {
        text: LocalDay(day, day + _DAY) if usual[text].day == day else usual[text]
        for text, day in written.items()
    }


def _local_day(moment: datetime, zones: Sequence[ZoneInfo]) -> LocalDay:
    written = moment.date()
    if _is_whole_day(moment):
        return LocalDay(written)
    if moment.tzinfo is None:
        # A late hour may be the exchange's midnight, turned to UTC and stripped of its zone.
        is_late = moment.time() >= _NIGHT
        return LocalDay(written, _whole_day(moment.replace(tzinfo=UTC), zones) if is_late else None)
    if _is_utc_midnight(moment) and not _is_eve_of_utc_day(moment):
        return LocalDay(written)
    if day := _whole_day(moment, zones) or _trading_day(moment, zones):
        return LocalDay(day)
    return _day_of_night(moment, zones[0])


def _whole_day(moment: datetime, zones: Sequence[ZoneInfo]) -> date | None:
    """The day that begins or ends at this moment at one of the exchanges."""
    local_times = (moment.astimezone(zone) for zone in zones)
    return next((local.date() for local in local_times if _is_whole_day(local)), None)


def _trading_day(moment: datetime, zones: Sequence[ZoneInfo]) -> date | None:
    """The date at an exchange where it is daytime. One that is closing comes first."""
    local_times = [moment.astimezone(zone) for zone in zones]
    daytime = [local for local in local_times if _MORNING <= local.time() <= _EVENING]
    closing = [local for local in daytime if local.hour in _CLOSING_HOURS]
    return next((local.date() for local in closing + daytime), None)


def _day_of_night(moment: datetime, zone: ZoneInfo) -> LocalDay:
    written, local = moment.date(), moment.astimezone(zone)
    if local.date() != written:
        is_evening = _EVENING < local.time() < _NIGHT
        return LocalDay(local.date(), written) if is_evening else LocalDay(written, local.date())
    # A late full hour in UTC may be midnight in a zone just east of the exchange.
    is_midnight_nearby = local.time() > _NIGHT and not local.minute and not moment.utcoffset()
    return LocalDay(written, written + _DAY if is_midnight_nearby else None)


def _is_whole_day(moment: datetime) -> bool:
    """A day's first or last instant stands for all of it."""
    return not _MIDNIGHT < moment.time() < _LAST_MINUTE


def _is_utc_midnight(moment: datetime) -> bool:
    return moment.tzinfo is not None and moment.astimezone(UTC).time() == _MIDNIGHT


def _is_eve_of_utc_day(moment: datetime) -> bool:
    return _is_utc_midnight(moment) and moment.astimezone(UTC).date() > moment.date()
