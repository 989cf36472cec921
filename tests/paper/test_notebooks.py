import os
import re
import subprocess
import sys
from pathlib import Path

import jupytext
import pytest
from cases import ROOT

from varswap.paper.notebooks import declared_inputs, parameter_set, project_file
from varswap.paper.project import copy_inputs
from varswap.paper.report.notebook import run_notebook

STYLE = ROOT / "config/style.mplstyle"
RECORD_KERNEL = "# %%\nimport os, pathlib\npathlib.Path('pid').write_text(str(os.getpid()))\n\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def notebook(header="", cells=""):
    comments = "".join(f"# {line}\n" for line in ["---", *header.splitlines(), "---"])
    script = Path("mine.py")
    script.write_text((comments + "\n" if header else "") + cells, encoding="utf-8")
    return script


def page_of(script):
    run_notebook(script, STYLE, Path("page.html"))
    return Path("page.html").read_text(encoding="utf-8")


def test_from_quotes_to_a_trade_in_a_folder_without_the_chain():
    page = page_of(ROOT / "notebooks/quotes_to_trade.py")
    assert "model-generated" in page
    assert str(ROOT) not in page
    assert "Warning" not in page
    rows = re.findall(r"^(?:quotes|bates) +([\d.]+) +([\d.]+)", page, re.M)
    (level, from_quotes), (same_level, from_model) = rows
    assert level == same_level
    assert float(from_quotes) == pytest.approx(float(from_model), abs=0.05)
    assert page.count("data:image/png") == 1


def test_a_page_shows_what_jupyter_does_whatever_the_user_has_set_up(tmp_path, monkeypatch):
    other_kernel = tmp_path / "kernels/python3/kernel.json"
    other_kernel.parent.mkdir(parents=True)
    other_kernel.write_text('{"argv": ["false"], "display_name": "Other", "language": "python"}')
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.setenv("MPLBACKEND", "pdf")
    cells = [
        "import sys\nprint(sys.executable)\n2 * 1234",
        "object();",
        "import matplotlib.pyplot as plt\nprint(plt.rcParams['font.family'])\nplt.plot([1, 2]);",
    ]
    script = notebook("varswap:\n  inputs: []", "".join(f"# %%\n{cell}\n\n" for cell in cells))
    page = page_of(script)
    assert sys.executable in page
    assert "<pre>2468</pre>" in page
    assert " at 0x" not in page
    assert "STIXGeneral" in page
    assert page.count("data:image/png") == 1
    assert "inputs" not in page


@pytest.mark.parametrize(
    ("limit", "cell", "problem"),
    [
        (60, "1 / 0", "failed with ZeroDivisionError"),
        (2, "while True: pass", "did not finish in 2 s.*time_limit"),
        (60, "os._exit(1)", "ended the kernel"),
    ],
)
def test_a_cell_that_does_not_finish_is_named_and_leaves_no_kernel(limit, cell, problem):
    script = notebook(f"varswap:\n  time_limit: {limit}", f"{RECORD_KERNEL}# %%\n{cell}\n")
    with pytest.raises(ValueError, match=rf"mine.py: cell 2 \(`{re.escape(cell)}`\) {problem}"):
        page_of(script)
    assert not Path("page.html").exists()
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("pid").read_text()), 0)


@pytest.mark.parametrize(
    ("header", "inputs"),
    [
        ("", None),
        ("title: Mine\njupyter:\n  kernelspec: {name: a, display_name: a, language: python}", None),
        ("varswap:\n  time_limit: 900", None),
        ("varswap:\n  inputs: []", []),
        ("varswap:\n  inputs: ./results/my set/sweep.csv", ["results/my set/sweep.csv"]),
        ("varswap:\n  inputs:\n    - tables/a.csv\n\n    - b.csv", ["tables/a.csv", "b.csv"]),
    ],
)
def test_declared_inputs_survive_jupyter_and_windows(header, inputs):
    script = notebook(header, "# %%\n1\n")
    assert declared_inputs(script) == inputs
    jupytext.write(jupytext.read(script), "mine.ipynb")
    saved = jupytext.writes(jupytext.read("mine.ipynb"), "py:percent")
    script.write_text(saved, encoding="utf-8-sig", newline="\r\n")
    assert declared_inputs(script) == inputs


@pytest.mark.parametrize(
    ("header", "problem"),
    [
        ("varswap:\n  input: [a.csv]", "varswap.input: Extra"),
        ("varswap:\n  inputs: [/data/a.csv]", "inside the working folder"),
        ("varswap:\n  inputs: [../a.csv]", "inside the working folder"),
        ("varswap:\n  inputs: [./build/a.csv]", "is in build/"),
        ("varswap:\n  inputs: [results/*.csv]", "name each file"),
        ("varswap:\n  inputs: {a: b}", "valid string"),
        ("varswap:\n  inputs: a.csv\n  inputs: b.csv", "row 4: inputs: duplicate key"),
        ("varswap:\n  time_limit: 0", "time_limit: .* greater than 0"),
        ("varswap: a.csv", "expected `key: value` lines"),
        ("jupyter:\n  varswap:\n    inputs: a.csv", "must not be indented"),
        ("varswap: {}\n---\n---\nvarswap: {}", "two headers"),
    ],
)
def test_a_bad_declaration_names_the_file(header, problem):
    with pytest.raises(ValueError, match=f"mine.py.*{problem}"):
        declared_inputs(notebook(header))


@pytest.mark.parametrize("script", sorted(ROOT.glob("notebooks/*.py")), ids=lambda path: path.stem)
def test_our_notebooks_declare_what_they_read(script):
    text = script.read_text(encoding="utf-8")
    files = re.findall(r'project_file\("(.*?)"\)', text)
    names = re.findall(r'parameter_set\("(.*?)"\)', text)
    sets = [f"config/parameter_sets/{name}.yaml" for name in names]
    assert sorted(declared_inputs(script)) == sorted(files + sets)


@pytest.mark.parametrize("start", [".", "notebooks"])
def test_a_notebook_finds_the_users_files_in_a_build_and_in_jupyter(start, tmp_path, monkeypatch):
    copy_inputs(ROOT, tmp_path)
    edited = Path("config/parameter_sets/set_1.yaml")
    edited.write_text(edited.read_text().replace("maturity: 1", "maturity: 3"))
    Path("mine.csv").write_text("mine")
    Path("notebooks").mkdir()
    monkeypatch.chdir(start)
    assert project_file("mine.csv").read_text() == "mine"
    assert parameter_set("set_1").maturity == 3


def test_reading_a_declaration_loads_nothing_heavy():
    code = (
        "import sys, varswap.paper.notebooks\n"
        "assert not {'jupytext', 'nbformat', 'matplotlib', 'pandas'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
