"""What `make` and `varswap reproduce` run: `python -m varswap.paper.build TARGET... OPTION...`."""

import os
import shlex
import sys
import tempfile
from pathlib import Path

from varswap.paper.project import FOLDER_VARIABLE, project_root
from varswap.paper.summary import at_most, summary
from varswap.pipeline.runs.display import Run, is_plain_build, run_aloud, run_quietly
from varswap.pipeline.runs.placement import RESULT_FOLDERS

_INTERRUPTED = 130
_NO_LOCK = "Warning: Snakemake cannot lock a folder with { in its path, so run one build at a time."


def main(arguments: list[str]) -> int:
    folder = os.environ.get(FOLDER_VARIABLE)
    arguments = list(map(_as_the_rules_spell, arguments))
    command = [f"--snakefile={project_root() / 'Snakefile'}", *arguments]
    if "{" in str(Path.cwd()):
        print(_NO_LOCK, file=sys.stderr)
        command.insert(0, "--nolock")
    _find_room_for_caches()
    if is_plain_build(arguments):
        is_quiet = any(word.startswith(("-q", "--quiet")) for word in arguments)
        run = run_quietly(command, show_progress=not is_quiet)
        if run.succeeded and not is_quiet:
            print(*summary(run, command, Path(folder or "")), sep="\n", flush=True)
        said = at_most(5, _distinct(run.warnings)) + _errors(run)
    else:
        run, said = run_aloud(command), []
    for line in _distinct([*said, run.refusal, _advice(run, folder)]):
        print(line, file=sys.stderr)
    return _INTERRUPTED if run.interrupted else int(not run.succeeded)


def _as_the_rules_spell(word: str) -> str:
    """Rules know a result only by its path from the working folder."""
    path = Path(word)
    for folder in path.parents if path.is_absolute() else ():
        if folder.resolve() == Path.cwd() and path.relative_to(folder).parts[0] in RESULT_FOLDERS:
            return path.relative_to(folder).as_posix()
    return word


def _find_room_for_caches() -> None:
    """Snakemake and matplotlib keep theirs in the home folder, which may be unwritable."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    try:
        usual.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=usual).close()
    except OSError:
        spare = Path(".snakemake", "cache").absolute()
        os.environ["XDG_CACHE_HOME"] = str(spare)
        os.environ.setdefault("MPLCONFIGDIR", str(spare / "matplotlib"))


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
    sys.exit(main(sys.argv[1:]))
