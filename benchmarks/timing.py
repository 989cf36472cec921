"""Time rivals in turn, so that a busy machine slows them alike, and print their ratios."""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path


def best_seconds(tasks: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """The quickest of several runs of each task, after one run that warms it up."""
    best = dict.fromkeys(tasks, float("inf"))
    for task in tasks.values():
        task()
    for _ in range(rounds):
        for name, task in tasks.items():
            start = time.perf_counter()
            task()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def report(what: str, value: float, *, at_least: float = 0, at_most: float = float("inf")) -> None:
    target = f"at least {at_least:g}" if at_least else f"at most {at_most:g}"
    verdict = "met" if at_least <= value <= at_most else "MISSED"
    print(f"{what:<58}{value:8.2f}   target {target}: {verdict}")


def release_environment(what: str) -> dict[str, str] | None:
    """The variables under which this Python imports the checkout that RELEASE names.

    Without one, it says that the comparison `what` is skipped, and gives None.
    """
    if not os.environ.get("RELEASE"):
        print(f"{what:<58} skipped: give RELEASE=path, a checkout of the release")
        return None
    source = Path(os.environ["RELEASE"], "src").expanduser().resolve()
    if not (source / "varswap").is_dir():
        sys.exit(f"RELEASE is not a checkout of varswap: there is no folder {source / 'varswap'}")
    return {**os.environ, "PYTHONPATH": str(source)}
