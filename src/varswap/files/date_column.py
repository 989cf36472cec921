"""A table's column of dates, whose rows together tell day from month."""

import reprlib
from datetime import date, timedelta

from varswap.files.dates import date_readings
from varswap.files.sheets import Row, Sheet


def read_dates(sheet: Sheet, rows: list[Row], date_order: str | None) -> list[date]:
    """The dates, in the one order of day and month that fits every row."""
    texts = [cells[sheet.columns["date"]] for _, cells in rows]
    found = [date_readings(text) for text in texts]
    orders = [date_order] if date_order else ["dmy", "mdy"]
    for (number, _), text, readings in zip(rows, texts, found, strict=True):
        if not readings.keys() & orders:
            detail = f" in the order {' or '.join(orders)}" if readings else ""
            raise sheet.error(number, f"{reprlib.repr(text)} is not a date{detail}", "date")
        orders = [order for order in orders if order in readings]
    for (number, _), text, readings in zip(rows, texts, found, strict=True):
        first, last = readings[orders[0]], readings[orders[-1]]
        if first != last:
            cause = (
                f"{text!r} could be {first} or {last}; give --date-order dmy or --date-order mdy"
            )
            raise sheet.error(number, cause, "date")
    days = [readings[orders[0]] for readings in found]
    # 24/02/12 and 24/02/13 could be a year apart, but are more likely a day apart.
    year_first = [readings["ymd"] for readings in found if "ymd" in readings]
    if not date_order and len(year_first) == len(days) > 1 and _span(year_first) < _span(days):
        cause = f"{texts[0]!r} could be {days[0]} or {year_first[0]}; give --date-order ymd"
        raise sheet.error(rows[0][0], f"{cause} or --date-order {orders[0]}", "date")
    return days


def _span(days: list[date]) -> timedelta:
    return max(days) - min(days)
