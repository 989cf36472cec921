"""Put a cached file in its place among the results."""

import shutil
from pathlib import Path

from varswap.files.output import replacing


def copy_result(source: Path, target: Path) -> None:
    with replacing(target) as partial:
        shutil.copyfile(source, partial)
