"""`varswap market`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from varswap.cli.messages import as_flag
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
from varswap.cli.table_output import spinner


def market(
    chain: Annotated[Path, Argument(help="Option quotes: CSV, TSV, xlsx or Parquet.")],
    as_of: Annotated[
        str | None,
        Option(
            metavar="WHEN", help="The day or time of the quotes. It chooses among several days."
        ),
    ] = None,
    rate: Annotated[
        str | None, Option(metavar="R", help="In place of the chain's rates: 0.04 or 4%.")
    ] = None,
    model: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Take the sampling effect from a fit: heston, bates or schobel_zhu.",
        ),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Write JSON.")] = False,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FOLDER",
            help="Also write tables, the replicating portfolio, a parameter set and figures.",
        ),
    ] = None,
    american: American = False,
    calendar: ChainCalendar = None,
    expiry: Expiry = None,
    forward: Forward = None,
    underlying: Underlying = None,
    field: FieldHeadings = None,
    date_order: DateOrder = None,
    encoding: Encoding = None,
    decimal: DecimalMark = None,
    sheet: SheetName = None,
) -> None:
    """Find fair variance swap strikes from an option chain.

    The options give both the level and the effect of discrete sampling, so no model is needed.
    A model that you name gives only the corrections for jumps and for sampling.

    \b
    Examples:
      varswap market chain.csv
      varswap market chain.csv --as-of 2026-01-30 --json
      varswap market dax.csv --as-of 2026-01-30 --calendar XETR
      varswap market spy.csv --american --rate 4%
      varswap market chain.csv -o today
      varswap market chain.csv --model heston
    """
    from varswap.parameters.chain_options import Given
    from varswap.pipeline.market.listing import listing
    from varswap.pipeline.market.pricing import study_chain
    from varswap.pipeline.market.specs import Chain, Reading

    reading = Reading.of(Given.among(locals() | {"fields": headings_by_field(field)}))
    with spinner("Reading the market"):
        spec = Chain(path=str(chain), reading=reading, model=model)
        study = study_chain(spec, as_flag, for_files=output is not None)
        if output:
            from varswap.cli.market_folder import write_folder

            written = write_folder(study, output, chain)
    text = study.as_json() if as_json else listing(study) + "\n"
    sys.stdout.buffer.write(text.encode())  # UTF-8, whatever the locale.
    sys.stdout.flush()
    if output:
        print(f"Wrote {len(written)} files to {output}", file=sys.stderr)
