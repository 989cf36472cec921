"""The workflow as a module of another, with Snakemake's own config, and in another folder."""

import os
import shutil
from pathlib import Path

import pytest
from cases import ROOT
from projects import Project

MINE = {"model": "heston", "v0": 0.04, "kappa": 1.5, "theta": 0.05, "gamma": 0.6, "rho": -0.65}
MINE |= {"r": "3%", "maturity": "1/2"}
PARENT = """
configfile: "config/config.yaml"

rule finished:
    input: "results/source.txt"
    output: "results/finished.txt"
    shell: "cp {{input}} {{output}}"

module varswap:
    snakefile: {snakefile!r}
    {options}

use rule * from varswap {rename}
"""


def parent_workflow(folder, options="", rename=""):
    parent = Project(folder, names=())
    files = {
        "Snakefile": PARENT.format(
            snakefile=str(ROOT / "Snakefile"), options=options, rename=rename
        ),
        "config/config.yaml": f"samples: [a, b]\nparameter_sets: {{mine: {MINE}}}\n",
        "config/tables.yaml": "not: ours\n",
        "results/source.txt": "source",
        "results/finished.txt": "finished by hand",
        "results/notes.txt": "no rule makes this",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    os.utime(folder / "results/source.txt", (1e9, 1e9))
    return parent


def test_the_parents_files_are_left_to_snakemake(tmp_path):
    parent = parent_workflow(tmp_path)
    said = parent.run("--cores", "1")
    assert "Nothing to be done" in said
    assert "Warning" not in said
    os.utime(tmp_path / "results/finished.txt", (1e8, 1e8))
    assert parent.planned()[0] == {"finished": 1}
    parent.run("--touch", "--cores", "1")
    assert parent.read("results/finished.txt") == "finished by hand"
    assert (tmp_path / "results/finished.txt").stat().st_mtime > 1e9


def test_a_renamed_module_with_a_prefix_builds_there(tmp_path):
    parent = parent_workflow(tmp_path, "prefix: 'a paper'\n    config: config", "as varswap_*")
    table, strikes = "a paper/tables/table_1.csv", "a paper/results/mine/strikes.csv"
    (tmp_path / table).parent.mkdir(parents=True)
    (tmp_path / table).write_text("stale")
    assert "Warning" not in parent.run(table, strikes, "finished", "--cores", "1")
    assert parent.read(table) == (ROOT / "tables/table_1.csv").read_text(encoding="utf-8")
    assert "variance_strike" in parent.read(strikes)
    assert parent.read("results/finished.txt") == "finished by hand"
    assert not (tmp_path / "build").exists()

    planned = parent.planned("varswap_all", "varswap_extensions")
    assert planned[0]["varswap_report"] == 1
    assert table not in planned[1]


def test_a_module_keeps_its_folders_together(tmp_path):
    parent = parent_workflow(tmp_path, "replace_prefix: {'figures': 'pictures'}")
    assert "must stay together" in parent.run("--dry-run", succeeds=False)


def test_an_empty_folder_takes_the_workflows_inputs_and_a_config_file(tmp_path):
    figure = (ROOT / "config/figures/figure_4.yaml").read_text(encoding="utf-8")
    indented = "".join(f"    {line}\n" for line in figure.splitlines())
    (tmp_path / "more.yaml").write_text(f"figures:\n  my_figure:\n{indented}", encoding="utf-8")
    here = Project(tmp_path, names=())
    options = ["--snakefile", ROOT / "Snakefile", "--directory", "empty", "--cores", "1"]
    here.run("my_figure", *options, "--configfile", "more.yaml")
    points = (ROOT / "tables/figure_data/figure_4.csv").read_text(encoding="utf-8")
    assert here.read("empty/tables/figure_data/my_figure.csv") == points
    assert not (tmp_path / "empty/config").exists()

    shutil.copytree(ROOT / "config/parameter_sets", tmp_path / "empty/config/parameter_sets")
    assert "only part of a copy" in here.run(*options, succeeds=False)


def test_reproduce_finds_a_config_file_from_the_current_folder(varswap):
    Path("more.yaml").write_text(f"parameter_sets: {{mine: {MINE}}}")
    arguments = ["paper", "results/mine/strikes.csv", "--configfile", "more.yaml"]
    varswap("reproduce", *arguments)
    assert "variance_strike" in Path("paper/results/mine/strikes.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--config", "maturity=1"], "config: maturity: unknown key"),
        (["--config", "parameter_sets={a: {model: heston, vo: 1}}"], "config: parameter_sets.a: "),
        (["--configfile", "absent.yaml"], "absent.yaml"),
    ],
)
def test_a_refusal_says_why(unbuilt, arguments, message):
    said = unbuilt.make("paper", *arguments, succeeds=False)
    assert message in said.splitlines()[-1]
    assert "Traceback" not in said
