"""Columns that name an option of the valuation. An option is for all rows, so none is read."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from varswap.errors import Option, Problem
from varswap.files.blanks import is_blank
from varswap.files.names import column_name
from varswap.files.timestamps import read_timestamp

# Each option, and a pattern for its headings without their separators.
_OPTIONS = {
    "as_of": "(asof|asat|cob|valuation)(date|day)?|(val|value|eval|pricing|mark|mtm|report)?date",
    "closes": "(closes|fixings)(file)?",
    "market": "(market|chain|optionchain)(file)?",
    "paths": "n?paths",
    **{
        name: name.replace("_", "")
        for name in ("expiry", "forward", "seed", "substeps", "column", "date_column")
    },
    **{name: name.replace("_", "") for name in ("date_order", "decimal", "encoding", "sheet")},
}


def option_of(heading: str) -> str | None:
    name = column_name(heading).replace("_", "")
    return next((option for option in _OPTIONS if re.fullmatch(_OPTIONS[option], name)), None)


def unread_option(heading: str, texts: Sequence[str], days: Sequence[date]) -> Iterator[Problem]:
    """A warning if this unread column gives an option. Each row was valued on one of the days."""
    option = option_of(heading)
    filled = [(text, day) for text, day in zip(texts, days, strict=True) if not is_blank(text)]
    cause = f"column {heading} is not read"
    if option == "as_of":
        for text, day in dict.fromkeys(filled):
            if day not in read_timestamp(text).readings.values():
                cause += f", so a row dated {text[:40]} is valued as of {day}"
                yield Problem(cause, options=[Option(option)], remedy="{} sets every row's day")
                return
    elif option and filled:
        remedy = "if it is meant as an option, give {}, which applies to every row"
        yield Problem(cause, options=[Option(option)], remedy=remedy)
