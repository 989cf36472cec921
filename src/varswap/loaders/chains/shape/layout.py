"""Open a chain's table, and settle which column is read for each field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from pathlib import Path

import pandas as pd

from varswap.calendars.new_york import NEW_YORK
from varswap.errors import InputError, locating
from varswap.files.fields import headed, own_names
from varswap.files.names import without_unit
from varswap.files.options import ReadOptions
from varswap.files.reader import Table, TableSource, checked_source
from varswap.files.sources import RawTable, open_table
from varswap.loaders.chains.shape.choice import choose_columns
from varswap.loaders.chains.shape.contents import Cells
from varswap.loaders.chains.shape.lacking import check_can_be_read, lacking_fields, missing_header
from varswap.loaders.chains.shape.matrix.finding import find_matrix
from varswap.loaders.chains.shape.matrix.table import as_table
from varswap.loaders.chains.shape.meanings import (
    read_meanings,
    with_symbol_column,
    with_vol_columns,
)
from varswap.loaders.chains.shape.option_rows import (
    with_halves_apart,
    without_captions,
    without_futures,
)
from varswap.loaders.chains.shape.sides import choose_prefixes, with_sides
from varswap.loaders.chains.shape.vocabulary import (
    FIELDS,
    PAIRED,
    QUOTES,
    Meaning,
    bare,
    meaning_of,
)
from varswap.market.notes import Notes

_SNAPSHOT = time(15, 45)  # Of DataShop's earlier quotes.


@dataclass(frozen=True)
class Layout:
    """A chain's table, with only those columns that are read."""

    table: Table
    prefixes: tuple[str, ...]  # Of its quote fields: none, or `call_`, `put_` or both.

    @property
    def is_cboe_download(self) -> bool:
        return self.prefixes == PAIRED and self.is_headed("symbol", "calls")

    def is_headed(self, name: str, heading: str) -> bool:
        """Whether the field's column has this heading, which is written without separators."""
        return name in self.table and bare(self.table.heading(name)) == heading


def open_layout(
    source: TableSource,
    options: ReadOptions,
    as_of: date | None,
    forward: float | None,
    *,
    has_expiry: bool,
) -> tuple[Layout, Notes]:
    """The layout, and what was assumed. Only what is no ordinary table is tried as a matrix."""
    source = checked_source(source)
    no_header = None
    try:
        named = replace(options, fields=own_names(options.fields, FIELDS))
        raw = _open(source, named)
        no_header = missing_header(raw)
        layout, notes = _layout_of(raw, named, as_of, has_expiry)
    except InputError as error:
        refusal = InputError.of(no_header) if no_header else error
    else:
        if no_header:  # The user has named the columns by their positions.
            notes.warn(replace(no_header, message=f"a row is not read: {no_header.message}"))
        return layout, notes

    try:
        as_matrix = _matrix_layout(source, options, as_of, forward)
    except InputError as error:
        if no_header is None:
            raise
        cause = f"or, if it is a matrix of volatilities: {error.problem.message}"
        raise InputError.of(no_header, replace(error.problem, message=cause)) from None
    if as_matrix is None:
        raise refusal
    return as_matrix


def _matrix_layout(
    source: Path | pd.DataFrame, options: ReadOptions, as_of: date | None, forward: float | None
) -> tuple[Layout, Notes] | None:
    matrix = find_matrix(source, options)
    if matrix is None:
        return None
    notes = Notes(matrix.sheet.place)
    with locating(source=matrix.sheet.place):
        raw = as_table(matrix, options, forward, notes)
    # Its headings are our own, so nothing is assumed about them.
    layout, _ = _layout_of(raw, replace(options, fields={}), as_of, has_expiry=True)
    return layout, notes


def _layout_of(
    raw: RawTable, options: ReadOptions, as_of: date | None, has_expiry: bool
) -> tuple[Layout, Notes]:
    """Headings such as `CBIDPX` are cut into words only if a field is lacking otherwise."""
    options = replace(options, fields={**_snapshot_columns(raw, as_of), **options.fields})
    with locating(source=raw.place, row=raw.header_row):
        cells = _cells(raw, options)
    for splits_words in (False, True):
        layout, notes = _matched(cells, options, as_of, splits_words=splits_words)
        lacking = lacking_fields(layout.table, cells, layout.prefixes, has_expiry=has_expiry)
        if not lacking:
            break
    check_can_be_read(layout.table, lacking, layout.prefixes)
    return layout, notes


