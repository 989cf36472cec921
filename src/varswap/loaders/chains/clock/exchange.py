"""Whose clock a chain is on."""

from dataclasses import replace
from datetime import date, datetime

from varswap.calendars.hours import ALWAYS_OPEN, US_HOURS
from varswap.calendars.new_york import NEW_YORK
from varswap.errors import Option, Problem
from varswap.files.cells import Column
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.shape.vocabulary import bare
from varswap.loaders.chains.symbols import AMERICAN, EUROPEAN, underlying_of

_US_VENDORS_HEADINGS = {"cpflag", "exdate", "bideod", "bid1545"}


def named_by_its_roots(chain: Chain) -> Chain:
    """The options' own roots name an index that the file calls `I:SPX`, or by a vendor's number."""
    names = set(map(underlying_of, chain.symbols["root"].unique())) - {""}
    names = names or {underlying_of(chain.underlying.removeprefix("I:"))}
    if len(names) == 1 and names <= EUROPEAN and chain.underlying not in EUROPEAN | AMERICAN:
        return replace(chain, underlying=names.pop())
    return chain


def on_its_exchange(chain: Chain) -> Chain:
    """The user's calendar stands. Without one, a file known to hold US options has their hours."""
    is_us = (
        chain.layout.is_cboe_download
        or _US_VENDORS_HEADINGS.intersection(map(bare, chain.layout.table.raw.header))
        or chain.underlying in EUROPEAN | AMERICAN
        or chain.symbols["is_us"].any()
    )
    return replace(chain, hours=US_HOURS) if is_us and chain.hours.code is None else chain


def check_bare_dates(chain: Chain, quoted: date | None, expiries: Column) -> None:
    """Warn where a time stands beside a bare date, and the close is a poor guess at that date's."""
    hours, notes = chain.hours, chain.notes
    written = {quoted, *expiries} - {None}
    times = [when for when in written if isinstance(when, datetime)]
    if len(times) in (0, len(written)):
        return
    is_foreign = any(when.utcoffset() != when.astimezone(NEW_YORK).utcoffset() for when in times)
    if hours.code is None and is_foreign:
        message = "times are written in another zone, but dates alone are taken at New York's close"
        notes.warn(
            Problem(message, options=[Option("calendar")], remedy="name the exchange with {}")
        )
    elif hours.code in ALWAYS_OPEN:
        notes.warn(
            f"{hours.code} has no close, so dates alone are taken at the end of their day in UTC; "
            "for another time, write it beside the date, as in 2024-03-29 08:00"
        )
