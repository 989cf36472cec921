"""Follow the conda steps of docs/install.md in a temporary folder: `make test-conda`.

It downloads Python and every dependency, so `make test` leaves it out.
"""

import os
import shutil
import subprocess

import pytest
from cases import ROOT

TOOLS = ("micromamba", "mamba", "conda")


def run(*command, folder):
    # Nothing may be imported from outside the new environment.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"PYTHONNOUSERSITE": "1", "CONDA_ALWAYS_YES": "true", "MAMBA_ALWAYS_YES": "true"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_tracked_files(target):
    """The tool writes beside environment.yml, and pip beside pyproject.toml."""
    for name in run("git", "ls-files", "-z", folder=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, target / name)


def test_a_fresh_environment_rebuilds_the_committed_results(tmp_path):
    tool = next(filter(None, map(shutil.which, TOOLS)), None)
    if tool is None:
        pytest.fail(f"this test needs one of {', '.join(TOOLS)} on the PATH", pytrace=False)
    clone, prefix = tmp_path / "clone", tmp_path / "environment"
    python = prefix / "bin/python"
    copy_tracked_files(clone)
    try:
        run(tool, "env", "create", "--file", "environment.yml", "--prefix", prefix, folder=clone)
        run(python, "-m", "pip", "install", "--no-deps", "--editable", ".", folder=clone)
        imported = run(python, "-c", "import varswap; print(varswap.__file__)", folder=tmp_path)
        assert imported.startswith(str(clone))
        said = run(python, "-m", "varswap.paper.verify", folder=clone)
    finally:
        shutil.rmtree(prefix, ignore_errors=True)  # pytest would keep its gigabyte.
    assert "A rebuild matches" in said
