"""Write a valued trade, or a valued book for people to read."""

import io
import json
from dataclasses import asdict
from typing import IO

import pandas as pd

from varswap.cli.table_output import Format, Output
from varswap.files.output import write_text
from varswap.files.writers import Blocks
from varswap.loaders.trades.book import id_column, shown_id
from varswap.trades.results import Valuation

_ROWS_SHOWN = 50
_HEADINGS = ("as of", "status", "realized\nvol. %", "fair\nstrike", "value")


def write_valuation(valuation: Valuation, target: Output) -> None:
    if target.style not in (Format.TABLE, Format.JSON):
        target.write([pd.DataFrame([valuation.as_row()])], write_listing, "Writing", 1)
        return
    record = asdict(valuation) | {"units": valuation.units}
    text = (
        json.dumps(record, indent=2, default=str) if target.style == Format.JSON else str(valuation)
    )
    if target.path:
        write_text(target.path, text + "\n")
    else:
        print(text)


def write_listing(blocks: Blocks, file: IO[bytes]) -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    (book,) = blocks
    first_heading, names = "row", list(map(str, book.index[:_ROWS_SHOWN]))
    if (at := id_column(list(book.columns))) is not None:
        ids = map(shown_id, book.iloc[:_ROWS_SHOWN, at])
        first_heading = "id"
        names = [own or f"row {row}" for own, row in zip(ids, names, strict=True)]
    columns = (Column(name, justify="right") for name in (first_heading, *_HEADINGS))
    table = Table(*columns, box=None, pad_edge=False)
    shown = book[["as_of", "status", "realized_volatility", "fair_strike", "value"]]
    for name, (as_of, status, realized, fair, value) in zip(
        names, shown.itertuples(index=False), strict=False
    ):
        table.add_row(
            Text(name), str(as_of), status, f"{realized:.4f}", f"{fair:.4f}", f"{value:,.2f}"
        )
    console = Console(file=(text := io.StringIO()), width=120)
    console.print(table)
    console.print("Each value is in its trade's currency, to its side.")
    part = f"The first {_ROWS_SHOWN} of {len(book):,} rows; " if len(book) > _ROWS_SHOWN else ""
    console.print(f"{part}-o FILE writes every row and column.")
    file.write(text.getvalue().encode())
