"""Which columns hold dates, by their content. A price or a volume can look like a date."""

import re
from datetime import date
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from varswap.files.cells import Arrow, blank
from varswap.files.timestamps import read_timestamp
from varswap.loaders.closes import words

_SAMPLE, _DISTINCT = 40, 500  # RawCloses.
_LONGEST_STEP = 35  # Days.
_BARE = re.compile(r"\d+([.,]\d+)?(e\+?\d+)?")


class _Candidate(NamedTuple):
    column: int
    days: list[date]  # The first distinct ones, in their order.
    is_spelt: bool  # Not just numbers.
    has_date_name: bool
    has_price_name: bool  # Such as Close or Volume.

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


def date_columns(columns: list[Arrow], above: list[list[str]], epoch: date) -> list[int]:
    """Dates that are spelt out are sure. Bare numbers must also look like a run of days."""
    every = (_candidate(at, column, above, epoch) for at, column in enumerate(columns))
    candidates = [candidate for candidate in every if candidate]
    sure = [candidate for candidate in candidates if candidate.is_spelt] or _likeliest(candidates)
    if not sure:
        return []
    chosen = {candidate.column for candidate in sure}
    for candidate in candidates:
        # The column just after some dates is taken for their closes.
        may_be_prices = candidate.has_price_name or candidate.column - 1 in chosen
        fits_others = not may_be_prices and candidate.runs_beside(sure[0])
        if candidate.is_regular and (candidate.has_date_name or fits_others):
            chosen.add(candidate.column)
    return sorted(chosen)


def _likeliest(candidates: list[_Candidate]) -> list[_Candidate]:
    """The one column of bare numbers that is likeliest to hold dates, if any can."""
    possible = [each for each in candidates if each.has_date_name or not each.has_price_name]
    possible.sort(key=lambda each: (each.is_regular, each.has_date_name), reverse=True)
    return possible[:1]


def _candidate(at: int, column: Arrow, above: list[list[str]], epoch: date) -> _Candidate | None:
    cells = sample(column)
    dates = [cell for cell in cells if words.is_date(cell)]
    others = [cell for cell in cells if cell not in dates]
    if len(dates) <= sum(map(words.is_number, others)):
        return None
    is_spelt = 2 * sum(not _BARE.fullmatch(cell) for cell in dates) >= len(dates)
    texts = dates if is_spelt else column.unique()[:_DISTINCT].to_pylist()
    stamps = [read_timestamp(text, epoch) for text in texts]
    days = dict.fromkeys(min(stamp.readings.values()) for stamp in stamps if stamp.readings)
    if not days:
        return None
    headings = [row[at] for row in above if at < len(row)] + others
    return _Candidate(
        column=at,
        days=list(days),
        is_spelt=is_spelt,
        has_date_name=any(map(words.is_date_name, headings)),
        has_price_name=any(map(words.is_field, headings)),
    )
