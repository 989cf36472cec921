"""What a cache key follows, and what a job is given and leaves behind."""

import json
import re
import subprocess
import sys
import warnings
from unittest.mock import patch

import pandas as pd
import pytest
from cases import ROOT

import varswap as vs
from varswap.paper.config import read_config
from varswap.pipeline.analysis import summary
from varswap.pipeline.jobs.cache import command
from varswap.pipeline.jobs.fingerprint import reached
from varswap.pipeline.results import read_spec
from varswap.pipeline.jobs.running import run
from varswap.pipeline.warned import in_row
from varswap.pipeline.specs import Summary
from varswap.simulation import estimates

PACKAGE = ROOT / "src/varswap"


def modules(script):
    return {p.relative_to(PACKAGE).as_posix() for p in reached(script).files - {script}}


@pytest.mark.parametrize(
    "source",
    [
        "import varswap as vs; vs.gamma_swap_strike",
        "import varswap; varswap.gamma_swap_strike",
        "from varswap import gamma_swap_strike as strike",
        "from varswap.pricing import gamma_swaps",
        "import varswap.errors; varswap.gamma_swap_strike",
        "try: pass\nexcept OSError:\n    import varswap.pricing.gamma_swaps",
        "def later():\n    import varswap.pricing.gamma_swaps",
        "def later():\n    from varswap.pricing.gamma_swaps import gamma_swap_strike",
        "import varswap as vs; later = lambda: vs.gamma_swap_strike",
    ],
)
def test_a_key_follows_only_the_names_that_are_used(source, tmp_path):
    (tmp_path / "job.py").write_text(source)
    imported = modules(tmp_path / "job.py")
    assert {"pricing/gamma_swaps.py", "pricing/__init__.py", "models/base.py"} <= imported
    assert "trades/valuation.py" not in imported


def test_a_key_follows_a_library_that_is_imported_late():
    assert "scipy" in reached(PACKAGE / "market/black.py").libraries


def test_a_key_follows_every_name_when_it_cannot_tell(tmp_path):
    (tmp_path / "job.py").write_text("import varswap as vs; getattr(vs, input())")
    assert "trades/valuation.py" in modules(tmp_path / "job.py")


@pytest.mark.parametrize("job", ["pipeline/figures", "paper/tables", "paper/extensions"])
def test_pricing_sees_no_plotting_no_published_value_and_no_trade(job):
    imported = modules(PACKAGE / job / "pricing.py")
    assert not [
        name for name in imported if name.startswith(("trades/", "loaders/", "cli/", "market/"))
    ]
    assert not imported & {
        "paper/published.py",
        "pipeline/table_formats.py",
        "pipeline/figures/captions.py",
    }
    assert "matplotlib" not in reached(PACKAGE / job / "pricing.py").libraries


def test_plotting_never_prices():
    imported = modules(PACKAGE / "pipeline/figures/drawing.py")
    assert not [name for name in imported if name.startswith(("models/", "pricing/"))]


def test_a_job_validates_its_spec_and_caches_a_table_with_it(tmp_path):
    spec, path = read_config(ROOT / "config").analyses["set_1"].summary, tmp_path / "a.parquet"
    job = "varswap.pipeline.analysis.summary:price_summary"
    run(job, json.dumps({"spec": spec.model_dump()}), result=[path])
    assert read_spec(Summary, path) == spec
    assert list(pd.read_parquet(path).index) == [*spec.samplings, "continuous"]
    with pytest.raises(ValueError, match="samplings"):
        run(job, '{"spec": {}}', result=[path])


def test_a_warning_survives_the_cache_and_names_its_rows(tmp_path, monkeypatch):
    def doubted(spec: Summary, price=summary.price_summary):
        for n in (26, 126):
            with in_row(n=n):
                warnings.warn("5% is in doubt", stacklevel=1)
        warnings.warn("overflow", RuntimeWarning, stacklevel=1)
        return price(spec)

    monkeypatch.setattr(summary, "price_summary", doubted)
    spec, cached = read_config(ROOT / "config").analyses["set_1"].summary, tmp_path / "a"
    run(
        f"{summary.__name__}:price_summary",
        json.dumps({"spec": spec.model_dump()}),
        result=[cached],
    )
    markdown, latex = tmp_path / "strikes.md", tmp_path / "critical_values.tex"
    job = "varswap.pipeline.analysis.summary_tables:write_summary"
    run(job, "{}", summary=[cached], strikes=[markdown], critical_values=[latex])
    notes = "Warning for n = 26; n = 126: 5% is in doubt.\n\nWarning: overflow.\n"
    assert markdown.read_text(encoding="utf-8").endswith(notes)
    assert r"n = 126: 5\% is in doubt." in latex.read_text(encoding="utf-8")


def test_a_job_gets_its_files_by_name_in_any_order(tmp_path):
    (tmp_path / "a=b c").write_text("points")
    job = command("varswap.pipeline.jobs.copying:copy_result")
    files = ["target=copied", "unread=absent", "source=a=b c"]
    subprocess.run([*job, *files], cwd=tmp_path, check=True)
    assert (tmp_path / "copied").read_text() == "points"


def test_a_command_means_the_same_to_any_shell():
    program, *words = command("varswap.pipeline.jobs.copying:copy_result", label='"a" & %b% {c}')
    assert program == sys.executable
    assert all(re.fullmatch(r"[\w.:+/=-]+", word) for word in words)


def test_planning_and_drawing_do_not_import_pandas():
    names = "paper.targets", "pipeline.figures.drawing"
    code = "".join(f"import varswap.{name}\n" for name in names)
    code += "import sys; sys.exit('pandas' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_simulation_keeps_to_the_threads_that_snakemake_gives(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    monkeypatch.setenv("NUMBA_NUM_THREADS", "8")
    with patch.object(estimates, "ThreadPoolExecutor", wraps=estimates.ThreadPoolExecutor) as pool:
        vs.simulate_strikes(vs.HullWhite(v0=0.04, mu=0, sigma=0.1, rho=0), 1, 2, paths=5000)
    pool.assert_called_once_with(1)
