"""Value a table of trades, one in each row."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import NamedTuple, Unpack

import pandas as pd

from varswap.api.value_request import ChainSource, Loader, Request, advising, simulation_options
from varswap.calendars.exchanges import exchange
from varswap.errors import Option, Problem, warn
from varswap.files.names import distinct_names
from varswap.files.reader import TableSource
from varswap.loaders.closes import Source
from varswap.loaders.trades.book import Book, read_book
from varswap.models.base import Model
from varswap.parameters.chain_options import Given
from varswap.simulation.paths import Options
from varswap.trades.notices import Notice
from varswap.trades.terms import Trade
from varswap.trades.valuation import Order, Valuer

_RESTATED = ("type", "side", "day_count", "annualization")  # Terms that are results too.
_MOST_OF_A_TOPIC = 20  # Different warnings. Each trade of a large book can have its own figures.
_MAY_BE_MISSING = ("realized_volatility_to_date", "variance_notional", "correction_allowance")


class _Shared(NamedTuple):
    """A warning, and the rows that have it."""

    problem: Problem
    positions: list[int]


def value_book(
    book: TableSource,
    closes: "Source | None" = None,
    *,
    as_of: date | str | None = None,
    model: Model | str | None = None,
    market: "ChainSource | None" = None,
    rate: float | str | None = None,
    american: bool = False,
    calendar: str | None = None,
    expiry: date | str | None = None,
    forward: float | str | None = None,
    underlying: str | None = None,
    symbol: str | None = None,
    fields: Mapping[str, str] | None = None,
    column: str | int | None = None,
    date_column: str | int | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    book_sheet: str | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Value each row of a table as a trade, as `varswap value book.csv` does.

    Parameters
    ----------
    book : path or DataFrame
        A trade in each row, with the keys of a trade as headings: `start`, `end`, `calendar`,
        `strike` (volatility points) or `variance_strike` (variance points), `vega_notional`
        (currency per volatility point) and so on.
        A file may be CSV, xlsx or Parquet. docs/books.md describes the columns.
    closes : path, DataFrame, Series or mapping, optional
        Closing prices by date, of one security or of several.
    as_of : date or str, optional
        The day at whose close the trades are valued. By default it is the day of `market`, or
        else that of the last close of each row's security, or else the row's start.
    model, market, rate, american, calendar, expiry, forward, underlying : optional
        As for `value_trade`. They apply to every row, and the chain is read only once.
    symbol : str, optional
        The security of the rows that have no `symbol`.
    fields : mapping of str to str, optional
        The heading of any field, as in ``{"strike": "K"}``. A name goes to the first of the book,
        the closes and the chain that has such a field. The prefix "closes." or "market." sends it
        to that table.
    column, date_column : str or int, optional
        The columns of closes and of their dates, by heading or by position from 1.
    date_order, decimal, encoding : str, optional
        As for `value_trade`. They apply to both the book and the closes.
    sheet : str, optional
        The sheet of the closes if they are in a workbook, and otherwise that of the book.
    book_sheet : str, optional
        The sheet of the book.
    **options
        `paths`, `seed` and the other options of `simulate_strikes`, for a cap or a volatility
        swap that has to be simulated.

    Returns
    -------
    DataFrame
        The book's columns, then the attributes of `Valuation` in its units, with a column such as
        `sensitivity_v0` for each sensitivity. A DataFrame keeps its index, and the rows of a file
        are numbered from 0. A column of the book that has a result's name gets the prefix `input_`.

    Raises
    ------
    InputError
        At the first row that cannot be valued. Its `row` and `field` say where the fault is.

    Examples
    --------
    >>> import varswap as vs
    >>> import pandas as pd
    >>> book = pd.DataFrame(
    ...     {"start": "2024-02-12", "end": "2024-06-21", "calendar": "XNYS", "K": [20, 30],
    ...      "vega_notional": 100_000, "implied_volatility": 25},
    ...     index=["A1", "A2"],
    ... )
    >>> vs.value_book(book, fields={"strike": "K"})["value"].round().to_dict()
    {'A1': 562500.0, 'A2': -458333.0}
    """
    request = Request(
        closes=closes,
        model=model,
        market=market,
        given=Given.among(locals()),
        symbol=symbol,
        column=column,
        date_column=date_column,
        simulation=simulation_options("value_book", options),
    )
    values = valued_book(book, request, book_sheet, as_typed=False)
    return values if isinstance(book, pd.DataFrame) else values.reset_index(drop=True)


