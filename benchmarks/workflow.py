"""What `make` runs, on two cores and in an empty folder, beside the release's own build."""

import json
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


HESTON = {"v0": 0.04, "kappa": 2, "theta": 0.05, "gamma": 0.5, "rho": -0.7}
SECOND_FACTOR = {"w0": 0.01, "kappa_w": 0.3, "theta_w": 0.02, "gamma_w": 0.2, "rho_w": -0.4}
# Each model's parameters, and the most that its analysis may take, as a multiple of Heston's.
ANALYSED = {
    "heston": (HESTON, 1),
    "double_heston": (HESTON | SECOND_FACTOR, 2),
    "three_halves": ({"v0": 0.06, "kappa": 22.84, "theta": 0.218, "gamma": 8.56, "rho": -0.9}, 5),
    "rough_heston": (HESTON | {"hurst": 0.1}, 5),
    "garch": (HESTON | {"gamma": 1.2}, 5),
}


def build(folder: Path, environment: dict[str, str], *arguments: str) -> None:
    command = [sys.executable, "-m", "varswap.paper.build", *arguments, "--cores", "2", "--quiet"]
    subprocess.run(command, cwd=folder, env=environment, check=True)


def build_afresh(checkout: Path, parent: Path, environment: dict[str, str]) -> None:
    parent.mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=parent))
    copy_inputs(checkout, folder)
    build(folder, environment)


def time_analyses(root: Path) -> None:
    tasks = {}
    for model, (parameters, _) in ANALYSED.items():
        copy_inputs(project_root(), root / model)
        terms = {"model": model, **parameters, "maturity": 1}
        (root / model / "config/parameter_sets/mine.yaml").write_text(json.dumps(terms))
        tasks[model] = partial(build, root / model, dict(os.environ), "analyses", "--forceall")
    seconds = best_seconds(tasks, rounds=1)
    for model, (_, most) in list(ANALYSED.items())[1:]:
        report(
            f"the analysis of {model} / Heston's", seconds[model] / seconds["heston"], at_most=most
        )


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
        time_analyses(Path(root))
    print(", ".join(f"{name} {time:.1f} s" for name, time in seconds.items()))
    report("varswap price --help, seconds", seconds["--help"], at_most=0.5)
    if release:
        report(COMPARISON, seconds["everything"] / seconds["the release"], at_most=1.5)


if __name__ == "__main__":
    main()
