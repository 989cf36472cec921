"""A Jupyter kernel of this interpreter, apart from the user's own kernels and settings."""

import asyncio
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path
from typing import Any

import ipykernel_launcher
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

from varswap.files.text import read_text

_MAX_STYLE_BYTES = 1_000_000
_MAX_SOCKET_PATH = 100  # Bytes. The system allows 103 on macOS, and Jupyter adds a number.
_OPTIONS = [
    "--HistoryManager.enabled=False",
    "--InteractiveShell.colors=nocolor",
    "--InteractiveShell.xmode=Plain",
    "--InteractiveShellApp.exec_PYTHONSTARTUP=False",
]


class _ThisInterpreter(KernelSpecManager):
    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        launch = [sys.executable, "-m", ipykernel_launcher.__name__, "-f", "{connection_file}"]
        return KernelSpec(argv=launch + _OPTIONS, language="python")


@asynccontextmanager
async def running_kernel(style: Path) -> AsyncIterator[AsyncKernelManager]:
    """It draws in this style, and ends with the block, as do the processes that it started."""
    with _cancelled_on_sigterm(), tempfile.TemporaryDirectory(prefix="varswap-") as folder:
        scratch = Path(folder)
        manager = AsyncKernelManager(
            kernel_spec_manager=_ThisInterpreter(),
            connection_file=str(scratch / "kernel.json"),
            **_transport(scratch),
        )
        environment = _environment(scratch, style)
        finished = False
        try:
            await manager.start_kernel(env=environment, stdout=subprocess.DEVNULL)
            yield manager
            finished = True
        finally:
            if manager.has_kernel:
                # A kernel that is asked to end flushes its files; a hung one has to be killed.
                await manager.shutdown_kernel(now=not finished)


def _transport(scratch: Path) -> dict[str, Any]:
    """Sockets in a private folder, since two kernels that start at once can pick the same port."""
    sockets = scratch / "socket"
    if os.name == "posix" and len(bytes(sockets)) <= _MAX_SOCKET_PATH:
        return {"transport": "ipc", "ip": str(sockets)}
    return {"transport": "tcp"}


def _environment(scratch: Path, style: Path) -> dict[str, str]:
    settings = scratch / "matplotlibrc"
    settings.write_text(read_text(style, _MAX_STYLE_BYTES), encoding="utf-8")
    environment = os.environ | {
        "IPYTHONDIR": str(scratch),
        "MATPLOTLIBRC": str(settings),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    }
    if not os.access(os.path.expanduser("~"), os.W_OK):  # noqa: PTH111, as pathlib's can raise
        environment.setdefault("MPLCONFIGDIR", str(scratch))  # Or it would warn on the page.
    return environment


@contextmanager
def _cancelled_on_sigterm() -> Iterator[None]:
    """The kernel has a process group of its own, so a signal to ours does not reach it."""
    loop, task = asyncio.get_running_loop(), asyncio.current_task()
    assert task is not None
    before = signal.signal(signal.SIGTERM, lambda *_: loop.call_soon_threadsafe(task.cancel))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
