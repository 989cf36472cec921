"""Write a valued trade, or a valued book for people to read."""

import io
import json
from dataclasses import asdict
from typing import IO

import pandas as pd

from varswap.cli.table_output import Format, Output
from varswap.files.output import write_text
from varswap.files.writers import Blocks
from varswap.trades.results import Valuation

_ROWS_SHOWN = 50
_HEADINGS = ("row", "as of", "status", "realized\nvol. %", "fair\nstrike", "value")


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

    (book,) = blocks
    table = Table(*(Column(name, justify="right") for name in _HEADINGS), box=None, pad_edge=False)
    shown = book[["as_of", "status", "realized_volatility", "fair_strike", "value"]]
    for row, as_of, status, realized, fair, value in shown.head(_ROWS_SHOWN).itertuples():
        table.add_row(
            str(row), str(as_of), status, f"{realized:.4f}", f"{fair:.4f}", f"{value:,.2f}"
        )
    console = Console(file=(text := io.StringIO()), width=120)
    console.print(table)
    console.print("Each value is in its trade's currency, to its side.")
    part = f"The first {_ROWS_SHOWN} of {len(book):,} rows; " if len(book) > _ROWS_SHOWN else ""
    console.print(f"{part}-o FILE writes every row and column.")
    file.write(text.getvalue().encode())
