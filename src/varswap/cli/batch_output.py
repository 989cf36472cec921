"""Write priced rows. Nothing is written until every row has been priced."""

import json
import math
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from varswap.cli.batch import RESULTS, Batch, Cell
from varswap.files.output import csv_text, replacing

_ROWS_SHOWN = 50
Blocks = Iterable[list[list[Cell]]]


def write(batch: Batch, style: str, output: Path | None) -> None:
    writer = {"csv": _write_csv, "json": _write_json, "table": _write_table}[style]
    if output:
        with replacing(output) as partial, partial.open("w", encoding="utf-8", newline="") as file:
            writer(batch, _with_progress(batch), file)
        return
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as spool:
        writer(batch, _with_progress(batch), spool)
        spool.seek(0)
        while text := spool.read(1 << 20):
            sys.stdout.buffer.write(text.encode())  # UTF-8, whatever the locale.
        sys.stdout.flush()


def _with_progress(batch: Batch) -> Iterator[list[list[Cell]]]:
    console = Console(stderr=True)
    is_hidden = not console.is_terminal or not batch.sheet
    with Progress(console=console, transient=True, disable=is_hidden) as progress:
        task = progress.add_task("Pricing", total=batch.sheet.size if batch.sheet else 1)
        for block in batch.blocks():
            yield block
            progress.advance(task, len(block))


def _write_csv(batch: Batch, blocks: Blocks, file: IO[str]) -> None:
    file.write(csv_text([batch.header]))
    for block in blocks:
        file.write(csv_text(block))


def _write_json(batch: Batch, blocks: Blocks, file: IO[str]) -> None:
    separator = "[\n"
    for block in blocks:
        for row in block:
            cells = (None if cell == math.inf else cell for cell in row)
            record = dict(zip(batch.header, cells, strict=True))
            file.write(separator + json.dumps(record, ensure_ascii=False))
            separator = ",\n"
    file.write("\n]\n")


def _write_table(batch: Batch, blocks: Blocks, file: IO[str]) -> None:
    table = Table("model", "T\nyears", "n", box=None, pad_edge=False, collapse_padding=True)
    for sampling in ("discrete", "continuous"):
        table.add_column(f"{sampling}\nvariance", justify="right")
        table.add_column("\nvol. %", justify="right")
    table.add_column("gap\nvariance", justify="right")
    count = 0
    for block in blocks:
        for row in block[: max(0, _ROWS_SHOWN - count)]:
            model, maturity, n = (row[batch.columns[name]] for name in ("model", "maturity", "n"))
            discrete, continuous, gap, discrete_percent, continuous_percent = row[-len(RESULTS) :]
            table.add_row(
                *(str(model), f"{maturity:.4g}", str(n)),
                *(f"{discrete:.8f}", f"{discrete_percent:.4f}"),
                *(f"{continuous:.8f}", f"{continuous_percent:.4f}", f"{gap:.3e}"),
            )
        count += len(block)
    console = Console(file=file, width=120)
    console.print(table)
    console.print("Variances are per year; vol. % is 100 √variance.", highlight=False)
    if count > _ROWS_SHOWN:
        console.print(f"The first {_ROWS_SHOWN} of {count:,} rows; -o FILE writes them all.")
