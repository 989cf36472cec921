"""The folder of `varswap market -o`. Nothing in it changes until every file is ready."""

import shutil
import warnings
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from varswap.files.output import replacing
from varswap.paper.project import project_root
from varswap.pipeline.market.study import Study
from varswap.pipeline.market.writing import write_tables

_STYLE = Path("config/style.mplstyle")


def write_folder(study: Study, folder: Path, chain: Path) -> list[Path]:
    with TemporaryDirectory() as scratch:
        write_tables(study, Path(scratch))
        _draw(study, Path(scratch))
        places = {ready: folder / ready.name for ready in Path(scratch).iterdir()}
        try:
            if any(place.exists() and place.samefile(chain) for place in places.values()):
                raise ValueError(f"{chain}: the output would overwrite the input")
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ValueError(f"{folder}: cannot make this folder: {error.strerror}") from None
        with ExitStack() as moves:
            for ready, place in places.items():
                shutil.copyfile(ready, moves.enter_context(replacing(place)))
    return list(places.values())


def _draw(study: Study, folder: Path) -> None:
    if not find_spec("matplotlib"):
        cure = "pip install matplotlib, or the `paper` extra"
        warnings.warn(f"no figures were drawn, since matplotlib is missing: {cure}", stacklevel=2)
        return
    from varswap.pipeline.market.drawing import write_figures

    write_figures(study, _STYLE if _STYLE.is_file() else project_root() / _STYLE, folder)
