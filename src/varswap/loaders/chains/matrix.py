"""A matrix of volatilities, by expiry and by strike or moneyness, as a table with a row a cell."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem, locating
from varswap.files.blanks import is_blank
from varswap.files.cells import Floats, cell_text
from varswap.files.grid import HEADER_WITHIN, MAX_BYTES, MAX_COLUMNS, Row, check_size
from varswap.files.names import first_few, folded, without_unit
from varswap.files.number_columns import NumberReader
from varswap.files.numbers import StoredNumber, readings
from varswap.files.options import ReadOptions
from varswap.files.parquet import PARQUET
from varswap.files.reader import TableSource, checked_source
from varswap.files.sources import RawTable, open_table, read_grid
from varswap.files.text import read_bytes
from varswap.loaders.chains.headings import Layout
from varswap.loaders.chains.matrix_axes import (
    Axis,
    Label,
    at_the_money,
    corner_titles,
    is_axis_title,
    label_of,
    strike_axis,
)

_SIDE_FIELDS = {"forward": r"^f$|forward|fwd", "rate": r"^r$|rate(?![a-z])"}
_NO_SIDE_FIELD = r"vol|div|borrow|repo"  # As in `Fwd Vol` and `Dividend rate`.
_NOMINAL_FORWARD = 100.0  # A variance swap does not depend on the level of the underlying.
_ROUNDING = 1e-3  # Of cash strikes that stand beside their moneyness.


class Matrix(NamedTuple):
    """The table, how to read it, and what was assumed."""

    table: RawTable
    options: ReadOptions
    remarks: list[Problem]


@dataclass(frozen=True)
class _Lines:
    """The matrix's rows, or its columns. Most have a label, and the others may have a name."""

    axis: Axis
    labelled: list[int]  # The position of each of the axis's labels.
    others: dict[int, str]


def open_table_or_matrix(
    source: TableSource,
    options: ReadOptions,
    forward: float | None,
    layout_of: Callable[[TableSource | RawTable, ReadOptions], Layout],
) -> Layout:
    """Only what is no ordinary chain is tried as a matrix."""
    try:
        return layout_of(source, options)
    except InputError as error:
        refusal = error
    matrix = _read_matrix(checked_source(source), options, forward)
    if matrix is None:
        raise refusal
    layout = layout_of(matrix.table, matrix.options)
    layout.notes.remarks.extend(matrix.remarks)
    return layout


def _read_matrix(
    source: Path | pd.DataFrame, options: ReadOptions, forward: float | None
) -> Matrix | None:
    """None if the source holds no matrix."""
    try:
        sheet = _open_sheet(source, options)
    except InputError:  # The reader of ordinary tables has said what is wrong with the file.
        return None
    if sheet is None:
        return None
    with locating(source=sheet.place):
        return _unpivot(sheet, options, forward)


def _open_sheet(source: Path | pd.DataFrame, options: ReadOptions) -> RawTable | None:
    """The matrix, with its header as the first of its rows."""
    if isinstance(source, Path):
        if not source.is_file():  # A pipe cannot be read again.
            return None
        data = read_bytes(source, MAX_BYTES)
        if not data.startswith(PARQUET):
            grid = read_grid(source, data, _labels_across, options)
            if (header := _find_header(grid.head)) is None:
                return None
            return RawTable(
                place=grid.place,
                header=header.cells,
                blocks=lambda: grid.blocks(1),
                size=grid.size,
                header_row=header.number,
                usual_decimal=grid.usual_decimal,
                epoch=grid.epoch,
            )
    elif not source.index.equals(pd.RangeIndex(len(source))):
        keys = source.index.to_frame().set_axis([n or "" for n in source.index.names], axis=1)
        source = pd.concat([keys, source], axis=1)
    stored = open_table(source, _labels_across, options)
    return stored if _labels_across(["", *stored.header]) else None


def _labels_across(cells: list[str]) -> int:
    """How many labels follow the row's first cell, if they could head a matrix."""
    return len(_heading_positions(cells))


