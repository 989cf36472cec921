"""Run one job.

    python -m varswap.pipeline.jobs MODULE:FUNCTION HASH JSON [--in=FOLDER] INPUT... -- OUTPUT...

The hash, of the code, only tells one command from another. The JSON is compressed and in base 64.
It holds the function's arguments, which are validated against its annotations. A function
that takes `inputs` or `outputs` gets those paths. One that returns a DataFrame has it cached.
FOLDER is a module's prefix. The job works there, so that it finds results at their usual paths.
"""

import base64
import gc
import inspect
import json
import os
import pkgutil
import sys
import zlib
from pathlib import Path

from varswap.pipeline.jobs.warned import recording


@recording()
def run(name: str, options: str, *paths: str) -> None:
    function, arguments, split = pkgutil.resolve_name(name), json.loads(options), paths.index("--")
    files = {"inputs": paths[:split], "outputs": paths[split + 1 :]}
    parameters = inspect.signature(function).parameters
    wanted = {key: list(map(Path, files[key])) for key in files.keys() & parameters}
    # These imports wait until they are needed, since they would outlast a job that only copies.
    if arguments:
        from pydantic import validate_call

        function = validate_call(function)
    if (frame := function(**arguments, **wanted)) is not None:
        from varswap.pipeline.jobs.results import save_result

        save_result(frame, json.dumps(arguments["spec"]), Path(paths[-1]))


def enter(folder: str, paths: list[str]) -> list[str]:
    """Change to the folder, and give the paths as they are seen from there."""

    def from_folder(path: Path) -> str:
        return str(path.relative_to(folder) if path.is_relative_to(folder) else path.absolute())

    paths = [name if name == "--" else from_folder(Path(name)) for name in paths]
    os.chdir(folder)
    return paths


if __name__ == "__main__":
    # Collecting garbage during imports and at exit would take a third of a short job's time.
    gc.set_threshold(500_000)
    name, _, packed, *paths = sys.argv[1:]
    if paths[0].startswith("--in="):
        paths = enter(paths[0].removeprefix("--in="), paths[1:])
    sys.stderr.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    try:
        run(name, zlib.decompress(base64.b64decode(packed)).decode(), *paths)
    except ValueError as error:
        sys.exit(f"Error: {error}")
    gc.freeze()
