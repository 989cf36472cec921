"""Every public name is documented, with an example that runs, and has real types."""

import doctest
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest
from cases import ROOT

import varswap as vs

FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def sections(name):
    """The text under each heading of a NumPy-style docstring."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(getattr(vs, name)), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


@pytest.mark.parametrize("name", vs.__all__)
def test_the_docstring_describes_every_parameter(name):
    public, parts = getattr(vs, name), sections(name)
    assert {"Parameters", "Examples"} <= parts.keys()
    assert inspect.isclass(public) or "Returns" in parts
    entries = re.findall(r"^\S[^:\n]*", parts["Parameters"], re.M)
    described = set(re.findall(r"\w+", " ".join(entries)))
    parameters = inspect.signature(public).parameters.values()
    named = {p.name for p in parameters if p.kind is not p.VAR_KEYWORD and p.name[0] != "_"}
    assert named - described == set()


@pytest.mark.parametrize("name", vs.__all__)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(sections(name)["Examples"], {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(example)
    assert attempted and not failed


def test_the_api_page_lists_each_name_once():
    page = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `(\w+)", page, re.M)) == sorted(vs.__all__)


def test_a_type_checker_sees_floats_for_scalars_and_arrays_for_arrays():
    pytest.importorskip("mypy")
    command = [sys.executable, "-m", "mypy", str(Path(__file__).with_name("typed_program.py"))]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
