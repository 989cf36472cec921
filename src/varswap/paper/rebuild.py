"""Rebuild everything in an empty folder, and compare with the results in the current one.

Snakemake never reads an output, so only this catches a committed result that is out of date.
"""

import filecmp
import sys
import tempfile
from pathlib import Path

from varswap.paper.project import copy_inputs, run_workflow

COMMITTED = ("figures", "tables", "extensions")


def differences(kept: Path, rebuilt: Path) -> list[str]:
    def files(root: Path) -> set[Path]:
        paths = (path for folder in COMMITTED for path in (root / folder).rglob("[!.]*"))
        return {path.relative_to(root) for path in paths if path.is_file()}

    old, new = files(kept), files(rebuilt)
    changed = [p for p in old & new if not filecmp.cmp(kept / p, rebuilt / p, shallow=False)]
    return sorted(
        [f"{path}: differs from a fresh rebuild" for path in changed]
        + [f"{path}: missing" for path in new - old]
        + [f"{path}: no rule makes it" for path in old - new]
    )


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="varswap rebuild ") as name:
        folder = Path(name)
        copy_inputs(Path.cwd(), folder)
        if run_workflow(folder, ["all", "extensions", "--quiet", "rules", "progress", "host"]):
            sys.exit("The rebuild failed.")
        if problems := differences(Path.cwd(), folder):
            sys.exit("\n".join(problems))
    print("A rebuild in an empty folder gives the committed results, byte for byte.")


if __name__ == "__main__":
    main()
