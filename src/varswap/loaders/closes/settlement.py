"""Choose between an official price, such as Settle, and the last traded price beside it."""

from collections.abc import Callable

import numpy as np

from varswap.errors import Option, warn
from varswap.files.cells import Floats
from varswap.loaders.closes import words
from varswap.loaders.closes.layout import Layout

_WIDEST_RATIO = 2.0  # Between two prices of one security on one day.


def settlement_or_last(
    layout: Layout, ranks: dict[int, int], prices: Callable[[int], Floats]
) -> int:
    """The column of best rank, unless it is named for an official price and holds none.

    Settle may also be blank, or say when a trade settles: T+2, 2 or 20240214.
    """
    columns = sorted(ranks, key=ranks.__getitem__)
    official = [at for at in columns if ranks[at] in words.OFFICIAL_RANKS]
    others = [at for at in columns if at not in official]
    if columns[0] not in official or not others:
        return columns[0]

    last = others[0]
    for settlement in official:
        if _holds_prices(prices(settlement), prices(last)):
            if _has_other_prices(prices(last), prices(settlement)):
                _warn_of_choice(layout, settlement, last)
            return settlement
    return last


def check_settlements(
    layout: Layout, close: int, beside: list[int], prices: Callable[[int], Floats]
) -> None:
    """Warn of official prices that are not read. A lone one may be a final settlement price."""
    for at in beside:
        if not any(map(words.is_settlement, layout.headings.apart_from(at, close))):
            continue
        settlements, closes = _plausible(prices(at), prices(close)), prices(close)
        if _has_other_prices(settlements, closes):
            _warn_of_choice(layout, close, at, is_sparse=not _holds_prices(settlements, closes))


def _holds_prices(settlements: Floats, lasts: Floats) -> bool:
    """Whether there are at least half as many as there are last prices."""
    count = np.isfinite(_plausible(settlements, lasts)).sum()
    return bool(count and 2 * count >= np.isfinite(lasts).sum())


def _plausible(settlements: Floats, lasts: Floats) -> Floats:
    """NaN in place of each number that is too far from the last price to be a price."""
    is_far = (settlements > _WIDEST_RATIO * lasts) | (lasts > _WIDEST_RATIO * settlements)
    return np.where(is_far, np.nan, settlements)


def _has_other_prices(passed_over: Floats, chosen: Floats) -> bool:
    return bool((np.isfinite(passed_over) & (passed_over != chosen)).any())


def _warn_of_choice(layout: Layout, chosen: int, passed_over: int, is_sparse: bool = False) -> None:
    name, other = layout.headings.labels[chosen], layout.headings.labels[passed_over]
    cause = f"the column {name} is read as closes, but {other} holds other prices"
    if is_sparse:
        cause += "; if the trade fixes on one, such as a final settlement price, copy it over"
    remedy = "to choose between the columns, give {}"
    warn(layout.problem(cause, Option("column"), remedy=remedy))
