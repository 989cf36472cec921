"""Content hashes that key the cache. Snakemake itself never sees an edit to an imported module."""

import ast
import functools
import hashlib
import json
from importlib import metadata
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = {"matplotlib", "mpmath", "numba", "numpy", "scipy", "sympy"}


def digest(*data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:16]


@functools.cache
def code_hash(script: Path) -> str:
    """A hash of a script, the modules of ours that it reaches, and their libraries' versions."""
    files, libraries, waiting = {script}, set(), [script]
    while waiting:
        for module in _imports(waiting.pop()):
            top, *rest = module.split(".")
            if top in _LIBRARIES:
                libraries.add(top)
            elif top == "varswap":
                stem = _PACKAGE.joinpath(*rest)
                for file in (
                    stem / "__init__.pyi",
                    stem / "__init__.py",
                    stem.parent / f"{stem.name}.py",
                ):
                    if file not in files and file.is_file():
                        files.add(file)
                        waiting.append(file)
    # Sorted by content, so that the hash does not depend on where the code is installed.
    sources = sorted(file.read_text(encoding="utf-8") for file in files)
    return digest(sources, [_version(library) for library in sorted(libraries)])


@functools.cache
def _version(library: str) -> str:
    return metadata.version(library)


@functools.cache
def _imports(file: Path) -> list[str]:
    modules = []
    for node in ast.walk(ast.parse(file.read_bytes(), str(file))):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            module = f"varswap.{node.module}" if node.level else node.module
            modules += [module, *(f"{module}.{alias.name}" for alias in node.names)]
    return modules
