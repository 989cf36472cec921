"""The content that each job last read and wrote. A clone's timestamps are arbitrary."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from varswap.files.output import write_text
from varswap.pipeline.jobs.fingerprint import digest

_WHOLE_UP_TO = 2**21  # Bytes. A larger file, such as a sweep, is known by its size and its start.


class Records:
    """A job is known by its outputs. Its recipe is its command and the content of its inputs."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder / "build" / "records"
        # Each file is read once, so an input that is edited during a run counts as changed.
        self._contents: dict[str, str | None] = {}

    def recipe(self, command: str, inputs: Sequence[str]) -> str:
        return digest(command, [(path, self._content(path)) for path in inputs])

    def save(self, recipe: str, outputs: Sequence[str]) -> None:
        self._contents |= {path: _read(Path(path)) for path in outputs}
        record = {"recipe": recipe, "outputs": {path: self._content(path) for path in outputs}}
        self._folder.mkdir(parents=True, exist_ok=True)
        write_text(self._folder / digest(outputs), json.dumps(record))

    def altered(self, recipe: str, outputs: Sequence[str]) -> list[str] | None:
        """The outputs that are no longer as this recipe left them; None if it did not make them."""
        try:
            record = json.loads((self._folder / digest(outputs)).read_bytes())
        except (OSError, ValueError):
            return None
        if record["recipe"] != recipe:
            return None
        return [path for path in outputs if record["outputs"][path] != self._content(path)]

    def _content(self, path: str) -> str | None:
        if path not in self._contents:
            self._contents[path] = _read(Path(path))
        return self._contents[path]


def _read(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return f"{path.stat().st_size}-{hashlib.sha256(file.read(_WHOLE_UP_TO)).hexdigest()[:16]}"
