"""`varswap value`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from varswap.cli.options import (
    American,
    ChainCalendar,
    DateOrder,
    DecimalMark,
    Encoding,
    Expiry,
    FieldHeadings,
    Forward,
    SheetName,
    Underlying,
    headings_by_field,
)
from varswap.cli.table_output import STANDARD_STREAM, Format, Output, spinner


def value(
    trade: Annotated[Path, Argument(help="A trade file (YAML), or a book: CSV, xlsx or Parquet.")],
    fixings: Annotated[
        Path | None, Option(help="Closing prices by date: CSV, TSV, xlsx or Parquet.")
    ] = None,
    as_of: Annotated[
        str | None,
        Option(metavar="DATE", help="By default the chain's day, the last close, or the start."),
    ] = None,
    market: Annotated[
        Path | None, Option(metavar="CHAIN", help="Mark on the curve of these option quotes.")
    ] = None,
    model: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Correct --market by this fitted model: heston, bates or schobel_zhu.",
        ),
    ] = None,
    rate: Annotated[
        str | None, Option(metavar="R", help="In place of the chain's rates: 0.04 or 4%.")
    ] = None,
    american: American = False,
    calendar: ChainCalendar = None,
    expiry: Expiry = None,
    forward: Forward = None,
    underlying: Underlying = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", help="Write to a .csv, .json, .parquet or .xlsx file."),
    ] = None,
    style: Annotated[
        Format | None,
        Option("--format", help="For a book, by default a table on a terminal, otherwise CSV."),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Write JSON.")] = False,
    symbol: Annotated[
        str | None, Option(metavar="NAME", help="The security, where the file holds several.")
    ] = None,
    column: Annotated[
        str | None, Option(metavar="NAME", help="The column of closes: a heading, or 1, 2, ...")
    ] = None,
    date_column: Annotated[
        str | None, Option(metavar="NAME", help="The column of dates: a heading, or 1, 2, ...")
    ] = None,
    fields: FieldHeadings = None,
    date_order: DateOrder = None,
    encoding: Encoding = None,
    decimal: DecimalMark = None,
    sheet: SheetName = None,
    book_sheet: Annotated[
        str | None, Option(metavar="NAME", help="The sheet of trades, if closes are on another.")
    ] = None,
    paths: Annotated[int, Option(help="Paths, if a trade has to be simulated.")] = 100_000,
    seed: Annotated[int, Option(help="The seed of those paths.")] = 0,
) -> None:
    """Value a new, seasoned or finished swap, or a book of them.

    \b
    A trade file:
      start: 2012-09-21
      end: 2012-12-21
      calendar: XNYS
      type: variance         # or volatility, gamma, corridor
      strike: 20             # volatility points
      vega_notional: 100000  # currency per volatility point
      model: {name: heston, v0: 0.04, kappa: 2, theta: 0.04,
              gamma: 0.5, rho: -0.7, r: 0.01}

    \b
    Examples:
      varswap value trade.yaml
      varswap value trade.yaml --fixings closes.csv --as-of 2012-11-15 --json
      varswap value trade.yaml --fixings closes.csv --market chain.csv
      varswap value book.xlsx --fixings closes.csv -o values.xlsx
    """
    from varswap.api.value_book import valued_book
    from varswap.api.value_request import Request
    from varswap.api.value_trade import valued_trade
    from varswap.cli.value_listing import write_listing, write_valuation
    from varswap.loaders.trades.book import is_book
    from varswap.parameters.chain_options import Given

    style = Format.JSON if as_json else style
    has_rows = trade == STANDARD_STREAM or is_book(trade)
    if not (has_rows or output or style):
        style = Format.TABLE
    target = Output.chosen(output, style, trade, fixings, market)
    request = Request(
        closes=fixings,
        model=model,
        market=market,
        given=Given.among(locals() | {"fields": headings_by_field(fields)}),
        symbol=symbol,
        column=column,
        date_column=date_column,
        simulation={"paths": paths, "seed": seed},
    )
    if has_rows:
        path = Path("/dev/stdin") if trade == STANDARD_STREAM else trade
        with spinner("Valuing"):
            frame = valued_book(path, request, book_sheet, as_typed=target.style == Format.CSV)
        target.write([frame], write_listing, "Writing", len(frame))
    else:
        with spinner("Valuing"):
            valuation = valued_trade(trade, request)
        write_valuation(valuation, target)
