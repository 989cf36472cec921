"""A matrix of volatilities, by expiry and by strike or moneyness, as a table with a row a cell."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from varswap.errors import InputError, Option, Problem
from varswap.files.blanks import is_blank
from varswap.files.cells import Floats
from varswap.files.fields import CURRENCY
from varswap.files.grid import check_size
from varswap.files.names import first_few, folded, without_unit
from varswap.files.numbers import StoredNumber, readings
from varswap.files.options import ReadOptions
from varswap.files.sources import RawTable
from varswap.loaders.chains.shape.matrix.axes import (
    Axis,
    Label,
    at_the_money,
    is_at_the_money,
    strike_axis,
)
from varswap.loaders.chains.shape.matrix.finding import (
    CARRY_FIELDS,
    Lines,
    Matrix,
    are_alike,
    carry_field,
    is_row_count,
)
from varswap.market.notes import Notes

_NOMINAL_FORWARD = 100.0  # A variance swap does not depend on the level of the underlying.
_ROUNDING = 1e-3  # Of cash strikes that stand beside their moneyness.


class _CashStrikes(NamedTuple):
    row: int
    strikes: Floats


def as_table(matrix: Matrix, options: ReadOptions, forward: float | None, notes: Notes) -> RawTable:
    stated_field, stated_direction = _stated_axis(options)
    if strike_axis(matrix.rows.axis, matrix.columns.axis, stated_direction) is matrix.rows.axis:
        matrix = matrix.turned()  # From here on, each row is an expiry.
    count = len(matrix.rows.labelled)
    carry = _carry_lines(matrix.columns.others, options)
    forwards = None if forward is None else np.full(count, forward)
    if forwards is None and "forward" in carry:
        matrix = _with_thousands(matrix, carry["forward"], notes)
        forwards = _forwards(matrix, carry["forward"])

    cash = _cash_strikes(matrix)
    level = None
    if cash is None or forwards is None or stated_field:
        typical_forward = None if forwards is None else float(np.median(forwards))
        level = at_the_money(matrix.columns.axis, typical_forward, stated_field)
    if level is None and forwards is None:
        cause = "a matrix of volatilities by strike needs the forward, and no row or column has it"
        raise InputError(cause, field="forward", options=[Option("forward")])
    notes.remarks += _remarks(matrix.rows.axis, matrix.columns.axis, level, forwards is not None)
    if forwards is None:
        forwards = np.full(count, _NOMINAL_FORWARD)

    if level is not None:
        matrix = _with_money_line(matrix, level)
        strikes = np.outer(forwards, matrix.columns.axis.numbers) / level
    elif cash is not None and not stated_field:
        labelled = _with_money_line(matrix, matrix.columns.axis.money_level)
        cash_with_money = _cash_strikes(labelled)  # None if the ATM line has no cash strike.
        if cash_with_money is not None:
            matrix, cash = labelled, cash_with_money
        strikes = np.tile(cash.strikes, (count, 1))
    else:
        strikes = np.tile(matrix.columns.axis.numbers, (count, 1))
    _warn_of_unread(matrix, list(carry.values()), None if cash is None else cash.row, notes)
    return _row_a_cell(matrix, _terms_by_expiry(matrix, forwards, carry.get("rate")), strikes)


def _terms_by_expiry(matrix: Matrix, forwards: Floats, rate_at: int | None) -> dict[str, list[str]]:
    """The cells of each field that has one value for an expiry, under its heading."""
    times = matrix.rows.axis
    is_dated = times.kind is Label.DATE
    terms = {"expiry": times.labels} if is_dated else {"maturity": _stored(times.years())}
    terms["forward"] = _stored(forwards)
    if rate_at is not None:
        unit = without_unit(matrix.columns.others[rate_at])[1]
        terms[f"rate ({unit})" if unit else "rate"] = matrix.column(rate_at)
    return terms


def _with_thousands(matrix: Matrix, forwards_at: int, notes: Notes) -> Matrix:
    """Where nothing shows the decimal mark, a forward of 5,010 shows it, if the labels agree."""
    axis, cells = matrix.columns.axis, _without_currency(matrix.column(forwards_at))
    for cell, number in zip(cells, matrix.numbers(cells), strict=True):
        if np.isnan(number) and len(values := readings(cell)) == 2:
            separator, mark = sorted(values, key=values.__getitem__)
            may_be_fraction = axis.spans(values[separator]) and not axis.has_percents
            if may_be_fraction or separator in "".join(axis.labels):
                raise InputError.of(matrix.reader.fault(cell)).at(field="forward")
            notes.add(f"the forward {cell} is read as {values[mark]:g}")
            return replace(matrix, reader=replace(matrix.reader, given_mark=mark))
    return matrix


def _forwards(matrix: Matrix, position: int) -> Floats:
    forwards = matrix.numbers(_without_currency(matrix.column(position)))
    is_price = np.isfinite(forwards) & (forwards > 0)
    if not is_price.all():
        label = matrix.rows.axis.labels[int(is_price.argmin())]
        raise InputError(f"the forward of {label} is not a positive number", field="forward")
    return forwards


def _without_currency(cells: list[str]) -> list[str]:
    return [
        text if isinstance(text, StoredNumber) else re.sub(CURRENCY, "", text) for text in cells
    ]


def _with_money_line(matrix: Matrix, level: float) -> Matrix:
    """A line named ATM is labelled with the moneyness 1 or 100, unless another line has it."""
    columns, axis = matrix.columns, matrix.columns.axis
    named = [at for at, name in columns.others.items() if is_at_the_money(name)]
    if len(named) != 1 or level in axis.numbers:
        return matrix
    (position,) = named
    nearest = columns.labelled[int(abs(axis.numbers - level).argmin())]
    if not are_alike(*(matrix.numbers(matrix.column(at)) for at in (position, nearest))):
        return matrix
    others = dict(columns.others)
    labels, numbers = [*axis.labels, others.pop(position)], np.append(axis.numbers, level)
    axis = replace(axis, labels=labels, numbers=numbers)
    return replace(matrix, columns=Lines(axis, [*columns.labelled, position], others))


def _warn_of_unread(matrix: Matrix, carry: list[int], cash_row: int | None, notes: Notes) -> None:
    """Any line of numbers could hold volatilities, under a label that is not understood."""
    names = []
    for side, read in ((matrix, carry), (matrix.turned(), [cash_row])):
        for position, name in side.columns.others.items():
            cells = side.column(position)
            if position not in read and any(map(readings, cells)) and not is_row_count(cells):
                names.append(name)
    if names:
        listed = first_few([name.strip()[:40] or "one with no label" for name in names], 5)
        notes.warn(
            f"these lines of the matrix hold numbers, and are not read: {listed}; "
            "if one holds volatilities, label it as the others are"
        )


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


def _cash_strikes(matrix: Matrix) -> _CashStrikes | None:
    """A line in proportion to the moneyness gives the strikes, be it of spot or forward."""
    axis = matrix.columns.axis
    for row in matrix.rows.others:
        line = matrix.numbers(matrix.cells[row, matrix.columns.labelled])
        with np.errstate(all="ignore"):
            ratios = line / axis.numbers
        is_moneyness = axis.has_percents or (ratios[0] > 1 and (axis.spans(1) or axis.spans(100)))
        if is_moneyness and np.allclose(ratios, ratios[0], rtol=_ROUNDING):
            return _CashStrikes(row, line)
    return None


def _stored(values: Floats) -> list[str]:
    return [StoredNumber(value) for value in np.ravel(values).tolist()]


def _remarks(times: Axis, strikes: Axis, level: float | None, has_forward: bool) -> list[Problem]:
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
    return remarks
