"""What a code stamp follows, and what a job is given and leaves behind."""

import re
import subprocess
import sys
import warnings
from importlib import metadata
from unittest.mock import patch

import pytest
from cases import ROOT

import varswap as vs
from varswap.pipeline.analysis.summary import price_summary
from varswap.pipeline.config.analyses import read_analysis
from varswap.pipeline.config.sets import read_sets
from varswap.pipeline.left_out import Omissions
from varswap.pipeline.results import save_result
from varswap.pipeline.runs.stamps import reached, write_stamp
from varswap.pipeline.warned import in_row, recording
from varswap.simulation import estimates

PACKAGE, SCRIPTS = ROOT / "src/varswap", ROOT / "workflow/scripts"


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
def test_a_stamp_follows_only_the_names_that_are_used(source, tmp_path):
    (tmp_path / "job.py").write_text(source)
    imported = modules(tmp_path / "job.py")
    assert {"pricing/gamma_swaps.py", "pricing/__init__.py", "models/base.py"} <= imported
    assert "trades/valuation.py" not in imported


def test_a_stamp_follows_a_library_that_is_imported_late():
    assert "scipy" in reached(PACKAGE / "market/black.py").libraries


def test_a_stamp_follows_every_name_when_it_cannot_tell(tmp_path):
    (tmp_path / "job.py").write_text("import varswap as vs; getattr(vs, input())")
    assert "trades/valuation.py" in modules(tmp_path / "job.py")


def test_a_stamp_has_the_version_of_every_library_and_of_those_that_it_needs(tmp_path):
    write_stamp(tmp_path / "stamp", SCRIPTS / "fit_market.py")
    lines = (tmp_path / "stamp").read_text().splitlines()
    for library in ("exchange-calendars", "tzdata", "pyyaml", "scipy"):
        assert f"{library} {metadata.version(library)}" in lines


@pytest.mark.parametrize("script", sorted(SCRIPTS.glob("price_*.py")), ids=lambda path: path.stem)
def test_pricing_sees_no_plotting_no_published_value_and_no_trade(script):
    imported = modules(script)
    assert not [
        name for name in imported if name.startswith(("trades/", "loaders/", "cli/", "market/"))
    ]
    assert not imported & {"paper/published.py", "pipeline/table_formats.py"}
    assert "matplotlib" not in reached(script).libraries


def test_plotting_never_prices():
    imported = modules(SCRIPTS / "draw_figure.py")
    assert not [name for name in imported if name.startswith(("models/", "pricing/"))]


def test_a_warning_survives_the_cache_and_names_its_rows(tmp_path):
    sets = read_sets([ROOT / "config/parameter_sets/set_1.yaml"])
    spec, cached = (
        read_analysis(ROOT / "config/analysis.yaml", sets, "set_1").summary,
        tmp_path / "a",
    )
    with recording():
        for n in (26, 126):
            with in_row(n=n):
                warnings.warn("5% is in doubt", stacklevel=1)
        warnings.warn("overflow", RuntimeWarning, stacklevel=1)
        save_result(price_summary(spec, Omissions()), spec, cached)
    markdown, latex = tmp_path / "strikes.md", tmp_path / "critical_values.tex"
    files = ["a", cached, "--strikes", markdown, "--critical-values", latex]
    files += ["--numbers", tmp_path / "numbers.tex"]
    subprocess.run([sys.executable, SCRIPTS / "format_analysis.py", *files], check=True)
    notes = "Warning for n = 26; n = 126: 5% is in doubt.\n\nWarning: overflow.\n"
    assert markdown.read_text(encoding="utf-8").endswith(notes)
    assert r"n = 126: 5\% is in doubt." in latex.read_text(encoding="utf-8")


def test_the_printed_commands_can_be_run_by_hand_and_are_those_of_the_manual(unbuilt):
    said = unbuilt.run("--dry-run", "--printshellcmds", "figures/figure_1.pdf")
    assert "input: config/figures/figure_1.yaml, config/parameter_sets/set_1.yaml" in said
    commands = re.findall(r"^Shell command: (.*)", said, re.M)
    page = (ROOT / "docs/follow-figure-1.md").read_text(encoding="utf-8").replace("\\\n", "")
    for command in commands:
        words = re.search(r"workflow/scripts/.*(?= 2>)", command)[0].split()
        assert " ".join(words) in " ".join(page.split())
        subprocess.run(command, shell=True, cwd=unbuilt.folder, check=True)
    for name in ("tables/figure_data/figure_1.csv", "figures/figure_1.png"):
        assert (unbuilt.folder / name).read_bytes() == (ROOT / name).read_bytes()


def test_planning_and_drawing_do_not_import_pandas():
    names = "paper.config", "paper.notebooks", "pipeline.figures.drawing"
    code = "".join(f"import varswap.{name}\n" for name in names)
    code += "import sys; sys.exit('pandas' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_simulation_keeps_to_the_threads_that_snakemake_gives(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    monkeypatch.setenv("NUMBA_NUM_THREADS", "8")
    with patch.object(estimates, "ThreadPoolExecutor", wraps=estimates.ThreadPoolExecutor) as pool:
        vs.simulate_strikes(vs.HullWhite(v0=0.04, mu=0, sigma=0.1, rho=0), 1, 2, paths=5000)
    pool.assert_called_once_with(1)
