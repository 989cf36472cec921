"""Rebuild a folder's results in an empty one, and compare: `python -m varswap.paper.verify`.

Snakemake never reads an output, so only this catches a stored result that is out of date.
"""

import filecmp
import re
import shutil
import sys
import tempfile
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError
from varswap.paper import moved_cells, moved_pictures
from varswap.paper.committed import export_committed
from varswap.paper.project import copy_inputs, project_root, run_workflow

COMPARED = ("figures", "tables", "extensions", "article", "results")
_COPIED = ("config", "published", "notebooks")
_LEFT_OUT = (*COMPARED, "report", "build", ".snakemake", ".git")
_OTHER_FOLDER = re.compile(r"-d.*|--dir.*")
_SHOWN = 3  # changes in each file
_PICTURES = {".png": moved_pictures.in_png, ".pdf": moved_pictures.in_pdf}


class _Compared(NamedTuple):
    where: str
    files: set[Path]
    problems: list[str]


def verify(folder: Path, arguments: Sequence[str] = ()) -> int:
    """Return an exit status. If `arguments` start with targets, only their files are compared."""
    if not folder.is_dir():
        raise InputError("there is no such folder to verify", source=str(folder))
    if option := next(filter(_OTHER_FOLDER.fullmatch, arguments), None):
        raise InputError(f"{option} cannot be used: the rebuild must be in an empty folder")
    with tempfile.TemporaryDirectory(prefix="varswap verify ") as name:
        committed = Path(name, "committed")
        where_on_disk = export_committed(folder, COMPARED, committed)
        tracked = _results_in(committed)
        kept = tracked | _results_in(folder)
        if not kept:
            places = ", ".join(f"{place}/" for place in COMPARED)
            raise InputError(f"nothing to compare: no file in {places}", source=str(folder))

        rebuilt = _folder_without_results(folder.resolve(), Path(name, "rebuilt"))
        has_targets = bool(arguments) and not arguments[0].startswith("-")
        targets = [] if has_targets else _targets_for(folder, kept)
        if status := run_workflow(rebuilt, [*targets, *arguments, "--quiet"]):
            _complain("The rebuild did not finish, so nothing was compared.")
            return status
        made = _results_in(rebuilt)
        if not made:
            raise InputError("nothing to compare: the rebuild made no figure, table or article")

        names = made if has_targets else made | kept
        if left_out := kept - names:
            print(f"Not compared, since the targets do not make them: {_count(left_out)}.")
        in_git, on_disk = names & tracked, names - tracked
        if edits := differences(committed, folder, in_git, absent="deleted"):
            _complain("Warning: the last commit is compared, not these changes on disk:", edits)
        return _report(
            _Compared("in git's last commit", in_git, differences(committed, rebuilt, in_git)),
            _Compared(where_on_disk, on_disk, differences(folder, rebuilt, on_disk)),
        )


def _report(*sources: _Compared) -> int:
    compared = " and ".join(f"{_count(part.files)} {part.where}" for part in sources if part.files)
    failed = [part for part in sources if part.problems]
    if not failed:
        print(f"A rebuild matches {compared}.")
        return 0
    for part in failed:
        _complain(f"The results {part.where} → a rebuild:", part.problems)
    count = sum(len(part.problems) for part in failed)
    _complain(f"Compared {compared}: {count:,} did not match within the tolerances.")
    _complain("If the rebuild is right, delete those, build again, and commit what git tracks.")
    return 1


def _complain(message: str, details: Sequence[str] = ()) -> None:
    print(message, *details, sep="\n  ", file=sys.stderr)


def _results_in(root: Path) -> set[Path]:
    """Hidden files, and all that is in hidden folders, belong to other programs."""

    def files(path: Path) -> set[Path]:
        if path.is_dir():
            return {file for inner in path.glob("[!.]*") for file in files(inner)}
        return {path.relative_to(root)} if path.is_file() else set()

    return {file for place in COMPARED for file in files(root / place)}


def _folder_without_results(folder: Path, scratch: Path) -> Path:
    """A stand-in for `folder`, with its inputs but no result and no cache.

    A set may name its chain, and a notebook its data, by any relative path, such as
    ../quotes/spx.csv. So the stand-in has the folder's own path below `scratch`, and at each level
    of that path there are links to whatever else is there.
    """
    stand_in = scratch / folder.relative_to(folder.anchor)
    stand_in.mkdir(parents=True)
    for name in _COPIED:
        if (folder / name).is_dir():
            shutil.copytree(folder / name, stand_in / name, symlinks=True)
    copy_inputs(project_root(), stand_in)
    for level in (folder, *folder.parents):
        with suppress(PermissionError):  # A folder above ours need not let us list it.
            for path in level.iterdir():
                link = scratch / path.relative_to(folder.anchor)
                if not link.exists() and not (level == folder and path.name in _LEFT_OUT):
                    link.symlink_to(path)
    return stand_in


def _targets_for(folder: Path, kept: Collection[Path]) -> list[str]:
    """`all`, and whatever else was built here that `all` leaves out."""
    targets = ["all"]
    is_checkout = folder.samefile(project_root())
    if is_checkout or any(path.parts[0] == "extensions" for path in kept):
        targets.append("extensions")
    for file in sorted(folder.glob("config/parameter_sets/*.[yY]*[lL]")):
        results = Path("results", file.stem)
        if any(path.is_relative_to(results) for path in kept):
            targets.append(f"analysis_{file.stem}")
        sweeps = [results / "sweep.csv", results / "sweep.parquet"]
        if all(sweep in kept for sweep in sweeps):
            targets += [sweep.as_posix() for sweep in sweeps]
    return targets


def differences(
    kept: Path,
    rebuilt: Path,
    names: Collection[Path] | None = None,
    absent: str = "no rule makes it",
) -> list[str]:
    """One entry for each file that differs beyond its tolerance, or that one folder lacks."""
    entries = []
    for name in sorted(_results_in(kept) | _results_in(rebuilt) if names is None else names):
        if not (kept / name).is_file():
            entries.append(f"{name}: missing")
        elif not (rebuilt / name).is_file():
            entries.append(f"{name}: {absent}")
        elif changes := _changes(kept, rebuilt, name):
            rest = [f"and {len(changes) - _SHOWN:,} more"] if len(changes) > _SHOWN else []
            entries.append(f"{name}: " + "\n    ".join(changes[:_SHOWN] + rest))
    return entries


def _changes(kept: Path, rebuilt: Path, name: Path) -> list[str]:
    old, new = kept / name, rebuilt / name
    is_fitted = rebuilt.joinpath(*name.parts[:2], "market.json").is_file()
    tolerance = moved_cells.FITTED if is_fitted else moved_cells.COMPUTED
    try:
        if filecmp.cmp(old, new, shallow=False):
            return []
        if name.suffix in _PICTURES:
            return _PICTURES[name.suffix](old, new)
        if name.suffix in (".csv", ".parquet"):
            return moved_cells.in_table(old, new, tolerance)
        return moved_cells.in_text(old, new, tolerance)
    except (OSError, ValueError) as error:
        return [f"cannot be read ({error})"]


def _count(files: Collection[Path]) -> str:
    return "1 file" if len(files) == 1 else f"{len(files):,} files"


def main(arguments: Sequence[str]) -> None:
    try:
        sys.exit(verify(Path.cwd(), arguments))
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main(sys.argv[1:])
