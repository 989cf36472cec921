"""Join the parts of a sweep under one header."""

import shutil
from pathlib import Path

from varswap.files.output import replacing
from varswap.paper import job


def main(output: str, *parts: str) -> None:
    with replacing(Path(output)) as partial, partial.open("wb") as joined:
        for index, name in enumerate(parts):
            with Path(name).open("rb") as part:
                if index:
                    part.readline()
                shutil.copyfileobj(part, joined)


job.run(main)