def _heading_positions(cells: list[str], first: int = 1) -> list[int]:
    """Of two or more labels of one kind, which are most of the row. Numbers must be in order."""
    kinds = {at: label_of(cell) for at, cell in enumerate(cells[:MAX_COLUMNS]) if at >= first}
    positions = [at for at, kind in kinds.items() if kind]
    if len(positions) < 2 or len({kinds[at] for at in positions}) > 1:
        return []
    if kinds[positions[0]] is Label.NUMBER:
        values = [readings(cells[at]) for at in positions]
        for mark in ".,":
            steps = np.diff([value.get(mark, np.nan) for value in values])
            if (steps > 0).all() or (steps < 0).all():
                return positions
        return []
    return positions


def _find_header(head: list[Row]) -> Row | None:
    """The first row of labels that is half as wide as any, unless a row of words precedes it."""
    widest = max((sum(not is_blank(cell) for cell in row.cells) for row in head), default=0)
    for row in head:
        words = [cell for cell in row.cells if not is_blank(cell) and not label_of(cell)]
        if 2 * _labels_across(row.cells) >= max(widest - 1, 1):
            return row
        if len(words) > max(2, 0.75 * widest):
            return None
    return None


def _unpivot(sheet: RawTable, options: ReadOptions, forward: float | None) -> Matrix | None:
    header, names, body = _split(sheet)
    reader = NumberReader(
        evidence=lambda: iter([body]),
        given_mark=None if options.is_fallback else options.decimal,
        fallback_mark=options.decimal,
        usual_mark=sheet.usual_decimal,
        is_frame=sheet.is_frame,
    )

    def numbers(cells: object) -> Floats:
        return reader.read(pd.Series(np.ravel(np.asarray(cells, object)), dtype=object))[0]

    columns_at = _heading_positions(header, first=int(bool(sheet.header_row)))
    label_at = _label_column(body, [at for at in body.columns if at not in columns_at], names)
    if label_at is None or not columns_at:
        return None
    kinds = body[label_at].map(label_of).to_numpy()
    kind = np.bincount(kinds[kinds > 0]).argmax()
    rows_at = np.flatnonzero(kinds == kind).tolist()

    def axis(direction: str, title: str, labels: list[str]) -> Axis:
        values = numbers(labels)
        if label_of(labels[0]) is Label.NUMBER and np.isnan(values).any():
            raise InputError.of(reader.fault(labels[int(np.isnan(values).argmax())]))
        if repeated := pd.Series(labels)[pd.Series(labels).duplicated()].tolist():
            cause = f"{repeated[0]} stands twice {direction} the matrix"
            raise InputError(f"{cause}; give one day's volatilities, in one matrix")
        return Axis(direction, title, labels, values)

    title_down, title_across = corner_titles(names[label_at])
    rows = _Lines(
        axis("down", title_down, body[label_at].iloc[rows_at].tolist()),
        rows_at,
        _unlabelled_rows(body, rows_at, columns_at, label_at),
    )
    columns = _Lines(
        axis("across", title_across, [header[at] for at in columns_at]),
        columns_at,
        {at: name for at, name in enumerate(names) if at not in (*columns_at, label_at)},
    )
    stated_field, stated_direction = _stated_side(options)
    cells = body.to_numpy(object)
    places = np.broadcast_to(body.index.to_numpy(object)[:, None], cells.shape)
    if strike_axis(rows.axis, columns.axis, stated_direction) is rows.axis:
        strikes, times, cells, places = rows, columns, cells.T, places.T
    else:
        strikes, times = columns, rows
    # From here on, each row of `cells` is an expiry.
    cells_by_expiry = cells[times.labelled]
    shape = len(times.labelled), len(strikes.labelled)

    is_dated = times.axis.kind is Label.DATE
    terms = {"expiry": times.axis.labels} if is_dated else {"maturity": _stored(times.axis.years())}
    sides = _side_fields(strikes.others, options)
    forwards = np.full(shape[0], forward or np.nan)
    if "forward" in sides and forward is None:
        terms["forward"] = cells_by_expiry[:, sides["forward"]].tolist()
        forwards = numbers(terms["forward"])
    if "rate" in sides:
        unit = without_unit(strikes.others[sides["rate"]])[1]
        terms[f"rate ({unit})" if unit else "rate"] = cells_by_expiry[:, sides["rate"]].tolist()

    has_forward = not np.isnan(forwards).all()
    twins = [numbers(cells[at, strikes.labelled]) for at in times.others]
    cash = _cash_strikes(strikes.axis, twins) if has_forward and not stated_field else None
    typical_forward = float(np.nanmedian(forwards)) if has_forward else None
    level = None if cash is not None else at_the_money(strikes.axis, typical_forward, stated_field)
    if level is None and not has_forward:
        cause = "a matrix of volatilities by strike needs the forward, and none of its lines has it"
        raise InputError(cause, field="forward", options=[Option("forward")])
    if level is None:
        values = np.broadcast_to(strikes.axis.numbers if cash is None else cash, shape)
    else:
        if np.isnan(forwards).any() and has_forward:
            label = times.axis.labels[int(np.isnan(forwards).argmax())]
            raise InputError(f"the forward of {label} is not a number", field="forward")
        forwards = np.nan_to_num(forwards, nan=_NOMINAL_FORWARD)
        values = np.outer(forwards, strikes.axis.numbers) / level
    terms.setdefault("forward", _stored(forwards))

    volatilities = cells_by_expiry[:, strikes.labelled].ravel()
    check_size(sheet.place, rows=len(volatilities))
    long = {name: np.repeat(np.array(column, object), shape[1]) for name, column in terms.items()}
    long |= {"strike": np.array(_stored(values), object), "implied_volatility": volatilities}
    index = places[np.ix_(times.labelled, strikes.labelled)].ravel().tolist()
    block = pd.DataFrame(dict(enumerate(long.values())), index=index, dtype=object)
    is_quoted = (numbers(volatilities) != 0) & ~np.array([*map(is_blank, volatilities)])
    if not is_quoted.any():
        raise InputError("every volatility in the matrix is blank or 0")

    table = replace(sheet, header=list(long), blocks=lambda: iter([block[is_quoted]]))
    unread = [name for at, name in strikes.others.items() if at not in sides.values()]
    remarks = _remarks(
        times.axis, strikes.axis, level, has_forward, [*unread, *times.others.values()]
    )
    return Matrix(replace(table, range_index=None), replace(options, fields={}), remarks)


