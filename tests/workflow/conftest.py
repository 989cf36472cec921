import shutil

import pytest
from projects import Project


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("built") / "a project")
    project.run("paper")
    project.folder.rename(project.folder.with_name("kept"))
    return project.folder


@pytest.fixture
def built(built_once):
    """The paper, rebuilt. Always at one path, because Snakemake remembers its commands."""
    shutil.rmtree(built_once, ignore_errors=True)
    kept = built_once.with_name("kept")
    return Project(built_once, kept, [path.name for path in kept.iterdir()])


@pytest.fixture
def unbuilt(tmp_path):
    return Project(tmp_path / "a project")
