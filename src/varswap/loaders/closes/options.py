"""What a user may say about a table of closes."""

from dataclasses import dataclass, replace

from varswap.errors import InputError, Option
from varswap.files.fields import DATE, MONEY, NAME, Field, own_names
from varswap.files.options import ReadOptions

_FIELDS = Field("date", DATE), Field("close", MONEY), Field("symbol", NAME)
FIELD_NAMES = tuple(field.name for field in _FIELDS)


@dataclass(frozen=True, kw_only=True)
class Reading(ReadOptions):
    """Each column is named by its heading, or by its position from 1."""

    column: str | int | None = None
    date_column: str | int | None = None


def resolved(options: ReadOptions) -> Reading:
    """The same options, with the fields `close` and `date` as `column` and `date_column`."""
    reading = Reading(**vars(options))
    headings = own_names(reading.fields, _FIELDS)
    return replace(
        reading,
        column=_only_name(reading.column, headings.get("close"), "column"),
        date_column=_only_name(reading.date_column, headings.get("date"), "date_column"),
        fields=headings,
    )


def _only_name(by_option: str | int | None, by_field: str | None, option: str) -> str | int | None:
    if by_option is None:
        return by_field
    if by_field not in (None, str(by_option)):
        cause = f"both {by_option} and {by_field} are named for one column of the closes"
        options = [Option(option), Option("fields")]
        raise InputError(cause, options=options, remedy="give either {}")
    return by_option
