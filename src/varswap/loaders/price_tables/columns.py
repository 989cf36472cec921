"""Open a price table, and decide which of its columns are read.

The basic ones always are. Any other may be the user's own `mean` or `payoff`, so it is read only
if the user names it, if some row's model needs it, or if it helps to make complete jumps or
payoffs in every row. Otherwise it has no say in anything, not even the decimal mark.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from varswap.errors import InputError, Option, Problem, warn
from varswap.files import cells
from varswap.files.blanks import are_blank
from varswap.files.comments import without_comments
from varswap.files.fields import Matcher, own_names
from varswap.files.names import column_name
from varswap.files.options import ReadOptions
from varswap.files.reader import Table, TableSource, checked_source
from varswap.files.sources import RawTable, open_table
from varswap.loaders.price_tables import needs
from varswap.loaders.price_tables.fields import (
    BASIC,
    FIELDS,
    FURTHER_PARAMETERS,
    JUMPS,
    OPTIONAL,
    PAYOFF_FIELDS,
)
from varswap.loaders.price_tables.inputs import Inputs
from varswap.loaders.price_tables.jumps import read_jumps, rows_with_jumps
from varswap.loaders.price_tables.table import PriceTable
from varswap.loaders.price_tables.terms import read_terms
from varswap.models.catalog import model_name
from varswap.parameters.names import LIKE_JUMPS, says_variance
from varswap.parameters.payoffs import TERMS, payoff_name

_LIKE_Q = re.compile(r"(div|divs|dividends?)(_?(rate|yld))?|yield|foreign_rate|repo(_rate)?")
# Terms that a trade may have, and that would move a strike.
_OF_TRADES = re.compile(
    r"annuali[sz]ation.*|expected_n|forward_start|start_time|barrier.*|(lower|upper)_barrier"
    r"|cap_.*|(jumps[._])?(up|down)_(probability|rates|weights)|jumps\.name"
)
_LIKE_PAYOFF = ("type", "swap_type", "payoff_type", "product", "instrument")
_IN_EVERY_ROW = (*needs.ALWAYS_NEEDED, "v0", "rho")
_KEPT = "kept, but not used in pricing"


def read_price_table(
    source: TableSource, constants: Mapping[str, str], options: ReadOptions
) -> PriceTable:
    options = replace(options, fields=own_names(options.fields, list(FIELDS.values())))
    sets = _ColumnChoice(_open(source, options), constants, options).table()
    if "r" not in sets:
        cause, option = "it has no column r, so r is 0", Option("fields", {"r": "HEADING"})
        warn(sets.table.problem(Problem(cause, options=[option], remedy="{} names one"), "r"))
    return sets


def _open(source: TableSource, options: ReadOptions) -> RawTable:
    basic = Matcher([FIELDS[name] for name in BASIC], options.fields)
    optional = Matcher([FIELDS[name] for name in OPTIONAL], {})

    def score(row: list[str]) -> int:
        """Optional names make a header only if no row, and no sheet, has a better claim."""
        return basic.count_in(row) or min(1, optional.count_in(row))

    return open_table(checked_source(source), score, options)


class _ColumnChoice:
    def __init__(self, raw: RawTable, constants: Mapping[str, str], options: ReadOptions) -> None:
        self._raw, self._constants, self._options = raw, constants, options
        self._raw = without_comments(self._table_with(()).table, _IN_EVERY_ROW)
        self._basic = self._table_with(())
        # The position of each column that may be an optional field, or may be the user's own.
        matcher = Matcher([FIELDS[name] for name in OPTIONAL], {})
        self._candidates = {
            position: field.name
            for position, field in enumerate(map(matcher.field_of, raw.header))
            if field and position not in self._basic.table.columns.values()
        }
        self._named = {*constants, *options.fields} & {*OPTIONAL}
        self._given = self._named | {*self._candidates.values()}
        self._explained: set[str] = set()  # Unread, with a warning that has said why.

    def table(self) -> PriceTable:
        for name in needs.ALWAYS_NEEDED:
            if name not in self._basic:
                raise self._basic.absent(name, f"pricing needs {name}")
        read = self._model_parameters()
        read |= self._jumps(read)
        read |= self._payoffs(read)
        needs.refuse_unread(self._named - read, self._constants)
        sets = self._table_with(read)
        self._warn_of_unread(read)
        self._warn_of_other_names(sets)
        self._warn_of_variances(sets.table)
        return sets

    def _model_parameters(self) -> set[str]:
        if not self._given & {*FURTHER_PARAMETERS, *JUMPS}:
            return set()
        return needs.fields_of_models(self._names_in("model", model_name))

    def _jumps(self, read: set[str]) -> set[str]:
        jumps = set(JUMPS)
        if jumps & (read | self._named):
            return jumps
        if jumps <= self._given and self._is_complete(jumps, read, _check_jumps, "with no jumps"):
            return jumps
        return set()

    def _payoffs(self, read: set[str]) -> set[str]:
        if "payoff" not in self._given:
            return set()
        if "payoff" in self._constants:  # A misspelt payoff would make its terms seem unused.
            next(self._basic.blocks()).groups("payoff", payoff_name)
        names = needs.fields_of_payoffs(self._names_in("payoff", payoff_name))
        if self._named & {*PAYOFF_FIELDS}:
            return names
        is_complete = self._is_complete(names, read, _check_payoffs, "as a variance swap")
        return names if is_complete else set()

    def _is_complete(
        self, names: set[str], read: set[str], check: Callable[[Inputs], None], instead: str
    ) -> bool:
        """Whether every row passes the check if these columns are read. If not, warn of why."""
        try:
            for inputs in self._table_with(read | names).blocks(is_quiet=True):
                check(inputs)
        except InputError as error:
            self._raise_any_fault_of_the_file()
            headings = [self._raw.header[at] for at, n in self._candidates.items() if n in names]
            outcome = f"So every row is priced {instead}, without using {', '.join(headings)}"
            warn(replace(error.problem, message=f"{error.problem.message}. {outcome}"))
            self._explained |= names
            return False
        return True

    def _raise_any_fault_of_the_file(self) -> None:
        """A fault such as an open quote is an error, and no reason to leave a column unread."""
        for _ in self._basic.table.blocks():
            pass

    def _table_with(self, optional: Collection[str]) -> PriceTable:
        names = {*BASIC, *self._options.fields, *optional}
        fields = [field for name, field in FIELDS.items() if name in names]
        return PriceTable(Table(self._raw, fields, self._options), self._constants)

    def _names_in(self, field: str, name_of: Callable[[str], str]) -> set[str]:
        """The models, or the payoffs, that the rows name."""
        if field in self._constants:
            return needs.known_names([self._constants[field]], name_of)
        positions = [at for at, name in self._candidates.items() if name == field]
        position = self._basic.table.columns.get(field, *positions[:1])
        assert position is not None
        return needs.known_names(self._distinct_cells(position), name_of)

    def _warn_of_unread(self, read: set[str]) -> None:
        # A swap's own strike, or its terms in words, would not be expected to move its fair strike.
        harmless = {"strike", "terms"} if "payoff" in read else {"strike", "terms", "power"}
        for position, name in self._candidates.items():
            if name not in read | harmless | self._explained and self._has_values(position):
                cause = f"{_KEPT}, because {needs.why_unread(name)}"
                self._warn(position, Problem(cause, field=name))

    def _warn_of_other_names(self, sets: PriceTable) -> None:
        """Jumps, a payoff or a yield under another name would be left out in silence."""
        for position, heading in enumerate(self._raw.header):
            name = column_name(heading)
            if position in (*sets.table.columns.values(), *self._candidates):
                continue
            if "intensity" not in sets and LIKE_JUMPS.fullmatch(name):
                if self._has_values(position):
                    remedy = "if it describes jumps, name intensity, mean and std with {}"
                    self._warn(position, Problem(_KEPT, options=[Option("fields")], remedy=remedy))
            elif "payoff" not in sets and name in _LIKE_PAYOFF and self._has_payoffs(position):
                option = Option("fields", {"payoff": heading})
                remedy = "if it holds the payoff, give {}"
                self._warn(position, Problem(_KEPT, options=[option], remedy=remedy))
            elif "q" not in sets and _LIKE_Q.fullmatch(name) and self._has_values(position):
                option = Option("fields", {"q": heading})
                remedy = "if it holds the dividend yield, give {}"
                self._warn(position, Problem(_KEPT, options=[option], remedy=remedy))
            elif _OF_TRADES.fullmatch(name) and self._has_values(position):
                self._warn(position, Problem(f"{_KEPT}, because a price table has no such input"))

    def _warn_of_variances(self, table: Table) -> None:
        for name in ("v0", "theta"):
            is_variance = name in table and says_variance(table.heading(name))
            if is_variance and "schobel_zhu" in self._names_in("model", model_name):
                cause = f"it says variance, but in schobel_zhu {name} is a volatility"
                warn(table.problem(cause, name))

    def _warn(self, position: int, problem: Problem) -> None:
        warn(problem.at(source=self._raw.place, heading=self._raw.header[position]))

    def _has_payoffs(self, position: int) -> bool:
        """Other than the variance swap, which is priced anyway."""
        return bool(needs.known_names(self._distinct_cells(position), payoff_name) - {"variance"})

    def _has_values(self, position: int) -> bool:
        columns = (cells.as_text(block[position]) for block in self._raw.blocks())
        return not all(are_blank(column).all() for column in columns)

    def _distinct_cells(self, position: int) -> set[str]:
        columns = (cells.as_text(block[position]) for block in self._raw.blocks())
        return {text for column in columns for text in column.unique().to_pylist()}


def _check_jumps(inputs: Inputs) -> None:
    has_jumps = rows_with_jumps(inputs)
    if has_jumps.any():
        read_jumps(inputs.where(has_jumps))


def _check_payoffs(inputs: Inputs) -> None:
    for payoff, members in inputs.groups("payoff", payoff_name).items():
        read_terms(inputs.where(members), payoff)
    for name in TERMS:  # Each term is echoed as a number, also in rows that do not use it.
        inputs.numbers(name)
