"""A matrix of volatilities, by expiry and by strike or moneyness, as a table with a row a cell."""

from dataclasses import replace

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem
from varswap.files.blanks import is_blank
from varswap.files.cells import Floats
from varswap.files.grid import check_size
from varswap.files.names import first_few, folded, without_unit
from varswap.files.numbers import StoredNumber
from varswap.files.options import ReadOptions
from varswap.files.sources import RawTable
from varswap.loaders.chains.shape.matrix.axes import (
    Axis,
    Label,
    at_the_money,
    strike_axis,
)
from varswap.loaders.chains.shape.matrix.finding import (
    CARRY_FIELDS,
    Matrix,
    carry_field,
)

_NOMINAL_FORWARD = 100.0  # A variance swap does not depend on the level of the underlying.
_ROUNDING = 1e-3  # Of cash strikes that stand beside their moneyness.


def as_table(
    matrix: Matrix, options: ReadOptions, forward: float | None
) -> tuple[RawTable, list[Problem]]:
    """The table, and what was assumed."""
    stated_field, stated_direction = _stated_axis(options)
    if strike_axis(matrix.rows.axis, matrix.columns.axis, stated_direction) is matrix.rows.axis:
        matrix = matrix.turned()  # From here on, each row is an expiry.
    carry = _carry_lines(matrix.columns.others, options)
    terms = _terms_by_expiry(matrix, carry)
    if forward is not None:
        terms["forward"] = _stored(np.full(len(matrix.rows.labelled), forward))
    forwards = _forwards(matrix, terms["forward"]) if "forward" in terms else None

    strikes, level = _strikes(matrix, forwards, stated_field)
    terms.setdefault("forward", _stored(np.full(len(strikes), _NOMINAL_FORWARD)))
    unread = [name for at, name in matrix.columns.others.items() if at not in carry.values()]
    unread += matrix.rows.others.values()
    remarks = _remarks(matrix.rows.axis, matrix.columns.axis, level, forwards is not None, unread)
    return _row_a_cell(matrix, terms, strikes), remarks


def _terms_by_expiry(matrix: Matrix, carry: dict[str, int]) -> dict[str, list[str]]:
    """The cells of each field that has one value for an expiry, under its heading."""
    times = matrix.rows.axis
    is_dated = times.kind is Label.DATE
    terms = {"expiry": times.labels} if is_dated else {"maturity": _stored(times.years())}
    for field, at in carry.items():
        unit = without_unit(matrix.columns.others[at])[1]
        heading = f"rate ({unit})" if field == "rate" and unit else field
        terms[heading] = matrix.cells[matrix.rows.labelled, at].tolist()
    return terms


def _forwards(matrix: Matrix, cells: list[str]) -> Floats:
    forwards = matrix.numbers(cells)
    if not (forwards > 0).all():
        label = matrix.rows.axis.labels[int((forwards > 0).argmin())]
        raise InputError(f"the forward of {label} is not a positive number", field="forward")
    return forwards


def _strikes(
    matrix: Matrix, forwards: Floats | None, stated_field: str | None
) -> tuple[Floats, float | None]:
    """Each cell's strike, and the moneyness of the forward if the strikes come from moneyness."""
    axis, count = matrix.columns.axis, len(matrix.rows.labelled)
    if forwards is not None and not stated_field:
        lines = [matrix.cells[at, matrix.columns.labelled] for at in matrix.rows.others]
        if (cash := _cash_strikes(axis, list(map(matrix.numbers, lines)))) is not None:
            return np.tile(cash, (count, 1)), None
    typical_forward = None if forwards is None else float(np.median(forwards))
    level = at_the_money(axis, typical_forward, stated_field)
    if level is not None:
        scales = np.full(count, _NOMINAL_FORWARD) if forwards is None else forwards
        return np.outer(scales, axis.numbers) / level, level
    if forwards is None:
        cause = "a matrix of volatilities by strike needs the forward, and no row or column has it"
        raise InputError(cause, field="forward", options=[Option("forward")])
    return np.tile(axis.numbers, (count, 1)), None


def _row_a_cell(matrix: Matrix, terms: dict[str, list[str]], strikes: Floats) -> RawTable:
    """A cell that is blank or 0 holds no quote."""
    check_size(matrix.sheet.place, rows=strikes.size)
    inside = np.ix_(matrix.rows.labelled, matrix.columns.labelled)
    volatilities = matrix.cells[inside].ravel()
    is_quoted = (matrix.numbers(volatilities) != 0) & ~np.array([*map(is_blank, volatilities)])
    if not is_quoted.any():
        raise InputError("every volatility in the matrix is blank or 0")
    columns = [np.array(cells, object).repeat(strikes.shape[1]) for cells in terms.values()]
    columns += [np.array(_stored(strikes), object), volatilities]
    index = matrix.places[inside].ravel().tolist()
    block = pd.DataFrame(dict(enumerate(columns)), index=index, dtype=object)[is_quoted]
    header = [*terms, "strike", "implied_volatility"]
    return replace(matrix.sheet, header=header, blocks=lambda: iter([block]), range_index=None)


def _stated_axis(options: ReadOptions) -> tuple[str | None, str | None]:
    """The field and the direction in a choice such as {"moneyness": "across"}."""
    stated: tuple[str | None, str | None] = None, None
    for name, value in options.fields.items():
        if name in ("strike", "moneyness") and value in ("down", "across"):
            stated = name, value
        elif name not in CARRY_FIELDS:
            raise InputError(
                f"{name} cannot be {value} in a matrix of volatilities; strike or moneyness may be "
                "down or across, and forward or rate may name a row or a column",
                argument="fields",
            )
    return stated


def _carry_lines(names: dict[int, str], options: ReadOptions) -> dict[str, int]:
    """The position of the forwards and of the rates, where the matrix has them."""
    positions = {}
    for field in CARRY_FIELDS:
        if wanted := options.fields.get(field):
            matches = [at for at, name in names.items() if folded(name) == folded(str(wanted))]
            if not matches:
                raise InputError(f"no row or column of the matrix is named {wanted}", field=field)
        else:
            matches = [at for at, name in names.items() if carry_field(name) == field]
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
