"""What the notebooks read, wherever they are started."""

from pathlib import Path

from varswap.paper.config import Config
from varswap.paper.project import project_root
from varswap.paper.settings import Setting


def project_file(name: str) -> Path:
    return (Path() if Path("config").is_dir() else project_root()) / name


def parameter_set(name: str) -> Setting:
    return Config(project_file("config")).sets[name]
