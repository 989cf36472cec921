"""Where our results go: into the working folder, or into the prefix of a module."""

from collections.abc import Iterable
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
