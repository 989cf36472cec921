"""Execute a notebook, and save it as a page that works offline."""

from pathlib import Path

import jupytext
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from varswap.files.output import write_text
from varswap.paper import job
from varswap.paper.report import page


def main(source: str, output: str) -> None:
    notebook = jupytext.read(source)
    # With no folders to search, the kernel is this Python, whatever else the user has installed.
    specs = KernelSpecManager(kernel_dirs=[])
    client = NotebookClient(notebook, AsyncKernelManager(kernel_spec_manager=specs), timeout=600)
    client.execute(cleanup_kc=True)
    cells, _ = HTMLExporter(template_name="basic").from_notebook_node(notebook)
    write_text(Path(output), page("notebook.html", title=Path(source).stem, cells=cells))


job.run(main)
