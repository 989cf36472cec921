"""The parameter sets in config/, and how any file there is found."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from varswap.errors import InputError, Problem, warn
from varswap.files.yaml import read_yaml, validate
from varswap.parameters.names import canonical
from varswap.parameters.units import slips
from varswap.pipeline.config.markets import MarketSet
from varswap.pipeline.config.places import located
from varswap.pipeline.config.schema import ParameterSet
from varswap.pipeline.settings import model_of
from varswap.pipeline.specs import Setting


class Entry(NamedTuple):
    """A parameter set or a figure, before it is validated."""

    name: str
    data: dict[str, Any]
    place: str  # Where it was written, for messages.
    folder: Path  # Where a file that it names is sought first.
    file: Path  # What the jobs read.


class ParameterSets:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self.entries = {entry.name: entry for entry in entries}
        self.terms: dict[str, ParameterSet] = {}
        self.markets: dict[str, MarketSet] = {}
        for name, entry in self.entries.items():
            if "market" in map(canonical, entry.data):
                self.markets[name] = validate(MarketSet, entry.data, entry.place)
                continue
            self.terms[name] = validate(ParameterSet, entry.data, entry.place)
            with located(entry.place):
                model_of(self.setting(name))

    def setting(self, name: str | None) -> Setting:
        folder = "config/parameter_sets"
        if name in self.markets:
            remedy = f"copy results/{name}/parameters.yaml into {folder}, and name that"
            message = f"{name!r} names a market, and has no numbers; {remedy}"
            raise InputError(message, key="parameters")
        if name is None or name not in self.terms:
            raise InputError(f"there is no set {name!r} in {folder}", key="parameters")
        return Setting(model=self.terms[name].model, numbers=self.terms[name].numbers())

    def label(self, name: str) -> str:
        return self.terms[name].label or name

    def warn_of_slips(self) -> None:
        for name, terms in self.terms.items():
            for slip in slips(terms.numbers()):
                warn(Problem(slip, source=self.entries[name].place))


def read_sets(files: Iterable[Path]) -> ParameterSets:
    """Each set is named as its file is."""
    return ParameterSets(map(read_entry, files))


def read_entry(file: Path) -> Entry:
    return Entry(file.stem, read_yaml(file), str(file), file.parent, file)


def read_entries(folder: Path, added: Iterable[Entry] = ()) -> list[Entry]:
    """One for each YAML file in the folder, and then those that were added."""
    files = yaml_files(folder)
    entries = list(map(read_entry, files.values()))
    for entry in added:
        if entry.name in files:
            message = f"it has the same name as {files[entry.name]}; choose another name"
            raise InputError(message, source=entry.place)
        entries.append(entry)
    return entries


def yaml_files(folder: Path) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for path in sorted(folder.glob("[!.]*")):
        if path.suffix.lower() in (".yaml", ".yml"):
            with located(path):
                name = safe_name(path.stem)
                if name in files:
                    raise InputError(f"it has the same name as {files[name]}")
            files[name] = path
    return files


def safe_name(name: str) -> str:
    if not re.fullmatch(r"\w([\w .-]*\w)?", name):
        raise InputError("a name may hold only letters, digits, spaces, _ . and -")
    return name
