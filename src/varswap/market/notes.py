"""What was assumed about a chain, and which of its quotes were dropped."""

from collections import Counter
from dataclasses import dataclass, field

import pandas as pd

from varswap.errors import InputError, Problem, warn


@dataclass
class Notes:
    source: str
    remarks: list[Problem] = field(default_factory=list)
    dropped: Counter[str] = field(default_factory=Counter)  # The count of quotes, by reason.

    def add(self, remark: str | Problem) -> None:
        self.remarks.append(Problem(remark) if isinstance(remark, str) else remark)

    def warn(self, remark: str | Problem) -> None:
        """A note that is also a warning."""
        self.add(remark)
        warn(self.remarks[-1].at(source=self.source))

    def drop(self, options: pd.DataFrame, is_bad: "pd.Series[bool]", reason: str) -> pd.DataFrame:
        """The options without the bad ones, which are counted. It is an error if none is left."""
        if is_bad.any():
            self.dropped[reason] += int(is_bad.sum())
        if is_bad.all():
            raise InputError(f"no quote can be used: {self._reasons()}", source=self.source)
        return options[~is_bad]

    def add_count(self, kept: int) -> None:
        """The last note, which counts the dropped quotes."""
        if count := self.dropped.total():
            self.add(f"dropped {count:,} of {count + kept:,} quotes: {self._reasons()}")
        else:
            self.add(f"none of the {kept:,} quotes was dropped")

    def _reasons(self) -> str:
        return ", ".join(f"{count:,} {reason}" for reason, count in self.dropped.most_common())
