"""Parameter sets, panels and sweeps that name any model."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cases import ROOT

import varswap as vs
from varswap.paper.config import read_config
from varswap.pipeline.analysis.summary import price_summary
from varswap.pipeline.analysis.summary_tables import critical_values_table, strikes_table
from varswap.pipeline.analysis.sweep import price_part
from varswap.pipeline.config.analyses import read_analysis, sweep_parts
from varswap.pipeline.config.sets import ParameterSets
from varswap.pipeline.figures.captions import symbol
from varswap.pipeline.figures.drawing import draw_figure
from varswap.pipeline.figures.priced import read_figure, read_layout
from varswap.pipeline.figures.pricing import cache_figure
from varswap.pipeline.figures.style import save_figure, styled
from varswap.pipeline.latex.macros import macro_name
from varswap.pipeline.left_out import Omissions

HESTON = {"v0": 0.04, "kappa": 2, "theta": 0.05, "gamma": 0.5, "rho": -0.7}
SLOW = {"w0": 0.01, "kappa_w": 0.3, "theta_w": 0.02, "gamma_w": 0.2, "rho_w": -0.4}
JUMPS = {"intensity": 0.11, "mean": -0.14, "std": 0.15}
# With c = 0.6 and d = 0.5, the three correlations are possible only for some ρ.
THREE_CORRELATIONS = """
price: sqrt(V) * dW
state:
  V: K * (N - V) * dt + ν * sqrt(V) * (dZ + dB)
