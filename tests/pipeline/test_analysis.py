"""A user's own parameter set, its sweep, and the cluster."""

import csv
import io
import shlex
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
import yaml
from cases import HULL_WHITE, ROOT

import varswap as vs
from varswap.paper.verify import differences

MINE = """
label: My $desk$ & co
model: hull_white
v0: 0.04
mu: 0.3
sigma: 0.8
rho: -0.6
r: 3%
q: 1%
maturity: 2
sweep:
  grid:
    rho: {start: -1, stop: 1, step: 0.5}
    n: [1, 12]
  rows_per_job: 4
"""


def rows(project, name):
    return list(csv.DictReader(io.StringIO(project.read(f"results/my set/{name}.csv"))))


def assert_sweep(project):
    swept = rows(project, "sweep")
    grid = [(float(row["rho"]), int(row["n"])) for row in swept]
    assert grid == [(rho, n) for rho in (-1, -0.5, 0, 0.5, 1) for n in (1, 12)]
    exact = [vs.discrete_strike(replace(HULL_WHITE, rho=rho), 2, n) for rho, n in grid]
    assert [float(row["discrete_strike"]) for row in swept] == pytest.approx(exact, rel=1e-14)


def test_one_file_gives_the_analysis_and_leaves_the_paper_alone(built, built_once):
    (built.folder / "config/parameter_sets/my set.yaml").write_text(MINE)
    rules, outputs = built.planned("paper", "analyses")
    assert rules["price_sweep"] == 3
    assert "tables/" not in outputs
    built.run("paper", "analyses")
    changed = differences(built.folder, built_once)
    assert all(entry.startswith("results/my set/") for entry in changed)

    daily = rows(built, "strikes")[4]
    assert float(daily["variance_strike"]) == pytest.approx(vs.discrete_strike(HULL_WHITE, 2, 504))
    rho0, rate, _ = (float(row["computed"]) for row in rows(built, "critical_values"))
    assert rho0 == pytest.approx(vs.critical_correlation(HULL_WHITE, 2))
    assert rate == pytest.approx(vs.critical_rate(HULL_WHITE, 2))
    assert len(list(built.folder.glob("results/my set/figures/*.png"))) == 6
    for figure in ("periods_and_correlation", "expansion"):
        assert "rho=-0.6" in {row["curve"] for row in rows(built, f"figure_data/{figure}")}
    assert_sweep(built)

    next(built.folder.glob("build/cache/sets/my set/sweep/*")).unlink()
    assert built.planned("analyses")[0] == {"price_sweep": 1, "join_sweep": 1}


def test_a_sweep_in_parquet_holds_what_the_csv_does(unbuilt):
    (unbuilt.folder / "config/parameter_sets/mine.yaml").write_text(f"{MINE}  format: parquet\n")
    _, outputs = unbuilt.planned("analyses")
    assert "results/mine/sweep.parquet" in outputs
    assert "sweep.csv" not in outputs
    unbuilt.run("results/mine/sweep.parquet", "results/mine/sweep.csv")
    swept = pd.read_parquet(unbuilt.folder / "results/mine/sweep.parquet")
    as_text = pd.read_csv(unbuilt.folder / "results/mine/sweep.csv")
    pd.testing.assert_frame_equal(swept, as_text, rtol=1e-14, atol=0)


def test_a_sweep_runs_through_a_remote_executor(unbuilt):
    (unbuilt.folder / "config/parameter_sets/mine.yaml").write_text(MINE)
    submit = unbuilt.folder / "submit.sh"
    submit.write_text(
        f'export PATH={shlex.quote(str(Path(sys.executable).parent))}:"$PATH"\n'
        'echo "$*" >> submitted.txt\nbash "$*" >> remote.log 2>&1\necho $$\n'
    )
    # Snakemake does not quote its own Python's path, but can be told to use the one on PATH.
    shared = ["persistence", "input-output", "sources", "source-cache", "storage-local-copies"]
    unbuilt.run(
        "results/mine/sweep.csv",
        *("--executor", "cluster-generic", "--cluster-generic-submit-cmd", "bash submit.sh"),
        *("--jobs", "4", "--seconds-between-status-checks", "1"),
        *(["--shared-fs-usage", *shared] if " " in sys.executable else []),
    )
    assert unbuilt.read("submitted.txt").count("price_sweep") == 3
    (unbuilt.folder / "results/mine").rename(unbuilt.folder / "results/my set")
    assert_sweep(unbuilt)


def test_snakemake_accepts_the_slurm_profile(unbuilt):
    assert yaml.safe_load((ROOT / "profiles/slurm/config.yaml").read_text())["executor"] == "slurm"
    assert "price_table" in unbuilt.run(
        "tables", "--workflow-profile", "profiles/slurm", "--dry-run"
    )
