"""What `make` and `varswap reproduce` run: `python -m varswap.paper.build TARGET... OPTION...`."""

import gc
import os
import shlex
import sys
from pathlib import Path

from varswap.paper.project import FOLDER_VARIABLE, project_root
from varswap.paper.summary import at_most, summary
from varswap.pipeline.jobs.running import GARBAGE_THRESHOLD
from varswap.pipeline.jobs.server import start_server
from varswap.pipeline.runs.display import Run, is_plain_build, run_aloud, run_quietly

_INTERRUPTED = 130
# In the order in which a whole build first needs them.
_LIBRARIES = (
    "pandas", "pyarrow.parquet", "pydantic.main", "sympy", "scipy.optimize", "matplotlib.figure",
    "jupytext", "nbconvert", "IPython",
)  # fmt: skip


def main(arguments: list[str]) -> int:
    folder = os.environ.get(FOLDER_VARIABLE)
    command = [f"--snakefile={project_root() / 'Snakefile'}", *arguments]
    if is_plain_build(arguments):
        if not Path("build/records").exists():
            # A first build is sure to have jobs, so their imports are made while Snakemake plans.
            start_server(*_LIBRARIES)
        is_quiet = any(word.startswith(("-q", "--quiet")) for word in arguments)
        run = run_quietly(command, show_progress=not is_quiet)
        if run.succeeded and not is_quiet:
            print(*summary(run, Path(folder or "")), sep="\n", flush=True)
        said = at_most(5, _distinct(run.warnings)) + _errors(run)
    else:
        run, said = run_aloud(command), []
    for line in _distinct([*said, run.refusal, _advice(run, folder)]):
        print(line, file=sys.stderr)
    return _INTERRUPTED if run.interrupted else int(not run.succeeded)


def _errors(run: Run) -> list[str]:
    if run.succeeded or run.interrupted or run.locked:
        return []
    return at_most(28, _distinct(run.failed_jobs + run.errors), "in .snakemake/log/")


def _advice(run: Run, folder: str | None) -> str:
    if run.interrupted:
        return "Interrupted. Finished steps are kept: run the same command to go on."
    if run.locked:
        resume = (
            shlex.join(["varswap", "reproduce", folder, "--resume"]) if folder else "make resume"
        )
        return (
            f"Another run has locked this folder. Wait for it or, if it was killed, run: {resume}"
        )
    return ""


def _distinct(texts: list[str]) -> list[str]:
    return list(dict.fromkeys(line for text in texts for line in text.splitlines() if line.strip()))


if __name__ == "__main__":
    gc.set_threshold(GARBAGE_THRESHOLD)
    status = main(sys.argv[1:])
    gc.freeze()
    sys.exit(status)
