"""The reproduction check: its tolerances, and what it compares a rebuild with."""

import re
import runpy
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import typst
from cases import ROOT
from matplotlib import rc_context
from matplotlib.figure import Figure

from varswap.paper import verify
from varswap.paper.verify import differences


@pytest.fixture
def folders(tmp_path):
    for name in ("kept", "rebuilt"):
        (tmp_path / name / "tables").mkdir(parents=True)
    return tmp_path / "kept", tmp_path / "rebuilt"


def write(folders, name, *texts):
    for folder, text in zip(folders, texts, strict=True):
        (folder / "tables" / name).write_text(text, encoding="utf-8")


def draw(folder, suffix, shift=0.0, title="Strikes", compression=6):
    figure, x = Figure(), np.linspace(0, 1, 20)
    axes = figure.add_subplot(title=title, xlim=(0, 1), ylim=(0, 1))
    axes.plot(x, 0.1 + 0.7 * x**2 + shift)
    options = {"metadata": {"CreationDate": None}}
    if suffix == "png":
        options = {"pil_kwargs": {"compress_level": compression}}
    with rc_context({"pdf.compression": compression}):
        figure.savefig(folder / f"tables/a.{suffix}", **options)


def test_the_cells_that_moved_most_are_named(folders):
    old = "case,k\n" + "".join(f"set {n},0.5\n" for n in range(5))
    new = "case,k\n" + "".join(f"set {n},0.5{n + 1}\n" for n in range(5))
    write(folders, "a.csv", old, new)
    (problem,) = differences(*folders)
    lines = problem.splitlines()
    assert lines[0] == (
        "tables/a.csv: line 6 (set 4), column k: 0.5 → 0.55, by +0.05 (relative 0.091)"
    )
    assert lines[3:] == ["    and 2 more"]


@pytest.mark.parametrize("name", ["a.csv", "a.md", "a.tex"])
@pytest.mark.parametrize(
    ("old", "new", "tolerated"),
    [
        ("0.0186364345705", "0.0186364345712", True),
        ("0.0186364345705", "0.0186364346705", False),
        ("13.6515%", "13.6516%", True),
        ("13.6515%", "13.6517%", False),
        ("0.0199999", "0.02", True),
        ("0.04", "0.05", False),
        ("100000", "100001", False),
        ("within 2e-16", "within 4e-15", True),
        ("$-$0.0000", "0.0000", True),
        ("$-$0.7", "0.7", False),
        (r"\parbox{4.72em}{1}", r"\parbox{4.73em}{1}", True),
        (r"\parbox{4.72em}{1}", r"\parbox{4.74em}{1}", False),
        (r"\parbox{4em}{4.72}", r"\parbox{4em}{4.73}", False),
        ("holds", "fails", False),
        ("0.5", "nan", False),
        ("0.5", "0.5,1", False),
        ("0.5", "0.5\n0.6", False),
    ],
)
def test_the_tolerance_of_a_cell(folders, name, old, new, tolerated):
    write(folders, name, f"k\n{old}\n", f"k\n{new}\n")
    assert (differences(*folders) == []) == tolerated


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_pictures(folders, suffix):
    kept, rebuilt = folders
    draw(kept, suffix)
    draw(rebuilt, suffix, compression=1)
    assert differences(*folders) == []

    draw(rebuilt, suffix, shift=1e-5)
    assert differences(*folders) == []

    draw(rebuilt, suffix, shift=0.005)  # of axes that are 266 pt high
    said = r"pixels \(0\.\d+%\) differ" if suffix == "png" else "coordinates moved, by up to 1.3 pt"
    assert re.search(said, differences(*folders)[0])

    draw(rebuilt, suffix, title="Gaps")
    assert differences(*folders)

    (kept / f"tables/a.{suffix}").write_text("stream\nbroken\nendstream")
    assert "cannot be read" in differences(*folders)[0]


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_a_figure_as_captioned_is_not_taken_for_the_published_one(folders, suffix):
    for folder, source in zip(folders, ("figures", "figures/as_captioned"), strict=True):
        shutil.copy(ROOT / source / f"figure_4.{suffix}", folder / "tables")
    (problem,) = differences(*folders)
    assert "cannot be read" not in problem


