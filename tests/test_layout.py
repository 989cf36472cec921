"""The rules of docs/code.md."""

import ast
import graphlib
import re
import subprocess
import sys

import pytest
import typer
from cases import ROOT

from varswap.cli import app
from varswap.models.catalog import MODELS

PACKAGE = ROOT / "src/varswap"
LAYERS = re.findall(r"^\| `(\w+)/` \|", (ROOT / "docs/code.md").read_text(encoding="utf-8"), re.M)
NAMED_MODELS = {kind.__module__ for kind in MODELS.values()} | {"varswap.models.catalog"}
PUBLIC = {
    alias.name: f"varswap.{node.module}"
    for node in ast.parse((PACKAGE / "__init__.pyi").read_text()).body
    if isinstance(node, ast.ImportFrom)
    for alias in node.names
}


def imported(layer):
    """Each file of the layer with a module of ours that it uses, also by way of `vs`."""
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("varswap"):
                yield from ((path.name, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((path.name, a.name) for a in node.names if "varswap." in a.name)
            elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "vs":
                yield path.name, PUBLIC.get(node.attr, f"varswap.{node.attr}")


def test_the_map_names_every_folder_and_no_module_lies_loose():
    assert sorted(LAYERS) == sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))
    assert {path.name for path in PACKAGE.glob("*.py")} == {"__init__.py", "errors.py"}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_flow_down(layer):
    above = LAYERS[: LAYERS.index(layer)]
    if layer == "files":
        above += ["simulation", "pricing", "models"]
    assert [item for item in imported(layer) if item[1].split(".")[1] in above] == []


@pytest.mark.parametrize("layer", ["pricing", "simulation"])
def test_payoffs_know_no_model(layer):
    assert [item for item in imported(layer) if item[1].startswith(tuple(NAMED_MODELS))] == []


def test_the_models_import_each_other_without_a_cycle():
    needs = {}
    for file, name in imported("models"):
        if name.startswith("varswap.models."):
            needs.setdefault(file, set()).add(f"{name.split('.')[2]}.py")
    order = list(graphlib.TopologicalSorter(needs).static_order())
    assert order.index("capabilities.py") < order.index("catalog.py")


def texts(path):
    """The strings of a file, apart from its docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_bytes())))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = (node for node in nodes if isinstance(node, ast.Constant))
    return [str(node.value) for node in constants if node not in docstrings]


def test_only_the_command_names_its_flags():
    # The flags of `reproduce` are left out: the workflow's own scripts have the same ones.
    commands = typer.main.get_command(app).commands
    options = (option for name in ("price", "value", "market") for option in commands[name].params)
    flags = {flag for option in options for flag in option.opts}
    assert "--field" in flags
    named = [
        (path.relative_to(PACKAGE).as_posix(), word)
        for layer in LAYERS[1:]
        for path in (PACKAGE / layer).rglob("*.py")
        for word in re.findall(r"--[\w-]+", " ".join(texts(path)))
        if word in flags
    ]
    assert named == []


def test_pricing_loads_nothing_heavy():
    code = (
        "import sys, varswap as vs\n"
        "vs.discrete_strike(vs.HullWhite(v0=0.04, mu=0, sigma=1, rho=0), 1, 12)\n"
        "assert not {'snakemake', 'matplotlib', 'pandas', 'numba'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
