"""Fit columns to the line of an 11pt A4 article, without shrinking the type.

Headings and text wrap first. If that is not enough, a text that every row repeats is said once in a
note, and prose moves to a line beneath its row. If the table is still too wide, it is cut into
blocks of columns, one above another, and each block repeats the columns that name a row.
"""

import math
from dataclasses import dataclass
from itertools import groupby

from varswap.pipeline.latex.columns import Column
from varswap.pipeline.latex.text import width

# In ems of the table's 9pt type. The article's line is 360pt, or 38.9 of them.
LINE = 38.8
GAP = 0.8


@dataclass(frozen=True)
class Block:
    columns: list[Column]
    widths: list[float]
    beneath: list[Column]  # Prose, set across the table under each row.


@dataclass(frozen=True)
class Layout:
    blocks: list[Block]
    in_notes: list[Column]  # Each has the same text in every row.


def layout_of(columns: list[Column]) -> Layout:
    if _least_width(columns) <= LINE:
        return Layout([Block(columns, _widths(columns), [])], [])
    beside, beneath, in_notes = [columns[0]], [], []
    for column in columns[1:]:
        if column.repeats_one_text:
            in_notes.append(column)
        elif column.is_prose:
            beneath.append(column)
        else:
            beside.append(column)
    count = _count_naming(beside)
    naming = beside[:count]
    *earlier, last = [naming + part for part in _cut(naming, beside[count:])]
    blocks = [Block(part, _widths(part), []) for part in earlier]
    return Layout([*blocks, Block(last, _widths(last), beneath)], in_notes)


def groups_of(columns: list[Column]) -> list[list[Column]]:
    """Runs of columns that share a group's heading. Any other column stands alone."""
    groups: list[list[Column]] = []
    for name, members in groupby(columns, key=lambda column: column.heading.group):
        run = list(members)
        groups += [run] if name else [[column] for column in run]
    return groups


def _count_naming(columns: list[Column]) -> int:
    """How many leading columns tell the rows apart, within half of the line."""
    count = 1
    while count < len(columns) and _least_width(columns[: count + 1]) <= LINE / 2:
        names = list(zip(*(column.cells for column in columns[:count]), strict=True))
        if len(set(names)) == len(names):
            break
        count += 1
    return count


def _cut(naming: list[Column], columns: list[Column]) -> list[list[Column]]:
    """The fewest parts that fit, of about equal width. A group stays whole if it can."""
    units: list[list[Column]] = []
    for group in groups_of(columns):
        fits = _least_width(naming + group) <= LINE
        units += [group] if fits else [[column] for column in group]

    def filled_to(limit: float) -> list[list[Column]]:
        parts: list[list[Column]] = [[]]
        for unit in units:
            if parts[-1] and _least_width(naming + parts[-1] + unit) > limit:
                parts.append([])
            parts[-1] += unit
        return parts

    fewest = len(filled_to(LINE))
    candidates = (filled_to(limit) for limit in [*range(int(LINE) + 1), LINE])
    return next(parts for parts in candidates if len(parts) == fewest)


def _least_widths(columns: list[Column]) -> list[float]:
    widths = []
    for group in groups_of(columns):
        spanned = math.fsum(column.narrowest + GAP for column in group) - GAP
        lacking = max(width(group[0].heading.group) - spanned, 0)
        widths += [column.narrowest + lacking / len(group) for column in group]
    return widths


def _least_width(columns: list[Column]) -> float:
    return math.fsum(_least_widths(columns)) + GAP * (len(columns) - 1)


def _widths(columns: list[Column]) -> list[float]:
    """Spare room goes to unwrap the cells, and what is then left to unwrap the headings."""
    widths, spare = _least_widths(columns), max(LINE - _least_width(columns), 0)
    for_cells = [max(column.cell_widths, default=0) for column in columns]
    for wanted in (for_cells, [column.widest for column in columns]):
        lacking = [max(want - has, 0) for want, has in zip(wanted, widths, strict=True)]
        # The smallest needs come first, and none takes more than an equal share of what is left.
        order = sorted(range(len(columns)), key=lacking.__getitem__)
        for served, index in enumerate(order):
            extra = min(lacking[index], spare / (len(order) - served))
            widths[index] += extra
            spare -= extra
    return widths
