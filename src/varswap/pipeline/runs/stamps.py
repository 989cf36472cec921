"""Code stamps, through which Snakemake sees an edit to an imported module or a new library.

A script's stamp lists the hash of each source of ours that it reaches, and the version of each
library that those need. Rules take it as an input.
"""

import ast
import functools
import hashlib
import os
import platform
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from varswap.errors import InputError
from varswap.files.output import write_text

_PACKAGE = Path(__file__).parents[2]
_PLANNED_AT = "VARSWAP_PLANNED_AT"  # Jobs inherit this variable from Snakemake.
# The libraries that are not named as their modules are.
_DISTRIBUTIONS = {
    "dateutil": "python-dateutil",
    "ipykernel_launcher": "ipykernel",
    "yaml": "pyyaml",
}


class Code(NamedTuple):
    files: set[Path]
    libraries: set[str]


def write_stamp(path: Path, *sources: Path) -> None:
    """`sources` are scripts, and any templates that they read."""
    files, libraries = reached(*sources)
    lines = [f"Python {platform.python_version()}", *_versions(libraries)]
    lines += sorted(f"{_name(file)} {_source_hash(file)}" for file in files)
    write_if_changed(path, "".join(f"{line}\n" for line in lines))


def write_if_changed(path: Path, text: str) -> None:
    """An unchanged file keeps its date, so Snakemake reruns nothing."""
    if not (path.is_file() and path.read_bytes() == text.encode()):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_text(path, text)


def note_start_of_planning() -> None:
    os.environ[_PLANNED_AT] = str(time.time())


def refuse_edits(sources: Iterable[Path]) -> None:
    """A job's last act. Snakemake records what it saw as it planned, and the job must match it."""
    if _PLANNED_AT not in os.environ:
        return  # The script is run by hand.
    planned_at = float(os.environ[_PLANNED_AT])
    for source in sources:
        # The workflow itself writes a fitted set, and any set from --configfile.
        if source.parts[-4:-2] == ("build", "config"):
            continue
        about = source.stat()
        times = about.st_mtime, about.st_ctime  # A file that was moved in keeps its mtime.
        if any(planned_at < changed_at <= time.time() for changed_at in times):
            raise InputError("it changed during the build; build again", source=str(source))


def file_hash(path: Path) -> str | None:
    """The hash of the content, or None if this is no regular file that can be read."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()[:16]
    return None


_source_hash = functools.cache(file_hash)


def reached(*sources: Path) -> Code:
    code = Code(set(sources), set())
    waiting = [source for source in sources if source.suffix == ".py"]
    while waiting:
        for module in _imports(waiting.pop()):
            code.libraries.add(module.partition(".")[0])
            waiting += _files(module) - code.files
            code.files.update(_files(module))
    return Code(code.files, code.libraries - {"varswap", *sys.stdlib_module_names})


def _name(file: Path) -> str:
    """It does not depend on where the code is installed."""
    is_module = file.is_relative_to(_PACKAGE) and "shipped" not in file.relative_to(_PACKAGE).parts
    return file.relative_to(_PACKAGE.parent).as_posix() if is_module else file.name


def _versions(libraries: Iterable[str]) -> list[str]:
    """Of these libraries, and of those that they require in turn."""
    found: dict[str, _Installed | None] = {}
    waiting = [_DISTRIBUTIONS.get(library, library) for library in libraries]
    while waiting:
        name = waiting.pop().lower().replace("_", "-")
        if name not in found:
            found[name] = installed = _installed(name)
            waiting += installed.requires if installed else []
    return sorted(f"{name} {installed.version}" for name, installed in found.items() if installed)


class _Installed(NamedTuple):
    version: str
    requires: list[str]


@functools.cache
def _installed(name: str) -> _Installed | None:
    try:
        about = metadata.metadata(name)
    except (metadata.PackageNotFoundError, ValueError):
        return None
    always = [line for line in about.get_all("Requires-Dist", []) if "extra ==" not in line]
    return _Installed(about["Version"], [re.split(r"[^\w.-]", line)[0] for line in always])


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
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):  # Only the jobs that run this file need fail.
        return set()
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
            if node.level and file.is_relative_to(_PACKAGE):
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
