"""What a user asks of a valuation, for one trade or a book, and the loading of its other inputs."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from typing import TypeAlias

import pandas as pd

from varswap.errors import InputError, Option, locating
from varswap.files.names import folded
from varswap.files.options import ReadOptions
from varswap.files.timestamps import parse_date
from varswap.loaders.closes import FIELD_NAMES, Reading, Source, read_fixings
from varswap.loaders.trades.term_fields import ANY_TERM
from varswap.market.calibration import family_name
from varswap.market.records import Market
from varswap.models.base import Model
from varswap.parameters.chain_options import Given
from varswap.simulation.paths import Options
from varswap.trades.closes import Closes
from varswap.trades.pricers.chain.quotes import Chain
from varswap.trades.valuation import Valuer

ChainSource: TypeAlias = "str | PathLike[str] | pd.DataFrame | Market"


@dataclass(frozen=True, kw_only=True)
class Request:
    """The arguments that `value_trade` and `value_book` share, as those functions describe them."""

    closes: "Source | None"
    model: Model | str | None
    market: "ChainSource | None"
    given: Given  # Its `as_of` and its `read_options` serve the closes and the book too.
    symbol: str | None
    column: str | int | None
    date_column: str | int | None
    simulation: Options

    @property
    def has_one_security(self) -> bool:
        """Closes by date alone have been chosen already, whatever symbol a trade names."""
        is_series = isinstance(self.closes, pd.Series) and self.closes.index.nlevels == 1
        return is_series or isinstance(self.closes, Mapping)


class Loader:
    """Loads the closes and the chain of a request, and shares its options among the tables."""

    def __init__(self, request: Request, *, has_book: bool) -> None:
        self._request = request
        self._options = request.given.read_options
        has_chain = request.market is not None and not isinstance(request.market, Market)
        is_given = {"book": has_book, "closes": request.closes is not None, "market": has_chain}
        self._tables = [table for table in is_given if is_given[table]]
        self._fields: dict[str, dict[str, str]] = {table: {} for table in is_given}
        for name, heading in self._options.fields.items():
            table, bare_name = self._owner(str(name))
            self._fields[table][bare_name] = heading

    def options_of(self, table: str) -> ReadOptions:
        """For "book", "closes" or "market"."""
        return replace(self._options, fields=self._fields[table])

    def valuer(self) -> Valuer:
        request = self._request
        with locating(argument="as_of"):
            as_of = None if request.given.as_of is None else parse_date(request.given.as_of)
        with self._qualifying_fields("market"):
            chain = self._chain()
        reading = Reading(
            column=request.column,
            date_column=request.date_column,
            **vars(self.options_of("closes")),
        )
        fixings = read_fixings(request.closes, reading)

        def closes_of(symbol: str | None, zones: tuple[str, ...]) -> Closes:
            with self._qualifying_fields("closes"):
                return fixings.closes(symbol, zones)

        return Valuer(
            closes_of=closes_of,
            as_of=as_of,
            model=None if isinstance(request.model, str) else request.model,
            chain=chain,
            simulation=request.simulation,
        )

    def _chain(self) -> Chain | None:
        request = self._request
        family = request.model if isinstance(request.model, str) else None
        chain_options = {"model": family, **request.given.for_chain_alone}
        given = [name for name, value in chain_options.items() if value is not None]
        if request.market is None:
            if given:
                value = chain_options[given[0]]
                raise InputError(
                    f"{'it' if value is True else value} applies only to an option chain",
                    argument=given[0],
                    options=[Option("market")],
                    remedy="give {}, or leave it out",
                )
            return None
        family = None if family is None else family_name(family)
        if isinstance(request.market, Market):
            if too_late := [name for name in given if name != "model"]:
                cause = f"the market has been read already; give {too_late[0]} to read_market"
                raise InputError(cause, field=too_late[0])
            return Chain(request.market, family)

        from varswap.loaders.chains.reader import read_chain  # Most runs have no chain.

        # The options were given for the valuation and its closes. So the chain's own date stands,
        # and old quotes cannot pass for those of `as_of`.
        options = replace(self.options_of("market"), is_fallback=True)
        return Chain(read_chain(request.market, options, request.given), family)

    def _owner(self, name: str) -> tuple[str, str]:
        """The first table that has this field, unless a prefix such as `market.` names another."""
        prefix, _, bare_name = name.partition(".")
        if prefix in self._tables:
            return prefix, bare_name
        if not self._tables:
            raise InputError(f"no table is read, so {name} has no column", argument="fields")
        if "book" in self._tables and ANY_TERM.field_of(name):
            return "book", name
        if "closes" in self._tables and folded(name) in FIELD_NAMES:
            return "closes", name
        # A loader refuses a field that it lacks, and lists those that it has.
        return ("market" if "market" in self._tables else self._tables[0]), name

    @contextmanager
    def _qualifying_fields(self, table: str) -> Iterator[None]:
        """An error advises `market.strike` where a bare `strike` would go to another table."""

        def qualified(name: str) -> str:
            return name if self._owner(name)[0] == table else f"{table}.{name}"

        def advised(option: Option) -> Option:
            if option.name != "fields" or not isinstance(option.value, Mapping):
                return option
            headings = {qualified(name): heading for name, heading in option.value.items()}
            return Option("fields", headings)

        with advising(advised):
            yield


@contextmanager
def advising(translate: Callable[[Option], Option]) -> Iterator[None]:
    """A loader's error advises the loader's own option, which may have another name here."""
    try:
        yield
    except InputError as error:
        problems = [
            replace(problem, options=list(map(translate, problem.options)))
            for problem in error.problems
        ]
        raise InputError.of(*problems) from None


def simulation_options(function: str, options: Options) -> Options:
    """Refuses an unknown keyword, as Python would if the function listed them."""
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"{function}() got an unexpected keyword argument {min(unknown)!r}")
    return options
