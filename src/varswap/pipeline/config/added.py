"""What `--configfile`, `--config` or a module's `config:` adds to config/."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from varswap.errors import InputError
from varswap.files.yaml import MAX_DEPTH
from varswap.pipeline.config.places import located
from varswap.pipeline.config.sets import Entry, safe_name
from varswap.pipeline.runs.stamps import write_if_changed

_SECTIONS = ("parameter_sets", "figures")


class Added(NamedTuple):
    parameter_sets: tuple[Entry, ...] = ()
    figures: tuple[Entry, ...] = ()

    def write(self) -> None:
        """Give each a file, so that a rule reads it as it reads any other."""
        for entry in (*self.parameter_sets, *self.figures):
            text = yaml.safe_dump(entry.data, sort_keys=False, allow_unicode=True)
            write_if_changed(entry.file, text)


def read_added(config: Mapping[str, Any], is_module: bool = False, folder: Path = Path()) -> Added:
    """A module ignores its parent's keys. A file that a set names is sought in `folder`."""
    if not isinstance(config, Mapping):
        raise InputError("expected `key: value` lines", source="config")
    for key in config:
        if key not in _SECTIONS and not is_module:
            raise InputError(
                "unknown key; Snakemake's config can add only "
                f"{' and '.join(_SECTIONS)} (see config/README.md)",
                source="config",
                key=str(key),
            )
    # A parent may use one of our keys for something else, as in `figures: {dpi: 300}`.
    ours = {key: value for key, value in config.items() if not is_module or _holds_entries(value)}
    sets, figures = (tuple(_entries(name, ours.get(name), folder)) for name in _SECTIONS)
    return Added(sets, figures)


def _holds_entries(value: object) -> bool:
    return isinstance(value, Mapping) and any(isinstance(item, Mapping) for item in value.values())


def _entries(section: str, named: object, folder: Path) -> Iterator[Entry]:
    if named is None:
        return
    if not isinstance(named, Mapping):
        raise InputError(
            "expected names, each with its `key: value` lines", source="config", key=section
        )
    for name, terms in named.items():
        place = f"config: {section}.{name}"
        with located(place):
            if not isinstance(terms, Mapping):
                raise InputError("expected `key: value` lines")
            file = Path("build", "config", section, f"{safe_name(str(name))}.yaml")
            entry = Entry(str(name), _as_text(terms), place, folder, file)
        yield entry


def _as_text(value: object, depth: int = 0) -> Any:
    """Snakemake has already read numbers and dates. The schema expects text, as from a file."""
    if depth > MAX_DEPTH:
        raise InputError(f"nested deeper than the limit of {MAX_DEPTH} levels")
    if isinstance(value, Mapping):
        return {str(key): _as_text(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_as_text(item, depth + 1) for item in value]
    if isinstance(value, bool):
        return str(value).lower()
    return None if value is None else str(value)
