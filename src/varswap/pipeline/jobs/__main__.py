"""Run one job.

    python -m varswap.pipeline.jobs MODULE:FUNCTION HASH JSON [--in=FOLDER] NAME=PATH...

The hash, of the code, only tells one command from another. The JSON is compressed and in base 64.
It holds the function's arguments, which are validated against its annotations.

Each NAME is one of the rule's inputs or outputs. The function gets those that it has a parameter
for: one path if the parameter is annotated `Path` or `Path | None`, and otherwise a list. If the
function returns a DataFrame, that is cached in the output named `result`.

FOLDER is a module's prefix. The job works there, so that it finds results at their usual paths.
"""

import gc
import sys

from varswap.pipeline.jobs.client import run_on_server

if __name__ == "__main__":
    status = run_on_server(sys.argv[1:])
    if status is None:
        from varswap.pipeline.jobs.running import GARBAGE_THRESHOLD, main

        gc.set_threshold(GARBAGE_THRESHOLD)
        main(*sys.argv[1:])
        gc.freeze()
    sys.exit(status)
