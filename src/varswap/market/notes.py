"""What the reader assumed, and what it dropped."""

import warnings
from collections import Counter
from dataclasses import dataclass, field

import pandas as pd


@dataclass
class Notes:
    place: str
    lines: list[str] = field(default_factory=list)
    dropped: Counter[str] = field(default_factory=Counter)

    def add(self, line: str) -> None:
        self.lines.append(line)

    def doubt(self, line: str) -> None:
        self.add(line)
        warnings.warn(f"{self.place}: {line}", stacklevel=4)

    def drop(self, options: pd.DataFrame, is_bad: "pd.Series[bool]", why: str) -> pd.DataFrame:
        self.dropped += Counter({why: int(is_bad.sum())})
        if is_bad.all():
            raise ValueError(f"{self.place}: no quote can be used: {self._reasons()}")
        return options[~is_bad]

    def finished(self, kept: int) -> tuple[str, ...]:
        count = self.dropped.total()
        if not count:
            return (*self.lines, f"None of the {kept:,} quotes was dropped.")
        return (*self.lines, f"Dropped {count:,} of {count + kept:,} quotes: {self._reasons()}.")

    def _reasons(self) -> str:
        return ", ".join(f"{count:,} {why}" for why, count in self.dropped.most_common())
