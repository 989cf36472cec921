import os
import shutil
import signal
import time

import pytest
from cases import ROOT

from varswap.paper.verify import differences


def test_a_second_run_does_nothing_even_after_files_are_touched(built):
    for path in (built.folder / "config").rglob("*.*"):
        path.touch()
    assert "Nothing to be done" in built.run("paper")


def test_a_changed_parameter_set_rebuilds_only_what_uses_it(built):
    built.edit("config/parameter_sets/set_2.yaml", "kappa: 2", "kappa: 2.5")
    _, outputs = built.planned("paper")
    assert [n for n in range(1, 9) if f"figures/figure_{n}.png" in outputs] == [3, 5, 6]
    assert "table_1.csv" in outputs
    assert "zhu_lian" not in outputs
    assert "broadie_jain" not in outputs


def test_going_back_to_an_older_copy_of_a_set_restores_the_results(built):
    unusual, points = "config/parameter_sets/unusual.yaml", "tables/figure_data/figure_2.csv"
    before = built.read(points)
    shutil.copy2(built.folder / unusual, built.folder / "backup")
    built.edit(unusual, "rho: 0.6", "rho: 0.5")
    built.run(points)
    assert built.read(points) != before
    (built.folder / "backup").replace(built.folder / unusual)  # It keeps its old date.
    built.run(points)
    assert built.read(points) == before


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (
            "src/varswap/pricing/strikes.py",
            "return model.strike(DISC",
            "return 2 * model.strike(DISC",
        ),
        ("config/parameter_sets/unusual.yaml", "rho: 0.6", "rho: 0.5"),
    ],
)
def test_an_edit_during_a_build_leaves_no_result(unbuilt, name, old, new):
    # `onstart` runs after Snakemake has planned, and before the first job imports anything.
    points, source = "tables/figure_data/figure_2.csv", unbuilt.folder / name
    original = source.read_text(encoding="utf-8")
    (unbuilt.folder / "edited").write_text(original.replace(old, new), encoding="utf-8")
    hook = f"onstart:\n    if Path('edited').exists(): Path('edited').replace({name!r})\n"
    (unbuilt.folder / "Snakefile").write_text(f"{unbuilt.read('Snakefile')}\n{hook}")
    assert f"{name}: it changed during the build" in unbuilt.make(points, succeeds=False)
    source.write_text(original, encoding="utf-8")
    unbuilt.make(points)
    assert unbuilt.read(points) == (ROOT / points).read_text(encoding="utf-8")


def test_a_change_to_pricing_code_reprices(built):
    built.edit("src/varswap/numerics/exponentials.py", "_TINY = 1e-300", "_TINY = 1e-299")
    rules, _ = built.planned("paper")
    assert rules["price_figure"] == 12
    assert rules["price_table"] == 3


def test_a_change_to_code_that_no_job_uses_rebuilds_nothing(built):
    package = built.folder / "src/varswap"
    unused = []
    for folder in ("api", "calendars", "cli", "loaders", "market", "trades"):
        assert (package / folder).is_dir()
        unused += (package / folder).rglob("*.py")
    unused.remove(package / "api/define_model.py")  # A figure may name a file of equations.
    unused.remove(package / "api/__init__.py")
    for path in [*unused, package / "pricing/gamma_swaps.py", package / "__init__.pyi"]:
        path.write_bytes(path.read_bytes() + b"# An edit.\n")
    assert "Nothing to be done" in built.run("paper")


def test_the_paper_needs_neither_the_evidence_nor_the_extensions(unbuilt):
    _, outputs = unbuilt.planned("paper")
    assert not any(word in outputs for word in ("claims", "report/", "extension"))
    jobs, outputs = unbuilt.planned()
    # The article quotes the table of models, from the cache.
    assert "extensions/" not in outputs.replace("build/cache/extensions/models.parquet", "")
    assert "rule_graph" not in jobs


def test_a_change_of_style_redraws_without_pricing(built):
    built.edit("config/style.mplstyle", "font.size: 9.5", "font.size: 9")
    assert built.planned("paper")[0] == {"draw_figure": 8, "draw_as_captioned": 4}


def test_a_change_to_plotting_code_redraws_without_pricing(built):
    built.edit("src/varswap/pipeline/figures/drawing.py", "7.2, 2.7", "7.2, 2.8")
    assert built.planned("paper")[0] == {"draw_figure": 8, "draw_as_captioned": 4}


def test_a_clone_rebuilds_stale_results_whatever_their_dates(unbuilt):
    shutil.copytree(ROOT / "tables", unbuilt.folder / "tables")
    unbuilt.edit("tables/table_1.csv", "0.415762", "0.42")
    (unbuilt.folder / "matplotlibrc").write_text("axes.facecolor: red\n")
    unbuilt.run("tables/table_1.csv", "figure_8")
    for name in ("tables/table_1.csv", "figures/figure_8.png", "figures/as_captioned/figure_8.pdf"):
        assert (unbuilt.folder / name).read_bytes() == (ROOT / name).read_bytes()


def test_a_killed_run_leaves_whole_files_and_resumes(unbuilt, built_once):
    with unbuilt.start("figure_2", "figure_7", "--cores", "1") as process:
        while process.poll() is None and not list(unbuilt.folder.glob("figures/*.png")):
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGKILL)
    assert len(list(unbuilt.folder.glob("figures/*.png"))) == 1
    assert all(text.endswith(": missing") for text in differences(unbuilt.folder, built_once))

    unbuilt.run("--unlock")
    unbuilt.run("figure_2", "figure_7")
    problems = differences(unbuilt.folder, built_once)
    assert [text for text in problems if "figure_2" in text or "figure_7" in text] == []
