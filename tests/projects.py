"""Copies of the project, source included, that tests may edit and rebuild."""

import fcntl
import os
import re
import shutil
import subprocess
import sys
from collections import Counter

import pytest
from cases import ROOT

_COPIED = (
    "Snakefile",
    "environment.yml",
    "config",
    "examples",
    "notebooks",
    "profiles",
    "published",
    "src",
    "workflow",
)
_COMMAND = ["-c", "from varswap.cli import main; main()"]


class Project:
    def __init__(self, folder, source=ROOT, names=_COPIED):
        self.folder = folder
        folder.mkdir(exist_ok=True)
        for name in names:
            copy = shutil.copytree if (source / name).is_dir() else shutil.copy2
            copy(source / name, folder / name)

    def start(self, *arguments, module="snakemake"):
        environment = os.environ | {"PYTHONPATH": str(self.folder / "src")}
        return subprocess.Popen(
            [sys.executable, *(_COMMAND if module == "varswap" else ["-m", module]), *arguments],
            cwd=self.folder,
            env=environment,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )

    def run(self, *arguments, succeeds=True, module="snakemake"):
        process = self.start(*arguments, module=module)
        output, _ = process.communicate()
        assert (process.returncode == 0) == succeeds, output
        return output

    def make(self, *arguments, succeeds=True):
        """What the Makefile runs. Its output is short, and no line of it comes twice."""
        output = self.run(*arguments, succeeds=succeeds, module="varswap.paper.build")
        assert len(set(output.splitlines())) == len(output.splitlines()) <= 40, output
        return output

    def planned(self, *targets):
        """How many jobs of each rule would run, and the files that they would write."""
        output = self.run(*targets, "--dry-run")
        rules = Counter(
            re.findall(r"^(?:local)?rule (\w+):\n(?:    input: .*\n)?    output", output, re.M)
        )
        return rules, " ".join(re.findall(r"^    output: (.*)", output, re.M))

    def edit(self, name, old, new):
        path = self.folder / name
        assert old in path.read_text(encoding="utf-8")
        path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def built_once(tmp_path_factory, worker_id):
    """The folder of one build of the paper and the article, which all workers share."""
    base = tmp_path_factory.getbasetemp()
    shared = base if worker_id == "master" else base.parent
    with (shared / "built.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "built").exists():
            project = Project(tmp_path_factory.mktemp("building") / "a project")
            project.run("paper", "article")
            project.folder.rename(shared / "built")
    return shared / "built"


@pytest.fixture
def built(built_once, tmp_path):
    """A copy, in another place, that a test may edit."""
    return Project(
        tmp_path / "built project", built_once, [path.name for path in built_once.iterdir()]
    )


@pytest.fixture
def unbuilt(tmp_path):
    return Project(tmp_path / "a project")