def test_the_article_tolerates_a_rounding_error_but_not_another_number_or_word(folders):
    kept, rebuilt = folders

    def typeset(folder, words="It matches within 1.02 steps.", shift=0.0):
        draw(folder, "pdf", shift=shift)
        source = folder / "main.typ"
        source.write_text(f'#set document(date: none)\n{words} #image("tables/a.pdf")')
        (folder / "article").mkdir(exist_ok=True)
        pdf = typst.compile(str(source), ignore_system_fonts=True)
        (folder / "article/replication.pdf").write_bytes(pdf)
        (folder / "tables/a.pdf").unlink()

    typeset(kept)
    typeset(rebuilt)
    assert differences(*folders) == []

    typeset(rebuilt, shift=1e-5)
    assert differences(*folders) == []

    for change in (
        {"words": "It matches within 1.20 steps."},
        {"words": "It misses within 1.02 steps."},
        {"shift": 0.005},
    ):
        typeset(rebuilt, **change)
        (problem,) = differences(*folders)
        assert "cannot be read" not in problem


def test_a_parquet_sweep_is_compared_cell_by_cell(folders):
    def compared(*strikes):
        for folder, column in zip(folders, ([0.04], strikes), strict=True):
            pd.DataFrame({"model": "heston", "k": column}).to_parquet(folder / "tables/a.parquet")
        return differences(*folders)

    assert compared(0.04 + 1e-16) == []
    assert "line 2 (heston), column k: 0.04 → 0.041" in compared(0.041)[0]
    assert compared(0.04, 0.04) == ["tables/a.parquet: 2 → 3 lines"]
    (folders[0] / "tables/a.parquet").write_text("broken")
    assert "cannot be read" in differences(*folders)[0]


def test_only_a_fitted_market_has_the_wider_tolerance(folders):
    kept, rebuilt = folders
    name = "results/desk/figure_data/a.csv"
    put(kept, {name: "k\n0.2990384684\n"})
    put(rebuilt, {name: "k\n0.2990384184\n"})
    assert differences(*folders)
    for folder in folders:
        put(folder, {"results/desk/market.json": "{}"})
    assert differences(*folders) == []
    put(rebuilt, {name: "k\n0.2990484184\n"})
    assert differences(*folders)


def test_a_line_break_in_a_pdf_may_move(folders):
    streams = (b"1.5 2 Td \n[ (a) ] TJ", b"1.499999999\n2 Td [ (a) ] TJ")
    for folder, stream in zip(folders, streams, strict=True):
        (folder / "tables/a.pdf").write_bytes(b"stream\n%b\nendstream" % zlib.compress(stream))
    assert differences(*folders) == []


RIGHT, WRONG = "k\n0.1234567\n", "k\n0.2\n"
TABLE, MINE = "tables/a.csv", "results/my sét/strikes.csv"


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *identity, *arguments], cwd=folder, check=True, capture_output=True)


def commit(folder, *names):
    git(folder, "init")
    git(folder, "add", *names)
    git(folder, "commit", "-m", "Results")


class Study:
    """A user's folder, and a stand-in for the workflow, which makes the files in `made`."""

    def __init__(self, folder):
        self.folder, self.made, self.status = folder, {TABLE: RIGHT, MINE: RIGHT}, 0
        put(folder, self.made)

    def run_workflow(self, folder, arguments):
        assert not [name for name in ("tables", "results", "build") if (folder / name).exists()]
        self.arguments = arguments
        put(folder, self.made)
        return self.status


@pytest.fixture
def study(tmp_path, monkeypatch):
    study = Study(tmp_path / "work/my study")
    monkeypatch.setattr(verify, "run_workflow", study.run_workflow)
    return study


@pytest.fixture
def verified(study, varswap):
    return lambda *arguments: varswap("reproduce", study.folder, *arguments, "--verify")


@pytest.mark.parametrize("repository", [".", ".."])
def test_a_wrong_commit_fails_although_the_disk_is_right(study, verified, repository):
    put(study.folder, {TABLE: WRONG})
    commit(study.folder / repository, study.folder / TABLE)
    put(study.folder, {TABLE: RIGHT})
    git(study.folder, "add", TABLE)
    assert "in git's last commit → a rebuild:\n  tables/a.csv: line 2" in verified().error
    commit(study.folder / repository, study.folder / TABLE)
    assert verified().out == (
        "A rebuild matches 1 file in git's last commit and 1 file on disk (not committed).\n"
    )


