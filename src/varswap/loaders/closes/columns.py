"""Find a column by the name that the user gave it, and choose the column of closes."""

from collections.abc import Callable

from varswap.errors import Option, warn
from varswap.files.cells import Floats
from varswap.loaders.closes import words
from varswap.loaders.closes.layout import Layout
from varswap.loaders.closes.settlement import check_settlements, settlement_or_last

_COLUMN = Option("column")


def headed_by(layout: Layout, name: str, among: list[int]) -> list[int]:
    """The columns under this heading, in the lowest row that has it. An exact match comes first."""
    spellings: tuple[Callable[[str], str], ...] = str, str.lower, words.name_of, words.security_in
    for spelt in spellings:
        wanted = spelt(name.strip())
        for row in [*layout.headings.spread, layout.headings.labels]:
            columns = [at for at in among if row[at] and spelt(row[at]) == wanted]
            if columns:
                return columns
    return []


def named_columns(layout: Layout, name: str | int, among: list[int], option: Option) -> list[int]:
    """The columns that a heading or a position names. `option` is where the user gave it."""
    text = str(name).strip()
    columns = headed_by(layout, text, among)
    position = layout.column_at(text)
    if position is not None:
        is_heading = any(layout.headings.lowest[at] == text for at in columns)
        if not is_heading:
            columns = [position] if position in among else []
        elif columns != [position]:
            cause = f"{text} is read as a heading, not a position"
            warn(layout.problem(cause).at(argument=option.name))
    if not columns:
        cause = f"no column {text} among {layout.described(among)}"
        raise layout.refusal(cause, option, remedy="give one of them as {}")
    return columns


def close_column(
    layout: Layout, given: str | int | None, of_symbol: list[int], prices: Callable[[int], Floats]
) -> int:
    """The one column of closes. If several could be it, the table is refused.

    `of_symbol` holds the columns under the security's name, if it has any. `prices` gives the
    security's prices in a column.
    """
    among = of_symbol or layout.undated
    if given is not None:
        among = named_columns(layout, given, among, _COLUMN)
        if len(among) == 1:
            return among[0]

    ranks = _close_ranks(layout, among)
    if ranks:
        # Several columns with a name for closes are most likely those of several securities.
        options = [_COLUMN] if of_symbol else [_COLUMN, Option("symbol")]
        best = _only_column(layout, _best_of_each_block(layout, ranks), options)
        rivals = [at for at in ranks if layout.block_of(at) == layout.block_of(best)]
        close = settlement_or_last(layout, {at: ranks[at] for at in rivals}, prices)
        is_guess = ranks[close] == words.ADJUSTED
    else:
        numeric = _columns_of_numbers(layout, among)
        close = _only_column(layout, _by_their_words(layout, numeric), [_COLUMN])
        label = layout.headings.labels[close]
        is_asked_for = (given is not None or bool(of_symbol)) and len(numeric) == 1
        is_named = words.only_says_close(layout.headings.lowest[close])
        is_guess = bool(label) and not is_asked_for and not is_named
    if is_guess:
        warn(layout.problem(f"the column {layout.headings.labels[close]} is read as closes"))
    check_settlements(layout, close, _beside(layout, close, among), prices)
    return close


def adjusted_column(layout: Layout, close: int, of_symbol: list[int]) -> int | None:
    """The adjusted closes of the same security, if the table surely has them."""

    def security(column: int) -> list[str]:
        return [name for cell in layout.headings.of(column) for name in words.other_words(cell)]

    for at in _beside(layout, close, of_symbol or layout.undated):
        is_adjusted = any(map(words.is_adjusted_close, layout.headings.apart_from(at, close)))
        if is_adjusted and security(at) == security(close):
            return at
    return None


def _beside(layout: Layout, close: int, among: list[int]) -> list[int]:
    """The other columns that share the dates of the closes."""
    return [at for at in among if at != close and layout.block_of(at) == layout.block_of(close)]


def _by_their_words(layout: Layout, numeric: list[int]) -> list[int]:
    """Where no heading is a known name for closes, one may still have a word for them."""
    for says_close in (words.only_says_close, words.says_close):
        if columns := [at for at in numeric if says_close(layout.headings.lowest[at])]:
            return columns
    return numeric


def _only_column(layout: Layout, candidates: list[int], options: list[Option]) -> int:
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise layout.missing("close", _COLUMN)
    cause = f"several columns could be the closes: {layout.described(candidates)}"
    raise layout.refusal(cause, *options, remedy="give {}, with a heading or a position")


def _close_ranks(layout: Layout, among: list[int]) -> dict[int, int]:
    """The rank of each column that is named for closes, in the lowest row that names any."""
    for row in layout.headings.spread:
        ranks = {at: rank for at in among if (rank := words.close_rank(row[at])) is not None}
        if ranks:
            return ranks
    return {}


def _best_of_each_block(layout: Layout, ranks: dict[int, int]) -> list[int]:
    """Securities that stand side by side may each have another name for their closes."""
    best_ranks: dict[int, int] = {}
    for column, rank in ranks.items():
        block = layout.block_of(column)
        best_ranks[block] = min(rank, best_ranks.get(block, rank))
    return [at for at, rank in ranks.items() if rank == best_ranks[layout.block_of(at)]]


def _columns_of_numbers(layout: Layout, among: list[int]) -> list[int]:
    """Numbers to the left of the dates come last: they count the rows, or name the security."""
    numeric = [at for at in among if at in layout.numeric]
    right_of_dates = [at for at in numeric if layout.block_of(at) > 0]
    return right_of_dates or numeric
