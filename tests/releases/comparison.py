"""Find what a release gave and today's code does not. Additions are never a difference."""

import csv
import io
import json
import math
import re
from fnmatch import fnmatchcase

TOLERANCE, NEGLIGIBLE = 1e-10, 1e-15  # Relative, and absolute.
# Two independent runs differ by √2 standard errors, so this is 3.5 deviations of their difference.
STANDARD_ERRORS = 5
# Where the standard error of a simulated number stands, if not in NAME_standard_error.
ERROR_KEYS = {
    "value": "standard_error",
    "computed_monte_carlo": "standard_error",
    "sensitivities": "sensitivity_standard_errors",
}
NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?")  # 0071 is a label.
COUNT = re.compile(r"/(n|expected_n|returns_\w+)$")  # A program may call int() on its text.


class Comparison:
    def __init__(self, tolerances=None, unpinned=()):
        self.tolerances, self.unpinned = tolerances or {}, unpinned

    def files(self, name, old, new):
        """The differences between two texts of the CSV or JSON file `name`."""
        if name.endswith(".json"):
            return list(self._values(name, json.loads(old), json.loads(new)))
        (old_columns, old_rows), (new_columns, new_rows) = _table(old), _table(new)
        if [column for column in new_columns if column in old_columns] != old_columns:
            return [f"{name}: the columns were {old_columns}, and are {new_columns}"]
        return list(self._values(f"{name}/rows", old_rows, new_rows))

    def _values(self, place, old, new, error=None):
        """`error` has the shape of `old`, and holds its standard errors."""
        if any(fnmatchcase(place, pattern) for pattern in self.unpinned):
            return
        if isinstance(old, dict) and isinstance(new, dict):
            for key, value in old.items():
                if key in new:
                    stated = error[key] if error else _stated_error(old, key)
                    yield from self._values(f"{place}/{key}", value, new[key], stated)
                else:
                    yield f"{place}/{key}: is gone"
        elif isinstance(old, list) and isinstance(new, list):
            if len(old) != len(new):
                yield f"{place}: had {len(old)} items, and has {len(new)}"
                return
            for i, value in enumerate(old):
                yield from self._values(f"{place}/{i}", value, new[i], error and error[i])
        elif not self._agree(place, old, new, error):
            yield f"{place}: was {old!r}, and is {new!r}"

    def _agree(self, place, old, new, error):
        if not {type(old), type(new)} <= {int, float} or COUNT.search(place):
            return type(old) is type(new) and old == new
        if "standard_error" in place:
            # A capped trade may come to be valued exactly; a simulation always has an error.
            must_be_positive = place.endswith("/standard_error") and old > 0
            return (new > 0 if must_be_positive else new >= 0) and new <= 2 * old
        relative = [limit for where, limit in self.tolerances.items() if fnmatchcase(place, where)]
        absolute = STANDARD_ERRORS * (error or 0) + NEGLIGIBLE
        return math.isclose(old, new, rel_tol=max([TOLERANCE, *relative]), abs_tol=absolute)


def signature_differences(old, new):
    """The ways in which a call that suited the `old` signature could fail or change."""
    breaks = []
    if new["positional"][: len(old["positional"])] != old["positional"]:
        breaks.append(f"took {old['positional']} by position, and takes {new['positional']}")
    accepted = [*new["required"], *new["defaults"]]
    breaks += [f"{name} is gone" for name in old["required"] if name not in accepted]
    breaks += [f"{name} is now required" for name in new["required"] if name not in old["required"]]
    return breaks + [
        f"{name} no longer defaults to {default}"
        for name, default in old["defaults"].items()
        if new["defaults"].get(name) != default
    ]


def _stated_error(record, key):
    stated = record.get(f"{key}_standard_error", record.get(ERROR_KEYS.get(key)))
    is_a_unit = isinstance(stated, str)
    return None if is_a_unit else stated


def _table(text):
    reader = csv.DictReader(io.StringIO(text))
    rows = [
        {
            column: json.loads(cell) if NUMBER.fullmatch(cell) else cell
            for column, cell in row.items()
        }
        for row in reader
    ]
    return reader.fieldnames or [], rows
