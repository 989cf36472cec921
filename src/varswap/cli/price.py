"""The arguments of `varswap price`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Option

from varswap.cli.options import DecimalMark, Encoding, SheetName

_STANDARD_STREAM = Path("-")
_MODELS = "heston, hull_white, schobel_zhu or three_halves."


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def _number(name: str, meaning: str) -> Any:
    return Option(f"--{name}", metavar="NUMBER", help=meaning)


Text = str | None


def price(
    context: Context,
    table: Annotated[
        Path | None,
        Argument(help="CSV, TSV or xlsx, with the columns model, its parameters, maturity and n."),
    ] = None,
    model: Annotated[Text, Option(metavar="NAME", help=_MODELS)] = None,
    v0: Annotated[Text, _number("v0", "Initial variance; a volatility in schobel_zhu.")] = None,
    kappa: Annotated[Text, _number("kappa", "Speed of mean reversion, per year.")] = None,
    theta: Annotated[Text, _number("theta", "Long-run level, in the unit of v0.")] = None,
    gamma: Annotated[Text, _number("gamma", "Volatility of the variance or volatility.")] = None,
    mu: Annotated[Text, _number("mu", "Drift of the variance (hull_white), per year.")] = None,
    sigma: Annotated[Text, _number("sigma", "Volatility of the variance (hull_white).")] = None,
    rho: Annotated[Text, _number("rho", "Correlation, from -1 to 1.")] = None,
    r: Annotated[Text, _number("r", "Interest rate: 0.03 or 3%. 0 by default.")] = None,
    q: Annotated[Text, _number("q", "Dividend yield. 0 by default.")] = None,
    maturity: Annotated[Text, _number("maturity", "In years: 0.5 or 1/12.")] = None,
    n: Annotated[Text, _number("n", "Number of returns.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="Write to this .csv or .json file.")
    ] = None,
    style: Annotated[
        Format | None, Option("--format", help="By default a table on a terminal, otherwise CSV.")
    ] = None,
    json: Annotated[bool, Option("--json", help="The same as --format json.")] = False,
    encoding: Encoding = None,
    decimal: DecimalMark = None,
    sheet: SheetName = None,
) -> None:
    """Price one parameter set given as flags, or a table of them.

    Strikes are variances per year (0.04) and volatilities in percent (20). With a table, a flag
    supplies a column that the table lacks.

    \b
    Examples:
      varswap price --model heston --v0 0.04 --kappa 2 --theta 0.04 \\
          --gamma 0.5 --rho -0.7 --r 3% --maturity 1/2 --n 126
      varswap price sets.xlsx -o strikes.csv
      varswap price calibrations.csv --maturity 1 --n 252 --json
    """
    from varswap.cli import batch, batch_output
    from varswap.files.tables import read_table

    flags = {name: context.params[name] for name in batch.INPUTS}
    given = {name: text for name, text in flags.items() if text is not None}
    table = Path("/dev/stdin") if table == _STANDARD_STREAM else table
    output = None if output == _STANDARD_STREAM else output
    suffix = output.suffix.lower() if output else ""
    if suffix in (".xlsx", ".xls", ".ods", ".tsv"):
        raise ValueError(f"{output}: the output is CSV or JSON; end its name in .csv or .json")
    if table and output and table.resolve() == output.resolve():
        raise ValueError(f"{output}: the output would overwrite the input")
    if json or (style is None and suffix == ".json"):
        style = Format.JSON
    elif style is None:
        style = Format.TABLE if sys.stdout.isatty() and not output else Format.CSV

    reading = {"encoding": encoding, "decimal": decimal, "sheet": sheet}
    source = read_table(table, batch.INPUTS, **reading) if table else None
    batch_output.write(batch.Batch(source, given, as_text=style == Format.CSV), style, output)