def valued_book(
    source: TableSource, request: Request, book_sheet: str | None, *, as_typed: bool
) -> pd.DataFrame:
    """The book's columns, then the results. A file's rows are indexed as an editor numbers them.

    With `as_typed`, the numbers of a file stay as they were written.
    """
    loader = Loader(request, has_book=True)
    if not book_sheet and not _is_workbook(request.closes):
        book_sheet = request.given.sheet
    with advising(lambda option: Option("book_sheet") if option.name == "sheet" else option):
        book = read_book(source, replace(loader.options_of("book"), sheet=book_sheet))
    results = _results(book, loader.valuer(), request)
    for problem in book.passed_over(list(results["as_of"])):
        warn(book.table.problem(problem))

    inputs = source if isinstance(source, pd.DataFrame) else book.as_understood(as_typed=as_typed)
    header = distinct_names(book.table.raw.header[: inputs.shape[1]], list(results.columns))
    return pd.concat([inputs.set_axis(header, axis=1), results.set_axis(inputs.index)], axis=1)


def _is_workbook(closes: object) -> bool:
    return isinstance(closes, str | PathLike) and Path(closes).suffix.lower() in (".xlsx", ".xlsm")


def _results(book: Book, valuer: Valuer, request: Request) -> pd.DataFrame:
    _load_calendars(book.trades)
    notices: list[list[Notice]] = [[] for _ in book.trades]
    orders = [
        Order(trade, trade.symbol or request.symbol, own.extend)
        for trade, own in zip(book.trades, notices, strict=True)
    ]
    valuations, records = valuer.valuations(orders), []
    by_topic: dict[str, dict[str, _Shared]] = defaultdict(dict)  # And then by their whole text.
    for position, own in enumerate(notices):
        with book.naming_row(position):
            records.append(next(valuations).as_row())
        for topic, problem in own:
            shared = by_topic[topic].setdefault(problem.text(), _Shared(problem, []))
            shared.positions.append(position)
    for topic, by_text in by_topic.items():
        _warn_of_topic(book, topic, list(by_text.values()))
    results = pd.DataFrame(records).drop(columns=[name for name in _RESTATED if name in book.table])
    return results.astype({name: float for name in _MAY_BE_MISSING if name in results})


def _warn_of_topic(book: Book, topic: str, warnings: list[_Shared]) -> None:
    """Rows share a warning only if it is the same for each, word for word."""
    for problem, (first, *others) in warnings[:_MOST_OF_A_TOPIC]:
        located = book.locate(problem, first, topic)
        likewise = f" (likewise {book.named(others)})" if others else ""
        warn(replace(located, message=located.message + likewise))
    if rest := sorted({at for shared in warnings[_MOST_OF_A_TOPIC:] for at in shared.positions}):
        cause = f"other warnings of the last kind are not shown, for {book.named(rest)}"
        warn(book.table.problem(Problem(f"{cause}; value those trades apart to see their own")))


def _load_calendars(trades: Iterable[Trade]) -> None:
    """Each once, over all the years that the book needs."""
    days: dict[str, list[date]] = defaultdict(list)
    for trade in trades:
        for code in trade.calendar:
            days[code] += trade.start, trade.end
    for code, needed in days.items():
        with suppress(ValueError):  # The row at fault will be named in its turn.
            exchange(code, min(needed), max(needed))
