"""What the papers print and plot, and the rules by which a computed number agrees with it."""

import csv
import functools
import io
import sys
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError, locating
from varswap.files.text import read_text
from varswap.paper.project import project_root

MATCH, DISCREPANCY, MISMATCH, NOT_CHECKED = "match", "listed discrepancy", "MISMATCH", "not checked"
TOLERANCE_IN_STEPS = 2
_SOLVER_TOLERANCE = sys.float_info.epsilon**0.5  # 1.5e-8, the usual default of root finders.
_RESIDUE = "The value is exactly 0; the printed one is 0 to a root finder's tolerance."


class Comparison(NamedTuple):
    key: str
    reference: str
    computed: float
    status: str
    note: str = ""
    part: str = ""  # Names a part of a table that has a verdict of its own.


def by_part(comparisons: list[Comparison]) -> dict[str, list[Comparison]]:
    parts: dict[str, list[Comparison]] = {}
    for item in comparisons:
        parts.setdefault(item.part, []).append(item)
    return parts


def read_rows(path: Path, *columns: str) -> list[dict[str, str]]:
    reader = csv.DictReader(io.StringIO(read_text(path, 100_000_000), newline=""))
    if missing := [name for name in columns if name not in (reader.fieldnames or ())]:
        raise InputError(f"the comma-separated header lacks {', '.join(missing)}", source=str(path))
    rows = []
    for row in reader:
        if None in row:
            raise InputError(
                "it has more cells than the header", source=str(path), row=reader.line_num
            )
        rows.append({name: (cell or "").strip() for name, cell in row.items()})
    return rows


def rounds_to(computed: float, printed: str) -> bool:
    """Whether the number is within half a unit of the last digit printed."""
    try:
        number = Decimal(printed.removesuffix("%")).scaleb(-2 if printed.endswith("%") else 0)
        half_unit = Decimal(5).scaleb(int(number.as_tuple().exponent) - 1)
    except (InvalidOperation, ValueError):
        raise InputError(f"the published value {printed!r} is not a number") from None
    return abs(computed - float(number)) <= float(half_unit)


def agrees(computed: float, printed: str) -> bool:
    """Whether it rounds to the printed number, or is an exact 0 that a root finder approached."""
    if rounds_to(computed, printed):
        return True
    return computed == 0 and abs(float(printed.removesuffix("%"))) < _SOLVER_TOLERANCE


class Published:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        printed = read_rows(folder / "printed.csv", "key", "printed")
        self.printed = {row["key"]: row["printed"] for row in printed}
        listed = read_rows(folder / "discrepancies.csv", "key", "printed", "computed", "note")
        self.discrepancies = {row["key"]: row for row in listed}
        third_party = read_rows(folder / "pyfeng_set_1.csv", "sampling", "variance")
        self.third_party = {row["sampling"]: row["variance"] for row in third_party}
        self._add_broadie_jain(folder / "broadie_jain_table_5.csv")

    @functools.cached_property
    def figure_points(self) -> list[dict[str, str]]:
        return read_rows(self.folder / "bernard_cui_figures.csv", "figure", "x", "y", "resolution")

    @functools.cached_property
    def zhu_lian_points(self) -> list[dict[str, str]]:
        return read_rows(self.folder / "zhu_lian_figures.csv", "returns", "n", "variance_points")

    @property
    def figure_parameters_file(self) -> Path:
        """A folder that an earlier release wrote lacks it, so then it is the workflow's."""
        own = self.folder / "figure_parameters.csv"
        return own if own.is_file() else project_root() / "published" / own.name

    def compare(self, key: str, computed: float) -> Comparison:
        printed, listed = self.printed.get(key, ""), self.discrepancies.get(key)
        if not printed:
            return Comparison(key, "", computed, NOT_CHECKED)
        if not listed:
            if not agrees(computed, printed):
                return Comparison(key, printed, computed, MISMATCH)
            note = "" if rounds_to(computed, printed) else _RESIDUE
            return Comparison(key, printed, computed, MATCH, note)
        is_pinned = (
            listed["printed"] == printed
            and rounds_to(computed, listed["computed"])
            and not rounds_to(computed, printed)
        )
        status = DISCREPANCY if is_pinned else MISMATCH
        return Comparison(key, printed, computed, status, listed["note"])

    def _add_broadie_jain(self, path: Path) -> None:
        choices = {"annualisation": ("n", "n-1"), "unit": ("variance", "volatility_percent")}
        for line, row in enumerate(read_rows(path, "sampling", *choices, "printed"), start=2):
            if not row["printed"]:
                continue
            with locating(source=str(path), row=line):
                for column, allowed in choices.items():
                    if row[column] not in allowed:
                        raise InputError(f"{column} must be {' or '.join(allowed)}")
                printed = row["printed"]
                if row["unit"] == "volatility_percent":
                    printed = printed.removesuffix("%")
                rounds_to(0, printed)
            key = f"broadie_jain/{row['sampling']}/{row['annualisation']}/{row['unit']}"
            self.printed[key] = printed
