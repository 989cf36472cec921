"""What a notebook declares in its header, and how it finds its files wherever it is started."""

import re
from contextlib import chdir
from pathlib import Path, PurePosixPath
from typing import Annotated, NamedTuple

import pydantic

from varswap.errors import InputError
from varswap.files.text import read_text
from varswap.files.yaml import Listed, Whole, parse_yaml, validate
from varswap.paper.project import input_path, project_root
from varswap.pipeline.config.sets import ParameterSets, model_files, read_entries, yaml_files
from varswap.pipeline.runs.placement import RESULT_FOLDERS
from varswap.pipeline.specs import Setting

_MAX_BYTES = 100_000_000
# Comment lines between two lines of `# ---`. Jupytext shows them in Jupyter as a raw cell.
_HEADER = re.compile(r"^# --- *\n((?:(?!# --- *\n)#.*\n)*)(?:# --- *\n)?", re.M)


def _result_path(name: str) -> str:
    path = PurePosixPath(name)
    if not path.parts or path.is_absolute() or ".." in path.parts:
        raise InputError(f"{name!r} is not a path inside the working folder")
    if path.parts[0] == "build":
        raise InputError(f"{name!r} is in build/, whose names may change; name a result instead")
    if name.endswith("/") or re.search(r"[*?{}]", name):
        raise InputError(f"{name!r} is a folder or a pattern; name each file")
    return str(path)


_Paths = Annotated[list[Annotated[str, pydantic.AfterValidator(_result_path)]], Listed]


class Declaration(pydantic.BaseModel, extra="forbid"):
    inputs: _Paths | None = None
    time_limit: Annotated[Whole, pydantic.Field(gt=0, le=1_000_000)] = 300  # Seconds for each cell.


class _Header(pydantic.BaseModel):
    varswap: Declaration


def notebook_text(notebook: Path) -> str:
    return re.sub(r"\r\n?", "\n", read_text(notebook, _MAX_BYTES))


def read_declaration(notebook: Path) -> Declaration:
    """The `varswap` key of its header. Jupytext could read it, but is slow to import."""
    text = notebook_text(notebook) + "\n"
    headers = [found for found in _HEADER.finditer(text) if re.search(r"# *varswap:", found[1])]
    if not headers:
        return Declaration()
    if len(headers) > 1:
        raise InputError("two headers have this key", source=str(notebook), key="varswap")
    lines_above = "\n" * text.count("\n", 0, headers[0].start(1))  # So that rows count as there.
    uncommented = re.sub(r"^# ?", "", headers[0][1], flags=re.M)
    header = parse_yaml(lines_above + uncommented, notebook)
    if "varswap" not in header:
        raise InputError("this key must not be indented", source=str(notebook), key="varswap")
    return validate(_Header, header, notebook).varswap


def declared_inputs(notebook: Path) -> list[str] | None:
    """The files that it reads, from the working folder; None if it does not say."""
    return read_declaration(notebook).inputs


def project_file(name: str) -> Path:
    """The working folder's file, or else the one that comes with the workflow."""
    # Jupyter starts a notebook in its own folder, and the workflow in the one that has build/.
    in_jupyter = Path.cwd().name == "notebooks" and not Path("build").is_dir()
    folder = Path.cwd().parent if in_jupyter else Path()
    if Path(name).parts[0] == "config":
        with chdir(folder):
            return folder / input_path(name)
    for path in (Path(name), folder / name):
        if path.exists():
            return path
    return project_root() / name


def parameter_set(name: str) -> Setting:
    config = project_file("config")
    models = model_files(project_root() / "config", config)
    return ParameterSets(read_entries(config / "parameter_sets"), models).setting(name)


class NotebookInputs(NamedTuple):
    sources: list[Path]  # Files that no rule makes, such as a parameter set.
    results: list[str] | None  # None if the notebook declares nothing.


def find_notebooks(*folders: Path) -> dict[str, Path]:
    """By name. One in a later folder takes the place of one in an earlier."""
    return {path.stem: path for folder in folders for path in sorted(folder.glob("[!.]*.py"))}


def inputs_of(notebook: Path) -> NotebookInputs:
    """What it declares, the example chain, and any parameter set whose name it quotes."""
    text, declared = notebook_text(notebook), declared_inputs(notebook)
    sets = yaml_files(project_file("config/parameter_sets"))
    sources = [path for name, path in sets.items() if f'"{name}"' in text or f"'{name}'" in text]
    sources.append(project_file("examples/model_chain.csv"))
    if declared is None:
        return NotebookInputs(sources, None)
    results = [name for name in declared if Path(name).parts[0] in RESULT_FOLDERS]
    for path in map(Path, declared):
        if path.parent == Path("config/parameter_sets") and path.stem in sets:
            sources.append(sets[path.stem])  # It may end in .yml.
        elif path.parts[0] not in RESULT_FOLDERS:
            found = project_file(path.as_posix())
            sources.append(found if found.exists() else path)
    return NotebookInputs(list(dict.fromkeys(sources)), results)
