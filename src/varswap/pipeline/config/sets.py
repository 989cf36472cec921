"""The parameter sets in config/, and how any file there is found and blamed."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from varswap.files.yaml import read_yaml, validate
from varswap.parameters.names import canonical
from varswap.parameters.units import slips
from varswap.pipeline.config.markets import MarketSet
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
                warnings.warn(f"{place}: {slip}", stacklevel=2)

    def setting(self, name: str | None) -> Setting:
        if name in self.markets:
            cure = f"copy results/{name}/parameters.yaml into {self._folder}, and name that"
            raise ValueError(f"parameters: {name!r} names a market, and has no numbers; {cure}")
        if name is None or name not in self.terms:
            raise ValueError(f"parameters: no set {name!r} in {self._folder}")
        return Setting(model=self.terms[name].model, numbers=self.terms[name].numbers())

    def label(self, name: str) -> str:
        return self.terms[name].label or name


def read_entries(folder: Path, added: Iterable[Entry] = ()) -> list[Entry]:
    """One for each YAML file in the folder, and then those that were added."""
    files = yaml_files(folder)
    entries = [Entry(name, read_yaml(path), str(path), folder) for name, path in files.items()]
    for entry in added:
        if entry.name in files:
            raise ValueError(
                f"{entry.place}: has the same name as {files[entry.name]}; choose another name"
            )
        entries.append(entry)
    return entries


def yaml_files(folder: Path) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for path in sorted(folder.glob("[!.]*")):
        if path.suffix.lower() in (".yaml", ".yml"):
            with located(path):
                if files.setdefault(safe_name(path.stem), path) != path:
                    raise ValueError(f"has the same name as {files[path.stem]}")
    return files


def safe_name(name: str) -> str:
    if not re.fullmatch(r"\w([\w .-]*\w)?", name):
        raise ValueError("a name may hold only letters, digits, spaces, _ . and -")
    return name


@contextmanager
def located(place: object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None
