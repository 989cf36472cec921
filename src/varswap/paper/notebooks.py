"""What the notebooks read, wherever they are started."""

from pathlib import Path

from varswap.paper.project import input_path, project_root
from varswap.pipeline.config.sets import ParameterSets
from varswap.pipeline.specs import Setting


def project_file(name: str) -> Path:
    if Path(name).parts[0] == "config":
        return input_path(name)
    return Path(name) if Path(name).exists() else project_root() / name


def parameter_set(name: str) -> Setting:
    return ParameterSets(project_file("config")).setting(name)
