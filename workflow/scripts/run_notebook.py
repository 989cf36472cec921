"""Run one notebook in the folder that holds the results, and save it as a page."""

from contextlib import chdir
from pathlib import Path

from step import Source, run

from varswap.paper.report.notebook import run_notebook
from varswap.pipeline.runs.stamps import reached, refuse_edits


def main(
    notebook: Source, *, sources: list[Source], style: Source, folder: Path, html: Path
) -> None:
    """`sources` are the files of config that the notebook reads for itself."""
    files = [path if folder == Path() else path.absolute() for path in (notebook, style, html)]
    with chdir(folder):
        run_notebook(*files)
    # The kernel imports these in a process of its own.
    refuse_edits(reached(notebook).files)


if __name__ == "__main__":
    run(main)
