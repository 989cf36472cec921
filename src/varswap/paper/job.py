"""What the workflow's scripts share: arguments, JSON files, and errors without a traceback."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from varswap.files.output import write_text


def run(main: Callable[..., None]) -> None:
    try:
        main(*sys.argv[1:])
    except ValueError as error:
        sys.exit(f"Error: {error}")


def load(path: str | Path) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))


def save(path: str | Path, data: Any) -> None:
    write_text(Path(path), json.dumps(data))


def load_all(paths: dict[str, str]) -> dict[str, Any]:
    return {name: load(path) for name, path in paths.items()}
