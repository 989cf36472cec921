"""The options that settle how a table is read."""

from typing import Annotated

from typer import Option

from varswap.errors import InputError

Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The table's text encoding, if not detected: cp1251.")
]
DecimalMark = Annotated[
    str | None, Option(metavar="MARK", help="The decimal mark (. or ,) in numbers such as 1,234.")
]
SheetName = Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook to read.")]
DateOrder = Annotated[
    str | None, Option(metavar="ORDER", help="dmy, mdy or ymd, for dates such as 01/02/2024.")
]
FieldHeadings = Annotated[
    list[str] | None,
    Option(
        "--field",
        metavar="NAME=HEADING",
        help="The column that holds a field, by its heading or its position. Repeat it for others.",
    ),
]
American = Annotated[
    bool,
    Option("--american", help="Convert American options, as on stocks and funds. It needs --rate."),
]
ChainCalendar = Annotated[
    str | None,
    Option(metavar="CODE", help="The chain's exchange, for its zone and hours: XETR, XBOM, 24/7."),
]
Expiry = Annotated[
    str | None,
    Option(metavar="WHEN", help="The chain's expiry, if it gives none; or the one to read."),
]
Forward = Annotated[
    str | None, Option(metavar="PRICE", help="The forward, if the chain does not give or imply it.")
]
Underlying = Annotated[
    str | None, Option(metavar="NAME", help="The underlying, where the chain holds several.")
]


def headings_by_field(flags: list[str] | None) -> dict[str, str]:
    """What each `--field NAME=HEADING` says."""
    headings: dict[str, str] = {}
    for flag in flags or []:
        name, _, heading = (part.strip() for part in flag.partition("="))
        if not name or not heading:
            raise InputError(f"write NAME=HEADING, not {flag!r}", argument="fields")
        if headings.setdefault(name, heading) != heading:
            raise InputError(f"{name} is given twice", argument="fields")
    return headings
