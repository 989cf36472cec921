"""Rebuild everything in an empty folder, and compare with the results in the current one.

Snakemake never reads an output, so only this catches a committed result that is out of date.
"""

import argparse
import filecmp
import platform
import sys
import tempfile
from pathlib import Path

from varswap.paper import moved_cells, moved_pictures
from varswap.paper.project import copy_inputs, run_workflow

COMMITTED = ("figures", "tables", "extensions", "article")
_SHOWN = 3  # changes in each file
_COMPARISONS = {
    ".csv": moved_cells.in_csv,
    ".png": moved_pictures.in_png,
    ".pdf": moved_pictures.in_pdf,
}


def bytes_are_tested() -> bool:
    return (platform.system(), platform.machine()) == ("Linux", "x86_64")


def differences(kept: Path, rebuilt: Path, exact: bool = True) -> list[str]:
    """One entry for each file that differs: in any byte if `exact`, or else beyond tolerance."""

    def files(root: Path) -> set[Path]:
        paths = (path for folder in COMMITTED for path in (root / folder).rglob("[!.]*"))
        return {path.relative_to(root) for path in paths if path.is_file()}

    old, new = files(kept), files(rebuilt)
    changed = {path: _changes(kept / path, rebuilt / path, exact) for path in old & new}
    return sorted(
        [f"{path}: {_listed(changes)}" for path, changes in changed.items() if changes]
        + [f"{path}: missing" for path in new - old]
        + [f"{path}: no rule makes it" for path in old - new]
    )


def _changes(kept: Path, rebuilt: Path, exact: bool) -> list[str]:
    if filecmp.cmp(kept, rebuilt, shallow=False):
        return []
    compare = _COMPARISONS.get(kept.suffix, moved_cells.in_text)
    try:
        changes = compare(kept, rebuilt, exact)
    except ValueError as error:
        return [f"cannot be read ({error})"]
    return changes or (["the same content in other bytes"] if exact else [])


def _listed(changes: list[str]) -> str:
    rest = [f"and {len(changes) - _SHOWN:,} more"] if len(changes) > _SHOWN else []
    return "\n    ".join(changes[:_SHOWN] + rest)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--exact",
        action=argparse.BooleanOptionalAction,
        default=bytes_are_tested(),
        help="compare bytes (the default on Linux x86-64), or else within tolerances",
    )
    exact = parser.parse_args().exact
    how = "byte for byte" if exact else f"within {moved_cells.STATED}; {moved_pictures.STATED}"
    with tempfile.TemporaryDirectory(prefix="varswap rebuild ") as name:
        folder = Path(name)
        copy_inputs(Path.cwd(), folder)
        if run_workflow(folder, ["all", "extensions", "--quiet"]):
            sys.exit("The rebuild failed.")
        if problems := differences(Path.cwd(), folder, exact):
            heading = f"Committed results → a fresh rebuild, compared {how}:"
            sys.exit("\n".join([heading, *problems, "If this is meant: make all extensions"]))
    print(f"A rebuild in an empty folder gives the committed results, {how}.")


if __name__ == "__main__":
    main()