def _matched(
    cells: Cells, options: ReadOptions, as_of: date | None, *, splits_words: bool
) -> tuple[Layout, Notes]:
    raw, notes = cells.raw, Notes(cells.raw.place)
    with locating(source=raw.place, row=raw.header_row):
        meanings = read_meanings(cells, options.fields, splits_words=splits_words)
        meanings = with_vol_columns(cells, meanings, notes)
        cells = without_captions(cells, meanings, notes)
        meanings = with_sides(cells, meanings, notes)
        cells = with_halves_apart(cells, meanings)
        cells = without_futures(cells, meanings, notes)
        meanings = with_symbol_column(cells, meanings)
        prefixes = choose_prefixes(meanings)
        columns = choose_columns(cells, meanings, prefixes, has_as_of=as_of is not None)

    header = _told_apart(raw.header, meanings)
    raw = replace(raw, header=header, blocks=lambda: iter([cells.frame]))
    return Layout(Table(raw, FIELDS, options, columns), prefixes), notes


def _snapshot_columns(raw: RawTable, as_of: date | None) -> dict[str, str]:
    """At 15:45, DataShop's quotes of that time are read in place of its closing ones."""
    if not (isinstance(as_of, datetime) and as_of.astimezone(NEW_YORK).time() == _SNAPSHOT):
        return {}
    headings = {bare(heading): heading for heading in raw.header}
    if "bid1545" in headings and "ask1545" in headings:
        return {"bid": headings["bid1545"], "ask": headings["ask1545"]}
    return {}


def _open(source: Path | pd.DataFrame, options: ReadOptions) -> RawTable:
    named = options.fields

    def score(row: Sequence[str]) -> int:
        fields = {(each.field, each.side) for each in map(meaning_of, row) if each}
        fields |= {(name, "") for name in named if headed(row, named[name])}
        # `Calls` counts for half, as it may only label one half of the table, above its header.
        return 2 * len(fields) - any(cell.strip().lower() == "calls" for cell in row)

    if isinstance(source, pd.DataFrame):  # Its index counts as columns, if it is named for fields.
        keys = [str(name) for name in source.index.names if name not in source]
        source = source.reset_index() if score(keys) else source
    raw = open_table(source, score, options, may_be_json=True)
    return _with_strike_heading(raw, named.get("strike"))


def _with_strike_heading(raw: RawTable, named: str | None) -> RawTable:
    """In a header of two rows, the strike's heading may stand above or below the others."""

    def heads_strikes(text: str) -> bool:
        if named:
            return bool(headed([text], named))
        meaning = meaning_of(text)
        return meaning is not None and meaning.field == "strike"

    if not raw.titles or any(map(heads_strikes, raw.header)):
        return raw
    first_rows = next(raw.blocks(), pd.DataFrame()).head(1).to_numpy().tolist()
    for row in [raw.titles[-1].cells, *first_rows]:
        for position, (heading, cell) in enumerate(zip(raw.header, row, strict=False)):
            if not heading and heads_strikes(str(cell)):
                header = list(raw.header)
                header[position] = str(cell).strip()
                return replace(raw, header=header)
    return raw


def _cells(raw: RawTable, options: ReadOptions) -> Cells:
    """All the rows. The columns that may be read are the evidence for the decimal mark."""
    known = {str(at): at for at, heading in enumerate(raw.header) if meaning_of(heading)}
    named = {
        name: at for name, heading in options.fields.items() for at in headed(raw.header, heading)
    }
    table = Table(raw, FIELDS, options, known | named)
    return Cells(raw, table.rows().cells, table.number_reader)


def _told_apart(header: list[str], meanings: Mapping[int, Meaning]) -> list[str]:
    """A repeated heading gains its side, for messages; and one such as `DTE` gains its unit."""
    headings = list(header)
    for position, meaning in meanings.items():
        heading = header[position]
        if meaning.side and meaning.field in QUOTES and header.count(heading) > 1:
            headings[position] = f"{meaning.side} {heading}"
        if meaning.is_in_days and not without_unit(heading)[1]:
            headings[position] = f"{heading} (days)"
    return headings
