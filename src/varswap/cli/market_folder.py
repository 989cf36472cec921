"""The folder of `varswap market -o`. Nothing in it changes until every file is ready."""

import shutil
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from varswap.errors import InputError, warn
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
                raise InputError("the output would overwrite the input", source=str(chain))
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"cannot make this folder: {error.strerror}"
            raise InputError(cause, source=str(folder)) from None
        with ExitStack() as moves:
            for ready, place in places.items():
                shutil.copyfile(ready, moves.enter_context(replacing(place)))
    return list(places.values())


def _draw(study: Study, folder: Path) -> None:
    if not find_spec("matplotlib"):
        remedy = "pip install matplotlib, or the `paper` extra"
        warn(UserWarning(f"no figures were drawn, since matplotlib is missing; {remedy}"))
        return
    from varswap.pipeline.market.drawing import write_figures

    write_figures(study, _STYLE if _STYLE.is_file() else project_root() / _STYLE, folder)
