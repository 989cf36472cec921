"""Call a job's function with the arguments and files that its command names."""

import base64
import inspect
import json
import os
import pkgutil
import sys
import zlib
from collections.abc import Callable
from pathlib import Path

from varswap.pipeline.jobs.warned import recording

Files = dict[str, list[Path]]

# Collecting garbage during imports and at exit would take a third of a short job's time.
GARBAGE_THRESHOLD = 500_000


@recording()
def run(name: str, options: str, /, **files: list[Path]) -> None:
    function, arguments = pkgutil.resolve_name(name), json.loads(options)
    paths = _paths_for(function, files)
    # These imports wait until they are needed, since they would outlast a job that only copies.
    if arguments:
        from pydantic import validate_call

        function = validate_call(function)
    frame = function(**arguments, **paths)
    if frame is not None:
        from varswap.pipeline.jobs.results import save_result

        (result,) = files["result"]
        save_result(frame, json.dumps(arguments["spec"]), result)


def _paths_for(function: Callable[..., object], files: Files) -> dict[str, Path | list[Path]]:
    parameters = inspect.signature(function).parameters
    paths: dict[str, Path | list[Path]] = {}
    for name in files.keys() & parameters:
        if parameters[name].annotation in (Path, Path | None):
            (paths[name],) = files[name]
        else:
            paths[name] = files[name]
    return paths


def _by_name(words: list[str]) -> Files:
    files: Files = {}
    for word in words:
        name, _, path = word.partition("=")
        files.setdefault(name, []).append(Path(path))
    return files


def _enter(folder: Path, files: Files) -> Files:
    """Change to the folder, and give the paths as they are seen from there."""

    def from_folder(path: Path) -> Path:
        return path.relative_to(folder) if path.is_relative_to(folder) else path.absolute()

    moved = {name: list(map(from_folder, paths)) for name, paths in files.items()}
    os.chdir(folder)
    return moved


def main(function: str, _code_hash: str, packed: str, *words: str) -> None:
    files = _by_name(list(words))
    for folder in files.pop("--in", []):
        files = _enter(folder, files)
    sys.stderr.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    try:
        run(function, zlib.decompress(base64.b64decode(packed)).decode(), **files)
    except ValueError as error:
        sys.exit(f"Error: {error}")
