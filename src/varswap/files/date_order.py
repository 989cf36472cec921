"""Tell day from month: the dates of a table must all fit one order."""

import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, timedelta

from varswap.errors import InputError, Option, Problem
from varswap.files.timestamps import Timestamp


def fitting_order(
    columns: Sequence[Mapping[str, Timestamp]],
    given: str | None,
    error: Callable[[str, Problem], InputError],
) -> str:
    """The one order that fits every date. Each column maps its texts to their timestamps.

    Texts that are no dates have no say. `error` gives a problem the place of a text.
    """
    stamps = {text: stamp for column in columns for text, stamp in column.items() if stamp.readings}
    orders = [given] if given else ["dmy", "mdy"]
    for text, stamp in stamps.items():
        fitting = [order for order in orders if order in stamp.readings]
        if not fitting:
            cause = f"{reprlib.repr(text)} is not a date in the order {' or '.join(orders)}"
            raise error(text, Problem(cause))
        orders = fitting

    order = orders[0]
    for text, stamp in stamps.items():
        if stamp.readings[order] != stamp.readings[orders[-1]]:
            raise error(text, _two_readings(text, stamp, order, orders[-1]))

    if not given and _may_be_year_first(stamps.values(), order):
        for column in columns:
            dated = {text: stamp for text, stamp in column.items() if stamp.readings}
            if _may_be_year_first(dated.values(), order):
                text = next(iter(dated))
                raise error(text, _two_readings(text, dated[text], order, "ymd"))
    return order


def _may_be_year_first(stamps: Iterable[Timestamp], order: str) -> bool:
    """24/02/12 and 24/02/13 could be a year apart, but are more likely a day apart."""
    readings = [stamp.readings for stamp in stamps]
    if len(readings) < 2 or not all("ymd" in each for each in readings):
        return False
    return _span([each["ymd"] for each in readings]) < _span([each[order] for each in readings])


def _span(days: list[date]) -> timedelta:
    return max(days) - min(days)


def _two_readings(text: str, stamp: Timestamp, one: str, other: str) -> Problem:
    cause = f"{text!r} could be {stamp.readings[one]} or {stamp.readings[other]}"
    return Problem(cause, options=[Option("date_order", one), Option("date_order", other)])
