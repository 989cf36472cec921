"""What `make` runs, on two cores and in an empty folder, beside the release's own build."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import best_seconds, release_environment, report

from varswap.paper.project import copy_inputs, project_root

COMPARISON = "make from an empty cache / the release's"
HELP = [Path(sys.executable).with_name("varswap"), "price", "--help"]


def build(folder: Path, environment: dict[str, str]) -> None:
    command = [sys.executable, "-m", "varswap.paper.build", "all", "--cores", "2", "--quiet"]
    subprocess.run(command, cwd=folder, env=environment, check=True)


def build_afresh(checkout: Path, parent: Path, environment: dict[str, str]) -> None:
    parent.mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=parent))
    copy_inputs(checkout, folder)
    build(folder, environment)


def main() -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # As the Makefile does.
    environment, release = dict(os.environ), release_environment(COMPARISON)
    with tempfile.TemporaryDirectory() as root:
        ours, theirs = Path(root, "ours"), Path(root, "release")
        tasks = {
            "everything": partial(build_afresh, project_root(), ours, environment),
            "nothing to do": lambda: build(next(ours.iterdir()), environment),
            "--help": partial(subprocess.run, HELP, capture_output=True, check=True),
        }
        if release:
            checkout = Path(release["PYTHONPATH"]).parent
            tasks["the release"] = partial(build_afresh, checkout, theirs, release)
        seconds = best_seconds(tasks, rounds=1)
    print(", ".join(f"{name} {time:.1f} s" for name, time in seconds.items()))
    report("varswap price --help, seconds", seconds["--help"], at_most=0.5)
    if release:
        report(COMPARISON, seconds["everything"] / seconds["the release"], at_most=1.5)


if __name__ == "__main__":
    main()
