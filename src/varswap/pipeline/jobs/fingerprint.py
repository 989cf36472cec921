"""Content hashes that key the cache. Snakemake itself never sees an edit to an imported module."""

import ast
import functools
import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).parents[2]
_RUNNER = Path(__file__).with_name("__main__.py")
_LIBRARIES = {"matplotlib", "mpmath", "numba", "numpy", "pandas", "pyarrow", "scipy", "sympy"}


class Code(NamedTuple):
    files: set[Path]
    libraries: set[str]


def digest(*data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:16]


def file_hash(path: Path) -> str | None:
    """The hash of the whole content, or None if this is no regular file that can be read."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


@functools.cache
def job_hash(function: str) -> str:
    """The hash of the code that runs `module:function`."""
    return code_hash(_RUNNER, *_files(function.partition(":")[0]))


def code_hash(*scripts: Path) -> str:
    """A hash of the scripts, the modules of ours that they reach, and their libraries' versions."""
    files, libraries = reached(*scripts)
    # Sorted by content, so that the hash does not depend on where the code is installed.
    sources = sorted(map(_source_hash, files))
    return digest(sources, [_version(library) for library in sorted(libraries)])


def reached(*scripts: Path) -> Code:
    code, waiting = Code(set(scripts), set()), list(scripts)
    while waiting:
        for module in _imports(waiting.pop()):
            code.libraries.update(_LIBRARIES & {module.partition(".")[0]})
            waiting += _files(module) - code.files
            code.files.update(_files(module))
    return code


@functools.cache
def _source_hash(file: Path) -> str:
    return digest(file.read_text(encoding="utf-8"))


@functools.cache
def _version(library: str) -> str:
    return metadata.version(library)


@functools.cache
def _files(module: str) -> frozenset[Path]:
    """Our files that importing the module runs: its own, and those of the packages above it."""
    top, *rest = module.split(".")
    if top != "varswap":
        return frozenset()
    stems = [_PACKAGE.joinpath(*rest[:depth]) for depth in range(len(rest) + 1)]
    files = [stem / "__init__.py" for stem in stems] + [s.with_suffix(".py") for s in stems[1:]]
    return frozenset(file for file in files if file.is_file())


@functools.cache
def _imports(file: Path) -> set[str]:
    """The modules that a file imports. Of the lazy public API, only the names used count."""
    tree = ast.parse(file.read_bytes(), str(file))
    modules: set[str] = set()
    aliases: set[str] = set()  # The file's names for the package.
    for node in _statements(tree):
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
            ours = [alias for alias in node.names if alias.name.partition(".")[0] == "varswap"]
            aliases |= {"varswap" for alias in ours if not alias.asname}
            aliases |= {alias.asname for alias in ours if alias.asname and alias.name == "varswap"}
        elif isinstance(node, ast.ImportFrom):
            parent = node.module or ""
            if node.level:
                package = file.parents[node.level - 1].relative_to(_PACKAGE.parent)
                parent = ".".join([*package.parts, parent]).rstrip(".")
            modules |= {f"{parent}.{alias.name}" for alias in node.names}
    nodes = list(ast.walk(tree)) if aliases else []
    attributes = {node.value: node.attr for node in nodes if isinstance(node, ast.Attribute)}
    for node in nodes:
        if isinstance(node, ast.Name) and node.id in aliases:
            modules.add(f"varswap.{attributes.get(node, '*')}")
    if "varswap.*" in modules:  # As in getattr(vs, name), any name may be meant.
        modules |= _public().keys()
    return {_public().get(module, module) for module in modules}


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """At any depth. Leaving out the expressions, which cannot import, saves most of a walk."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.stmt | ast.ExceptHandler | ast.match_case):
            yield child
            yield from _statements(child)


@functools.cache
def _public() -> dict[str, str]:
    """Where each public name is defined."""
    return {
        f"varswap.{alias.asname or alias.name}": f"varswap.{node.module or alias.name}"
        for node in ast.parse((_PACKAGE / "__init__.pyi").read_bytes()).body
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
