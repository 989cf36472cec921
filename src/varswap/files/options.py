"""What a user may say about how a table is to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from varswap.errors import InputError

ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each is detected from the table where it is not given."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    date_order: str | None = None
    fields: Mapping[str, str] = field(default_factory=dict)  # The heading of each named field.
    is_fallback: bool = False  # Then they settle only what the table leaves open.

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            cause = f"must be a full stop or a comma, not {self.decimal!r}"
            raise InputError(cause, argument="decimal")
        if self.date_order not in (None, *ORDERS):
            cause = f"must be one of {', '.join(ORDERS)}, not {self.date_order!r}"
            raise InputError(cause, argument="date_order")
        if not isinstance(self.fields, Mapping):
            cause = "must map the name of each field to its heading, as in {'gamma': 'xi'}"
            raise InputError(cause, argument="fields")
