"""No output is stale, however it is asked for; and what a run says."""

import os
import shutil
import signal
import time

import psutil
import pytest
from cases import ROOT
from projects import Project

from varswap.files.output import replacing
from varswap.pipeline.runs.display import is_plain_build
from varswap.pipeline.runs.leftovers import leftovers, some_of

SET_2 = "config/parameter_sets/set_2.yaml"


def test_a_clone_trusts_no_file_however_it_is_asked_for(unbuilt):
    names = []
    for name in ("figures", "tables", "extensions"):
        folder = shutil.copytree(ROOT / name, unbuilt.folder / name)
        names += [path.relative_to(unbuilt.folder) for path in folder.rglob("*.*")]
    assert len(names) > 60
    planned = unbuilt.planned(*names)[1].replace(",", "").split()
    assert [name for name in names if name.as_posix() not in planned] == []


def test_an_input_with_an_old_date_counts_as_changed(built):
    for name in ("published/printed.csv", "config/style.mplstyle"):
        path = built.folder / name
        path.write_bytes(path.read_bytes() + b"\n")
        os.utime(path, (0, 0))
    planned = built.planned("tables/table_1.csv", "figures/figure_2.pdf")
    assert planned[0] == {"format_table": 1, "draw_figure": 1}


def test_braces_in_the_path_and_an_unwritable_home(tmp_path, monkeypatch):
    project = Project(tmp_path / "copy {2}")
    (tmp_path / "home").write_text("Not even root can make a folder in a file.")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    picture = project.folder / "{x} y/figures/figure_2.png"
    said = project.run("reproduce", "{x} y", picture, module="varswap")
    assert [line[:30] for line in said.splitlines()[:-1]] == ["Warning: Snakemake cannot lock"]
    assert picture.read_bytes() == (ROOT / "figures/figure_2.png").read_bytes()


def test_two_writers_of_one_file_do_not_collide(tmp_path):
    with replacing(tmp_path / "a") as first, replacing(tmp_path / "a") as second:
        first.write_text("first")
        second.write_text("second")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["first"]


def test_a_notebook_follows_the_sweep_that_it_declares(unbuilt):
    mine, page = "config/parameter_sets/mine.yaml", "report/notebooks/my_sweep.html"
    (unbuilt.folder / mine).write_text(unbuilt.read(SET_2) + "sweep: {grid: {n: [1, 2]}}\n")
    (unbuilt.folder / "notebooks/my_sweep.py").write_text(
        "# ---\n# varswap:\n#   inputs: [results/mine/sweep.csv]\n# ---\n\n"
        "# %%\nprint(len(open('results/mine/sweep.csv').readlines()), 'lines')\n"
    )
    unbuilt.make(page)
    assert "3 lines" in unbuilt.read(page)
    unbuilt.edit(mine, "[1, 2]", "[1, 2, 3]")
    assert unbuilt.planned(page)[0] == {"price_sweep": 1, "join_sweep": 1, "run_notebook": 1}


def test_terminating_reproduce_ends_a_job_that_hangs(unbuilt):
    (unbuilt.folder / "notebooks/hangs.py").write_text(
        "# ---\n# varswap:\n#   inputs: []\n# ---\n\n"
        "# %%\nimport time\nopen('started', 'w').close()\ntime.sleep(200)\n"
    )
    arguments = "reproduce", ".", "report/notebooks/hangs.html"
    with unbuilt.start(*arguments, module="varswap") as process:
        while process.poll() is None and not (unbuilt.folder / "started").exists():
            time.sleep(0.05)
        started = psutil.Process(process.pid).children(recursive=True)
        process.terminate()
        assert process.communicate(timeout=60)[0].startswith("Interrupted")
    _, alive = psutil.wait_procs(started, timeout=10)
    assert [job for job in alive if job.status() != psutil.STATUS_ZOMBIE] == []
    assert list(unbuilt.folder.glob(".snakemake/locks/*")) == []


def test_a_sweep_is_rebuilt_after_a_clean_and_refused_once_it_is_gone(unbuilt):
    mine, sweep = "config/parameter_sets/mine.yaml", "results/mine/sweep.csv"
    (unbuilt.folder / mine).write_text(unbuilt.read(SET_2) + "sweep: {grid: {n: [1, 2]}}\n")
    (unbuilt.folder / sweep).parent.mkdir(parents=True)
    (unbuilt.folder / sweep).write_text("stale")
    assert "Warning" not in unbuilt.make(sweep)
    assert "discrete_strike" in unbuilt.read(sweep)

    (unbuilt.folder / mine).unlink()
    assert "No rule to produce" in unbuilt.make(sweep, succeeds=False)
    assert f"no rule makes these any longer (kept): {sweep}" in unbuilt.make("analyses")
    assert "discrete_strike" in unbuilt.read(sweep)


def test_leftovers_are_named_in_one_short_line(tmp_path):
    for name in ("a/kept", "a/old", "a/.hidden", *(f"gone/{i}" for i in range(30))):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    left_behind = leftovers(tmp_path, {(tmp_path / "a/kept").as_posix()})
    assert sorted(left_behind) == [f"{tmp_path}/a/old", f"{tmp_path}/gone/ (30 files)"]
    assert some_of(list("\nabcdefghi")) == r"'\n', a, b, c, d, e, f, g and 2 more"


def test_the_summary_says_what_matched_and_a_failure_says_why(built):
    said = built.make("paper")
    assert built.read("build/check.txt") in said
    assert "report" not in said
    assert built.make("figure_2") == "Nothing to be done.\n"
    built.edit("config/parameter_sets/unusual.yaml", "rho: 0.6", "rho: 0.5")
    said = built.make("check", "--cores", "1", succeeds=False)
    assert "FAIL    figure_2" in said
    assert "Traceback" not in said


def test_an_interrupt_and_a_lock_get_advice(unbuilt):
    with unbuilt.start("paper", module="varswap.paper.build") as process:
        while process.poll() is None and not list(unbuilt.folder.glob("build/logs/*/*.log")):
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGINT)
        (line,) = process.communicate()[0].splitlines()
    assert (process.returncode, line.split(".")[0]) == (130, "Interrupted")
    locks = unbuilt.folder / ".snakemake/locks"
    assert list(locks.glob("*")) == []

    locks.mkdir(exist_ok=True)
    (locks / "0.output.lock").write_text("figures/figure_1.pdf\n")
    assert unbuilt.make("paper", succeeds=False).endswith("if it was killed, run: make resume\n")


@pytest.mark.parametrize("option", ["-n", "-np", "--dry-run", "--summary", "--dag", "--help"])
def test_an_option_that_asks_for_output_gets_it(option):
    assert is_plain_build(["paper", "-c1", "--cores=2", "-k"])
    assert not is_plain_build(["paper", option])
