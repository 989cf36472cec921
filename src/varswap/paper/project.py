"""Run the workflow in any folder, from a checkout or from an installed wheel."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from varswap.errors import InputError
from varswap.files.output import replacing

FOLDER_VARIABLE = "VARSWAP_FOLDER"  # The working folder as the user named it, for messages.
# Each folder of inputs, and the names that tell a copy of ours from another workflow's folder.
_INPUTS = {
    "config": ("parameter_sets", "extensions.yaml"),
    "published": ("bernard_cui_figures.csv",),
}


def project_root() -> Path:
    """The folder that holds the Snakefile: shipped inside the wheel, or else the checkout."""
    shipped = Path(__file__).with_name("shipped")
    return shipped if shipped.is_dir() else Path(__file__).parents[3]


def input_path(name: str) -> Path:
    """A path in config/ or published/: in the working folder's copy, or else in the workflow's."""
    folder = Path(name).parts[0]
    has_copy = all(Path(folder, mark).exists() for mark in _INPUTS[folder])
    return Path(name) if has_copy else project_root() / name


def refuse_partial_copies() -> None:
    """Files that look like edits of our inputs must not be passed over in silence."""
    for folder in _INPUTS:
        if input_path(folder).resolve() == Path(folder).resolve():
            continue
        for ours in sorted((project_root() / folder).glob("[!.]*")):
            if ours.suffix != ".md" and (edited := Path(folder, ours.name)).exists():
                raise InputError(
                    f"{edited} would not be read, because {folder}/ is only part of a copy: "
                    f"`varswap reproduce {shlex.quote(str(Path.cwd()))}` adds the other files"
                )


def copy_inputs(source: Path, target: Path) -> None:
    """Copy the inputs that the target lacks; a file that is already there is the user's."""
    for folder in _INPUTS:
        for path in (source / folder).rglob("*"):
            copy = target / path.relative_to(source)
            if path.is_file() and not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                with replacing(copy) as partial:
                    shutil.copyfile(path, partial)


def run_workflow(folder: Path, arguments: Sequence[str], stdout: int | None = None) -> int:
    """Show progress and a summary or, with `--quiet`, only warnings and errors."""
    command = [sys.executable, "-m", "varswap.paper.build", *arguments]
    environment = os.environ | {FOLDER_VARIABLE: str(folder)}
    # A request to terminate is treated as Ctrl-C is, so that no build is left running.
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=stdout) as build:
        while build.returncode is None:
            try:
                build.wait()
            except KeyboardInterrupt:  # Let it stop its jobs and remove its lock.
                if os.name == "posix":
                    build.send_signal(signal.SIGINT)
    signal.signal(signal.SIGTERM, earlier)
    return build.returncode
