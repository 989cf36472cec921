"""Share work among the cores that the process may use."""

import math
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_VARIABLES = ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS")
_CGROUP = Path("/sys/fs/cgroup")
# A container's quota of processor time, then its period: in version 2 of cgroups, and in version 1.
_QUOTA_FILES = (("cpu.max",), ("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"))


def allowed_threads() -> int:
    """The least count that the environment asks for, or else a thread for each usable core.

    Snakemake and cluster schedulers give a job its share of the cores in OMP_NUM_THREADS.
    """
    # OpenMP allows a list, whose first count is for the outermost level.
    settings = (os.environ.get(name, "").split(",")[0].strip() for name in _VARIABLES)
    counts = [int(setting) for setting in settings if setting.isdecimal() and int(setting) > 0]
    return min(counts) if counts else _usable_cores()


def share_out(work: Callable[[int], None], items: range) -> None:
    """Call `work` on each item, in any order, on this thread and as many more as are allowed.

    No thread outlives the call, so a later fork inherits none. After an error or Ctrl-C, each
    thread finishes only the item that it has in hand.
    """
    waiting = iter(items)
    failures: list[BaseException] = []

    def take_items() -> None:
        try:
            for item in waiting:
                if failures:
                    return
                work(item)
        except BaseException as failure:
            failures.append(failure)

    helpers = []
    try:
        with suppress(RuntimeError):  # If the system refuses a thread, the others do its share.
            for _ in range(min(allowed_threads(), len(items)) - 1):
                # It is listed first, since Ctrl-C can come while `start` waits for it.
                helpers.append(threading.Thread(target=take_items))
                helpers[-1].start()
        take_items()
    except KeyboardInterrupt as interruption:
        failures.append(interruption)
    for helper in helpers:
        if helper.is_alive():
            helper.join()
    if failures:
        raise failures[0]


def _usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    cores = cores or 1
    for names in _QUOTA_FILES:
        with suppress(OSError, ValueError):  # No such file, or the quota is "max".
            text = " ".join((_CGROUP / name).read_text() for name in names)
            quota, period = map(int, text.split())
            if quota > 0:
                return min(cores, math.ceil(quota / period))
    return cores
