"""Hand a job to the run's server, if it has one. Every job imports this, so it imports little."""

import json
import os
import socket
import sys

SERVER_VARIABLE = "VARSWAP_JOB_SERVER"  # The folder of the server's socket.
STREAMS = (1, 2)  # Standard output and standard error.
_INTERRUPTED = 130


def socket_path(folder: str) -> str:
    """Named for the process group. A job that a cluster starts has another, and so finds none."""
    return f"{folder}/{os.getpgrp()}"


def run_on_server(arguments: list[str]) -> int | None:
    """The job's exit status, or None if no server can be reached."""
    if SERVER_VARIABLE not in os.environ:
        return None
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(socket_path(os.environ[SERVER_VARIABLE]))
        except OSError:
            return None
        folder = os.getcwd()  # noqa: PTH109 (pathlib is slow to import)
        request = {"arguments": arguments, "folder": folder, "environment": dict(os.environ)}
        try:
            socket.send_fds(connection, [b"\0"], STREAMS)
            connection.sendall(json.dumps(request).encode() + b"\n")
            status = connection.recv(1)
        except ConnectionError:
            status = b""
        except KeyboardInterrupt:
            return _INTERRUPTED
    if not status:
        sys.exit("Error: the job's process was killed, perhaps for want of memory.")
    return status[0]
