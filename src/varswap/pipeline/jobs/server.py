"""One process that imports what a run's jobs need, and forks a copy of itself for each job.

Importing matplotlib or pandas takes longer than most jobs do. The server runs no job itself, so no
job sees what another has done. It stops when its standard input closes, as when Snakemake ends.
"""

import atexit
import gc
import io
import json
import os
import pkgutil
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from contextlib import suppress
from typing import Any, NoReturn

from varswap.pipeline.jobs.client import SERVER_VARIABLE, STREAMS, socket_path
from varswap.pipeline.jobs.running import GARBAGE_THRESHOLD, main

# Libraries read these as they load. Snakemake sets them too, but only for a job's own process.
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")}
# Every job that takes a spec or reads a cached result needs these.
_COMMON = ("pydantic:validate_call", "varswap.pipeline.jobs.results")
_servers: list["subprocess.Popen[bytes]"] = []  # This process starts at most one.


def start_server(*libraries: str) -> None:
    """Start it, and tell later jobs where it is. Without it, each job imports for itself.

    It imports the libraries while it has nothing else to do.
    """
    if _servers:
        return
    if sys.platform != "linux":  # macOS's libraries do not survive a fork, and Windows has none.
        return
    folder = tempfile.mkdtemp(prefix="varswap-")  # Only this user can enter it.
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(socket_path(folder))
        except OSError:  # The path is too long, or the file system has no sockets.
            shutil.rmtree(folder)
            return
        listener.listen()
        server = subprocess.Popen(
            [sys.executable, "-m", __name__, str(listener.fileno()), folder, *libraries],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
            env=os.environ | _ONE_THREAD,
        )
    os.environ[SERVER_VARIABLE] = folder
    _servers.append(server)
    atexit.register(server.communicate)  # This closes its input, and waits for it.


def _serve(listener: socket.socket, libraries: list[str]) -> None:
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C stops a job by stopping its client.
    gc.set_threshold(GARBAGE_THRESHOLD)
    while True:
        ready, _, _ = select.select([listener, sys.stdin], [], [], 0 if libraries else None)
        if sys.stdin in ready:
            break
        if ready:
            _fork_job(listener)
        else:
            _load(libraries.pop(0))
        _collect_finished_jobs(os.WNOHANG)
    listener.close()
    _collect_finished_jobs(0)


def _fork_job(listener: socket.socket) -> None:
    connection, _ = listener.accept()
    with connection, connection.makefile("rb") as reader:
        _, streams, *_ = socket.recv_fds(connection, 1, len(STREAMS))
        line = reader.readline()
        if line.endswith(b"\n"):  # Otherwise the job was stopped as it started.
            request = json.loads(line)
            _load(*_COMMON, request["arguments"][0])
            if os.fork() == 0:
                listener.close()
                _become_job(request, streams, connection)
        for stream in streams:
            os.close(stream)


def _collect_finished_jobs(wait_options: int) -> None:
    with suppress(ChildProcessError):  # None is left.
        while os.waitpid(-1, wait_options)[0]:
            pass


def _load(*names: str) -> None:
    could_draw = "matplotlib.figure" in sys.modules
    with suppress(Exception):  # The job will meet the same error, and report it in its log.
        for name in names:
            pkgutil.resolve_name(name)
        if "matplotlib.figure" in sys.modules and not could_draw:
            _draw_a_first_figure()
    gc.freeze()  # A job that examined these objects would have to copy their memory.


def _draw_a_first_figure() -> None:
    """Matplotlib loads its backends and builds its parser of mathematics on first use."""
    figure = sys.modules["matplotlib.figure"].Figure(figsize=(1, 1))
    figure.text(0, 0, "$x$")
    with sys.modules["matplotlib"].rc_context({"pdf.fonttype": 42}):
        for kind in ("pdf", "png"):
            figure.savefig(io.BytesIO(), format=kind)


def _become_job(request: dict[str, Any], streams: list[int], client: socket.socket) -> NoReturn:
    """Take the client's place, run its job, and send it the exit status."""
    status = 1
    try:
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the job cleans up.
        threading.Thread(target=_stop_with, args=[client], daemon=True).start()
        for theirs, ours in zip(streams, STREAMS, strict=True):
            os.dup2(theirs, ours)
        sys.stdout, sys.stderr = (os.fdopen(stream, "w", buffering=1) for stream in STREAMS)
        os.chdir(request["folder"])
        os.environ.clear()
        os.environ.update(request["environment"])
        main(*request["arguments"])
        status = 0
    except SystemExit as stop:
        print(stop.code, file=sys.stderr)
    except Exception:
        traceback.print_exc()
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            client.sendall(bytes([status]))
        os._exit(status)


def _stop_with(client: socket.socket) -> None:
    """A job must not outlive its client, which is the process that Snakemake knows."""
    with suppress(OSError):
        client.recv(1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    descriptor, socket_folder, *expected = sys.argv[1:]
    try:
        _serve(socket.socket(fileno=int(descriptor)), expected)
    finally:
        shutil.rmtree(socket_folder, ignore_errors=True)