def _split(sheet: RawTable) -> tuple[list[str], list[str], pd.DataFrame]:
    """The header, each column's name, and the cells below as text. A name may be a row higher."""
    blocks = [block.astype(object) for block in sheet.blocks()]
    cells = pd.concat(blocks) if blocks else pd.DataFrame()
    width = max(cells.shape[1], len(sheet.header))
    cells = cells.reindex(columns=range(width)).map(_as_cell).astype(object)
    header = [*sheet.header, *[""] * (width - len(sheet.header))]
    if sheet.header_row is None:
        return header, header, cells
    above = cells[cells.index == sheet.header_row - 1].to_numpy(object).ravel().tolist()
    last = _heading_positions(header)[-1]
    names = [
        above[at] if above and at > last and is_blank(cell) else cell
        for at, cell in enumerate(header)
    ]
    # A row of cash strikes may stand above the header, and has no label.
    is_kept = cells.index > sheet.header_row
    if above and all(label_of(above[at]) for at in _heading_positions(header)):
        is_above = cells.index == sheet.header_row - 1
        cells.loc[is_above, ~cells.columns.isin(_heading_positions(header))] = ""
        is_kept |= is_above
    return header, names, cells[is_kept]


def _as_cell(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    return StoredNumber(value) if isinstance(value, int | float | np.number) else cell_text(value)


def _label_column(body: pd.DataFrame, candidates: list[int], names: list[str]) -> int | None:
    """Dates are preferred to tenors, and tenors to numbers. Repeats and row counts come last."""
    ranks = {}
    for at in candidates:
        cells = [cell for cell in body[at].head(HEADER_WITHIN) if not is_blank(cell)]
        kinds = sorted(map(label_of, cells))
        if kinds and kinds[len(kinds) // 2] and not _side_field(names[at]):
            is_count = cells == [str(number) for number in range(len(cells))]
            is_varied = len(set(cells)) == len(cells) and not is_count
            ranks[at] = (is_varied, kinds[len(kinds) // 2], is_axis_title(names[at]))
    return max(ranks, key=ranks.__getitem__, default=None)


def _unlabelled_rows(
    body: pd.DataFrame, rows_at: list[int], columns_at: list[int], label_at: int
) -> dict[int, str]:
    """The names of the other rows that hold numbers. A mistyped label is refused."""
    names = {}
    for at in sorted(set(range(len(body))) - set(rows_at)):
        name = body[label_at].iloc[at].strip()
        if not any(map(readings, body.iloc[at, columns_at])):
            continue
        if re.search(r"\d", name):
            cause = f"{name[:40]!r} is not a label like those of the other rows"
            raise InputError(cause, row=body.index[[at]].tolist()[0])
        names[at] = name
    return names


def _stated_side(options: ReadOptions) -> tuple[str | None, str | None]:
    """The field and the direction in a choice such as {"moneyness": "across"}."""
    stated: tuple[str | None, str | None] = None, None
    for name, value in options.fields.items():
        if name in ("strike", "moneyness") and value in ("down", "across"):
            stated = name, value
        elif name not in _SIDE_FIELDS:
            raise InputError(
                f"{name} cannot be {value} in a matrix of volatilities; strike or moneyness may be "
                "down or across, and forward or rate may name a row or a column",
                argument="fields",
            )
    return stated


def _side_field(name: str) -> str | None:
    bare = folded(without_unit(name)[0])
    if re.search(_NO_SIDE_FIELD, bare):
        return None
    return next((field for field, words in _SIDE_FIELDS.items() if re.search(words, bare)), None)


def _side_fields(names: dict[int, str], options: ReadOptions) -> dict[str, int]:
    """The position of the forwards and of the rates, where the matrix has them."""
    positions = {}
    for field in _SIDE_FIELDS:
        if wanted := options.fields.get(field):
            matches = [at for at, name in names.items() if folded(name) == folded(str(wanted))]
            if not matches:
                raise InputError(f"no row or column of the matrix is named {wanted}", field=field)
        else:
            matches = [at for at, name in names.items() if _side_field(name) == field]
        if len(matches) > 1:
            first, second = (names[at] for at in matches[:2])
            option = Option("fields", {field: first})
            cause = f"{first} and {second} both give {field}"
            raise InputError(cause, options=[option], remedy="choose one, as in {}")
        if matches:
            positions[field] = matches[0]
    return positions


def _cash_strikes(axis: Axis, lines: list[Floats]) -> Floats | None:
    """A line in proportion to the moneyness gives the strikes, be it of spot or forward."""
    for line in lines:
        with np.errstate(all="ignore"):
            ratios = line / axis.numbers
        is_moneyness = axis.has_percents or (ratios[0] > 1 and (axis.spans(1) or axis.spans(100)))
        if is_moneyness and np.allclose(ratios, ratios[0], rtol=_ROUNDING):
            return line
    return None


def _stored(values: Floats) -> list[str]:
    return [StoredNumber(value) for value in np.ravel(values).tolist()]


def _remarks(
    times: Axis, strikes: Axis, level: float | None, has_forward: bool, unread: list[str]
) -> list[Problem]:
    what = "strikes" if level is None else "moneyness"
    message = f"the table is a matrix of volatilities: expiries {times.direction}, {what} "
    remarks = [Problem(message + strikes.direction)]
    if times.kind is Label.NUMBER and np.array_equal(times.years(), times.numbers):
        remarks.append(Problem("its maturities are read as years"))
    if level is not None:
        message = "moneyness is taken as the strike over the forward, not over the spot"
        if not has_forward:
            message += f", and the forward as {_NOMINAL_FORWARD:g}"
        option = strikes.as_option("strike")
        remarks.append(Problem(message, options=[option], remedy="for strikes, give {}"))
    if names := [name.strip()[:40] for name in unread if name.strip()]:
        remarks.append(Problem(f"these lines of the matrix are not read: {first_few(names, 5)}"))
    return remarks
