"""The arguments of `varswap price`."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Option, Typer
from typer.core import TyperCommand
from typer.main import get_command

from varswap.cli.options import DecimalMark, Encoding, FieldHeadings, SheetName, headings_by_field
from varswap.cli.table_output import STANDARD_STREAM, Format, Output, progress
from varswap.files.options import ReadOptions

# A parameter that is not listed here is described by its domain.
_MEANINGS = {
    "v0": "Initial variance; a volatility in schobel_zhu.",
    "kappa": "Speed of mean reversion, per year.",
    "theta": "Long-run level, in the unit of v0.",
    "gamma": "Volatility of the variance or volatility.",
    "mu": "Drift of the variance (hull_white), per year.",
    "sigma": "Volatility of the variance (hull_white).",
    "rho": "Correlation, from -1 to 1.",
    "r": "Interest rate: 0.03 or 3%. 0 by default.",
    "q": "Dividend yield. 0 by default.",
    "maturity": "In years: 0.5 or 1/12.",
    "n": "Number of returns; inf is continuous, if --payoff allows.",
    "intensity": "Jumps a year, in any model; with --mean and --std.",
    "mean": "Mean of a jump in the log price.",
    "std": "Standard deviation of a jump in the log price.",
    "variance_mean": "Mean of a jump in the variance (svjj).",
    "coupling": "Times the variance's jump, it adds to --mean (svjj).",
    "payoff": "One of variance (the default), volatility, gamma, call, put, capped, corridor, "
    "simple_returns.",
    "strike": "Of a call or put, as a variance: 0.04.",
    "cap": "Of capped, times the volatility strike. 2.5 by default.",
    "lower": "Of a corridor, times the initial price. 0 by default.",
    "upper": "Of a corridor, likewise. inf by default.",
    "power": "Of simple_returns. 2 by default.",
}
_JUMPS = ("intensity", "mean", "std")


class PriceCommand(TyperCommand):
    """Adds a flag for each input of the catalogue's models, which load only if `price` is run."""

    def get_params(self, ctx: Any) -> list[Any]:
        return [*self._inputs, *super().get_params(ctx)]

    @cached_property
    def _inputs(self) -> list[Any]:
        from varswap.models.catalog import MODELS, PARAMETERS

        meanings = {"model": f"One of {', '.join(MODELS)}."}
        for name in (*PARAMETERS, *_MEANINGS):
            meanings[name] = _MEANINGS.get(name) or " ".join(
                f"In {model}, {kind.domains[name].description}."
                for model, kind in MODELS.items()
                if name in kind.domains
            )
        return [_flag(name, meaning) for name, meaning in meanings.items()]


def _flag(name: str, meaning: str) -> Any:
    """An option whose text goes to `context.meta`. Typer builds one only from a function."""

    def keep(context: Context, text: str | None) -> None:
        context.meta[name] = text

    spellings = dict.fromkeys([f"--{name.replace('_', '-')}", f"--{name}"])
    if name in _JUMPS:
        spellings[f"--jump-{name}"] = None
    metavar = "NAME" if name in ("model", "payoff") else "NUMBER"
    option = Option(
        None, *spellings, metavar=metavar, help=meaning, callback=keep, expose_value=False
    )

    def command(text: str | None = option) -> None: ...

    app = Typer(add_completion=False, rich_markup_mode=None)
    app.command()(command)
    (flag,) = get_command(app).params
    flag.name = name
    return flag


def price(
    context: Context,
    table: Annotated[
        Path | None,
        Argument(help="CSV, TSV, xlsx or Parquet, with model, its parameters, maturity and n."),
    ] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", help="Write to a .csv, .json, .parquet or .xlsx file."),
    ] = None,
    style: Annotated[
        Format | None, Option("--format", help="By default a table on a terminal, otherwise CSV.")
    ] = None,
    json: Annotated[bool, Option("--json", help="The same as --format json.")] = False,
    encoding: Encoding = None,
    decimal: DecimalMark = None,
    sheet: SheetName = None,
    fields: FieldHeadings = None,
) -> None:
    """Price one parameter set given as flags, or a table of them.

    Strikes are variances per year (0.04) and volatilities in percent (20). With a table, a flag
    supplies a column that the table lacks. With a payoff, each row's price is in fair_variance,
    fair_volatility (0.2), fair_moment or premium.

    \b
    Examples:
      varswap price --model heston --v0 0.04 --kappa 2 --theta 0.04 \\
          --gamma 0.5 --rho -0.7 --r 3% --maturity 1/2 --n 126
      varswap price sets.xlsx -o strikes.csv
      varswap price calibrations.csv --maturity 1 --n 252 --json
      varswap price sets.csv --payoff call --strike 0.04
      varswap price sets.csv --field gamma=xi --field maturity=tenor
    """
    from varswap.loaders.price_tables.fields import CONSTANTS

    constants = {name: text for name in CONSTANTS if (text := context.meta.get(name)) is not None}
    table = Path("/dev/stdin") if table == STANDARD_STREAM else table
    target = Output.chosen(output, Format.JSON if json else style, source=table)
    options = ReadOptions(
        encoding=encoding, decimal=decimal, sheet=sheet, fields=headings_by_field(fields)
    )
    if table is None:
        _price_flags(constants, options, target)
    else:
        _price_table(table, constants, options, target)


def _price_flags(constants: dict[str, str], options: ReadOptions, target: Output) -> None:
    from varswap.api.price_constants import priced_record
    from varswap.cli.price_listing import list_record
    from varswap.loaders.price_tables.constants import read_constants

    inputs = read_constants(constants, options)
    target.write_record(priced_record(inputs, as_typed=target.style == Format.CSV), list_record)


def _price_table(
    path: Path, constants: dict[str, str], options: ReadOptions, target: Output
) -> None:
    from varswap.api.price_table import priced_blocks
    from varswap.cli.price_listing import list_blocks
    from varswap.loaders.price_tables.columns import read_price_table

    sets = read_price_table(path, constants, options)

    def blocks() -> Iterator[Any]:
        with progress("Pricing", sets.table.raw.size) as advance:
            yield from priced_blocks(sets, advance, as_typed=target.style == Format.CSV)

    target.write(blocks(), listing=lambda blocks, file: list_blocks(blocks, file, sets))
