"""Rows that start with `#` and have several cells: comments with commas, or ids such as #12."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from varswap.errors import Problem, warn
from varswap.files import cells
from varswap.files.fields import NAME
from varswap.files.names import first_few
from varswap.files.reader import Table
from varswap.files.sources import RawTable

_FAILED_FORMULA = r"(?i)^#(#*\s*$|n/a|[a-z/0]+[!?]$)"  # ####, #N/A, #REF!
_NUMBER_OR_DATE = r"^\W*\d"
_ROWS_NAMED = 8


def without_comments(table: Table, needed: Iterable[str]) -> RawTable:
    """Such a row is a comment if it cannot be data. `needed` names the fields that every row has.

    A row that may be either is read, with a warning.
    """
    raw = table.raw
    if raw.header_row is None:  # Only text files and workbooks have comments.
        return raw
    positions = [table.columns[name] for name in needed if name in table]
    may_have_ids = all(at or table.fields[name].kind == NAME for name, at in table.columns.items())
    warned: set[str] = set()

    def warn_once(rows: pd.DataFrame, outcome: str) -> None:
        if len(rows) and outcome not in warned:
            warned.add(outcome)
            others = first_few(list(map(str, rows.index[1:])), _ROWS_NAMED)
            cause = f"{str(rows.iat[0, 0])[:40]!r} starts with #, {outcome}"
            cause += f" (likewise {others})" if others else ""
            warn(Problem(cause, source=raw.place, row=int(rows.index[0])))

    def comments_in(block: pd.DataFrame) -> "pd.Index[int]":
        marked = block[cells.starting(cells.as_text(block[0]), "#")]
        marked = marked[~cells.matching(cells.as_text(marked[0]), _FAILED_FORMULA)]
        if marked.empty:
            return marked.index
        texts = [cells.as_text(column) for _, column in marked.items()]
        has_data = np.sum([cells.matching(text, _NUMBER_OR_DATE) for text in texts], axis=0) > 1
        is_incomplete = np.any([cells.blank(texts[at]) for at in positions], axis=0)
        is_prose = ~has_data | cells.matching(texts[0], r"^#+\s")
        is_comment = (is_incomplete & is_prose) | (not may_have_ids)
        warn_once(marked[is_comment & has_data], "so the row is left out as a comment")
        if (~is_comment).sum() < len(block) - is_comment.sum():  # Otherwise all ids are like this.
            outcome = "but may be an id, so the row is read; delete it to leave it out"
            warn_once(marked[~is_comment], outcome)
        return marked.index[is_comment]

    def blocks() -> Iterator[pd.DataFrame]:
        for block in raw.blocks():
            comments = comments_in(block)
            if len(comments) < len(block):
                yield block.drop(comments) if len(comments) else block

    return replace(raw, blocks=blocks)
