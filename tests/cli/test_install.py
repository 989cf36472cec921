"""Install outside the checkout. Dependencies are linked from this environment, not downloaded."""

import os
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import pytest
from cases import ROOT
from packaging.requirements import Requirement

PRICE = "price --model heston --v0 .04 --kappa 0 --theta 0 --gamma 0 --rho 0 --maturity 1 --n 1"


def run(*command, cwd, succeeds=True):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source") / "varswap"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "tests", "__pycache__"))
    shutil.copy(ROOT / ".gitignore", folder)
    run("git", "init", "-q", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run("git", "-c", "user.name=test", "-c", "user.email=", "commit", "-qm", "Test", cwd=folder)
    return folder


def link_requirements(site, distribution, extra, seen):
    """Link what the distribution's own metadata asks for, and nothing else."""
    for requirement in map(Requirement, distribution.requires or []):
        if requirement.marker and not requirement.marker.evaluate({"extra": extra}):
            continue
        needed = metadata.distribution(requirement.name)
        for name in {file.parts[0] for file in needed.files} - {"..", "__pycache__"}:
            if not (site / name).exists():
                (site / name).symlink_to(needed.locate_file(name))
        for wanted in {"", *requirement.extras}:
            if (needed.name, wanted) not in seen:
                seen.add((needed.name, wanted))
                link_requirements(site, needed, wanted, seen)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_installed(origin, repository, tmp_path):
    source = f"git+{repository.as_uri()}"
    if origin == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", cwd=repository)
        (source,) = repository.glob("dist/*.whl")
    home = tmp_path / "an environment"
    run(sys.executable, "-m", "venv", "--without-pip", home, cwd=tmp_path)
    site = Path(sysconfig.get_path("purelib", vars={"base": home}))
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, source, cwd=tmp_path)
    (installed,) = metadata.distributions(path=[str(site)])
    command = home / "bin/python", site / "bin/varswap"

    link_requirements(site, installed, "", set())
    assert installed.version in run(*command, "--version", cwd=tmp_path)
    assert ",0.0404," in run(*command, *PRICE.split(), cwd=tmp_path)
    assert "`paper` extra" in run(*command, "reproduce", "paper", cwd=tmp_path, succeeds=False)

    link_requirements(site, installed, "paper", set())
    results = ["tables/table_1.csv", *(["figures/figure_2.png"] if origin == "wheel" else [])]
    run(*command, "reproduce", "my paper", *results, cwd=tmp_path)
    for name in results:
        assert (tmp_path / "my paper" / name).read_bytes() == (ROOT / name).read_bytes()
    if origin == "wheel":  # Every other rule finds its script and its inputs too.
        run(*command, "reproduce", "my paper", "all", "extensions", "--dry-run", cwd=tmp_path)
