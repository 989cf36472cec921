"""Execute a notebook on a Jupyter kernel, and save it as a page that works offline."""

import asyncio
import logging
import signal
import sys
from pathlib import Path

import jupytext
import yaml
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from varswap.errors import InputError
from varswap.files.output import write_text
from varswap.paper.notebooks import notebook_text, read_declaration
from varswap.paper.report.kernel import running_kernel
from varswap.paper.report.rendering import page

# nbclient logs each failure before it raises it, and our own message says more.
_SILENT = logging.Logger(__name__, logging.CRITICAL)


def run_notebook(script: Path, style: Path, html: Path) -> None:
    time_limit = read_declaration(script).time_limit
    notebook = _read(script)
    try:
        asyncio.run(_execute(notebook, script, style, time_limit))
    except asyncio.CancelledError:
        sys.exit(128 + signal.SIGTERM)
    notebook.cells = [cell for cell in notebook.cells if not _is_header(cell)]
    for index, cell in enumerate(notebook.cells):
        cell.id = str(index)  # Jupytext's are random, and would make each run's page differ.
    exporter = HTMLExporter(template_name="basic")  # type: ignore[no-untyped-call]
    cells, _ = exporter.from_notebook_node(notebook)
    write_text(html, page("notebook.html", title=script.stem, cells=cells))


def _read(script: Path) -> NotebookNode:
    try:
        return jupytext.reads(notebook_text(script), fmt="py")
    except yaml.YAMLError as error:
        raise InputError(f"its header is not YAML: {error}", source=str(script)) from None


def _is_header(cell: NotebookNode) -> bool:
    return cell.cell_type == "raw" and cell.source.startswith("---")


async def _execute(notebook: NotebookNode, script: Path, style: Path, time_limit: int) -> None:
    async with running_kernel(style) as kernel:
        client = NotebookClient(
            notebook, km=kernel, timeout=time_limit, coalesce_streams=True, log=_SILENT
        )
        connection = await client.async_start_new_kernel_client()
        try:
            for index in range(len(notebook.cells)):
                await _run_cell(client, index, script)
        finally:
            connection.stop_channels()


async def _run_cell(client: NotebookClient, index: int, script: Path) -> None:
    cell = client.nb.cells[index]
    number = client.code_cells_executed + 1  # As Jupyter numbers it, when all cells are run.
    try:
        await client.async_execute_cell(cell, index, execution_count=number)
        return
    except CellTimeoutError:
        problem = (
            f"did not finish in {client.timeout} s. "
            "To allow more, set `time_limit` in the header: see docs/notebooks.md"
        )
    except DeadKernelError:
        if (task := asyncio.current_task()) and task.cancelling():
            raise asyncio.CancelledError from None  # nbclient takes a signal for a dead kernel.
        problem = "ended the kernel, perhaps for lack of memory"
    except CellExecutionError as error:
        tracebacks = (output.traceback for output in cell.outputs if output.output_type == "error")
        traceback = "\n".join(line.rstrip() for lines in tracebacks for line in lines)
        problem = f"failed with {error.ename}: {error.evalue}\n{traceback}"
    first_line = cell.source.strip().splitlines()[0]
    raise InputError(f"cell {number} (`{first_line}`) {problem}", source=str(script))
