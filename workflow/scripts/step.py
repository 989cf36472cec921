"""What every script shares: its command line, its warnings and its errors.

A script ends with `run(main)`. Each parameter of `main` is an argument of its command, and those
after the `*` are options. So `--help` works, and a command can be run by hand.
"""

import argparse
import gc
import inspect
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NewType, get_args, get_origin

from varswap.pipeline.runs.stamps import refuse_edits
from varswap.pipeline.warned import recording

# A file that people edit, and that no rule makes.
Source = NewType("Source", Path)

# Collecting garbage during imports and at exit would take a third of a short job's time.
gc.set_threshold(500_000)


def run(main: Callable[..., None]) -> None:
    sys.stderr.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    parameters = inspect.signature(main).parameters
    arguments = _parse(parameters.values())
    sources: list[Path] = []
    try:
        for name, value in arguments.items():
            values = value if isinstance(value, list) else [value]
            paths = [path for path in values if isinstance(path, Path)]
            if parameters[name].annotation in (Source, list[Source]):
                sources += paths
            else:  # Snakemake makes the folders of outputs, but a run by hand may lack them.
                for path in paths:
                    path.parent.mkdir(parents=True, exist_ok=True)
        with recording():
            main(**arguments)
        refuse_edits([*sources, *_imported_sources()])
    except (ValueError, OSError) as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit("Interrupted.")
    gc.freeze()


def _parse(parameters: Iterable[inspect.Parameter]) -> dict[str, Any]:
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    for parameter in parameters:
        kind, options = parameter.annotation, dict[str, Any]()
        if get_origin(kind) is list:
            kind, options["nargs"] = get_args(kind)[0], "*"
        options["type"] = kind if kind in (str, int) else Path
        if kind is bool:
            options = {"action": "store_true"}
        if parameter.kind is not parameter.KEYWORD_ONLY:
            parser.add_argument(parameter.name, **options)
            continue
        is_required = parameter.default is parameter.empty
        parser.add_argument(
            f"--{parameter.name.replace('_', '-')}", required=is_required, **options
        )
    return vars(parser.parse_args())


def _imported_sources() -> list[Path]:
    ours = (name for name in sys.modules if name.partition(".")[0] in ("varswap", "__main__"))
    files = (getattr(sys.modules[name], "__file__", None) for name in ours)
    return [Path(file) for file in files if file]
