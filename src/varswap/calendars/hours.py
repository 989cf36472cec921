"""The clock of a chain's options: their zone and trading days, and when they close and settle."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from varswap.calendars import new_york
from varswap.errors import InputError

US_CALENDARS = ("XNYS", "XCBF")
ALWAYS_OPEN = ("24/7", "24/5")


@dataclass(frozen=True)
class Hours:
    """The clock where the exchange is unknown: New York's hours, on whatever day is written."""

    code: str | None = None
    zone: ZoneInfo = new_york.NEW_YORK

    @property
    def is_us(self) -> bool:
        return self.code in US_CALENDARS

    @property
    def place(self) -> str:
        """The zone's name in a sentence: New York, Berlin or UTC."""
        return self.zone.key.rpartition("/")[2].replace("_", " ")

    def local(self, when: date) -> date:
        """A time in this zone. A bare date stays as it is."""
        return when.astimezone(self.zone) if isinstance(when, datetime) else when

    def last_session(self, day: date) -> date:
        """This day, or the last before it on which the exchange was open."""
        return new_york.last_session(day) if self.is_us else day

    def close(self, day: date) -> datetime:
        """The time of a trading day's last quotes."""
        return new_york.close(day).astimezone(self.zone)

    def settlement(self, day: date, *, in_the_morning: bool) -> datetime:
        return new_york.settlement(day, in_the_morning=in_the_morning).astimezone(self.zone)


class ExchangeHours(Hours):
    """The clock of an exchange that has no rules of its own here. Options settle at its close."""

    def last_session(self, day: date) -> date:
        from varswap.calendars.exchanges import exchange

        assert self.code
        days = exchange(self.code, day, day)
        while not days.open_days(day, day):
            day -= timedelta(1)
        return day

    def close(self, day: date) -> datetime:
        return self.settlement(day, in_the_morning=False)

    def settlement(self, day: date, *, in_the_morning: bool) -> datetime:
        from varswap.calendars.exchanges import exchange

        assert self.code
        opens, closes = exchange(self.code, day, day).hours_on(day)
        return opens if in_the_morning else closes


US_HOURS = Hours("XNYS")


def hours_of(calendar: object) -> Hours:
    """exchange_calendars is slow to load, so it is imported only where a calendar is named."""
    if calendar is None:
        return Hours()
    from varswap.calendars.exchanges import exchange_code, zone_of

    try:
        code = exchange_code(str(calendar).strip())
    except InputError as error:
        raise InputError(error.problem.message, argument="calendar") from None
    return (Hours if code in US_CALENDARS else ExchangeHours)(code, ZoneInfo(zone_of(code)))
