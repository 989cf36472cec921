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


class ParameterSets:
    def __init__(self, config: Path, added: Iterable[Entry] = ()) -> None:
        self._folder = config / "parameter_sets"
        self.entries = {entry.name: entry for entry in read_entries(self._folder, added)}
        self.terms: dict[str, ParameterSet] = {}
        self.markets: dict[str, MarketSet] = {}
        for name, data, place, _ in self.entries.values():
            if "market" in map(canonical, data):
                self.markets[name] = validate(MarketSet, data, place)
                with located(place):
                    model_of(self.markets[name].stand_in())
                continue
            self.terms[name] = validate(ParameterSet, data, place)
            with located(place):
                model_of(self.setting(name))
            for slip in slips(self.terms[name].numbers()):
                warn(Problem(slip, source=place))

    def setting(self, name: str | None) -> Setting:
        if name in self.markets:
            remedy = f"copy results/{name}/parameters.yaml into {self._folder}, and name that"
            message = f"{name!r} names a market, and has no numbers; {remedy}"
            raise InputError(message, key="parameters")
        if name is None or name not in self.terms:
            raise InputError(f"there is no set {name!r} in {self._folder}", key="parameters")
        return Setting(model=self.terms[name].model, numbers=self.terms[name].numbers())

    def label(self, name: str) -> str:
        return self.terms[name].label or name


def read_entries(folder: Path, added: Iterable[Entry] = ()) -> list[Entry]:
    """One for each YAML file in the folder, and then those that were added."""
    files = yaml_files(folder)
    entries = [Entry(name, read_yaml(path), str(path), folder) for name, path in files.items()]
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
