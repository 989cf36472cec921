"""The files of git's last commit, read without changing the repository or its working tree."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from varswap.errors import InputError

_REGULAR_FILE = b"100"  # How its mode starts. A link or a submodule holds no result itself.


def export_committed(folder: Path, places: Sequence[str], target: Path) -> str:
    """Copy what the commit holds in these subfolders. Return where any other file is, in words."""
    folder = folder.resolve()
    if not any((level / ".git").exists() for level in (folder, *folder.parents)):
        return "on disk (no git repository)"
    if not shutil.which("git"):
        return "on disk (git is not installed, so no commit was read)"
    if _git(folder, "rev-parse", "--revs-only", "HEAD"):  # Before the first commit, it is empty.
        listing = _git(folder, "ls-tree", "-r", "-z", "HEAD", "--", *places)
        for entry in listing.split(b"\0"):
            if entry.startswith(_REGULAR_FILE):
                name = os.fsdecode(entry.partition(b"\t")[2])
                (target / name).parent.mkdir(parents=True, exist_ok=True)
                # With the filters, a file in Git LFS is read, rather than its pointer.
                content = _git(folder, "cat-file", "--filters", f"HEAD:./{name}")
                (target / name).write_bytes(content)
    return "on disk (not committed)"


def _git(folder: Path, *arguments: str) -> bytes:
    done = subprocess.run(["git", *arguments], cwd=folder, capture_output=True)
    if done.returncode:
        reason = " ".join(done.stderr.decode(errors="replace").split())
        raise InputError(f"git cannot read the last commit: {reason}", source=str(folder))
    return done.stdout
