"""Run Snakemake behind one progress bar, and keep only its warnings and errors."""

import io
import logging
import re
import signal
import sys
import warnings
from contextlib import redirect_stderr, suppress
from dataclasses import dataclass, field
from pathlib import Path

import psutil
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

_LOG_LINES = 16
_ECHOES = ("Exiting because a job", "At least one job did not", "WorkflowError:\nAt least one job")
# Options that change how a build runs. Any other is taken to ask for Snakemake's own output.
_BUILD_OPTION = re.compile(
    r"-[cj](\d*|all)|-[CfFkqRtUO]|--(cores|jobs|keep-going|force|forceall|forcerun|until|omit-from"
    r"|quiet|rerun-incomplete|latency-wait|retries|executor|profile|workflow-profile"
    r"|touch|config|configfiles?)(=.*)?"
)


@dataclass
class Run:
    succeeded: bool = False
    interrupted: bool = False
    locked: bool = False
    refusal: str = ""  # Why the Snakefile stopped before any job.
    steps: int = 0
    outputs: set[str] = field(default_factory=set)  # Of the jobs that ran.
    warnings: list[str] = field(default_factory=list)
    failed_jobs: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def is_plain_build(arguments: list[str]) -> bool:
    return all(_BUILD_OPTION.fullmatch(word) for word in arguments if word.startswith("-"))


def run_aloud(arguments: list[str]) -> Run:
    """With all of Snakemake's own output."""
    return _Watcher(Progress(disable=True)).watch(arguments)


def run_quietly(arguments: list[str], show_progress: bool) -> Run:
    console = Console(file=sys.stderr)
    bar = Progress(
        *(BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()),
        TextColumn("{task.description}", markup=False),
        console=console,
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
        redirect_stderr=False,
        disable=not (show_progress and sys.stderr.isatty()),
    )
    with warnings.catch_warnings(record=True) as raised, redirect_stderr(io.StringIO()) as chatter:
        if not bar.disable:
            bar.start()
        try:
            run = _Watcher(bar).watch(arguments)
        finally:
            if not bar.disable:
                bar.stop()
    run.warnings[:0] = [f"Warning: {warning.message}" for warning in raised]
    # A mistake in an option is printed, not logged.
    if not (run.succeeded or run.refusal or run.errors or run.failed_jobs):
        run.errors = chatter.getvalue().splitlines()[-1:]
    return run


class _Watcher(logging.Filter):
    """A filter, because Snakemake removes every handler but its own."""

    def __init__(self, bar: Progress) -> None:
        super().__init__()
        self._run, self._bar, self._task = Run(), bar, bar.add_task("planning", total=None)
        self._logs: dict[int, list[str]] = {}

    def watch(self, arguments: list[str]) -> Run:
        signal.signal(signal.SIGINT, self._interrupt)
        try:
            # These imports take a second, in which Ctrl-C must work too.
            from snakemake.cli import main as snakemake
            from snakemake.logging import logger

            logger.addFilter(self)
            snakemake(arguments)
        except SystemExit as stop:
            self._run.succeeded = not stop.code and not self._run.interrupted
            if isinstance(stop.code, str):
                self._run.refusal = stop.code
        except KeyboardInterrupt:
            pass
        return self._run

    def filter(self, record: logging.LogRecord) -> bool:
        run, facts, event = self._run, vars(record), str(getattr(record, "event", ""))
        if event == "run_info" and "stats" in facts:
            self._bar.update(self._task, total=facts["stats"].get("total"))
        elif event == "job_info":
            self._logs[facts["jobid"]] = facts["log"]
            run.outputs.update(facts["output"])
            self._bar.update(self._task, description=facts["rule_name"].replace("_", " "))
        elif event == "job_finished":
            run.warnings += _warnings(self._logs.get(facts["job_id"], []))
        elif event == "progress":
            run.steps = facts["done"]
            self._bar.update(self._task, completed=facts["done"], total=facts["total"])
        elif event == "job_error":
            said = _lines(facts["log"]) or [facts["rule_msg"] or "It stopped without a message."]
            heading = f"The step {facts['rule_name']} failed. Its log is {', '.join(facts['log'])}"
            run.failed_jobs.append("\n".join([heading, *said[-_LOG_LINES:]]))
        elif facts.get("exception") == "LockException":
            run.locked = True
        elif facts.get("exception") == "FileNotFoundError":  # As for a mistyped --configfile.
            run.errors.append(str(record.msg).strip().splitlines()[-1])
        elif record.levelno >= logging.ERROR:
            message = str(record.msg)
            if not message.startswith(_ECHOES) and "CalledProcessError" not in message:
                run.errors.append(message)
        elif record.levelno == logging.WARNING:
            run.warnings.append(str(record.msg))
        return True

    def _interrupt(self, *_: object) -> None:
        # Only once: a second interrupt would stop Snakemake from removing its lock.
        if not self._run.interrupted:
            self._run.interrupted = True
            # Ctrl-C reaches the jobs too, but a signal to this process alone does not.
            for job in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    job.terminate()
            raise KeyboardInterrupt


def _warnings(logs: list[str]) -> list[str]:
    """Each with the name of its job, as in `three_halves: Warning for n = 26: ...`."""
    return [
        f"{Path(log).stem}: {line}"
        for log in logs
        for line in _lines([log])
        if line.startswith("Warning")
    ]


def _lines(logs: list[str]) -> list[str]:
    texts = (path.read_text("utf-8", "replace") for path in map(Path, logs) if path.is_file())
    return [line for text in texts for line in text.splitlines() if line.strip()]
