"""`varswap value`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from varswap.cli.options import DateOrder, DecimalMark, Encoding, SheetName, Underlying
from varswap.cli.table_output import STANDARD_STREAM, Format, Output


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
        Option(metavar="NAME", help="To fit to --market: heston, bates or schobel_zhu."),
    ] = None,
    rate: Annotated[
        float | None, Option(metavar="R", help="In place of the chain's rates: 0.04 is 4%.")
    ] = None,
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
    from rich.console import Console

    from varswap.api.value_book import Book, is_book
    from varswap.cli.value_listing import write_listing, write_valuation
    from varswap.files.dates import parse_date
    from varswap.files.readers import read_table
    from varswap.loaders.closes import Reading, read_fixings
    from varswap.loaders.trades.term_fields import term_columns
    from varswap.trades.pricers.chain.quotes import chain_of
    from varswap.trades.valuation import Valuer, value_trade

    style = Format.JSON if as_json else style
    has_rows = trade == STANDARD_STREAM or is_book(trade)
    if not (has_rows or output or style):
        style = Format.TABLE
    target = Output.chosen(output, style, trade, fixings, market)
    reading = Reading(
        column=column,
        date_column=date_column,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    status = Console(stderr=True).status("Valuing")
    if not has_rows:
        with status:
            found = value_trade(
                trade,
                fixings,
                as_of=as_of,
                model=model,
                market=market,
                rate=rate,
                underlying=underlying,
                symbol=symbol,
                paths=paths,
                seed=seed,
                **{
                    name: value
                    for name, value in vars(reading).items()
                    if name not in ("fields", "is_fallback")
                },
            )
        write_valuation(found, target)
        return

    path = Path("/dev/stdin") if trade == STANDARD_STREAM else trade
    # --sheet is for the closes if they are in a workbook, and otherwise for the book.
    has_sheets = fixings and fixings.suffix.lower() in (".xlsx", ".xlsm")
    book_sheet = book_sheet or (None if has_sheets else sheet)
    with status:
        try:
            table = read_table(
                path, term_columns(), encoding=encoding, decimal=decimal, sheet=book_sheet
            )
        except ValueError as error:
            raise ValueError(str(error).replace("give --sheet", "give --book-sheet")) from None
        book, day = Book(table, date_order), parse_date(as_of) if as_of else None
        closes = read_fixings(fixings, reading)
        chain = chain_of(
            market, reading, as_of=as_of, family=model, rate=rate, underlying=underlying
        )
        valuer = Valuer(closes, day, None, {"paths": paths, "seed": seed}, chain)
        frame = book.valued(valuer, symbol, as_typed=target.style == Format.CSV)
    target.write([frame], write_listing, "Writing", len(frame))
