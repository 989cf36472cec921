"""Execute a notebook, and save it as a page that works offline."""

from pathlib import Path

import jupytext
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from varswap.files.output import write_text
from varswap.paper.report.rendering import page


def run_notebook(script: Path, html: Path) -> None:
    notebook = jupytext.read(script)
    # With no folders to search, the kernel is this Python, whatever else the user has installed.
    specs = KernelSpecManager(kernel_dirs=[])
    client = NotebookClient(notebook, AsyncKernelManager(kernel_spec_manager=specs), timeout=600)
    client.execute(cleanup_kc=True)
    exporter = HTMLExporter(template_name="basic")  # type: ignore[no-untyped-call]
    cells, _ = exporter.from_notebook_node(notebook)
    write_text(html, page("notebook.html", title=script.stem, cells=cells))
