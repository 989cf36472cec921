"""The comparison of the rebuild check, byte for byte and within tolerances."""

import re
import shutil
import sys

import numpy as np
import pytest
import typst
from cases import ROOT
from matplotlib import rc_context
from matplotlib.figure import Figure

from varswap.paper import rebuild
from varswap.paper.rebuild import differences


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


@pytest.mark.parametrize("exact", [True, False])
def test_the_cells_that_moved_most_are_named(folders, exact):
    old = "case,k\n" + "".join(f"set {n},0.5\n" for n in range(5))
    new = "case,k\n" + "".join(f"set {n},0.5{n + 1}\n" for n in range(5))
    write(folders, "a.csv", old, new)
    (problem,) = differences(*folders, exact)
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
        ("holds", "fails", False),
        ("0.5", "nan", False),
        ("0.5", "0.5,1", False),
        ("0.5", "0.5\n0.6", False),
    ],
)
def test_the_tolerance_of_a_cell(folders, name, old, new, tolerated):
    write(folders, name, f"k\n{old}\n", f"k\n{new}\n")
    assert len(differences(*folders)) == 1
    assert (differences(*folders, exact=False) == []) == tolerated


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_pictures(folders, suffix):
    kept, rebuilt = folders
    draw(kept, suffix)
    draw(rebuilt, suffix, compression=1)
    assert differences(*folders) == [f"tables/a.{suffix}: the same content in other bytes"]
    assert differences(*folders, exact=False) == []

    draw(rebuilt, suffix, shift=1e-5)
    assert "by up to" in differences(*folders)[0]
    assert differences(*folders, exact=False) == []

    draw(rebuilt, suffix, shift=0.005)  # of axes that are 266 pt high
    said = r"pixels \(0\.\d+%\) differ" if suffix == "png" else "coordinates moved, by up to 1.3 pt"
    assert re.search(said, differences(*folders, exact=False)[0])

    draw(rebuilt, suffix, title="Gaps")
    assert differences(*folders, exact=False)

    (kept / f"tables/a.{suffix}").write_text("stream\nbroken\nendstream")
    assert "cannot be read" in differences(*folders, exact=False)[0]


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_a_figure_as_captioned_is_not_taken_for_the_published_one(folders, suffix):
    for folder, source in zip(folders, ("figures", "figures/as_captioned"), strict=True):
        shutil.copy(ROOT / source / f"figure_4.{suffix}", folder / "tables")
    (problem,) = differences(*folders, exact=False)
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
    assert differences(*folders)[0].startswith("article/replication.pdf: ")
    assert differences(*folders, exact=False) == []

    for change in (
        {"words": "It matches within 1.20 steps."},
        {"words": "It misses within 1.02 steps."},
        {"shift": 0.005},
    ):
        typeset(rebuilt, **change)
        (problem,) = differences(*folders, exact=False)
        assert "cannot be read" not in problem


def test_only_linux_on_x86_64_compares_bytes(folders, monkeypatch, capsys):
    def build(folder, arguments):
        shutil.copytree(folders[1], folder, dirs_exist_ok=True)

    write(folders, "a.csv", "k\n0.1234567\n", "k\n0.1234568\n")
    monkeypatch.chdir(folders[0])
    monkeypatch.setattr(sys, "argv", ["rebuild"])
    monkeypatch.setattr(rebuild, "run_workflow", build)
    monkeypatch.setattr("platform.system", lambda: "Linux")
    monkeypatch.setattr("platform.machine", lambda: "x86_64")
    with pytest.raises(SystemExit, match=r"byte for byte:\n.*column k.*by \+1e-07"):
        rebuild.main()
    monkeypatch.setattr("platform.machine", lambda: "aarch64")
    rebuild.main()
    assert "within 1e-9 of a number" in capsys.readouterr().out
