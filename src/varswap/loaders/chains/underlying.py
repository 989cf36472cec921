"""Which underlying a chain is on."""

import re
from collections.abc import Callable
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
_LAST_DIGIT = re.compile(r"(?<=[A-Za-z])\d$")
_PRICE = r"[\d.,]+[.,]\d+"


def one_underlying(chain: Chain, wanted: object, when: date | None) -> Chain:
    """The rows on the chosen underlying, with its name if the file has one."""
    rows, roots = chain.rows, chain.symbols["name"]
    columns = _naming_columns(rows, roots, when)
    names = _as_underlyings(columns[0], roots)
    if wanted is None or not _held(names):
        _check_one(chain, names)
        return replace(chain, underlying=underlying_of(min(_held(names), default="")))
    for column in columns:
        own_names = _as_underlyings(column, roots)
        # `HO1` asks for that name alone. `HO` asks for HO, or else for HO with any digit.
        for spelt in (own_names, _mapped(column, _with_digit), _mapped(column, underlying_of)):
            is_wanted = spelt == _with_digit(str(wanted))
            if is_wanted.any():
                _check_one(chain, own_names[is_wanted])
                name = underlying_of(names[is_wanted].iloc[0])
                return replace(chain.where(is_wanted), underlying=name)
    raise rows.table.error(f"there are no quotes on {wanted}, only on {_listed(names)}")


def _check_one(chain: Chain, names: Column) -> None:
    """Names that differ only in a digit may be weekly series, as EW1 and EW2, or futures."""
    held = _held(names)
    if len(held) < 2:
        return
    options, remedy = [Option("underlying")], "choose one with {}"
    are_rivals = _names_underlyings(chain.rows) and _share_an_expiry(chain, names)
    if are_rivals or len(set(map(underlying_of, held))) > 1:
        cause = f"there are quotes on {len(held)} underlyings ({_listed(names)})"
        raise chain.rows.table.error(Problem(cause, options=options, remedy=remedy))
    kind = "names" if _names_underlyings(chain.rows) else "roots"
    cause = f"the {kind} {_listed(names)} are taken to be of one underlying"
    chain.notes.warn(Problem(cause, options=options, remedy=f"if they are not, {remedy}"))


def _share_an_expiry(chain: Chain, names: Column) -> bool:
    """Options on the futures ESZ4 and ESZ5 do not, and each expiry has a forward of its own."""
    rows = chain.rows
    expiries = rows.text("expiry") + rows.text("maturity") + chain.symbols["expiry"].map(str)
    return bool(names.groupby(expiries[names.index]).nunique().max() > 1)


def _held(names: Column) -> list[str]:
    return sorted(set(names.unique()) - {""})


def _listed(names: Column) -> str:
    return first_few([name[:20] for name in _held(names)], 5)


def _naming_columns(rows: Rows, roots: Column, when: date | None) -> list[Column]:
    """The columns that name each row's underlying, the most readable first."""
    columns = []
    if _names_underlyings(rows):
        columns.append(rows["underlying"])
    if "secid" in rows:
        columns.append(rows["secid"])
    if columns:
        return columns
    is_old = when is not None and day_of(when) < _ONE_ROOT_SINCE
    return [_known_roots(roots) if is_old else roots]


def _names_underlyings(rows: Rows) -> bool:
    """Under that heading, some files give the underlying's price."""
    return "underlying" in rows and not rows["underlying"].str.fullmatch(_PRICE).all()


def _as_underlyings(column: Column, roots: Column) -> Column:
    """A last digit is part of the name, unless the root is an adjusted one, as SPX1 beside SPX."""
    all_roots = set(map(_with_digit, roots.unique()))
    numbered = filter(_LAST_DIGIT.search, roots.unique())
    adjusted = [root for root in numbered if underlying_of(root) in all_roots]
    return _mapped(column, _with_digit).mask(roots.isin(adjusted), _mapped(column, underlying_of))


def _with_digit(name: str) -> str:
    digit = _LAST_DIGIT.search(name.strip())
    return underlying_of(name) + (digit[0] if digit else "")


def _mapped(column: Column, spelling: Callable[[str], str]) -> Column:
    return column.map({text: spelling(text) for text in column.unique()})


def _known_roots(roots: Column) -> Column:
    """Old roots that name an underlying. The others go with it, if there is only one."""
    known = {root for root in roots.unique() if underlying_of(root) in EUROPEAN | AMERICAN}
    names = set(map(underlying_of, known))
    return roots.where(roots.isin(known), names.pop() if len(names) == 1 else "")
