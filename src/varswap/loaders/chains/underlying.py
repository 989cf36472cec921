"""Which underlying a chain is on."""

from dataclasses import replace
from datetime import date

from varswap.errors import Option, Problem
from varswap.files.cells import Column
from varswap.files.names import first_few
from varswap.files.rows import Rows
from varswap.files.timestamps import day_of
from varswap.loaders.chains.chain import Chain
from varswap.loaders.chains.symbols import AMERICAN, EUROPEAN, underlying_of

_ONE_ROOT_SINCE = date(2010, 6, 1)  # Until then an index had a root for each range of strikes.
_PRICE = r"[\d.,]+[.,]\d+"


def one_underlying(chain: Chain, wanted: object, when: date | None) -> Chain:
    """The rows on the chosen underlying, with its name if the file has one."""
    rows, roots = chain.rows, chain.symbols["name"]
    columns = [_as_underlyings(column) for column in _naming_columns(rows, roots, when)]
    names = columns[0]
    held = sorted(set(names) - {""})
    listed = first_few([name[:20] for name in held], 5)
    if wanted is None and len(held) > 1:
        cause = f"there are quotes on {len(held)} underlyings ({listed})"
        choice = Problem(cause, options=[Option("underlying")], remedy="choose one with {}")
        raise rows.table.error(choice)
    if wanted is None or not held:
        return replace(chain, underlying=held[0] if held else "")
    for column in columns:
        is_wanted = column == underlying_of(str(wanted))
        if is_wanted.any():
            return replace(chain.where(is_wanted), underlying=names[is_wanted].iloc[0])
    raise rows.table.error(f"there are no quotes on {wanted}, only on {listed}")


def _naming_columns(rows: Rows, roots: Column, when: date | None) -> list[Column]:
    """The columns that name each row's underlying, the most readable first."""
    columns = []
    # Under that heading, some files give the underlying's price.
    if "underlying" in rows and not rows["underlying"].str.fullmatch(_PRICE).all():
        columns.append(rows["underlying"])
    if "secid" in rows:
        columns.append(rows["secid"])
    if columns:
        return columns
    is_old = when is not None and day_of(when) < _ONE_ROOT_SINCE
    return [_known_roots(roots) if is_old else roots]


def _as_underlyings(column: Column) -> Column:
    return column.map({text: underlying_of(text) for text in column.unique()})


def _known_roots(roots: Column) -> Column:
    """Old roots that name an underlying. The others go with it, if there is only one."""
    known = {root for root in roots.unique() if underlying_of(root) in EUROPEAN | AMERICAN}
    names = set(map(underlying_of, known))
    return roots.where(roots.isin(known), names.pop() if len(names) == 1 else "")
