"""Name the files that an earlier config left behind."""

from collections.abc import Collection
from pathlib import Path

from varswap.files.names import first_few

_NAMED = 8


def warning_of_leftovers(folder: Path, made: Collection[str]) -> str | None:
    if left_behind := leftovers(folder, made):
        return f"Warning: no rule makes these any longer (kept): {some_of(left_behind)}"
    return None


def leftovers(folder: Path, made: Collection[str]) -> list[str]:
    """The files in `folder` that are not `made`. A folder of nothing else is named as one."""
    in_use = {folder} | {parent for name in made for parent in Path(name).parents}

    def search(path: Path) -> list[str]:
        if not path.is_dir():
            return [] if path.as_posix() in made else [path.as_posix()]
        if path in in_use:
            return [name for inner in path.glob("[!.]*") for name in search(inner)]
        files = [inner.as_posix() for inner in path.rglob("[!.]*") if inner.is_file()]
        return files if len(files) < 2 else [f"{path.as_posix()}/ ({len(files):,} files)"]

    return search(folder) if folder.is_dir() else []


def some_of(names: Collection[str]) -> str:
    """One line of bounded length."""
    shown = [name if name.isprintable() else ascii(name) for name in sorted(names)]
    return first_few(shown, _NAMED)
