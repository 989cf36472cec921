"""Draw in the project's own style, and save the same bytes every time."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import matplotlib.style
from matplotlib.figure import Figure

from varswap.files.output import replacing
from varswap.pipeline.config.style import read_style

_UNDATED: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
}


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
    figure.savefig(target, format=kind, metadata=_UNDATED[kind])