correlations: {dW dZ: rho, dW dB: c, dZ dB: d}
"""
ODD = {"V0": 0.04, "K": 2, "N": 0.05, "ν": 0.3, "rho": 0, "c": 0.6, "d": 0.5}


def as_yaml(model, numbers, **more):
    terms = {"model": model, **numbers, "maturity": 1, **more}
    return "".join(f"{key}: {value}\n" for key, value in terms.items())


@pytest.fixture
def configured(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "config", "config")
    Path("config/models/odd.yaml").write_text(THREE_CORRELATIONS, encoding="utf-8")

    def read(text):
        Path("config/parameter_sets/mine.yaml").write_text(text, encoding="utf-8")
        return read_config(Path("config"))

    return read


def analysis_of(config):
    return read_analysis(Path("config/analysis.yaml"), config.sets, "mine")


def priced(figure):
    """Its points and its notes. It is drawn too, and a missing glyph would warn."""
    cache_figure(figure, Path("table"), Path("points.csv"))
    with styled(ROOT / "config/style.mplstyle"):
        save_figure(draw_figure(read_figure("table"), read_layout("table")), [Path("a.pdf")])
    return pd.read_csv("points.csv"), " ".join(read_layout("table").notes)


def test_equations_get_the_whole_analysis_and_their_file_is_an_input(unbuilt):
    sweep = "{grid: {rho_w: [-0.5, 0], n: [4]}}"
    text = as_yaml("double_heston", HESTON | SLOW, sweep=sweep)
    (unbuilt.folder / "config/parameter_sets/my set 2.yaml").write_text(text)
    assert "Warning" not in unbuilt.make("analyses")
    folder = unbuilt.folder / "results/my set 2"
    assert len(list(folder.glob("figures/*.png"))) == len(list(folder.glob("plain/*.pdf"))) == 6

    kind = vs.define_model(ROOT / "config/models/double_heston.yaml")
    daily = vs.discrete_strike(kind(**HESTON, **SLOW), 1, 252)
    assert pd.read_csv(folder / "strikes.csv")["variance_strike"][4] == pytest.approx(daily, 1e-11)
    assert f"| {daily:.6f} |" in unbuilt.read(folder / "strikes.md")
    assert rf"DailyStrikeForMySetTwo}}{{{daily:.6f}}}" in unbuilt.read(folder / "numbers.tex")
    swept = vs.discrete_strike(kind(**HESTON, **SLOW | {"rho_w": [-0.5, 0]}), 1, 4)
    assert list(pd.read_csv(folder / "sweep.csv")["discrete_strike"]) == pytest.approx(swept)

    unbuilt.edit("config/models/garch.yaml", "gamma * v", "2 * gamma * v")
    assert not unbuilt.planned("analyses")[0]
    unbuilt.edit("config/models/double_heston.yaml", "gamma * sqrt", "2 * gamma * sqrt")
    assert {"price_analysis", "price_sweep", "write_formulas"} <= unbuilt.planned("analyses")[
        0
    ].keys()

    if shutil.which("pdflatex"):
        (folder / "paper.tex").write_text(
            r"\documentclass[11pt,a4paper]{article}\usepackage{graphicx}\input{numbers}"
            r"\begin{document}\varswapDailyGapForMySetTwo\input{strikes}\input{formulas}"
            r"\noindent\includegraphics[width=\linewidth]{plain/expansion}\end{document}"
        )
        command = ["pdflatex", "-halt-on-error", "paper"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        assert "Overfull" not in done.stdout


def test_jumps_reach_the_strikes_and_can_be_swept(configured):
    sweep = "{grid: {jumps.intensity: [0, 2], n: [4]}}"
    config = configured(as_yaml("heston", HESTON, jumps=JUMPS, sweep=sweep))
    (part,) = sweep_parts(config.sets.terms["mine"].sweep, config.sets.setting("mine"))
    jumps = vs.LognormalJumps(**JUMPS | {"intensity": [0, 2]})
    exact = vs.discrete_strike(vs.with_jumps(vs.Heston(**HESTON), jumps), 1, 4)
    assert list(price_part(part)["discrete_strike"]) == pytest.approx(exact)


def test_what_rough_heston_lacks_is_left_out_with_its_reason(configured):
    analysis = analysis_of(configured(as_yaml("rough_heston", HESTON, hurst=0.1)))
    summary = price_summary(analysis.summary, omissions := Omissions())
    spec = analysis.summary.model_copy(update={"left_out": omissions.by_quantity})
    table = critical_values_table(spec, summary, for_readers=True)
    assert list(table.frame["quantity"]) == ["critical_rate"]
    assert [note.split(", because")[0] for note in table.notes] == [
        "ρ₀ is left out",
        "a₁ is left out",
    ]
    assert len(strikes_table(spec, summary, for_readers=True).notes) == 1

    points, notes = priced(analysis.figures["expansion"])
    assert "a₁ is infinite" in notes
    assert set(points.query("quantity == 'expansion'")["curve"]) == {"rho=0"}
    assert points.groupby(["panel", "quantity", "curve"]).size().max() == 7


def test_a_curve_against_the_maturity_takes_whole_periods(configured):
    points, notes = priced(analysis_of(configured(as_yaml("odd", ODD))).figures["maturity"])
    months = 12 * points["x"]
    assert np.allclose(months, months.round(), atol=1e-7)
    assert not notes


def test_impossible_correlations_cost_only_their_own_points(configured):
    config = configured(as_yaml("odd", ODD, n=10))
    assert {key: config.sets.setting("mine").numbers[key] for key in "nN"} == {"n": 10, "N": 0.05}
    points, notes = priced(analysis_of(config).figures["correlation_and_rate"])
    # The determinant is 0 at ρ = cd ± √((1 − c²)(1 − d²)), which is −0.393 and 0.993.
    assert (points["x"].min(), points["x"].max()) == (-0.38, 0.98)
    assert "The gap is left out at some points" in notes


def test_a_model_without_the_role_has_a_line_in_place_of_the_figure(configured):
    Path("config/models/flat.yaml").write_text("price: s * dW")
    points, notes = priced(
        analysis_of(configured(as_yaml("flat", {"s": 0.2}))).figures["expansion"]
    )
    assert points.empty
    assert notes == "Left out, because flat has no parameter in the role rho."


def test_each_panel_may_have_its_own_model(configured):
    Path("config/figures/mine.yaml").write_text(
        "title: Four models\nparameters: mine\nquantities: [gap]\n"
        "x: {name: n, values: [4, 12]}\ncurves: {name: rho, values: [-0.5]}\npanels:\n"
        f"  bates: {{jumps: {JUMPS}}}\n"
        "  rough: {model: rough_heston, overrides: {hurst: 0.2}}\n"
        f"  double: {{model: Double Heston, overrides: {SLOW}}}\n"
    )
    points, _ = priced(configured(as_yaml("heston", HESTON)).figures["mine"].spec)
    shared = HESTON | {"rho": -0.5}
    models = {
        "bates": vs.with_jumps(vs.Heston(**shared), vs.LognormalJumps(**JUMPS)),
        "rough": vs.RoughHeston(**shared, hurst=0.2),
        "double": vs.define_model("config/models/double_heston.yaml")(**shared, **SLOW),
    }
    for name, model in models.items():
        gaps = points["y"][points["panel"] == name]
        assert list(gaps) == pytest.approx(vs.discretization_gap(model, 1, [4, 12]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (as_yaml("double_heston", HESTON), "double_heston needs w0"),
        (as_yaml("garch", HESTON, kapa=1), "kapa: unknown key"),
        (as_yaml("garch", HESTON | {"rho": "high"}), "rho: 'high' is not a number"),
        (as_yaml("gaarch", HESTON), "unknown model 'gaarch'.*config/models/ has .*garch"),
        (as_yaml("garch", HESTON, sweep="{grid: {w0: [1], n: [1]}}"), "grid.w0: w0 is not a"),
        (as_yaml("heston", HESTON, jumps="{intensity: 1}"), "lognormal jumps have"),
    ],
)
def test_mistakes_are_found_before_any_job(configured, text, message):
    with pytest.raises(vs.InputError, match=f"mine.yaml.*{message}"):
        configured(text)


def test_a_mistake_in_the_equations_names_their_file(configured):
    Path("config/models/odd.yaml").write_text("price: sqr(v) * dW")
    with pytest.raises(vs.InputError, match=re.escape("config/models/odd.yaml: price")):
        configured(as_yaml("odd", {}))


def test_a_folder_without_models_uses_the_shipped_ones(configured):
    shutil.rmtree("config/models")
    setting = configured(as_yaml("garch", HESTON)).sets.setting("mine")
    assert setting.file == str(ROOT / "config/models/garch.yaml")


def test_any_name_is_a_symbol_and_a_macro():
    names = "kappa_w", "w0", "lambda", "long_run_mean", "ν"
    upright = r"\mathrm{long\ run\ mean}"
    assert list(map(symbol, names)) == [r"\kappa_{w}", "w_{0}", r"\lambda", upright, "ν"]
    assert macro_name("gap-for-été 12.b") == "varswapGapForEteOneTwoB"
    assert macro_name("日").isascii() and macro_name("日") != macro_name("月")


@pytest.mark.parametrize("jumps", [{"jumps": JUMPS}, JUMPS])
def test_a_set_may_name_bates(configured, jumps):
    def setting(text):
        return configured(text).sets.setting("mine")

    expected = setting(as_yaml("heston", HESTON, jumps=JUMPS))
    assert setting(as_yaml("Bates", HESTON, **jumps)) == expected
    with pytest.raises(ValueError, match="bates needs lognormal jumps"):
        setting(as_yaml("bates", HESTON))


def test_a_panel_that_names_bates_needs_jumps(configured):
    Path("config/figures/mine.yaml").write_text(
        "title: Bates\nparameters: mine\nquantities: [gap]\nx: {name: n, values: [4]}\n"
        "curves: {name: rho, values: [-0.5]}\npanels: {a: {model: bates}}\n"
    )
    points, _ = priced(configured(as_yaml("heston", HESTON, jumps=JUMPS)).figures["mine"].spec)
    bates = vs.with_jumps(vs.Heston(**HESTON | {"rho": -0.5}), vs.LognormalJumps(**JUMPS))
    assert points["y"].item() == pytest.approx(vs.discretization_gap(bates, 1, 4))
    with pytest.raises(ValueError, match="bates needs lognormal jumps"):
        configured(as_yaml("heston", HESTON))


def test_a_projects_own_bates_is_kept():
    sets = ParameterSets([], [Path("config/models/bates.yaml")])
    assert sets.find_model("bates").file == "config/models/bates.yaml"
