"""The commands of jobs, and the names of their cached results.

A result's name holds a hash of its spec and of the code that computes it.
"""

import base64
import json
import sys
import zlib
from collections.abc import Sequence
from typing import Any

from varswap.pipeline.jobs.fingerprint import digest, job_hash
from varswap.pipeline.specs import Spec


def command(function: str, **arguments: Spec | str) -> list[str]:
    """How to run `module:function`. The hash makes Snakemake rerun it when its code changes."""
    # Packed, because cmd.exe takes only 8,191 characters, and cannot be trusted with quotes.
    packed = base64.b64encode(zlib.compress(_json(arguments).encode())).decode()
    return [sys.executable, "-m", "varswap.pipeline.jobs", function, job_hash(function), packed]


def named_files(wildcards: object, input: Any, output: Any) -> list[str]:
    """A rule's files as words of its command, NAME=PATH. Snakemake fixes the parameters' names."""
    words = []
    for name, files in [*input.items(), *output.items()]:
        paths = files if isinstance(files, list) else [files]
        words += [f"{name}={path}" for path in paths]
    return words


class Cache:
    """The results that the config asks for. Each becomes a job of the rule that it names."""

    def __init__(self) -> None:
        self._jobs: dict[str, tuple[str, Spec]] = {}
        self._inputs: dict[str, Sequence[str]] = {}

    def add(
        self,
        rule: str,
        name: str,
        function: str,
        spec: Spec,
        suffix: str = "parquet",
        inputs: Sequence[str] = (),
    ) -> str:
        """The path of what `function` computes from `spec`, and from any other cached results."""
        result = f"{name}-{digest(function, job_hash(function), _json(spec), *inputs)}.{suffix}"
        self._jobs[result], self._inputs[result] = (function, spec), inputs
        return f"build/cache/{rule}/{result}"

    def inputs(self, result: str) -> Sequence[str]:
        return self._inputs.get(result, ())

    def command(self, result: str) -> list[str]:
        if result not in self._jobs:
            raise ValueError(f"{result} belongs to other parameters or other code")
        function, spec = self._jobs[result]
        return command(function, spec=spec)


def _json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"), default=lambda spec: spec.model_dump())
