"""No output is stale, however it is asked for; and what a run says."""

import os
import shutil
import signal
import time

import pytest
from cases import ROOT

from varswap.pipeline.runs.display import is_plain_build
from varswap.pipeline.runs.leftovers import leftovers, some_of

FUTURE = (time.time() + 1e7,) * 2
SET_2 = "config/parameter_sets/set_2.yaml"


def test_a_clone_trusts_no_file_whatever_its_date_or_spelling(unbuilt):
    names = []
    for name in ("figures", "tables", "extensions"):
        folder = shutil.copytree(ROOT / name, unbuilt.folder / name)
        names += [path.relative_to(unbuilt.folder) for path in folder.rglob("*.*")]
    assert len(names) > 60
    for name in names:
        os.utime(unbuilt.folder / name, FUTURE)
    spellings = [f"{('', './', f'{unbuilt.folder}/')[i % 3]}{n}" for i, n in enumerate(names)]
    planned = unbuilt.planned(*spellings)[1].replace(",", "").split()
    assert [name for name in names if name.as_posix() not in planned] == []


def test_content_decides_and_not_dates(built):
    table, printed = "tables/table_1.csv", built.folder / "published/printed.csv"
    built.edit(SET_2, "kappa: 2", "kappa: 2.5")
    os.utime(printed, FUTURE)
    built.make(table)
    rebuilt = built.read(table)
    assert rebuilt != (ROOT / table).read_text(encoding="utf-8")

    shutil.copy(ROOT / table, built.folder / table)  # As `git checkout` would.
    assert f"so rebuilt: {table}" in built.make(table)
    assert built.read(table) == rebuilt

    for path in (printed, built.folder / "config/style.mplstyle"):
        path.write_bytes(path.read_bytes() + b"\n")
        os.utime(path, (0, 0))
    assert built.planned(table, "figures/figure_2.pdf")[0] == {"format_table": 1, "draw_figure": 1}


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
