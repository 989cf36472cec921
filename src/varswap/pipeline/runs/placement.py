"""Where our results go, and how a rule names a file that lies elsewhere."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from varswap.errors import InputError

RESULT_FOLDERS = ("build", "figures", "tables", "results", "report", "article", "extensions")


def common_prefix(moved: Iterable[str]) -> Path:
    """The one folder into which Snakemake has moved all of `RESULT_FOLDERS`."""
    folders = list(map(Path, moved))
    prefix = folders[0].parent
    if folders != [prefix / name for name in RESULT_FOLDERS]:
        raise InputError("varswap's results must stay together: use prefix:, not replace_prefix:")
    return prefix


def as_input(path: Path, folder: Path) -> str:
    """The path as a rule names it: from the folder of our results, if it lies inside that.

    Snakemake reads any braces in a path as a wildcard, so those are hidden behind a link in build/.
    """
    folder = folder.absolute()
    if path.is_relative_to(folder):
        path = path.relative_to(folder)
    for braced in (path, *path.parents):
        if "{" in braced.name:
            target = folder / braced
            name = hashlib.sha256(bytes(target)).hexdigest()[:8]
            link = Path("build", "links", name + "".join(target.suffixes).replace("{", ""))
            (folder / link.parent).mkdir(parents=True, exist_ok=True)
            with suppress(FileExistsError):
                (folder / link).symlink_to(target, target_is_directory=target.is_dir())
            return (link / path.relative_to(braced)).as_posix()
    return path.as_posix()
