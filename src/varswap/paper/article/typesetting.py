"""Typeset the article. The same inputs give the same bytes, in any folder and at any time."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typst

from varswap.files.output import replacing


@contextmanager
def _manuscript(files: Iterable[Path]) -> Iterator[Path]:
    """The main file, in a scratch folder where the text, results and figures lie side by side."""
    with tempfile.TemporaryDirectory(prefix="varswap article ") as folder:
        for path in files:
            shutil.copyfile(path, Path(folder, path.name))
        yield Path(folder, "main.typ")


def write_article(files: Iterable[Path], article: Path) -> None:
    """`files` are the text, the results and the figures."""
    with _manuscript(files) as main:
        try:
            pdf = typst.compile(str(main), format="pdf", ignore_system_fonts=True)
        except typst.TypstError as error:
            problem = error.diagnostic or error.message
            raise ValueError(f"Typst cannot set the article: {problem}") from None
    with replacing(article) as partial:
        partial.write_bytes(pdf)
