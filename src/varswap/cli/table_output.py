"""Where a command's table goes, and in what format. Nothing is written until all of it is ready."""

import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import IO, TYPE_CHECKING, Self

from varswap.errors import InputError
from varswap.files.output import writing
from varswap.files.records import RECORD_WRITERS, Record

if TYPE_CHECKING:
    import pandas as pd

    from varswap.files.writers import Blocks, Writer

STANDARD_STREAM = Path("-")


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    PARQUET = "parquet"
    XLSX = "xlsx"


_BINARY = (Format.PARQUET, Format.XLSX)


@dataclass(frozen=True)
class Output:
    path: Path | None
    style: Format

    @classmethod
    def chosen(
        cls,
        path: Path | None,
        style: Format | None,
        source: Path | None,
        *others: Path | None,
    ) -> Self:
        path = None if path == STANDARD_STREAM else path
        suffix = path.suffix.lower().removeprefix(".") if path else ""
        if suffix in ("xls", "ods", "tsv"):
            cause = "end the output's name in .csv, .json, .parquet or .xlsx"
            raise InputError(cause, source=str(path))
        if path and path.resolve() in [given.resolve() for given in (source, *others) if given]:
            raise InputError("the output would overwrite the input", source=str(path))
        if style and suffix in _BINARY and style != suffix:
            raise InputError(f"the name does not fit the format {style}", source=str(path))
        is_terminal = not path and sys.stdout.isatty()
        if is_terminal and style in _BINARY:
            raise InputError(f"a terminal cannot show {style}; give -o FILE")
        if style is None and suffix in (Format.JSON, *_BINARY):
            style = Format(suffix)
        return cls(path, style or (Format.TABLE if is_terminal else Format.CSV))

    def write(
        self, blocks: "Blocks", listing: "Writer", task: str | None = None, size: int | None = None
    ) -> None:
        """`listing` writes the readable table. A terminal shows the progress of any task."""
        from varswap.files.writers import WRITERS

        if task:
            blocks = _with_progress(blocks, task, size)
        with self._opened() as file:
            WRITERS.get(self.style, listing)(blocks, file)

    def write_record(self, record: Record, listing: Callable[[Record, IO[bytes]], None]) -> None:
        """A table of one row, for which only the binary formats load pandas."""
        with self._opened() as file:
            if self.style in _BINARY:
                from varswap.files.writers import WRITERS, as_block

                WRITERS[self.style]([as_block(record)], file)
            else:
                RECORD_WRITERS.get(self.style, listing)(record, file)

    @contextmanager
    def _opened(self) -> Iterator[IO[bytes]]:
        if self.path:
            with writing(self.path) as file:
                yield file
            return
        with tempfile.TemporaryFile() as spool:
            yield spool
            spool.seek(0)
            shutil.copyfileobj(spool, sys.stdout.buffer)  # UTF-8, whatever the locale.
            sys.stdout.flush()


@contextmanager
def progress(task: str, size: int | None) -> Iterator[Callable[[int], None]]:
    """Gives a function that counts rows as done, in a bar if there is a terminal."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bars:
        bar = bars.add_task(task, total=size)
        yield lambda rows: bars.advance(bar, rows)


@contextmanager
def spinner(task: str) -> Iterator[None]:
    """Shows on a terminal that work of unknown length is going on."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console

    with Console(stderr=True).status(task):
        yield


def _with_progress(blocks: "Blocks", task: str, size: int | None) -> Iterator["pd.DataFrame"]:
    with progress(task, size) as advance:
        for block in blocks:
            yield block
            advance(len(block))
