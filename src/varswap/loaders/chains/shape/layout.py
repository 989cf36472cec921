"""Open a chain's table, and settle which column is read for each field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from varswap.errors import locating
from varswap.files.fields import headed, own_names, rival_columns
from varswap.files.names import without_unit
from varswap.files.options import ReadOptions
from varswap.files.reader import Table, TableSource, checked_source
from varswap.files.sources import RawTable, open_table
from varswap.loaders.chains.quotes.values import PAIRED, has_quotes, missing_quotes
from varswap.loaders.chains.shape.choice import Choice
from varswap.loaders.chains.shape.meanings import (
    Cells,
    best_columns,
    check_expiries,
    read_meanings,
)
from varswap.loaders.chains.shape.option_rows import (
    with_halves_apart,
    without_captions,
    without_futures,
)
from varswap.loaders.chains.shape.sides import choose_prefixes, with_sides
from varswap.loaders.chains.shape.vocabulary import FIELDS, QUOTES, Meaning, bare, meaning_of
from varswap.loaders.chains.symbols import find_symbols
from varswap.market.notes import Notes

_TERMS = [field.name for field in FIELDS if not field.name.startswith((*PAIRED, *QUOTES))]


@dataclass(frozen=True)
class Layout:
    """A chain's table, with only those columns that are read."""

    table: Table
    prefixes: tuple[str, ...]  # Of its quote fields: none, or `call_`, `put_` or both.
    notes: Notes  # They begin with what was assumed about the table's shape.

    @property
    def is_cboe_download(self) -> bool:
        return self.prefixes == PAIRED and self.is_headed("symbol", "calls")

    def is_headed(self, name: str, heading: str) -> bool:
        """Whether the field's column has this heading, which is written without separators."""
        return name in self.table and bare(self.table.heading(name)) == heading


def open_layout(
    source: TableSource | RawTable, options: ReadOptions, *, at_1545: bool, has_as_of: bool
) -> Layout:
    """With `at_1545`, DataShop's quotes of 15:45 are read in place of its closing ones."""
    named = own_names(options.fields, FIELDS)
    raw = source if isinstance(source, RawTable) else _open(checked_source(source), named, options)
    spellings = list(map(bare, raw.header))
    if at_1545 and {"bid1545", "ask1545"} <= set(spellings):
        earlier = {side: raw.header[spellings.index(f"{side}1545")] for side in ("bid", "ask")}
        named = earlier | named
    options, notes = replace(options, fields=named), Notes(raw.place)

    with locating(source=raw.place, row=raw.header_row):
        cells = _cells(raw, options)
        meanings = read_meanings(cells, named)
        cells = without_captions(cells, meanings, notes)
        meanings = with_sides(cells, meanings, notes)
        cells = with_halves_apart(cells, meanings)
        prefixes = choose_prefixes(meanings)
        columns = _quote_columns(raw, meanings, prefixes) | _term_columns(meanings)
        cells = without_futures(cells, columns, notes)
        raw = replace(raw, blocks=lambda: iter([cells.frame]))
        for name, position in find_symbols(Table(raw, FIELDS, options, columns)).items():
            columns = {other: at for other, at in columns.items() if at != position}
            columns[name], meanings[position] = position, Meaning(name, rank=0)
        columns = Choice(cells, meanings, columns, prefixes).needed(has_as_of=has_as_of)
        _check_rivals(raw, meanings, columns)
        if "expiry" in columns and "symbol" not in columns:
            check_expiries(cells, columns["expiry"])

    raw = replace(raw, header=_told_apart(raw.header, meanings))
    table = Table(raw, FIELDS, options, dict(sorted(columns.items(), key=lambda pair: pair[1])))
    if "strike" not in table and "symbol" not in table:
        raise table.missing("strike")
    if not has_quotes(table, prefixes):
        raise missing_quotes(table, prefixes)
    return Layout(table, prefixes, notes)


def _open(source: Path | pd.DataFrame, named: Mapping[str, str], options: ReadOptions) -> RawTable:
    def count_fields(row: Sequence[str]) -> int:
        fields = {(each.field, each.side) for each in map(meaning_of, row) if each}
        return len(fields | {(name, "") for name in named if headed(row, named[name])})

    if isinstance(source, pd.DataFrame):  # Its index counts as columns, if it is named for fields.
        keys = [str(name) for name in source.index.names if name not in source]
        source = source.reset_index() if count_fields(keys) else source
    return open_table(source, count_fields, options, may_be_json=True)


def _cells(raw: RawTable, options: ReadOptions) -> Cells:
    """All the rows. The columns that may be read are the evidence for the decimal mark."""
    known = {str(at): at for at, heading in enumerate(raw.header) if meaning_of(heading)}
    named = {
        name: at for name, heading in options.fields.items() for at in headed(raw.header, heading)
    }
    table = Table(raw, FIELDS, options, known | named)
    return Cells(raw, table.rows().cells, table.number_reader)


def _quote_columns(
    raw: RawTable, meanings: Mapping[int, Meaning], prefixes: Sequence[str]
) -> dict[str, int]:
    """Two columns may tie for a kind of quote, if the table has a better kind."""
    columns: dict[str, int] = {}
    for prefix in prefixes:
        claims = {name: best_columns(meanings, name, prefix.removesuffix("_")) for name in QUOTES}
        untied = {prefix + name: claim[0] for name, claim in claims.items() if len(claim) == 1}
        for name, claim in claims.items():
            if len(claim) > 1 and (name in ("bid", "ask") or not untied):
                raise rival_columns(prefix + name, raw.header, claim)
        columns |= untied
    return columns


def _term_columns(meanings: Mapping[int, Meaning]) -> dict[str, int]:
    """Where each half has a column for a term, the calls' one is read."""
    columns = {}
    for name in _TERMS:
        claims = [best_columns(meanings, name, side) for side in ("", "call", "put")]
        if claim := next(filter(None, claims), None):
            columns[name] = claim[0]
    return columns


def _check_rivals(
    raw: RawTable, meanings: Mapping[int, Meaning], columns: Mapping[str, int]
) -> None:
    for name in ("strike", "expiry", "maturity", "date", "forward", "rate"):
        claim = best_columns(meanings, name)
        if name in columns and len(claim) > 1:
            raise rival_columns(name, raw.header, claim)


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
