"""The parameter sets in config/, and how any file there is found."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import RootModel

from varswap.errors import InputError, Problem, warn
from varswap.files.names import folded
from varswap.files.yaml import read_yaml, validate
from varswap.models.base import RATES
from varswap.models.catalog import BATES, model_name
from varswap.parameters.model_terms import split_bates
from varswap.parameters.names import canonical
from varswap.parameters.units import slips
from varswap.pipeline.config.markets import MarketSet
from varswap.pipeline.config.places import located
from varswap.pipeline.config.schema import ParameterSet, TypedNumbers
from varswap.pipeline.settings import by_parameter, kind_of, model_of, with_jumps
from varswap.pipeline.specs import Setting


class Entry(NamedTuple):
    """A parameter set or a figure, before it is validated."""

    name: str
    data: dict[str, Any]
    place: str  # Where it was written, for messages.
    folder: Path  # Where a file that it names is sought first.
    file: Path  # What the jobs read.


class NamedModel(NamedTuple):
    name: str
    file: str | None  # Of its equations, unless it is one of the library's.
    is_bates: bool = False  # Then its name is heston, and it must be given jumps.


class ParameterSets:
    def __init__(self, entries: Iterable[Entry], model_files: Iterable[Path] = ()) -> None:
        self.entries = {entry.name: entry for entry in entries}
        self.terms: dict[str, ParameterSet] = {}
        self.markets: dict[str, MarketSet] = {}
        self._model_files = {path.stem: path for path in model_files}
        self._settings: dict[str, Setting] = {}
        for name, entry in self.entries.items():
            if "market" in map(canonical, entry.data):
                self.markets[name] = validate(MarketSet, entry.data, entry.place)
            else:
                self.terms[name], self._settings[name] = self._read(entry)

    def _read(self, entry: Entry) -> tuple[ParameterSet, Setting]:
        typed = next((text for key, text in entry.data.items() if canonical(key) == "model"), None)
        with located(entry.place, "model"):
            named = self.find_model(typed) if isinstance(typed, str) else NamedModel("", None)
        model, file = named.name, named.file
        own: dict[str, Any] = {}  # The parameters of equations, which no fixed schema can list.
        data = entry.data
        if file:
            kind = kind_of(model, file)
            with located(entry.place):
                data = by_parameter(kind, entry.data)
            own = {name: data.pop(name) for name in kind.domains if name in data}
        numbers = validate(RootModel[TypedNumbers], own, entry.place).root
        terms = validate(ParameterSet, data, entry.place)
        with located(entry.place):
            numbers, jumps = numbers | terms.numbers() | numbers, terms.jumps
            if named.is_bates:
                numbers, jumps = split_bates(numbers, jumps)
            setting = Setting(model=model, file=file, numbers=numbers)
            setting = with_jumps(setting, jumps) if jumps else setting
            model_of(setting)
        return terms, setting

    def find_model(self, typed: str) -> NamedModel:
        files = [path for name, path in self._model_files.items() if folded(name) == folded(typed)]
        try:
            name = model_name(typed)
        except InputError as error:
            if files:
                return NamedModel(files[0].stem, str(files[0]))
            others = ", ".join(self._model_files) or "none"
            raise InputError(f"{error.problem.message}; config/models/ has {others}") from None
        if name == BATES:  # A stored project may have its own equations under this name.
            if files:
                return NamedModel(files[0].stem, str(files[0]))
            return NamedModel("heston", None, is_bates=True)
        if files:
            raise InputError(f"{name} is a model of the library; give {files[0]} another name")
        return NamedModel(name, None)

    def setting(self, name: str | None) -> Setting:
        folder = "config/parameter_sets"
        if name in self.markets:
            remedy = f"copy results/{name}/parameters.yaml into {folder}, and name that"
            message = f"{name!r} names a market, and has no numbers; {remedy}"
            raise InputError(message, key="parameters")
        if name is None or name not in self.terms:
            raise InputError(f"there is no set {name!r} in {folder}", key="parameters")
        return self._settings[name]

    def label(self, name: str) -> str:
        return self.terms[name].label or name

    def warn_of_slips(self) -> None:
        for name, terms in self.terms.items():
            # Only the library knows the units of its models' states.
            numbers = terms.numbers() | {key: self.setting(name).numbers[key] for key in RATES}
            for slip in slips(numbers):
                warn(Problem(slip, source=self.entries[name].place))


def read_sets(files: Iterable[Path], model_files: Iterable[Path] = ()) -> ParameterSets:
    """Each set, and each model, is named as its file is."""
    return ParameterSets(map(read_entry, files), model_files)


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


def model_files(*configs: Path) -> list[Path]:
    """The models as equations. One in a later folder takes the place of one in an earlier."""
    files = {
        name: path for config in configs for name, path in yaml_files(config / "models").items()
    }
    return list(files.values())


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
