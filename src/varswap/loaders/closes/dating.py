"""Choose which of a table's columns of dates belongs to the closes."""

from datetime import date

from varswap.errors import Option
from varswap.files.cells import blank, matching
from varswap.files.timestamps import read_timestamp
from varswap.loaders.closes import words
from varswap.loaders.closes.columns import named_columns
from varswap.loaders.closes.date_columns import sample
from varswap.loaders.closes.layout import Layout

_DATE_COLUMN = Option("date_column")
_ROWS_COMPARED = 500


def date_column(layout: Layout, close: int, given: str | int | None) -> int:
    """The nearest dates to the left of the closes, or else to their right."""
    if given is not None:
        named = named_columns(layout, given, layout.columns, _DATE_COLUMN)
        named = [at for at in named if at in layout.dates] or named
        return max((at for at in named if at < close), default=named[0])

    candidates = _nearest_dates(layout, close, _dates_of_prices(layout, close))
    best_rank = min(_date_rank(layout, at) for at in candidates)
    first, *others = sorted(at for at in candidates if _date_rank(layout, at) == best_rank)
    if any(_first_days(layout, at) != _first_days(layout, first) for at in others):
        cause = f"several columns could date the closes: {layout.described([first, *others])}"
        raise layout.refusal(cause, _DATE_COLUMN)
    return first


def _dates_of_prices(layout: Layout, close: int) -> list[int]:
    """Leaves out the dates of something else: an expiry, a dividend, the download."""
    dates = layout.dates
    if len(dates) > 1:
        dates = [at for at in dates if not words.is_other_date(layout.headings.lowest[at])] or dates
        dates = [at for at in dates if at == close - 1 or _dates_most_closes(layout, at, close)]
        dates = [at for at in dates if not _is_constant(layout, at)] or dates
    if not dates:
        raise layout.missing("date", _DATE_COLUMN)
    return dates


def _nearest_dates(layout: Layout, close: int, dates: list[int]) -> list[int]:
    left = [at for at in dates if at < close]
    right = [at for at in dates if at >= close]
    side, nearest = (left, left[-1]) if left else (right, right[0])
    # Dates with no numbers between them belong to the same security.
    candidates = [at for at in side if not _has_numbers_between(layout, at, nearest)]
    if left and right and _may_follow_closes(layout, dates):
        candidates.append(right[0])
    return candidates


def _may_follow_closes(layout: Layout, dates: list[int]) -> bool:
    """Whether each security's dates could stand to the right of its closes."""
    begins_with_numbers = dates[0] - 1 in layout.numeric
    ends_with_dates = all(at < dates[-1] for at in layout.numeric)
    return begins_with_numbers and ends_with_dates


def _dates_most_closes(layout: Layout, column: int, close: int) -> bool:
    has_close = matching(layout.texts[close], r"\d")
    lacks_date = blank(layout.texts[column]) & has_close
    return bool(2 * lacks_date.sum() <= has_close.sum())


def _is_constant(layout: Layout, column: int) -> bool:
    cells = sample(layout.texts[column])
    return len(cells) > 1 and len(set(cells)) == 1


def _has_numbers_between(layout: Layout, one: int, other: int) -> bool:
    return any(min(one, other) < at < max(one, other) for at in layout.numeric)


def _date_rank(layout: Layout, column: int) -> int:
    """The lower, the likelier that the heading stands above the dates of closes."""
    names = map(words.name_of, layout.headings.of(column))
    ranks = [words.DATES.index(name) for name in names if name in words.DATES]
    return min(ranks, default=len(words.DATES))


def _first_days(layout: Layout, column: int) -> list[dict[str, date]]:
    cells = layout.texts[column][:_ROWS_COMPARED].to_pylist()
    return [read_timestamp(cell, layout.raw.epoch).readings for cell in cells]
