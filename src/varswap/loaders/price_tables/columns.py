"""Which columns of a table are read.

The basic ones always are. Any other may be the user's own `mean` or `strike`, so it is read only
if the table calls for it. Until then it has no say in anything, not even the decimal mark.
"""

import re
import warnings
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress

from varswap.files import cells
from varswap.files.names import Columns, column_name
from varswap.files.table import Table
from varswap.models.catalog import MODELS, PARAMETERS, model_name
from varswap.models.jump_laws import LognormalJumps
from varswap.parameters.names import SYNONYMS
from varswap.parameters.payoffs import PAYOFFS, TERMS, is_like_a_payoff, payoff_name

# Never add to these: a stored table may have a column of the new name.
_BASIC = ("model", "v0", "kappa", "theta", "gamma", "rho", "r", "q", "mu", "sigma", "maturity", "n")
JUMPS = tuple(LognormalJumps.domains)
_FURTHER_PARAMETERS = tuple(name for name in PARAMETERS if name not in (*_BASIC, *JUMPS))
_PREFIXES = ("jump_", "jumps_", "jumps.", "model.jumps.", "model_jumps_")
_OPTIONAL = Columns(
    (*JUMPS, *_FURTHER_PARAMETERS, "payoff", *TERMS, "terms"),
    {prefix + name: name for prefix in _PREFIXES for name in JUMPS},
)
_LIKE_JUMPS = re.compile(r"(lambda|λ)_?j?|(mu|sigma|μ|σ)_?j(ump)?|jump_?(rate|size|vol|mu|sigma)")
_LIKE_PAYOFF = ("type", "swap_type", "payoff_type", "product", "instrument")
FLAGS = (*_BASIC, *(name for name in _OPTIONAL.names if name != "terms"))


class _BasicColumns(Columns):
    def count_in(self, headings: Sequence[str]) -> int:
        """Optional names make a header only if no row, and no sheet, has a better claim."""
        basic = super().count_in(headings)
        return basic or min(1, _OPTIONAL.count_in(headings))


INPUTS = _BasicColumns(_BASIC, SYNONYMS)


def optional_columns(table: Table | None, flags: Mapping[str, str]) -> dict[str, int]:
    """The position of each optional column that is read. A flag that nothing reads is refused."""
    found = _positions(table.header if table else [])
    given = {*found, *flags}

    def texts(name: str) -> set[str]:
        if name in flags or not table:
            return {flags.get(name, "")}
        at = [table.columns[name]] if name in table.columns else found.get(name, [])
        columns = (cells.as_text(block[index]) for block in table.blocks() for index in at)
        return {text for column in columns for text in column.unique().to_pylist()}

    read: set[str] = set()
    if "intensity" in flags or ("intensity" in given and given & {"mean", "std"}):
        read |= {*JUMPS}
    if given & {*_FURTHER_PARAMETERS, *JUMPS} - read:
        read |= {key for name in _named(texts("model"), model_name) for key in MODELS[name].domains}
    payoffs = texts("payoff") if "payoff" in given else set()
    if "payoff" in flags or payoffs == {""} or any(map(is_like_a_payoff, payoffs)):
        terms = {key for name in _named(payoffs, payoff_name) for key in PAYOFFS[name].terms}
        read |= {"payoff", *terms, *(["terms"] if terms else [])}

    for name in flags:
        if name in _OPTIONAL.names and name not in read:
            payoff_name(flags.get("payoff", ""))  # A misspelt payoff is the likelier fault.
            raise ValueError(f"--{name} has no effect: {_why_unread(name)}")
    if not table:
        return {}
    _warn_of_unread(table, {name: at[0] for name, at in found.items() if name not in read}, read)
    _warn_of_kindred(table, read)
    for name, (first, *others) in found.items():
        if name in read and others:
            both = f"columns {table.header[first]} and {table.header[others[0]]}"
            raise table.error(table.header_row, f"{both} both give {name}")
    return {name: at[0] for name, at in found.items() if name in read}


def _positions(header: Sequence[str]) -> dict[str, list[int]]:
    """Beside `jump_mean`, a plain `mean` is something else."""
    plain: dict[str, list[int]] = {}
    prefixed: dict[str, list[int]] = {}
    for index, heading in enumerate(header):
        if name := _OPTIONAL.name_of(heading):
            (plain if column_name(heading) == name else prefixed).setdefault(name, []).append(index)
    return plain | prefixed


def _named(texts: Collection[str], name_of: Callable[[str], str]) -> set[str]:
    names = set()
    for text in texts:
        with suppress(ValueError):  # It is refused later, with its row.
            names.add(name_of(text))
    return names


def _warn_of_unread(table: Table, unread: Mapping[str, int], read: Collection[str]) -> None:
    # A swap's own strike, or its terms in words, would not be expected to move its fair strike.
    harmless = {"strike", "terms"} | (set() if "payoff" in read else {"power"})
    for name, index in unread.items():
        if name not in harmless and _has_values(table, index):
            cause = f"kept, but not used in pricing: {_why_unread(name)}"
            warnings.warn(str(table.error(None, cause, index)), stacklevel=5)


def _warn_of_kindred(table: Table, read: Collection[str]) -> None:
    """Jumps or a payoff under another name would be left out in silence."""
    for index, heading in enumerate(table.header):
        name = column_name(heading)
        if "intensity" not in read and _LIKE_JUMPS.fullmatch(name) and _has_values(table, index):
            cure = "if it describes jumps, name their columns intensity, mean and std"
        elif "payoff" not in read and name in _LIKE_PAYOFF and _has_payoffs(table, index):
            cure = "if it holds the payoff, give it that name"
        else:
            continue
        cause = f"kept, but not used in pricing: {cure}"
        warnings.warn(str(table.error(None, cause, index)), stacklevel=5)


def _has_payoffs(table: Table, index: int) -> bool:
    """Other than the variance swap, which is priced anyway."""
    columns = (cells.as_text(block[index]).unique().to_pylist() for block in table.blocks())
    return any(_named(texts, payoff_name) - {"variance"} for texts in columns)


def _has_values(table: Table, index: int) -> bool:
    return not all(cells.blank(cells.as_text(block[index])).all() for block in table.blocks())


def _why_unread(name: str) -> str:
    if name in JUMPS:
        return "jumps need intensity, mean and std together"
    if name == "payoff":
        return f"it names none of {', '.join(PAYOFFS)}"
    if name in TERMS:
        users = (key for key, payoff in PAYOFFS.items() if name in payoff.terms)
        return f"no row's payoff is {' or '.join(users)}"
    users = (key for key, kind in MODELS.items() if name in kind.domains)
    return f"no row's model is {' or '.join(users)}"
