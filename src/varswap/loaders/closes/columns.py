"""Choose the column of closes, and the column of its dates. A doubt is refused."""

import warnings
from collections.abc import Callable
from itertools import takewhile

from varswap.files.cells import blank, matching
from varswap.files.stamps import read_stamp
from varswap.loaders.closes import words
from varswap.loaders.closes.date_columns import sample
from varswap.loaders.closes.layout import Layout


def headed_by(layout: Layout, name: str, among: list[int]) -> list[int]:
    """The columns under this heading, in the lowest row that has it. An exact match comes first."""
    spellings: tuple[Callable[[str], str], ...] = str, str.lower, words.name_of, words.security_in
    for spelt in spellings:
        wanted = spelt(name.strip())
        for row in [*layout.headings.spread, layout.headings.labels]:
            if found := [at for at in among if row[at] and spelt(row[at]) == wanted]:
                return found
    return []


def value_columns(layout: Layout) -> list[int]:
    return [at for at in range(len(layout.texts)) if at not in layout.dates]


def close_column(layout: Layout, column: str | int | None, of_symbol: list[int]) -> int:
    """`of_symbol` holds the columns under the security's name, if it has any."""
    among = of_symbol or value_columns(layout)
    if column is not None:
        among = _given(layout, column, among, "--column")
        if len(among) == 1:
            return among[0]
    ranks = _named_closes(layout, among)
    numeric = [at for at in among if at in layout.numeric]
    # Numbers to the left of the dates count the rows, or name the security.
    found = list(ranks) or [at for at in numeric if at > min(layout.dates, default=-1)] or numeric
    if len(found) != 1:
        cause = "several columns could be the closes" if found else "no column holds closes"
        flags = "--column or --symbol" if ranks and not of_symbol else "--column"
        held = layout.described(found or list(range(len(layout.texts))))
        raise layout.refusal(f"{cause}: {held}; give {flags}, with a heading or a position")
    label, is_asked_for = layout.headings.labels[found[0]], column is not None or of_symbol
    if ranks.get(found[0]) == words.ADJUSTED or (label and not ranks and not is_asked_for):
        warnings.warn(f"{layout.raw.place}: the column {label} is read as closes", stacklevel=2)
    return found[0]


def date_column(layout: Layout, close: int, given: str | int | None) -> int:
    """The nearest to the left of the closes, or else to their right."""
    if given is not None:
        found = _given(layout, given, list(range(len(layout.texts))), "--date-column")
        found = [at for at in found if at in layout.dates] or found
        return max((at for at in found if at < close), default=found[0])
    dates = _fitting_dates(layout, close)
    left = [at for at in reversed(dates) if at < close]
    nearest = left or dates
    # Dates with no numbers between them belong to the same security.
    rivals = list(takewhile(lambda at: not _has_numbers(layout, at, nearest[0]), nearest))
    ends_with_dates = not any(at > dates[-1] for at in layout.numeric)
    if left and close < dates[-1] and ends_with_dates and dates[0] - 1 in layout.numeric:
        rivals.append(dates[len(left)])  # Each security's dates may follow its closes.
    best = min(_date_rank(layout, at) for at in rivals)
    rivals = sorted(at for at in rivals if _date_rank(layout, at) == best)
    if any(_days(layout, at) != _days(layout, rivals[0]) for at in rivals[1:]):
        cause = f"several columns could date the closes: {layout.described(rivals)}"
        raise layout.refusal(f"{cause}; give --date-column")
    return rivals[0]


def _given(layout: Layout, name: str | int, among: list[int], flag: str) -> list[int]:
    text, lowest = str(name).strip(), layout.headings.spread[:1]
    position = int(text) - 1 + layout.raw.index_levels if text.isdecimal() else -1
    found = headed_by(layout, text, among)
    if layout.raw.index_levels <= position < len(layout.texts):
        if not any(row[at] == text for row in lowest for at in found):
            found = [position] if position in among else []
        elif found != [position]:
            message = f"{layout.raw.place}: {flag} {text} is read as a heading, not a position"
            warnings.warn(message, stacklevel=2)
    if not found:
        held = layout.described(among)
        raise layout.refusal(f"no column {text} among {held}; give one of them as {flag}")
    return found


def _named_closes(layout: Layout, among: list[int]) -> dict[int, int]:
    """The columns with the best name for closes beside each column of dates, and its rank."""
    for row in layout.headings.spread:
        ranks = {at: rank for at in among if (rank := words.close_rank(row[at])) is not None}
        block = {at: sum(dates < at for dates in layout.dates) for at in ranks}
        best = {block[at]: ranks[at] for at in sorted(ranks, key=ranks.__getitem__, reverse=True)}
        if ranks:
            return {at: rank for at, rank in ranks.items() if rank == best[block[at]]}
    return {}


def _fitting_dates(layout: Layout, close: int) -> list[int]:
    """Leaves out the dates of something else: an expiry, a dividend, the download."""
    dates = layout.dates
    if len(dates) > 1:
        lowest = layout.headings.spread[:1]
        dates = [at for at in dates if not any(words.is_other_date(row[at]) for row in lowest)]
        is_valued = matching(layout.texts[close], r"\d")
        dates = [
            at
            for at in dates or layout.dates
            if at == close - 1 or 2 * blank(layout.texts[at])[is_valued].sum() <= is_valued.sum()
        ]
        dates = [at for at in dates if not _is_constant(layout, at)] or dates
    if not dates:
        held = layout.described(list(range(len(layout.texts))))
        raise layout.refusal(f"no column holds dates, among {held}; give --date-column")
    return dates


def _is_constant(layout: Layout, column: int) -> bool:
    cells = sample(layout.texts[column])
    return len(cells) > 1 and len(set(cells)) == 1


def _has_numbers(layout: Layout, one: int, other: int) -> bool:
    return any(min(one, other) < at < max(one, other) for at in layout.numeric)


def _date_rank(layout: Layout, column: int) -> int:
    names = list(map(words.name_of, layout.headings.of(column)))
    return next((rank for rank, name in enumerate(words.DATES) if name in names), len(words.DATES))


def _days(layout: Layout, column: int) -> list[object]:
    return [read_stamp(cell).readings for cell in layout.texts[column][:500].to_pylist()]
