"""Execute a notebook, and save it as a page that works offline.

Its cells run in this process, since a Jupyter kernel would import every library again.
"""

import sys
from pathlib import Path
from typing import Any

import jupytext
import matplotlib
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from nbconvert import HTMLExporter
from nbformat import v4
from traitlets.config import Config

from varswap.files.output import write_text
from varswap.paper.report.rendering import page


def run_notebook(script: Path, html: Path) -> None:
    notebook = jupytext.read(script)
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    matplotlib.use("module://matplotlib_inline.backend_inline")
    code_cells = (cell for cell in notebook.cells if cell.cell_type == "code")
    for count, cell in enumerate(code_cells, start=1):
        cell.execution_count, cell.outputs = count, _outputs(shell, cell.source)
    exporter = HTMLExporter(template_name="basic")  # type: ignore[no-untyped-call]
    cells, _ = exporter.from_notebook_node(notebook)
    write_text(html, page("notebook.html", title=script.stem, cells=cells))


def _outputs(shell: Any, source: str) -> list[Any]:
    """What the cell prints, and then what it displays."""
    with capture_output() as captured:
        shell.display_trap.hook = sys.displayhook  # To capture the value of the last line too.
        result = shell.run_cell(source)
    result.raise_error()
    new_output: Any = v4.new_output  # It has no annotations.
    streams = {"stdout": captured.stdout, "stderr": captured.stderr}
    printed = [new_output("stream", name=name, text=text) for name, text in streams.items() if text]
    displayed = [
        new_output("display_data", output.data, metadata=output.metadata)
        for output in captured.outputs
    ]
    return printed + displayed