def test_an_edit_of_a_committed_file_is_warned_of(study, capsys):
    commit(study.folder, ".")
    put(study.folder, {MINE: WRONG})
    (study.folder / TABLE).unlink()
    assert verify.verify(study.folder) == 0
    out, warning = capsys.readouterr()
    assert out == "A rebuild matches 2 files in git's last commit.\n"
    assert f"{MINE}: line 2" in warning
    assert f"{TABLE}: deleted" in warning


@pytest.mark.parametrize(
    ("state", "said"),
    [
        ("plain", "no git repository"),
        ("no commit yet", "not committed"),
        ("untracked", "not committed"),
        ("no git", "git is not installed, so no commit was read"),
    ],
)
def test_other_files_are_read_from_disk_and_left_alone(study, verified, monkeypatch, state, said):
    if state == "no commit yet":
        git(study.folder, "init")
    elif state != "plain":
        commit(study.folder, TABLE)
    if state == "no git":
        monkeypatch.setenv("PATH", "")
    assert f"on disk ({said})" in verified().out
    put(study.folder, {MINE: WRONG})
    before = set(study.folder.rglob("*"))
    assert f"on disk ({said}) → a rebuild:\n  {MINE}: line 2" in verified().error
    assert (study.folder / MINE).read_text() == WRONG
    assert set(study.folder.rglob("*")) == before


def test_a_repository_that_git_cannot_read_is_an_error(study, verified):
    put(study.folder, {".git": "damaged"})
    assert "git cannot read the last commit" in verified().error


def test_a_file_that_either_side_lacks_fails(study, verified):
    put(study.folder, {"figures/old.png": "", "results/.hidden/notes.txt": ""})
    study.made["tables/new.csv"] = RIGHT
    error = verified().error
    assert "figures/old.png: no rule makes it\n  tables/new.csv: missing\nCompared 4" in error


def test_nothing_passes_without_a_comparison(study, verified, varswap):
    assert "no such folder" in varswap("reproduce", "absent", "--verify").error
    assert not Path("absent").exists()
    assert "nothing to compare" in varswap("reproduce", ".", "--verify").error
    assert "must be in an empty folder" in verified("--directory", study.folder).error
    assert "cannot take --resume" in verified("--resume").error
    study.made = {}
    assert "nothing to compare" in verified("check").error
    study.status = 130
    assert verified().error.startswith("130 The rebuild did not finish")


def test_targets_limit_what_is_compared(study, verified):
    del study.made[MINE]
    assert verified("tables").out.startswith("Not compared, since the targets do not make them: 1")
    assert study.arguments == ["tables", "--quiet"]
    assert "no rule makes it" in verified("--cores", "1").error


def test_what_all_leaves_out_is_rebuilt_if_the_folder_has_it(study, verified):
    verified()
    assert study.arguments == ["all", "--quiet"]
    sweeps = ["results/set_1/sweep.csv", "results/set_1/sweep.parquet"]
    files = ["extensions/jumps.csv", "config/parameter_sets/set_1.yaml", *sweeps]
    put(study.folder, dict.fromkeys(files, ""))
    verified()
    assert study.arguments == ["all", "extensions", "analysis_set_1", *sweeps, "--quiet"]


def test_the_rebuild_finds_inputs_by_their_relative_paths(study, verified, monkeypatch):
    names = ("config/tables.yaml", "notebooks/mine.py", "data/chain.csv", "../quotes/chain.csv")
    inputs = {name: f"the user's {name}" for name in names}
    put(study.folder, inputs | {"build/cache/stale": ""})

    def run_workflow(folder, arguments):
        assert {name: (folder / name).read_text() for name in names} == inputs
        assert (folder / "config/analysis.yaml").is_file()
        return study.run_workflow(folder, arguments)

    monkeypatch.setattr(verify, "run_workflow", run_workflow)
    assert "matches 2 files" in verified().out
    assert {name: (study.folder / name).read_text() for name in names} == inputs


@pytest.mark.parametrize("flag", ["--exact", "--no-exact"])
def test_the_rebuild_module_verifies(study, monkeypatch, capsys, flag):
    monkeypatch.chdir(study.folder)
    monkeypatch.setattr(sys, "argv", ["rebuild", flag])
    with pytest.raises(SystemExit, match=r"^0$"):
        runpy.run_module("varswap.paper.rebuild", run_name="__main__")
    assert "matches 2 files" in capsys.readouterr().out
