"""Which columns hold dates, by their content. A price or a volume can look like a date."""

import re
from datetime import date
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from varswap.files.cells import Arrow, blank
from varswap.files.stamps import read_stamp
from varswap.loaders.closes import words

_SAMPLE, _DISTINCT = 40, 500  # RawCloses.
_LONGEST_STEP = 35  # Days.
_BARE = re.compile(r"\d+([.,]\d+)?(e\+?\d+)?")


class _Candidate(NamedTuple):
    at: int
    days: list[date]  # The first distinct ones, in their order.
    is_spelt: bool  # Not just numbers.
    is_named: bool
    is_field: bool

    @property
    def is_regular(self) -> bool:
        steps = [(late - early).days for early, late in pairwise(sorted(self.days))]
        return bool(steps) and median(steps) <= _LONGEST_STEP

    def runs_beside(self, other: "_Candidate") -> bool:
        is_sorted = sorted(self.days) in (self.days, self.days[::-1])
        return is_sorted and min(self.days) <= max(other.days) and min(other.days) <= max(self.days)


def sample(column: Arrow) -> list[str]:
    """Filled cells: the first ones, and some from all the way down."""
    filled = column.filter(~blank(column))
    step = len(filled) // _SAMPLE + 1
    positions = [*range(min(_SAMPLE, len(filled))), *range(_SAMPLE, len(filled), step)]
    return [filled[at].as_py().strip() for at in positions]


def date_columns(columns: list[Arrow], above: list[list[str]]) -> list[int]:
    found = [c for at, column in enumerate(columns) if (c := _candidate(at, column, above))]
    sure = [candidate for candidate in found if candidate.is_spelt]
    if not sure:
        likely = [c for c in found if c.is_named or not c.is_field]
        sure = sorted(likely, key=lambda c: (not c.is_regular, not c.is_named))[:1]
    chosen = {candidate.at for candidate in sure}
    for c in found if sure else []:
        is_unclaimed = not c.is_field and c.at - 1 not in chosen
        if c.is_regular and (c.is_named or (is_unclaimed and c.runs_beside(sure[0]))):
            chosen.add(c.at)
    return sorted(chosen)


def _candidate(at: int, column: Arrow, above: list[list[str]]) -> _Candidate | None:
    cells = sample(column)
    dates = [cell for cell in cells if read_stamp(cell).readings]
    others = [cell for cell in cells if cell not in dates]
    if len(dates) <= sum(map(words.is_number, others)):
        return None
    spelt = sum(not _BARE.fullmatch(cell) for cell in dates)
    is_spelt = 2 * spelt >= len(dates)
    stamps = map(read_stamp, dates if is_spelt else column.unique()[:_DISTINCT].to_pylist())
    days = dict.fromkeys(min(stamp.readings.values()) for stamp in stamps if stamp.readings)
    headings = [row[at] for row in above if at < len(row)] + others
    is_named, is_field = any(map(words.is_date_name, headings)), any(map(words.is_field, headings))
    return _Candidate(at, list(days), is_spelt, is_named, is_field) if days else None
