"""Draw in the project's own style, and save the same bytes on every processor."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO
from unittest.mock import patch

import matplotlib.style
from matplotlib.backends.backend_pdf import Verbatim, pdfRepr
from matplotlib.figure import Figure

from varswap.files.output import replacing
from varswap.pipeline.config.style import read_style

_UNDATED: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
}
# Of a point. Each marker is placed from the one before, so with fewer a long series would drift.
_PDF_DECIMALS = 5
_DECIMAL = re.compile(rb"-?\d+\.\d+|-0\b")


@contextmanager
def styled(style_file: Path) -> Iterator[None]:
    # Starting from the defaults shuts out any matplotlibrc of the user's.
    with matplotlib.style.context(["default", read_style(style_file)]):
        yield


def save_figure(figure: Figure, paths: Iterable[Path]) -> None:
    for path in paths:
        with replacing(path) as partial:
            save_as(figure, partial, path.suffix.removeprefix("."))


def save_as(figure: Figure, target: Path | BinaryIO, kind: str) -> None:
    # Lay out only once, so that every format has the same layout. While a figure has a layout
    # engine, even "none", matplotlib also draws it twice to save it.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        with matplotlib.rc_context(
            {"figure.autolayout": False, "figure.constrained_layout.use": False}
        ):
            figure.set_layout_engine(None)
    with patch("matplotlib.backends.backend_pdf.pdfRepr", _rounded_pdf_syntax):
        figure.savefig(target, format=kind, metadata=_UNDATED[kind])


def _rounded_pdf_syntax(item: object) -> bytes:
    """A number or a path as matplotlib writes it, but rounded. Text is left alone.

    matplotlib writes up to ten decimals, and has no setting for fewer. The last of them depends on
    the processor even if the data are rounded, because its transforms multiply matrices with BLAS.
    """
    written: bytes = pdfRepr(item)  # type: ignore[no-untyped-call]
    return _DECIMAL.sub(_rounded, written) if isinstance(item, float | Verbatim) else written


def _rounded(number: re.Match[bytes]) -> bytes:
    value = round(float(number[0]), _PDF_DECIMALS) + 0.0  # Adding zero turns -0 into 0.
    return (b"%.*f" % (_PDF_DECIMALS, value)).rstrip(b"0").rstrip(b".")
